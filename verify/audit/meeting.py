"""The search for a real distribution that meets rows which the linear solver cannot hold.

Nothing here is trusted: what it finds goes to the checker, and finding nothing proves nothing.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from tailproof._exact.evidence import ONE, ZERO
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import PayoffWitness, mean_of, mixture
from tailproof._exact.payoffs.payoff import Payoff, PayoffLeg, single
from tailproof._exact.payoffs.rows import Mean, Quantile, Row, payoff_of
from tailproof._exact.polynomial.enclosure import Encloser
from tailproof._exact.polynomial.ranges import mean_range
from tailproof._exact.risk.distributions import mean_rows, measure_meeting
from tailproof._exact.risk.values import quantiles_of, tail_mean_of
from tailproof._exact.simplex.conflicts import judge
from tailproof._verify.audit.ranges import GAPS
from tailproof._verify.audit.row_parts import as_lower_tail


def meeting(
    constraints: Constraints, tails: Sequence[Row], curved: Sequence[Row], witness: PayoffWitness
) -> PayoffWitness | None:
    """From a witness that meets the given rows, to one that meets these too.

    Each tail mean is met in turn, and then kept by fixing its quantile and that put's price.
    """
    for row in tails:
        share, low, high = as_lower_tail(row, constraints)
        if not low <= tail_mean_of(witness, share) <= high:
            if (found := measure_meeting(constraints, row)) is None:
                return None
            witness = found
        level = quantiles_of(witness, share)[0]
        kept = mean_rows(Row(Quantile(share), level, level))
        kept.append(Row(Mean(single("put", level)), share * (level - high), share * (level - low)))
        constraints = replace(constraints, given=(*constraints.given, *kept))
    merged = list(_alike(curved).values())
    for row in merged:
        witness = _curved(constraints, row, witness) or witness
    return witness if all(_meets(witness, row) for row in merged) else None


def _alike(curved: Sequence[Row]) -> dict[Payoff, Row]:
    """Rows about multiples of one payoff, as a variance and its SVIX are, as one row."""
    merged: dict[Payoff, Row] = {}
    for row in map(per_unit, curved):
        known = merged.get(payoff_of(row), row)
        low = max((x for x in (row.low, known.low) if x is not None), default=None)
        high = min((x for x in (row.high, known.high) if x is not None), default=None)
        merged[payoff_of(row)] = Row(row.quantity, low, high)
    return merged


def unit_of(row: Row) -> Fraction:
    return abs(payoff_of(row).legs[-1].amount)


def per_unit(row: Row) -> Row:
    low, high = (None if end is None else end / unit_of(row) for end in (row.low, row.high))
    return Row(Mean(payoff_of(row) / unit_of(row)), low, high)


def _meets(witness: PayoffWitness, row: Row) -> bool:
    value = mean_of(payoff_of(row), witness)
    return (row.low is None or row.low <= value) and (row.high is None or value <= row.high)


def _curved(constraints: Constraints, row: Row, witness: PayoffWitness) -> PayoffWitness | None:
    """A mean is linear in the distribution, so mix the witness with one on the row's other side."""
    payoff = payoff_of(row)
    value = mean_of(payoff, witness)
    rising = row.low is not None and value < row.low
    target = row.low if rising else row.high
    if _meets(witness, row) or target is None:
        return witness
    for far in _extremes(constraints, payoff, rising, target):
        reached = mean_of(payoff, far)
        if min(value, reached) <= target <= max(value, reached):
            share = (target - value) / (reached - value)
            return mixture([(ONE - share, witness), (share, far)])
    return None


def _extremes(
    constraints: Constraints, payoff: Payoff, upper: bool, target: Fraction
) -> Iterator[PayoffWitness]:
    """Real distributions ever nearer to one end of the payoff's range, unless it falls short."""
    if not upper:
        yield from _under_chords(constraints, payoff, target)
    for gap in GAPS:
        encloser = Encloser(constraints, [payoff])
        end = mean_range(encloser, payoff, gap)[upper]
        short = end.bound is not None and (end.bound < target if upper else end.bound > target)
        if end.witness is None or short:
            return
        if end.reached is None:
            yield from _ever_further(constraints, end.witness.escape)
            return
        if (real := encloser.anchors.made_real(end.witness)).real:
            yield real


def _under_chords(
    constraints: Constraints, payoff: Payoff, target: Fraction
) -> Iterator[PayoffWitness]:
    """A quick first try. A convex payoff lies under its chords, and those are a linear row."""
    section = constraints.section
    levels = {section.forward, *(quote.strike for quote in section.quotes)}
    levels |= {level for row in constraints.given for level in payoff_of(row).levels}
    far = {max(levels) * Fraction(step, 10) for step in (11, 12, 15, 20, 30)}
    knots = sorted({ZERO, *levels, *far, *(min(levels) * step / 4 for step in range(4))})
    slopes = [(payoff(b) - payoff(a)) / (b - a) for a, b in pairwise(knots)]
    bends = zip(knots, pairwise([ZERO, *slopes]), strict=False)
    chords = Payoff(PayoffLeg("call", level, after - before) for level, (before, after) in bends)
    inside = Row(Mean(single("call", knots[-1])), None, ZERO)
    found = judge(constraints, [Row(Mean(chords), None, target - payoff(0)), inside])
    if found.verdict == "possible" and found.witness is not None:
        yield found.witness


def _ever_further(constraints: Constraints, escape: Fraction) -> Iterator[PayoffWitness]:
    """Where mean can escape, half as much can lie beyond any level."""
    for power in 1, 2, 4, 8, 16:
        far = Row(Mean(single("call", constraints.section.forward * 10**power)), escape / 2, None)
        found = judge(constraints, [far])
        if found.verdict == "possible" and found.witness is not None:
            yield found.witness
