"""What put-call parity, C - P = D (F - K), says of the forward, the discount and the units.

For the near term of the VIX white paper, whose published forward is 1962.89996, the median over the
strikes nearest the money gives 1962.95.
"""

from bisect import bisect_left, bisect_right
from fractions import Fraction
from functools import cached_property
from itertools import compress, repeat
from operator import add, mul, sub
from statistics import median_low
from typing import TypeAlias

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import decimal, rounded
from tailproof.chains.layout.raw_section import Sourced
from tailproof.chains.market.forward_search import DIGITS, best_forward
from tailproof.chains.market.pairs import Pair, Pairs, paired, pairs_of
from tailproof.chains.market.ticks import Ticks

Span: TypeAlias = tuple[Fraction, Fraction]

_NEAR_STRIKES = 9
LEAST_STRIKES = 5
"""The fewest strikes from which a discount is estimated."""


class Parity:
    """A cross section's quotes paired by strike.

    Estimates leave out the `strays`: pairs priced for quite another level than the rest, as after
    a split. `level` is a spot or forward that says which are the rest, if enough agree with it.
    """

    def __init__(self, ticks: Ticks, level: Fraction | None = None) -> None:
        self.ticks = ticks
        self.pairs = paired(ticks)
        self._usual = _at_one_level(self.pairs, int(level * ticks.unit) if level else None)
        self.strays = len(self.pairs) - len(self._usual)
        self.liquid = self._usual.where(self._usual.both_bid)
        self._near = _nearest_the_money(self.liquid or self._usual)
        self.near = list(self._near)

    @cached_property
    def steepness(self) -> Span | None:
        """Bounds, which a few bad quotes cannot move, on the fall of C - P a point of strike."""
        strikes, lows, highs = self.pairs.strikes, self.pairs.lows, self.pairs.highs
        step = max(1, len(strikes) // 4)
        starts = range(0, len(strikes) - step, max(1, len(strikes) // 12))
        if not (starts_apart := [i for i in starts if strikes[i] < strikes[i + step]]):
            return None
        runs = [strikes[i + step] - strikes[i] for i in starts_apart]
        return (
            _median_ratio([lows[i] - highs[i + step] for i in starts_apart], runs),
            _median_ratio([highs[i] - lows[i + step] for i in starts_apart], runs),
        )

    @cached_property
    def discount(self) -> Sourced | None:
        """The fall of C - P per point of strike, by least squares that favour narrow quotes."""
        pairs = _in_line(self.liquid)
        if len(set(pairs.strikes)) < LEAST_STRIKES:
            return None
        scale = max(pairs.spreads) ** 2 << 10  # Whole weights keep the sums exact and short.
        weights = [scale // (spread * spread) for spread in pairs.spreads]
        moments = list(map(mul, weights, pairs.strikes))
        n, x, y = sum(weights), sum(moments), sum(map(mul, weights, pairs.gaps))
        xx, xy = sum(map(mul, moments, pairs.strikes)), sum(map(mul, moments, pairs.gaps))
        value = rounded(Fraction(x * y - n * xy, 2 * (n * xx - x * x)), DIGITS)
        source = f"estimated from put-call parity, as the slope of P - C over {len(pairs)} strikes"
        source += f", rounded to {DIGITS} digits"
        return Sourced(value, source, estimated=True) if value > 0 else None

    def _span(self, low: int, high: int, discount: Fraction) -> Span:
        unit = self.ticks.unit * discount.numerator
        return Fraction(low, unit), Fraction(high, unit)

    def allowed(self, discount: Fraction) -> Span | None:
        """The forwards that parity allows at every strike, if there are pairs and any such."""
        lows, highs = self.pairs.forwards(discount)
        low, high = max(lows, default=1), min(highs, default=0)
        return self._span(low, high, discount) if low <= high else None

    def supported(self, discount: Fraction) -> Span | None:
        """The forwards allowed at every strike, or failing any, at most of those near the money."""
        if not self.near:
            return None
        if span := self.allowed(discount):
            return span
        lows, highs = self._near.forwards(discount)
        return self._span(median_low(lows), median_low(highs), discount)

    def misfits(self, discount: Fraction) -> int:
        """At how many strikes parity fails, for the forward that suits this discount best."""
        lows, highs = map(sorted, self._usual.forwards(discount))
        if not lows or lows[-1] <= highs[0]:
            return 0
        # A forward at the nth low is within n spans, less those that end below it.
        ended = map(bisect_left, repeat(highs), lows)
        fitting: int = max(map(sub, range(1, len(lows) + 1), ended))
        return len(lows) - fitting

    def american_range(self, discount: Fraction) -> Span | None:
        """The forwards that American quotes allow, which obey parity only as inequalities.

        A European put is worth at least the American one less the interest on its strike, and at
        least the American one struck at D K.
        """
        puts = list(zip(*self.ticks.puts, strict=True))
        calls = dict(zip(self.ticks.calls.strikes, self.ticks.calls.asks, strict=True))
        top, bottom = min(discount, Fraction(1)).as_integer_ratio()
        strikes, usual = [strike * bottom for strike, _, _ in puts], set(self._usual.strikes)
        bounds = []
        for strike, bid, ask in puts:
            if strike in usual:
                lower = bisect_right(strikes, strike * top)
                least = max(bid - strike * (bottom - top) // bottom - 1, 0)
                least = max(least, puts[lower - 1][1]) if lower else least
                bounds.append(Pair(strike, -ask, calls[strike] - least, True))
        if not bounds:
            return None
        lows, highs = pairs_of(bounds).forwards(discount)
        spared = len(bounds) // 10  # Some may be stale.
        low, high = sorted(lows)[~spared], sorted(highs)[spared]
        return self._span(max(low, 0), high, discount) if low <= high else None

    def forward(self, discount: Fraction) -> Sourced | None:
        """The median forward near the money, moved if need be to where the quotes all fit."""
        near = self.near
        if not near:
            return None
        doubled = list(map(add, *self._near.forwards(discount)))
        middle = _median_ratio(doubled, [2 * self.ticks.unit * discount.numerator] * len(near))
        if middle <= 0:
            raise InputError("put-call parity gives no positive forward: check the columns")
        strikes = f"{len(near)} strikes nearest the money" if near[1:] else "one paired strike"
        how = f"estimated from put-call parity, as the median forward at the {strikes}"
        span = self.allowed(discount)
        if span is None:
            value, digits = rounded(middle, DIGITS), DIGITS
            how += " (no forward fits every strike)"
        else:
            value, digits = best_forward(self.ticks, middle, *span, discount)
            if value != rounded(middle, digits):
                how += f" ({decimal(middle)}), moved to fit every strike"
        return Sourced(value, f"{how}, rounded to {digits} digits", estimated=True)


def _at_one_level(pairs: Pairs, level: int | None) -> Pairs:
    """The pairs priced for about the given level if three are, and else for the usual one."""
    levels = _levels(pairs)
    if not pairs:
        return pairs

    def about(centre: int) -> Pairs:
        if max(max(levels) - centre, centre - min(levels)) <= centre // 5:
            return pairs
        # Any discount from 1/2 up leaves a pair's level within half its distance from the money.
        return pairs.where(
            [
                abs(own - centre) - (high - low) <= abs(strike - centre) // 2 + centre // 5
                for (strike, low, high, _), own in zip(pairs, levels, strict=True)
            ]
        )

    if level and len(agreeing := about(level)) > 2:
        return agreeing if len(agreeing) == len(pairs) else about(median_low(_levels(agreeing)))
    return about(median_low(levels)) or pairs


def _levels(pairs: Pairs) -> list[int]:
    """Roughly the forward that each pair is priced for."""
    return [strike + gap // 2 for strike, gap in zip(pairs.strikes, pairs.gaps, strict=True)]


def _nearest_the_money(pairs: Pairs) -> Pairs:
    distances = list(map(abs, pairs.gaps))
    nearest = sorted(range(len(pairs)), key=distances.__getitem__)[:_NEAR_STRIKES]
    return pairs_of([pairs[place] for place in nearest])


def _in_line(pairs: Pairs) -> Pairs:
    """The pairs within their own spread of a line of medians, which stale quotes cannot bend."""
    strikes, gaps, half = pairs.strikes, pairs.gaps, (len(pairs) + 1) // 2
    rises, runs = map(sub, gaps[half:], gaps), list(map(sub, strikes[half:], strikes))
    if not any(runs):
        return pairs_of([])
    slope = _median_ratio(list(compress(rises, runs)), list(filter(None, runs)))
    rise, run = slope.as_integer_ratio()
    levels = [gap * run - strike * rise for strike, gap in zip(strikes, gaps, strict=True)]
    usual, reach = sorted(levels)[len(levels) // 2], 2 * run
    spreads = zip(levels, pairs.spreads, strict=True)
    return pairs.where([abs(level - usual) <= reach * spread for level, spread in spreads])


def _median_ratio(tops: list[int], bottoms: list[int]) -> Fraction:
    """The median of some fractions whose denominators are positive."""
    # Two of them differ by at least 1 / largest^2, so whole numbers can put them in order.
    scale = max(bottoms) ** 2
    keys = [top * scale // bottom for top, bottom in zip(tops, bottoms, strict=True)]
    ordered = sorted(keys)
    a, b = keys.index(ordered[(len(keys) - 1) // 2]), keys.index(ordered[len(keys) // 2])
    return Fraction(tops[a] * bottoms[b] + tops[b] * bottoms[a], 2 * bottoms[a] * bottoms[b])
