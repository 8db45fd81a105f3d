"""One judged claim as a `Finding`."""

from fractions import Fraction
from typing import Any

from tailproof._exact.evidence import ZERO
from tailproof._exact.payoffs.constraints import constraints_of
from tailproof._exact.payoffs.evidence import PayoffHedge
from tailproof._exact.polygon import dot
from tailproof._exact.problem import Problem
from tailproof._verify.audit.case import Entry
from tailproof._verify.audit.claims import (
    Cover,
    Estimate,
    Physical,
    Price,
    Quantity,
    Scenario,
    Shape,
    Vertex,
)
from tailproof._verify.audit.verdicts import Trade
from tailproof.api.audit_results import Finding, HedgeCheck
from tailproof.api.portfolio import tradable, tradable_hedge
from tailproof.claims.claim_set import Stated
from tailproof.render.audit.words.names import bounded, reported, reported_side, title
from tailproof.render.audit.words.reasons import explain


def finding_of(stated: Stated, entry: Entry, problem: Problem | None) -> Finding:
    claim, found = entry.claim, entry.judgement
    name = stated.title or title(claim, stated.kind, problem.section if problem else None)
    if stated.title and isinstance(claim, Estimate):
        name = bounded(name, reported_side(claim, stated.kind))
    repair = found.repair
    return Finding(
        claim=name,
        verdict=found.verdict,
        reason=explain(claim, found, stated.parts, stated.unit),
        _unit=stated.unit,
        place=stated.place,
        label=stated.label,
        reported=stated.written or reported(claim),
        exact=found.exact,
        value=claim.figure.value if isinstance(claim, Estimate) else None,
        exact_range=found.span,
        error=found.error,
        size=_size(entry),
        tolerance=found.tolerance,
        safe=found.safe,
        confirmed=bool(found.confirmations),
        conflict=tuple(dict.fromkeys(stated.parts[i] for i in found.conflict if stated.parts)),
        hedge=repair and HedgeCheck(valid=not repair.price, **repair._asdict()),
        **(_refutation(entry, problem) if problem and found.verdict == "refuted" else {}),
    )


def _size(entry: Entry) -> Fraction | None:
    """The error over the exact value, in the reported number's own terms."""
    claim, error, repair = entry.claim, entry.judgement.error, entry.judgement.repair
    if error is None:
        return None
    claim = claim.claim if isinstance(claim, Physical) else claim
    match claim:
        case Price() | Quantity() | Estimate():
            reported = claim.figure.value - getattr(claim, "origin", ZERO)
            scale = abs(reported - error) or abs(reported)
        case Cover() if repair:
            stated = claim.bound.value if claim.bound else repair.bound
            scale = abs(repair.bound - error) or abs(repair.bound)
            error = max(error, repair.price, abs(stated - repair.bound))
        case Scenario():
            scale = max(map(abs, claim.point))
            error = max(error if claim.holds else -error, ZERO)
        case Vertex():
            scale = max(abs(figure.value) for figure in claim.point)
        case Shape():
            scale = max(abs(figure.value) for spot in claim.points for figure in spot)
        case _:
            return None
    return abs(error) / scale if scale else None if error else ZERO


def _refutation(entry: Entry, problem: Problem) -> dict[str, Any]:
    """The distribution or the portfolio that shows it, under the names of a `Finding`."""
    found, proof, section = entry.judgement, entry.proof, problem.section
    if proof is not None and entry.point is not None and found.breach is not None:
        shown: dict[str, Any] = {"point": entry.point, "certificate": proof.certificate}
        if proof.hedge is not None:
            worth = dot(proof.hedge.target, entry.point) * section.forward * section.discount
            shown |= {"portfolio": tradable(found.breach.problem, proof.hedge), "worth": worth}
        return {**shown, "distribution": proof.measure and proof.measure.atoms}
    shown = {"certificate": found.confirmations[0].certificate if found.confirmations else None}
    if found.witness is not None:
        shown["distribution"] = tuple(
            (x / section.forward, mass) for x, mass in found.witness.atoms
        )
    if found.trade is not None:
        hedge, covered, worth = _in_contracts(found.trade)
        shown["portfolio"] = tradable_hedge(constraints_of(problem), hedge, covered)
        shown["worth"] = worth * section.discount
    return shown


def _in_contracts(trade: Trade) -> Trade:
    """The same trade, on one of the options that it covers, or else with one contract at most."""
    hedge, covered, worth = trade
    sizes = [abs(leg.amount) for leg in covered.legs if leg.degree == covered.degree == 1]
    sizes = sizes or [abs(size) for _, size in hedge.positions]
    sizes = sizes or [abs(leg.amount) for leg in covered.legs]
    scale = 1 / (max(sizes, default=ZERO) or Fraction(1))
    positions = tuple((index, size * scale) for index, size in hedge.positions)
    scaled = PayoffHedge(hedge.cash * scale, hedge.forward * scale, positions)
    return Trade(scaled, covered * scale, worth * scale)
