"""The evidence of an audit: its claims and verdicts, with the certificates that they rest on.

Checking it believes no field. Each certificate goes through the checker, and is then found only
by its own problem. Each verdict is worked out again from what those certificates prove.
"""

import json
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, TypeAlias

from tailproof._exact.certificate import Json
from tailproof._exact.evidence import Point
from tailproof._exact.polygon import Polygon
from tailproof._exact.problem import Problem
from tailproof._verify import checker
from tailproof._verify.audit.case import Case
from tailproof._verify.audit.claims import Claim, Unread, title
from tailproof._verify.audit.codec import (
    claim_data,
    plain,
    problem_data,
    read_claim,
    read_point,
    read_problem,
)
from tailproof._verify.audit.facts import Facts
from tailproof._verify.audit.judging import judge
from tailproof._verify.audit.refutation import refutes
from tailproof._verify.audit.words import explain, reported
from tailproof._verify.checker import Refused, Rejected
from tailproof._verify.explain import crash_claim

FORMAT, VERSION = "tailproof-evidence", 1

_Key: TypeAlias = tuple[str, str, Point | None]
"""What a certificate answers: its problem, its kind of claim, and a scenario's point."""


def evidence(cases: Iterable[tuple[str, Case | list[Unread]]]) -> Json:
    """The evidence of these named cases. Where there was no problem to pose, give the reasons."""
    problems: list[Json] = []
    findings: list[Json] = []
    certificates: dict[_Key, Json] = {}
    for source, case in cases:
        if not isinstance(case, Case):
            findings += [_finding(source, None, claim, "not audited", None) for claim in case]
            continue
        findings += [
            _finding(source, len(problems), claim, judgement.verdict, point)
            for claim, judgement, point, _ in case.entries
        ]
        problems.append(problem_data(case.problem))
        certificates |= {_key_of(document): document for document in case.solver.certificates}
    listed = {"problems": problems, "findings": findings, "certificates": [*certificates.values()]}
    return {"format": FORMAT, "version": VERSION, **listed}


def _finding(source: str, at: int | None, claim: Claim, verdict: str, point: Point | None) -> Json:
    stated = {"source": source, "problem": at, "claim": claim_data(claim)}
    return {**stated, "verdict": verdict, "point": plain(point)}


def verify_evidence(document: Any) -> list[str]:
    """What the evidence proves, line by line. Raises a CertificateError if it proves nothing."""
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise Refused("format", f'this is no evidence: "format" must be "{FORMAT}"')
    if type(document.get("version")) is not int or document["version"] != VERSION:
        raise Refused(
            "version", f"only version {VERSION} of evidence is known; get a newer tailproof"
        )
    checker.fields(document, "the evidence", "format version problems findings certificates")
    facts = _Filed(checker.items(document["certificates"], "certificates"))
    problems = list(map(read_problem, checker.items(document["problems"], "problems")))
    sections = [facts.statement(problem) for problem in problems]
    verdicts = []
    for index, finding in enumerate(checker.items(document["findings"], "findings")):
        at, verdict, line = _recheck(finding, f"findings[{index}]", problems, facts)
        verdicts.append(verdict)
        if at is not None:
            sections[at].append(line)
    if all(verdict == "not audited" for verdict in verdicts):
        raise Rejected("evidence.empty", "no claim in it was audited")
    if facts.unused:
        raise Rejected("evidence.unused", f"no finding rests on certificates[{min(facts.unused)}]")
    counts = ", ".join(f"{verdicts.count(name)} {name}" for name in sorted(set(verdicts)))
    lines = [f"each verdict follows from the certificates: {counts}"]
    for index, (first, *rest) in enumerate(sections):
        lines += [f"problem {index}: {first}", *(f"  {line}" for line in rest)]
    return lines


def _recheck(
    finding: Any, place: str, problems: list[Problem], facts: Facts
) -> tuple[int | None, str, str]:
    """The finding's problem, and its verdict and line, once that verdict has been reached again."""
    checker.fields(finding, place, "source problem claim verdict point")
    at = finding["problem"]
    if at is not None and (type(at) is not int or not 0 <= at < len(problems)):
        raise Refused("format", f"{place} names a problem that is absent")
    if not isinstance(finding["source"], str):
        raise Refused("format", f"the source of {place} must be a string")
    claim = read_claim(finding["claim"], None if at is None else problems[at])
    if at is None or isinstance(claim, Unread):  # Its reason is free text, and is not repeated.
        verdict, breach, line = "not audited", None, "not audited: a claim that was not understood"
    else:
        found = judge(claim, problems[at], facts)
        verdict, breach = found.verdict, found.breach
        line = f"{verdict}: {title(claim)}, {reported(claim)}. {explain(claim, found)}"
    if finding["verdict"] != verdict:
        said = checker.quoted(finding["verdict"])
        raise Rejected("evidence.verdict", f"{place} says {said}; the proofs say '{verdict}'")
    point = None if finding["point"] is None else read_point(finding["point"])
    if (breach or point) and not (breach and point and refutes(breach, point, facts)):
        raise Rejected("evidence.point", f"the point of {place} does not refute its claim")
    return at, verdict, line


class _Filed(Facts):
    """Facts from certificates that someone else supplied."""

    def __init__(self, documents: list[Any]) -> None:
        self._verified = [_verified(document, i) for i, document in enumerate(documents)]
        self._places = {_key_of(document): i for i, document in enumerate(documents)}
        self.unused = set(range(len(documents)))

    def vertices(self, problem: Problem) -> Polygon:
        return tuple(crash_claim(self._find(problem, "region")).terms["vertices"])

    def standing(self, problem: Problem, point: Point) -> str:
        return str(crash_claim(self._find(problem, "scenario", point)).terms["verdict"])

    def optimum(self, problem: Problem, kind: str) -> Fraction:
        return Fraction(crash_claim(self._find(problem, kind)).terms["value"])

    def statement(self, problem: Problem) -> list[str]:
        """The checker's words for the region, the problem first."""
        lines = checker.statement(self._find(problem, "region"))
        return sorted(lines, key=lambda line: not line.startswith("given"))

    def _find(self, problem: Problem, kind: str, point: Point | None = None) -> checker.Certificate:
        place = self._places.get((_text(problem_data(problem, kind)), kind, point))
        if place is None:
            raise Rejected(
                "evidence.missing", f"a finding needs a {kind} certificate of its own problem"
            )
        self.unused.discard(place)
        return self._verified[place]


def _verified(document: Any, index: int) -> checker.Certificate:
    try:
        return checker.verify(document)
    except checker.CertificateError as error:
        rule, reason = error.args
        raise type(error)(rule, f"in certificates[{index}], {reason}") from None


def _key_of(document: Json) -> _Key:
    claim = document["claim"]
    point = read_point([claim["probability"], claim["loss"]]) if "verdict" in claim else None
    kind = "region" if claim["kind"] == "arbitrage" else claim["kind"]
    return _text(document["problem"]), kind, point


def _text(problem: Json) -> str:
    return json.dumps({key: problem[key] for key in sorted(problem) if key != "labels"})
