"""Rows about a ratio, a quantile or a tail mean, as the rows about means that follow from them.

What a hedge holds of such a part is just what the format lets it hold of the row itself.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from tailproof._exact.evidence import ZERO
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import Holding, PayoffHedge
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.payoffs.rows import Mean, Quantile, Ratio, Row, TailMean, payoff_of
from tailproof._exact.risk.distributions import mean_rows
from tailproof._exact.risk.values import other_side
from tailproof._verify.audit.verdicts import Trade


class Part(NamedTuple):
    """A row about a mean that follows from the row at `source`: for a tail mean, at one strike."""

    payoff: Payoff
    low: Fraction | None
    high: Fraction | None
    source: int
    strike: Fraction | None = None

    @property
    def row(self) -> Row:
        return Row(Mean(self.payoff), self.low, self.high)


def parts_of(row: Row, index: int) -> Iterator[Part]:
    low, high = row.low, row.high
    match row.quantity:
        case Mean(payoff) if payoff.degree < 2:
            yield Part(payoff, low, high, index)
        case Ratio(payoff, per):
            if high is not None:
                yield Part(payoff - per * high, None, ZERO, index)
            if low is not None:
                yield Part(payoff - per * low, ZERO, None, index)
        case Quantile():
            yield from (Part(payoff_of(x), x.low, x.high, index) for x in mean_rows(row))


def holding_rows(hedge: PayoffHedge, parts: Sequence[Part]) -> PayoffHedge:
    held = (Holding(parts[at].source, size, parts[at].strike) for at, size, _ in hedge.rows)
    return replace(hedge, rows=tuple(held))


def rows_held(hedges: Sequence[PayoffHedge]) -> tuple[int, ...]:
    return tuple(sorted({holding.row for hedge in hedges for holding in hedge.rows}))


def trade_of(hedge: PayoffHedge, parts: Sequence[Part]) -> Trade:
    """What a hedge sells of the rows, its quotes cover, and for less than the rows say."""
    covered, worth = Payoff(), ZERO
    for at, size, _ in hedge.rows:
        covered -= parts[at].payoff * size
        worth -= size * ((parts[at].high if size > 0 else parts[at].low) or ZERO)
    return Trade(replace(hedge, rows=()), covered, worth)


def as_lower_tail(row: Row, constraints: Constraints) -> tuple[Fraction, Fraction, Fraction]:
    """(share, low, high) of a lower tail mean that says the same. No such mean is above F."""
    assert isinstance(row.quantity, TailMean)
    share, forward = row.quantity.share, constraints.section.forward
    low, high = row.low, row.high
    if row.quantity.side == "upper":
        high, low = (None if x is None else other_side(forward, share, x) for x in (low, high))
        share = 1 - share
    return share, ZERO if low is None else low, forward if high is None else high
