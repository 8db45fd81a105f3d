"""Verdicts on any quantity: a point estimate, several of them together, or a bound."""

from dataclasses import replace
from fractions import Fraction

from tailproof._exact.evidence import ZERO
from tailproof._exact.payoffs import claims as kernel
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import PayoffWitness
from tailproof._exact.payoffs.rows import Row
from tailproof._verify.audit.claims import Estimate, Together
from tailproof._verify.audit.fitting import Fit, beyond_end, fit
from tailproof._verify.audit.ranges import (
    GAPS,
    Ranged,
    confirmed_of,
    is_curved,
    prove_quantity,
)
from tailproof._verify.audit.statements import end_statement
from tailproof._verify.audit.verdicts import Judgement, compare, compare_between


def judge_together(claim: Together, constraints: Constraints) -> Judgement:
    return _of_fit(fit(constraints, [member.row for member in claim.members]))


def judge_estimate(claim: Estimate, constraints: Constraints) -> Judgement:
    """Some distribution must fit the quotes."""
    for gap in GAPS if is_curved(claim.quantity) else GAPS[:1]:
        if (ranged := prove_quantity(constraints, claim.quantity, gap)) is None:
            return Judgement("not audited", remark="undefined")
        found = (_value if claim.side == "value" else _bound)(claim, constraints, ranged)
        span = ranged.lower.bound, ranged.upper.bound
        if found.remark != "undecided":
            break
    return replace(found, span=span, tolerance=claim.figure.tolerance)


def _of_fit(found: Fit) -> Judgement:
    if found.verdict == "undecided":
        return Judgement("not audited", remark="undecided")
    return Judgement(
        "possible" if found.verdict == "possible" else "refuted",
        remark="limit" if found.verdict == "limit" else None,
        trade=found.trade,
        conflict=found.conflict,
        confirmations=found.confirmations,
    )


def _value(claim: Estimate, constraints: Constraints, ranged: Ranged) -> Judgement:
    """The error is how far the value lies beyond the nearer end of the range."""
    value, tolerance = claim.figure
    found = fit(constraints, [claim.row])
    for side, sign, end in ("lower", -1, ranged.lower), ("upper", 1, ranged.upper):
        if end.bound is not None and sign * (value - end.bound) > 0:
            if found.verdict == "undecided" and abs(value - end.bound) > tolerance:
                found = beyond_end(constraints, claim.row, side, end, ranged.exclusions)
            return replace(_of_fit(found), exact=end.bound, error=value - end.bound)
    return replace(_of_fit(found), error=ZERO)


def _bound(claim: Estimate, constraints: Constraints, ranged: Ranged) -> Judgement:
    """An end may be known only to lie between `reached` and `bound`. Both must give one verdict."""
    end = ranged.upper if claim.side == "upper" else ranged.lower
    if end.witness is None:
        return Judgement("not audited", remark="undecided")
    if end.reached is None:  # The end is infinite.
        found = Judgement("refuted", safe=False)
    else:
        found = compare(claim.figure, end.reached, claim.side)
        if found.verdict != "refuted" and end.bound is None:
            return Judgement("not audited", remark="undecided")
        if found.verdict != "refuted" and end.bound is not None:
            found = compare_between(
                claim.figure, min(end.reached, end.bound), max(end.reached, end.bound), claim.side
            )
    if found.verdict == "not audited":
        return found
    report = end_statement(claim.quantity, claim.side, claim.figure).verdict
    said = kernel.Claim({**report, "verdict": found.verdict})
    witness = _breaking(claim, constraints, end) if found.verdict == "refuted" else None
    confirmation = confirmed_of(constraints, ranged.certificate, ranged.claim, said)
    return replace(found, witness=witness, confirmations=(confirmation,))


def _breaking(claim: Estimate, constraints: Constraints, end: kernel.End) -> PayoffWitness | None:
    """A real distribution beyond the bound. Under a budget there may be only limits."""
    if end.witness is not None and end.witness.real:
        return end.witness
    sign = 1 if claim.side == "upper" else -1
    edge = claim.figure.value + sign * claim.figure.tolerance
    beyond: Fraction = edge + sign if end.reached is None else (edge + end.reached) / 2
    ends = (beyond, None) if sign > 0 else (None, beyond)
    return fit(constraints, [Row(claim.quantity, *ends)]).witness
