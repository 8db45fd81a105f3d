"""Opening evidence of version 1, which states no verdict as a claim.

Each of its certificates goes through the checker, and each verdict is reached again from them.
"""

from typing import NamedTuple

from tailproof._exact.certificate import Json
from tailproof._exact.evidence import ZERO
from tailproof._exact.payoffs.constraints import constraints_of
from tailproof._exact.payoffs.writer import write_certificate
from tailproof._exact.polygon import contains
from tailproof._exact.problem import Problem
from tailproof._verify import checker
from tailproof._verify.audit.claims import (
    Cover,
    Estimate,
    Physical,
    Scenario,
    Shape,
    Together,
    values,
)
from tailproof._verify.audit.codec import keys, listed, read_problem
from tailproof._verify.audit.confirming import repair_claim
from tailproof._verify.audit.facts import unrelaxed
from tailproof._verify.audit.filed import FINDING_KEYS, Filed, FiledFinding, read_findings
from tailproof._verify.audit.judging import judge
from tailproof._verify.audit.outline import Outline
from tailproof._verify.audit.refutation import refutes
from tailproof._verify.audit.verdicts import At, Beyond, Judgement
from tailproof._verify.certified import accepted
from tailproof._verify.checker import Refused, Rejected


class Reopened(NamedTuple):
    """Each problem with its region's certificate, and each finding with today's judgement."""

    problems: list[tuple[Problem, Json]]
    findings: list[tuple[FiledFinding, Judgement]]


def reopen(document: Json) -> Reopened:
    """Raises a CertificateError if the evidence does not prove what it says."""
    keys(document, "the evidence", "format version problems findings certificates")
    for index, certificate in enumerate(listed(document["certificates"], "certificates")):
        try:
            checker.verify(certificate)
        except checker.CertificateError as error:
            rule, reason = error.args
            raise type(error)(rule, f"in certificates[{index}], {reason}") from None
        if certificate["format"] == document["format"]:
            raise Refused("format", f"certificates[{index}] is no certificate")
    for finding in listed(document["findings"], "findings"):
        keys(finding, "a finding", FINDING_KEYS)
    facts = Filed(document["certificates"])
    problems = list(map(read_problem, listed(document["problems"], "problems")))
    regions = [(problem, facts.certificate(problem, "region")) for problem in problems]
    judged = [(x, _judged_again(x, problems, facts)) for x in read_findings(document, problems)]
    if all(finding.verdict == "not audited" for finding, _ in judged):
        raise Rejected("evidence.empty", "no claim in it was audited")
    if facts.unused:
        raise Rejected("evidence.unused", f"no finding rests on certificates[{min(facts.unused)}]")
    return Reopened(regions, judged)


def _judged_again(finding: FiledFinding, problems: list[Problem], facts: Filed) -> Judgement:
    place, at, claim, verdict, point = finding
    if isinstance(claim, Estimate | Together | Physical):
        raise Refused("format", f"{place} has a kind of claim that version 1 does not")
    found = Judgement("not audited") if at is None else judge(claim, problems[at], facts)
    breach = found.breach
    if at is not None and found.verdict != verdict:
        breach = _by_the_old_rules(finding, found, problems[at], facts)
    if (breach or point) and not (breach and point and refutes(breach, point, facts)):
        raise Rejected("evidence.point", f"the point of {place} does not refute its claim")
    if at is None and verdict != found.verdict:
        raise Rejected("evidence.verdict", f"{place} has a verdict and no problem")
    if at is not None and isinstance(claim, Cover):
        accepted(write_certificate(constraints_of(problems[at]), repair_claim(problems[at], claim)))
    return found


def _by_the_old_rules(
    finding: FiledFinding, found: Judgement, problem: Problem, facts: Filed
) -> At | Beyond | None:
    """The breach of a verdict that version 1 gave by rule, where today's differs. Else it raises.

    It judged claims about inconsistent quotes, refuted a polygon for a listed point deep inside
    the region, and let the tolerance excuse a possible scenario that was called impossible.
    """
    place, _, claim, verdict, _ = finding
    refuted = verdict == "refuted"
    if found.remark == "inconsistent" and found.verdict == "not audited":
        if isinstance(claim, Scenario):
            facts.standing(problem, claim.point)
            if verdict == ("refuted" if claim.holds else "exact"):
                return At(problem, claim.point) if refuted else None
        elif refuted:
            margin = getattr(claim, "name", None) == "interior_margin"
            return At(unrelaxed(problem) if margin else problem, (ZERO, ZERO))
    elif isinstance(claim, Shape):
        dents = list(filter(Outline(facts.vertices(problem)).swallows, claim.points))
        if dents and verdict == "conservative" and claim.role == "inner" and not found.fails:
            return None
        cited = [values(dent) for dent in dents if values(dent) == finding.point]
        if refuted and claim.role != "inner" and cited:
            return At(problem, cited[0])
    elif isinstance(claim, Scenario) and not claim.holds and verdict == "agrees":
        (p, wide), (size, tall) = claim.probability, claim.size
        near = [(p + i * wide, size + j * tall) for i in (-1, 1) for j in (-1, 1)]
        points = [(x, y * max(x, ZERO) if claim.measure == "depth" else y) for x, y in near]
        if not all(contains(facts.vertices(problem), point) for point in points):
            return None
    raise Rejected(
        "evidence.verdict", f"{place} says '{verdict}'; the proofs say '{found.verdict}'"
    )
