"""From a claim set to an `Audit`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from tailproof._exact.errors import InputError
from tailproof._exact.evidence import Point
from tailproof._verify.audit.case import Case, Entry, settle
from tailproof._verify.audit.claims import (
    LOSS,
    PROBABILITY,
    Claim,
    Estimate,
    Price,
    Quantity,
    Scenario,
    Shape,
    Together,
    Unread,
    Vertex,
    values,
    with_tolerance,
)
from tailproof._verify.audit.diagnosis import diagnose
from tailproof._verify.audit.fairness import Premises
from tailproof._verify.audit.judging import judge
from tailproof._verify.audit.mistakes import Setting
from tailproof._verify.audit.verdicts import Judgement
from tailproof.api.audit_caveats import audit_caveats
from tailproof.api.audit_findings import finding_of
from tailproof.api.audit_results import Audit
from tailproof.api.region import Region
from tailproof.claims.claim_set import ClaimSet, Group, Stated, unaudited
from tailproof.render.audit.words.notes import (
    cause_text,
    physical_note,
    table_assumption,
)

Judged = list[tuple[Stated, Judgement]]


def judge_sets(claim_sets: Sequence[ClaimSet], tolerance: Fraction | None) -> Iterator[Audit]:
    """A set that only held scenarios to be grouped may turn out to have nothing to say."""
    audits = (judge_claims(claim_set, tolerance) for claim_set in claim_sets)
    return (audit for audit in audits if audit.findings)


def judge_claims(claim_set: ClaimSet, tolerance: Fraction | None) -> Audit:
    """Judge each claim, to the given tolerance or else to its own, and look for causes."""
    if (problem := claim_set.problem) is None:
        unread = [x.claim for x in claim_set.claims if isinstance(x.claim, Unread)]
        entries = [Entry(claim, Judgement("not audited")) for claim in unread]
        findings = tuple(
            finding_of(*pair, None) for pair in zip(claim_set.claims, entries, strict=True)
        )
        return Audit(name=claim_set.name, findings=findings, _case=unread)
    try:
        judged = _judged(claim_set, tolerance)
        settled = settle(problem, [(x.claim, found) for x, found in judged], claim_set.solver)
        caveats = audit_caveats(claim_set, judged)
    except InputError as error:
        places = [stated.place for stated in claim_set.claims] or [""]
        return judge_claims(unaudited(claim_set.name, str(error), places), tolerance)
    case = Case(problem, settled, claim_set.solver, claim_set.has_threshold)
    claims = [entry.claim for entry in settled]
    notes = [*claim_set.notes, *map(table_assumption, claim_set.tables)]
    notes += [physical_note(claim_set.gamma)] * bool(claim_set.gamma)
    return Audit(
        name=claim_set.name,
        findings=tuple(
            finding_of(x, entry, problem) for (x, _), entry in zip(judged, settled, strict=True)
        ),
        region=Region(claim_set.solver.proved(problem)) if claim_set.has_region else None,
        section=problem.section,
        gamma=claim_set.gamma,
        caveats=caveats,
        notes=tuple(dict.fromkeys(notes)),
        causes=_causes(case, claim_set, tolerance),
        tables=tuple(claim_set.tables),
        points=tuple(point for claim in claims if (point := _point(claim))),
        ranges=_ranges(claims),
        polygons=tuple(
            (c.role, tuple(map(values, c.points))) for c in claims if isinstance(c, Shape)
        ),
        _case=case,
    )


def _judged(claim_set: ClaimSet, tolerance: Fraction | None) -> Judged:
    assert claim_set.problem is not None
    premises = Premises(claim_set.problem, claim_set.solver, claim_set.fuller)
    judged = [_weighed(_tolerant(x, tolerance), premises) for x in claim_set.claims]
    failed = {
        x._replace(claim=Unread(""))
        for x, found in judged
        if found.verdict in ("refuted", "not audited")
    }
    for group in claim_set.groups:
        members = (x for x in group.members if x._replace(claim=Unread("")) not in failed)
        standing = [_tolerant(member, tolerance) for member in members]
        judged += _jointly(group._replace(members=standing), premises)
    return judged


def _tolerant(stated: Stated, tolerance: Fraction | None) -> Stated:
    """A claim that was converted to index points took the tolerance in its own unit, when read."""
    if tolerance is None or stated.converted:
        return stated
    return stated._replace(claim=with_tolerance(stated.claim, lambda _: tolerance))


def _weighed(stated: Stated, premises: Premises) -> tuple[Stated, Judgement]:
    found = judge(stated.claim, premises.problem, premises.solver)
    return stated, premises.weigh(stated.claim, found, rounded=stated.rounded)


def _jointly(group: Group, premises: Premises) -> Judged:
    """One finding on the members that are each possible, if those are in more than one row."""
    parts = tuple(f"{x.place} ({x.title})" if x.title else x.place for x in group.members)
    if len(set(parts)) < 2:
        return []
    claim = Together(tuple(x.claim for x in group.members if isinstance(x.claim, Estimate)))
    rounded = any(member.rounded for member in group.members)
    stated, found = _weighed(
        Stated(claim, group.name, label=group.name, rounded=rounded, parts=parts), premises
    )
    if not group.presumed:
        return [(stated, found)]
    if found.verdict != "refuted" or len({parts[index] for index in found.conflict}) < 2:
        return []
    doubt = replace(found, verdict="not audited", remark="ungrouped", confirmations=(), trade=None)
    return [(stated, doubt)]


def _causes(case: Case, claim_set: ClaimSet, tolerance: Fraction | None) -> tuple[str, ...]:
    """Claims are explained to the wider of their own tolerance and the given one."""
    own = [stated.claim for stated in claim_set.claims]
    if tolerance is not None:
        own = [with_tolerance(claim, lambda x: max(x.tolerance, tolerance)) for claim in own]
    setting = claim_set.setting or Setting(case.problem.section)
    found = diagnose(replace(case, entries=case.entries[: len(own)]), own, setting)
    return tuple(cause_text(cause, setting.spot is not None) for cause in found)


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
