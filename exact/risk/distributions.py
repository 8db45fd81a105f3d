"""A real distribution whose quantile or tail mean lies in a stated interval."""

from fractions import Fraction

from tailproof._exact.errors import InternalError
from tailproof._exact.evidence import ZERO, quiet
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import PayoffWitness, mean_of, mixture
from tailproof._exact.payoffs.payoff import Payoff, single
from tailproof._exact.payoffs.rows import Mean, Quantile, Row, TailMean
from tailproof._exact.risk.ranges import solve_ranges
from tailproof._exact.risk.system import System
from tailproof._exact.risk.tail_mean_search import real_near
from tailproof._exact.risk.values import other_side, quantiles_of, tail_mean_of


def mean_rows(row: Row) -> list[Row]:
    """Rows about digitals that hold just when this one about a quantile does."""
    if not isinstance(row.quantity, Quantile):
        raise InternalError("the row is not about a quantile")
    share, rows = row.quantity.share, []
    if row.low is not None and row.low > 0:
        rows.append(Row(Mean(single("below", row.low)), None, share))
    if row.high is not None:
        digital = single("at_or_below", row.high) if row.high >= 0 else Payoff()
        rows.append(Row(Mean(digital), share, None))
    return rows


def measure_meeting(constraints: Constraints, row: Row) -> PayoffWitness | None:
    """A real measure that fits and meets a row about a quantile or a tail mean, if one is found.

    For a quantile, None means that there is none. A tail mean's interval may also meet its range
    only inside the gap at an end or, under a budget, only where no real measure comes.
    """
    system, quantity = System(constraints, Payoff(), quiet), row.quantity
    if not isinstance(quantity, TailMean):
        found = system.real(*mean_rows(row))
        return found if isinstance(found, PayoffWitness) else None
    share, low, high = quantity.share, row.low, row.high
    if quantity.side == "upper":
        low, high = (
            None if x is None else other_side(system.forward, share, x) for x in (high, low)
        )
        share = 1 - share
    low, high = ZERO if low is None else low, system.forward if high is None else high
    for lower, upper in solve_ranges(constraints, [TailMean(share)]).ranges:
        if lower.witness and upper.witness:
            return _between(system, share, (lower.witness, upper.witness), low, high)
    return None


def _between(
    system: System,
    share: Fraction,
    ends: tuple[PayoffWitness, PayoffWitness],
    low: Fraction,
    high: Fraction,
) -> PayoffWitness | None:
    """Take real measures from near the two ends of the range, and mix them if neither will do."""
    if (room := high - tail_mean_of(ends[0], share)) < 0 or tail_mean_of(ends[1], share) < low:
        return None
    least = real_near(system, share, ends[0], room)
    if least is not None and tail_mean_of(least, share) >= low:
        return least
    level = quantiles_of(ends[1], share)[0]
    cheap_put = Row(Mean(single("put", level)), None, share * (level - low))
    greatest = ends[1] if ends[1].real else system.real(cheap_put)
    if not isinstance(greatest, PayoffWitness):
        return None
    if tail_mean_of(greatest, share) <= high:
        return greatest
    return None if least is None else _mixed_to(share, least, greatest, (low + high) / 2)


def _mixed_to(
    share: Fraction, least: PayoffWitness, greatest: PayoffWitness, wanted: Fraction
) -> PayoffWitness:
    """The mixture with this tail mean, which lies between theirs.

    The tail mean is convex and piecewise linear in the mixture, so Newton's method ends exactly.
    """
    mixed = greatest
    while tail_mean_of(mixed, share) > wanted:
        level = quantiles_of(mixed, share)[0]
        dear, cheap = (mean_of(single("put", level), part) for part in (least, greatest))
        weight = (share * (level - wanted) - cheap) / (dear - cheap)
        mixed = mixture([(weight, least), (1 - weight, greatest)])
    return mixed
