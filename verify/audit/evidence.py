"""The evidence of an audit, version 2: its findings, and the certificates that give each verdict.

The checker confirms the verdicts. It does not read how a finding describes itself to other
programs, so `hold_to_proofs` sees that each description is of the claims that it cites.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from tailproof._exact.certificate import Json, problem_data
from tailproof._exact.evidence import Point
from tailproof._exact.polygon import dot
from tailproof._exact.problem import Problem
from tailproof._verify.audit.case import Case, Entry
from tailproof._verify.audit.claims import (
    Claim,
    Cover,
    Feasible,
    Price,
    Quantity,
    Scenario,
    Shape,
    Unread,
    Vertex,
    is_area,
    is_point_estimate,
    values,
)
from tailproof._verify.audit.codec import NUMBER, claim_data, plain, read_problem
from tailproof._verify.audit.facts import restricted, unrelaxed
from tailproof._verify.audit.filed import Filed, FiledFinding, read_findings
from tailproof._verify.audit.judging import judge
from tailproof._verify.audit.statements import Statement, as_proved, statements
from tailproof._verify.audit.verdicts import Judgement, compare
from tailproof._verify.checker import Rejected

FORMAT, VERSION = "tailproof-evidence", 2


def evidence(cases: Iterable[tuple[str, Case | list[Unread]]]) -> Json:
    """The evidence of these named cases. Where there was no problem to pose, give the reasons."""
    problems: list[Json] = []
    findings: list[Json] = []
    places: dict[int, tuple[int, Json]] = {}  # By identity: findings share their certificates.

    def place(certificate: Json) -> int:
        return places.setdefault(id(certificate), (len(places), certificate))[0]

    for source, case in cases:
        if not isinstance(case, Case):
            unread = (Entry(claim, Judgement("not audited")) for claim in case)
            findings += [_finding(source, None, entry, []) for entry in unread]
            continue
        for entry in case.entries:
            proved = [[place(document), at] for document, at in entry.judgement.confirmations]
            findings.append(_finding(source, len(problems), entry, proved))
            for certificate in _beside(entry, case):
                place(certificate)
        problem = case.problem
        threshold = problem.threshold if case.has_threshold else None
        problems.append(problem_data(problem.section, problem.budget, problem.cap, True, threshold))
    certificates = [certificate for _, certificate in places.values()]
    listed = {"problems": problems, "findings": findings, "certificates": certificates}
    return {"format": FORMAT, "version": VERSION, **listed}


def _finding(source: str, at: int | None, entry: Entry, proved: list[list[int]]) -> Json:
    stated = {"source": source, "problem": at, "claim": claim_data(entry.claim)}
    verdict = {"verdict": entry.judgement.verdict, "point": plain(entry.point), "proved": proved}
    return {**stated, **verdict}


def _beside(entry: Entry, case: Case) -> Iterator[Json]:
    """The certificate of a counterexample, and those of the regions whose areas were taken."""
    if entry.proof is not None:
        yield entry.proof.certificate
    if is_area(entry.claim) and entry.judgement.verdict != "not audited":
        yield case.solver.proved(case.problem).certificate
        if isinstance(entry.claim, Quantity) and entry.claim.name == "gain":
            yield case.solver.proved(restricted(case.problem, entry.claim.baseline)).certificate


class Held(NamedTuple):
    """The problems and findings of some evidence, and by its place the judgement on each area."""

    problems: list[Problem]
    findings: list[FiledFinding]
    areas: dict[str, Judgement]


def hold_to_proofs(document: Json) -> Held:
    """Of evidence that the checker has accepted. Areas are beyond it, and are judged again."""
    problems = list(map(read_problem, document["problems"]))
    facts, findings = Filed(document["certificates"]), read_findings(document, problems)
    areas: dict[str, Judgement] = {}
    for finding, data in zip(findings, document["findings"], strict=True):
        if finding.point is not None and (finding.verdict != "refuted" or finding.at is None):
            raise Rejected("evidence.point", f"{finding.place} has a point, and is not refuted")
        if finding.verdict == "not audited":
            continue
        if finding.at is None:
            raise Rejected("evidence.missing", f"{finding.place} has a verdict and no problem")
        problem = problems[finding.at]
        if finding.point is not None and not _refutes(finding.claim, finding.point, problem, facts):
            raise Rejected("evidence.point", f"the point of {finding.place} does not refute it")
        if is_area(finding.claim) and not data["proved"]:
            areas[finding.place] = judge(finding.claim, problem, facts)
            agrees = areas[finding.place].verdict == finding.verdict
        else:
            cited = [(document["certificates"][index], at) for index, at in data["proved"]]
            agrees = _describes(finding, problem, cited)
        if not agrees:
            reason = f"{finding.place} does not describe what its certificates prove"
            raise Rejected("evidence.verdict", reason)
    return Held(problems, findings, areas)


def _describes(finding: FiledFinding, problem: Problem, cited: list[tuple[Json, int]]) -> bool:
    if is_point_estimate(finding.claim):
        if finding.verdict not in ("possible", "refuted"):
            return False
    elif finding.verdict == "possible":
        return False
    claim = as_proved(finding.claim, finding.verdict)
    for consistent in (True, False):
        stated = statements(claim, problem, consistent=consistent)
        each = (_states(x, problem, *y) for x, y in zip(stated, cited, strict=True))
        if cited and len(stated) == len(cited) and all(each):
            return True
    return False


def _refutes(claim: Claim, point: Point, problem: Problem, facts: Filed) -> bool:
    """The point has a certificate, and is on the wrong side of the claim where that has sides."""
    standing = facts.standing(unrelaxed(problem) if isinstance(claim, Feasible) else problem, point)
    match claim:
        case Price(direction, side, figure):
            value = dot(direction, point)
        case Quantity("depth", side, figure) if point[0]:
            value = point[1] / point[0]
        case Scenario():
            return point == claim.point
        case Vertex():
            return point == values(claim.point)
        case _:
            return isinstance(claim, Shape | Cover | Feasible)
    return standing != "impossible" and compare(figure, value, side).verdict == "refuted"


def _states(statement: Statement, problem: Problem, certificate: Json, index: int) -> bool:
    """The checker has compared the quotes, the forward and the discount. This does the rest."""
    claims = certificate["claim"].get("claims", [certificate["claim"]])
    budget = None if statement.unrelaxed else problem.budget
    terms = {"budget": plain(budget), "support_cap": plain(problem.cap), "given": None}
    if budget is not None or statement.subject == {"kind": "slack"}:
        terms["weights"] = plain(problem.section.weights)
    return (
        _has(certificate["problem"], terms)
        and _has(claims[index], statement.verdict)
        and (statement.subject is None or _has(claims[claims[index]["of"]], statement.subject))
    )


def _has(data: Json, wanted: Json) -> bool:
    """None stands for a key that is absent."""
    return all(_same(data.get(key), value) for key, value in wanted.items())


def _same(first: Any, second: Any) -> bool:
    """Whether they are the same JSON, however each number is spelt."""
    if first == second:
        return True
    if isinstance(first, list) and isinstance(second, list):
        return len(first) == len(second) and all(map(_same, first, second))
    if isinstance(first, dict) and isinstance(second, dict):
        return first.keys() == second.keys() and _has(first, second)
    numbers = all(isinstance(x, str) and NUMBER.fullmatch(x) for x in (first, second))
    return numbers and Fraction(first) == Fraction(second)
