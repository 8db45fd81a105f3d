"""From a claim set to an `Audit`."""

from collections.abc import Sequence
from fractions import Fraction

from tailproof._exact.errors import InputError
from tailproof._exact.evidence import Point
from tailproof._verify.audit import words
from tailproof._verify.audit.case import Entry, judge_all
from tailproof._verify.audit.claims import (
    LOSS,
    PROBABILITY,
    Claim,
    Price,
    Quantity,
    Scenario,
    Shape,
    Unread,
    Vertex,
    title,
    values,
    with_tolerance,
)
from tailproof._verify.audit.diagnosis import diagnose
from tailproof._verify.audit.mistakes import Setting
from tailproof._verify.audit.verdicts import Judgement
from tailproof.api.audit_results import Audit, Finding, HedgeCheck
from tailproof.api.portfolio import tradable
from tailproof.api.region import Region
from tailproof.claims.claim_set import ClaimSet, Stated, unaudited


def judge_claims(claim_set: ClaimSet, tolerance: Fraction | None) -> Audit:
    """Judge each claim, to the given tolerance or else to its own, and look for causes."""
    written = [stated.claim for stated in claim_set.claims]
    if (problem := claim_set.problem) is None:
        unread = [claim for claim in written if isinstance(claim, Unread)]
        entries = [Entry(claim, Judgement("not audited", remark=claim.reason)) for claim in unread]
        return Audit(name=claim_set.name, findings=_findings(claim_set, entries), _case=unread)
    claims = loosest = written
    if tolerance is not None:
        claims = [with_tolerance(claim, lambda _: tolerance) for claim in written]
        loosest = [with_tolerance(claim, lambda own: max(own, tolerance)) for claim in written]
    try:
        case = judge_all(problem, claims, claim_set.solver)
    except InputError as error:
        places = [stated.place for stated in claim_set.claims]
        return judge_claims(unaudited(claim_set.name, str(error), places), tolerance)
    return Audit(
        name=claim_set.name,
        findings=_findings(claim_set, case.entries),
        region=Region(claim_set.solver.proved(problem)),
        notes=tuple(claim_set.notes),
        causes=tuple(diagnose(case, loosest, claim_set.setting or Setting(problem.section))),
        points=tuple(point for claim in claims if (point := _point(claim))),
        ranges=_ranges(claims),
        polygons=tuple(
            (c.role, tuple(map(values, c.points))) for c in claims if isinstance(c, Shape)
        ),
        _case=case,
    )


def _findings(claim_set: ClaimSet, entries: Sequence[Entry]) -> tuple[Finding, ...]:
    return tuple(map(_finding, claim_set.claims, entries))


def _finding(stated: Stated, entry: Entry) -> Finding:
    claim, found, point, proof = entry
    repair, hedge = found.repair, proof and proof.hedge
    return Finding(
        claim=title(claim),
        verdict=found.verdict,
        reason=words.explain(claim, found),
        place=stated.place,
        reported=stated.written or words.reported(claim),
        exact=found.exact,
        error=found.error,
        tolerance=found.tolerance,
        safe=found.safe,
        hedge=repair and HedgeCheck(valid=not repair.price, **repair._asdict()),
        point=point,
        distribution=proof.measure.atoms if proof and proof.measure else None,
        portfolio=tradable(found.breach.problem, hedge) if hedge and found.breach else None,
        certificate=proof and proof.certificate,
    )


def _point(claim: Claim) -> Point | None:
    if isinstance(claim, Vertex):
        return values(claim.point)
    return claim.point if isinstance(claim, Scenario) else None


def _ranges(claims: Sequence[Claim]) -> dict[str, tuple[Fraction | None, Fraction | None]]:
    """The first number reported for each end."""
    ends: dict[str, dict[str, Fraction]] = {}
    for claim in claims:
        if isinstance(claim, Price) and claim.direction in (PROBABILITY, LOSS):
            name = "loss" if claim.direction == LOSS else "probability"
        elif isinstance(claim, Quantity) and claim.name == "depth":
            name = "depth"
        else:
            continue
        ends.setdefault(name, {}).setdefault(claim.side, claim.figure.value)
    return {name: (found.get("lower"), found.get("upper")) for name, found in ends.items()}
