"""Quantiles, tail means and the CDF by cddlib's LP: a second opinion on small problems.

Each end is put to the definition of its quantity, as questions about means alone.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise

from tailproof._exact.evidence import ZERO
from tailproof._exact.payoffs.claims import End
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.payoff import Payoff, single
from tailproof._exact.payoffs.rows import Mean, Quantile, Row, TailMean, payoff_of
from tailproof._exact.projection.any_payoff import Dense, greatest_means, verdict
from tailproof._exact.risk.found import Ends, Ranges
from tailproof._exact.risk.values import other_side, quantiles_of

_HAIR = Fraction(1, 10**30)


def disputed(
    constraints: Constraints,
    quantities: Sequence[Quantile | TailMean],
    levels: Sequence[Fraction],
    found: Ranges,
) -> Iterator[str]:
    """Each thing that was found, and that cddlib does not bear out."""
    if (greatest_means(constraints, [Payoff()]) == [None]) != (found.arbitrage is not None):
        yield "whether any distribution fits"
    for quantity, ends in zip(quantities, found.ranges, strict=False):
        if isinstance(quantity, Quantile):
            if not _quantile_holds(constraints, quantity.share, ends):
                yield f"the quantile at {quantity.share}"
        elif not _tail_mean_holds(constraints, quantity, ends):
            yield f"the {quantity.side} tail mean at {quantity.share}"
    for level, (lower, upper) in zip(levels, found.band, strict=False):
        digital = single("at_or_below", level)
        least, greatest = greatest_means(constraints, [-digital, digital])
        if least is None or (-least, greatest) != (lower.bound, upper.bound):
            yield f"the CDF at {level}"


def _quantile_holds(constraints: Constraints, share: Fraction, ends: Ends) -> bool:
    """A real distribution has a quantile at each value reached, and none just beyond a bound."""

    def is_quantile(level: Fraction) -> bool:
        below, upto = (Mean(single(kind, level)) for kind in ("below", "at_or_below"))
        rows = [Row(below, None, share), Row(upto, share, None)]
        return verdict(constraints, rows) == "possible"

    lower, upper = ends
    assert lower.bound is not None and upper.bound is not None
    beyond = [level for level in (lower.bound - _HAIR, upper.bound + _HAIR) if level >= 0]
    reached = [end.reached for end in ends if end.reached is not None]
    return all(map(is_quantile, reached)) and not any(map(is_quantile, beyond))


def _tail_mean_holds(constraints: Constraints, quantity: TailMean, ends: Ends) -> bool:
    """By the formula that a lower tail's mean is the greatest k - P(k) / a."""
    forward, turned = constraints.section.forward, quantity.side == "upper"
    share = 1 - quantity.share if turned else quantity.share
    least, greatest = ends[::-1] if turned else ends

    def values(end: End) -> list[Fraction]:
        stated = (value for value in (end.bound, end.reached) if value is not None)
        return [other_side(forward, quantity.share, x) if turned else x for x in stated]

    given = (level for row in constraints.given for level in payoff_of(row).levels)
    strikes = (quote.strike for quote in constraints.section.quotes)
    nodes = sorted({ZERO, constraints.top or forward, *strikes, *given})
    assert greatest.witness is not None
    tried = [quantiles_of(greatest.witness, share)[0], *nodes]
    tried += [(start + stop) / 2 for start, stop in pairwise(nodes)]
    sold = greatest_means(constraints, [-single("put", level) for level in tried])
    most = max(k + price / share for k, price in zip(tried, sold, strict=True) if price is not None)
    (low, low_reached), (high, high_reached) = values(least), values(greatest)
    return (
        high_reached <= most <= high
        and _at_most(constraints, share, nodes, low_reached)
        and not _at_most(constraints, share, nodes, low - _HAIR)
    )


def _at_most(
    constraints: Constraints, share: Fraction, nodes: Sequence[Fraction], value: Fraction
) -> bool:
    """Whether some witness has a lower tail mean of this value or less."""
    system = Dense(constraints, [single("put", level) for level in nodes])
    if constraints.budget is None:
        system.keep_real()
    rows = [Row(Mean(single("put", level)), share * (level - value), None) for level in nodes]
    return system.maximum(Payoff(), rows) is not None
