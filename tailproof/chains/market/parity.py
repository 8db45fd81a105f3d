"""What put-call parity, C - P = D (F - K), says of the forward, the discount and the units.

For the near term of the VIX white paper, whose published forward is 1962.89996, the median over the
strikes nearest the money gives 1962.95.
"""

from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from statistics import median, median_low
from typing import NamedTuple, TypeAlias

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import decimal
from tailproof.chains.layout.raw_section import Sourced
from tailproof.chains.market.forward_search import DIGITS, Ticks

Span: TypeAlias = tuple[Fraction, Fraction]

_NEAR_STRIKES = 9
LEAST_STRIKES = 5
"""The fewest strikes from which a discount is estimated."""


class Pair(NamedTuple):
    """At one strike, the call less the put lies from `low` to `high`. All are in ticks."""

    strike: int
    low: int
    high: int
    both_bid: bool


class Parity:
    """A cross section's quotes paired by strike.

    Estimates leave out the `strays`: pairs priced for quite another level than the rest, as after
    a split. `level` is a spot or forward that says which are the rest, if enough agree with it.
    """

    def __init__(self, ticks: Ticks, level: Fraction | None = None) -> None:
        self.ticks = ticks
        calls = {strike: (bid, ask) for is_call, strike, bid, ask in ticks.quotes if is_call}
        self.pairs = sorted(
            Pair(strike, call[0] - ask, call[1] - bid, bid > 0 and call[0] > 0)
            for is_call, strike, bid, ask in ticks.quotes
            if not is_call and (call := calls.get(strike))
        )
        self._usual = _at_one_level(self.pairs, int(level * ticks.unit) if level else None)
        self.strays = len(self.pairs) - len(self._usual)
        self.liquid = [pair for pair in self._usual if pair.both_bid]
        by_money = sorted(self.liquid or self._usual, key=lambda pair: abs(pair.low + pair.high))
        self.near = by_money[:_NEAR_STRIKES]

    @cached_property
    def steepness(self) -> Span | None:
        """Bounds, which a few bad quotes cannot move, on the fall of C - P a point of strike."""
        step = max(1, len(self.pairs) // 4)
        starts = range(0, len(self.pairs) - step, max(1, len(self.pairs) // 12))
        steps = [(self.pairs[i], self.pairs[i + step]) for i in starts]
        if not (steps := [(a, b) for a, b in steps if a.strike < b.strike]):
            return None
        return (
            median(Fraction(a.low - b.high, b.strike - a.strike) for a, b in steps),
            median(Fraction(a.high - b.low, b.strike - a.strike) for a, b in steps),
        )

    @cached_property
    def discount(self) -> Sourced | None:
        """The fall of C - P per point of strike, by least squares that favour narrow quotes."""
        pairs = _in_line(self.liquid)
        if len({pair.strike for pair in pairs}) < LEAST_STRIKES:
            return None
        spreads = [pair.high - pair.low or 1 for pair in pairs]
        scale = max(spreads) ** 2 << 10  # Whole weights keep the sums exact and short.
        n = x = y = xx = xy = 0
        for spread, (strike, low, high, _) in zip(spreads, pairs, strict=True):
            weight = scale // (spread * spread)
            moment, gap = weight * strike, low + high
            n, x, y = n + weight, x + moment, y + weight * gap
            xx, xy = xx + moment * strike, xy + moment * gap
        value = Fraction(decimal(Fraction(x * y - n * xy, 2 * (n * xx - x * x)), DIGITS))
        source = f"estimated from put-call parity, as the slope of P - C over {len(pairs)} strikes"
        rounded = f"{source}, rounded to {DIGITS} digits"
        return Sourced(value, rounded, estimated=True) if value > 0 else None

    def _forwards(self, pairs: Sequence[Pair], discount: Fraction) -> tuple[list[int], list[int]]:
        """The least and the greatest forward at each pair, times the discount's numerator."""
        top, bottom = discount.as_integer_ratio()
        lows = [pair.strike * top + pair.low * bottom for pair in pairs]
        return lows, [pair.strike * top + pair.high * bottom for pair in pairs]

    def _span(self, low: int, high: int, discount: Fraction) -> Span:
        unit = self.ticks.unit * discount.numerator
        return Fraction(low, unit), Fraction(high, unit)

    def allowed(self, discount: Fraction) -> Span | None:
        """The forwards that parity allows at every strike, if there are pairs and any such."""
        lows, highs = self._forwards(self.pairs, discount)
        if not lows or max(lows) > min(highs):
            return None
        return self._span(max(lows), min(highs), discount)

    def supported(self, discount: Fraction) -> Span | None:
        """The forwards allowed at every strike, or failing any, at most of those near the money."""
        if not self.near:
            return None
        lows, highs = self._forwards(self.near, discount)
        return self.allowed(discount) or self._span(median_low(lows), median_low(highs), discount)

    def misfits(self, discount: Fraction) -> int:
        """At how many strikes parity fails, for the forward that suits this discount best."""
        lows, highs = self._forwards(self._usual, discount)
        events = sorted([(low, -1) for low in lows] + [(high, 1) for high in highs])
        return len(lows) + min(accumulate(step for _, step in events), default=0)

    def american_range(self, discount: Fraction) -> Span | None:
        """The forwards that American quotes allow, which obey parity only as inequalities.

        A European put is worth at least the American one less the interest on its strike, and at
        least the American one struck at D K.
        """
        puts = [quote[1:] for quote in self.ticks.quotes if not quote[0]]
        calls = {strike: ask for is_call, strike, _, ask in self.ticks.quotes if is_call}
        top, bottom = min(discount, Fraction(1)).as_integer_ratio()
        strikes, paired = [strike * bottom for strike, _, _ in puts], {p[0] for p in self._usual}
        bounds = []
        for strike, bid, ask in puts:
            if strike in paired:
                lower = bisect_right(strikes, strike * top)
                least = max(bid - strike * (bottom - top) // bottom - 1, 0)
                least = max(least, puts[lower - 1][1]) if lower else least
                bounds.append(Pair(strike, -ask, calls[strike] - least, True))
        if not bounds:
            return None
        lows, highs = self._forwards(bounds, discount)
        spared = len(bounds) // 10  # Some may be stale.
        low, high = sorted(lows)[~spared], sorted(highs)[spared]
        return self._span(max(low, 0), high, discount) if low <= high else None

    def forward(self, discount: Fraction) -> Sourced | None:
        """The median forward near the money, moved if need be to where the quotes all fit."""
        near = self.near
        if not near:
            return None
        middle = median((p.strike + (p.low + p.high) / discount / 2) for p in near)
        middle /= self.ticks.unit
        if middle <= 0:
            raise InputError("put-call parity gives no positive forward: check the columns")
        strikes = f"{len(near)} strikes nearest the money" if near[1:] else "one paired strike"
        how = f"estimated from put-call parity, as the median forward at the {strikes}"
        value, digits = Fraction(decimal(middle, DIGITS)), DIGITS
        span = self.allowed(discount)
        if span is None:
            how += " (no forward fits every strike)"
        else:
            value, digits = self.ticks.best_forward(middle, *span, discount)
            if value != Fraction(decimal(middle, digits)):
                how += f" ({decimal(middle)}), moved to fit every strike"
        return Sourced(value, f"{how}, rounded to {digits} digits", estimated=True)


def _at_one_level(pairs: list[Pair], level: int | None) -> list[Pair]:
    """The pairs priced for about the given level if three are, and else for the usual one."""
    levels = _levels(pairs)

    def about(centre: int) -> list[Pair]:
        # Any discount from 1/2 up leaves a pair's level within half its distance from the money.
        return [
            pair
            for pair, own in zip(pairs, levels, strict=True)
            if abs(own - centre) - (pair.high - pair.low)
            <= abs(pair.strike - centre) // 2 + centre // 5
        ]

    if level and len(agreeing := about(level)) > 2:
        return agreeing if len(agreeing) == len(pairs) else about(median_low(_levels(agreeing)))
    return about(median_low(levels)) or pairs if pairs else []


def _levels(pairs: list[Pair]) -> list[int]:
    """Roughly the forward that each pair is priced for."""
    return [strike + (low + high) // 2 for strike, low, high, _ in pairs]


def _in_line(pairs: list[Pair]) -> list[Pair]:
    """The pairs within their own spread of a line of medians, which stale quotes cannot bend."""
    slopes = [
        (b.low + b.high - a.low - a.high, b.strike - a.strike)
        for a, b in zip(pairs, pairs[(len(pairs) + 1) // 2 :], strict=False)
        if a.strike < b.strike
    ]
    if not slopes:
        return []
    # Two slopes differ by at least 1 / longest^2, so whole numbers can put them in order.
    scale = max(run for _, run in slopes) ** 2
    slopes.sort(key=lambda slope: slope[0] * scale // slope[1])
    middle = slopes[(len(slopes) - 1) // 2], slopes[len(slopes) // 2]
    rise, run = median(Fraction(*slope) for slope in middle).as_integer_ratio()
    levels = [(pair.low + pair.high) * run - pair.strike * rise for pair in pairs]
    usual = sorted(levels)[len(levels) // 2]
    return [
        pair
        for pair, level in zip(pairs, levels, strict=True)
        if abs(level - usual) <= 2 * run * (pair.high - pair.low or 1)
    ]
