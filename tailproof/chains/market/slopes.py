"""How steeply the prices of one side rise towards the money.

A put's slope in the strike is the discounted chance of ending below it. So it is at most 1, and
near the money it is far from 0, whatever the volatility.
"""

from collections.abc import Sequence
from fractions import Fraction
from statistics import median
from typing import NamedTuple

from tailproof._exact.quotes import OptionType, Quote

SIDES: tuple[OptionType, ...] = "put", "call"
_WINDOW = 8


class Slope(NamedTuple):
    """Bounds on the slope, which one stale quote cannot move, and the dearest quote under it.

    `steepest` is an upper bound at that last quote, where convex prices rise fastest.
    """

    low: Fraction
    high: Fraction
    steepest: Fraction
    last: Quote


def towards_the_money(quotes: Sequence[Quote], side: OptionType) -> list[Quote]:
    """One side of quotes that are in order of strike, from its cheap end."""
    chosen = [quote for quote in quotes if quote.type == side]
    return chosen if side == "put" else chosen[::-1]


def last_slope(wing: Sequence[Quote]) -> Slope | None:
    """The slope over the last few quotes of a side, if it has two strikes."""
    window = wing[-_WINDOW:]
    pairs = zip(window, window[max(1, len(window) // 2) :], strict=False)
    steps = [(a, b, abs(b.strike - a.strike)) for a, b in pairs if a.strike != b.strike]
    if not steps:
        return None
    last = window[-1]
    before = next(quote for quote in reversed(window) if quote.strike != last.strike)
    low = median((b.bid - a.ask) / run for a, b, run in steps)
    high = median((b.ask - a.bid) / run for a, b, run in steps)
    steepest = max(high, (last.ask - before.bid) / abs(last.strike - before.strike))
    return Slope(low, high, steepest, last)


def distance(quote: Quote, forward: Fraction) -> Fraction:
    """How far the quote is out of the money. In the money it is below 0."""
    return forward - quote.strike if quote.type == "put" else quote.strike - forward
