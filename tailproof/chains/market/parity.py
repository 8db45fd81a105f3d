"""The forward and the discount that put-call parity implies: C - P = D (F - K)."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from tailproof._exact.envelope.ceiling import arbitrage, ceiling
from tailproof._exact.errors import InputError
from tailproof._exact.numbers import decimal
from tailproof._exact.quotes import Lattice, Quote
from tailproof.chains.layout.raw_section import Sourced

_NEAR_STRIKES = 9
_LEAST_STRIKES = 5
_DIGITS = 6


class _Pair(NamedTuple):
    """At one strike, the call less the put lies from `low` to `high`. All are in ticks."""

    strike: int
    low: int
    high: int
    both_bid: bool


class Parity:
    """A cross section's quotes in whole ticks, paired by strike, and the discount they imply.

    Quotes whose units or sides are plainly wrong are refused.
    """

    def __init__(self, quotes: Sequence[Quote]) -> None:
        self._tick = tick = lcm(*{value.denominator for quote in quotes for value in quote[1:]})
        self._quotes = [
            (quote.type == "call", *(v.numerator * tick // v.denominator for v in quote[1:]))
            for quote in quotes
        ]
        calls = {strike: (bid, ask) for is_call, strike, bid, ask in self._quotes if is_call}
        self._pairs = sorted(
            _Pair(strike, call[0] - ask, call[1] - bid, bid > 0 and call[0] > 0)
            for is_call, strike, bid, ask in self._quotes
            if not is_call and (call := calls.get(strike))
        )
        self._liquid = [pair for pair in self._pairs if pair.both_bid]
        self.discount = self._slope()

    def _slope(self) -> Sourced | None:
        """The fall of C - P per point of strike, by least squares that favour narrow quotes."""
        pairs = _in_line(self._liquid)
        if len({pair.strike for pair in pairs}) < _LEAST_STRIKES:
            return None
        spreads = [max(pair.high - pair.low, 1) for pair in pairs]
        scale = max(spreads) ** 2 << 10  # Whole weights keep the sums exact and short.
        points = [
            (scale // spread**2, pair.strike, pair.low + pair.high)
            for spread, pair in zip(spreads, pairs, strict=True)
        ]
        terms = ((w, w * x, w * y, w * x * x, w * x * y) for w, x, y in points)
        n, x, y, xx, xy = map(sum, zip(*terms, strict=True))
        value = Fraction(decimal(Fraction(x * y - n * xy, 2 * (n * xx - x * x)), _DIGITS))
        if not Fraction(1, 5) < value < 5:
            raise InputError(
                f"calls less puts fall by {decimal(value, 3)} a point of strike, not by about 1: "
                "the sides are swapped, or strikes and prices are in different units. "
                "Check the columns, or give --strike-divisor"
            )
        source = f"estimated from put-call parity, as the slope of P - C over {len(pairs)} strikes"
        return Sourced(value, f"{source}, rounded to {_DIGITS} digits", estimated=True)

    def allowed(self, discount: Fraction) -> tuple[Fraction, Fraction] | None:
        """The forwards that parity allows at every strike, if there are pairs and any such."""
        if not self._pairs:
            return None
        top, bottom = discount.as_integer_ratio()
        low = max(pair.strike * top + pair.low * bottom for pair in self._pairs)
        high = min(pair.strike * top + pair.high * bottom for pair in self._pairs)
        unit = self._tick * top
        return (Fraction(low, unit), Fraction(high, unit)) if low <= high else None

    def forward(self, discount: Fraction) -> Sourced | None:
        """The median forward near the money, moved if need be to where the quotes all fit."""
        pairs = sorted(self._liquid or self._pairs, key=lambda pair: abs(pair.low + pair.high))
        near = pairs[:_NEAR_STRIKES]
        if not near:
            return None
        median = _median([(p.strike + (p.low + p.high) / discount / 2) / self._tick for p in near])
        if median <= 0:
            raise InputError("put-call parity gives no positive forward: check the columns")
        strikes = f"{len(near)} strikes nearest the money" if near[1:] else "one paired strike"
        how = f"estimated from put-call parity, as the median of K + (C - P) / D at the {strikes}"
        value, digits = Fraction(decimal(median, _DIGITS)), _DIGITS
        span = self.allowed(discount)
        if span is None:
            how += " (no forward fits every strike)"
        else:
            better, digits = self._consistent(median, *span, discount)
            if better != Fraction(decimal(median, digits)):
                how += f" ({decimal(median)}), moved to fit every strike"
            value = better
        return Sourced(value, f"{how}, rounded to {digits} digits", estimated=True)

    def _consistent(
        self, median: Fraction, low: Fraction, high: Fraction, discount: Fraction
    ) -> tuple[Fraction, int]:
        """A short decimal from low to high, free of all arbitrage if bisection finds one so.

        The forwards that are free of arbitrage form an interval, and an arbitrage at any other
        shows on which side that lies.
        """
        low = max(low, Fraction(0))
        first = trial = _short(median if low < median < high else (low + high) / 2, low, high)
        for _ in range(20):
            direction = self._escape(trial[0], discount)
            if direction is None:
                return trial
            low, high = (trial[0], high) if direction > 0 else (low, trial[0])
            if not direction or low >= high:
                break
            trial = _short((low + high) / 2, low, high)
        return first

    def _escape(self, forward: Fraction, discount: Fraction) -> Fraction | None:
        """How an arbitrage's cost grows with the forward, or None if there is no arbitrage."""
        per_strike = forward.denominator * discount.numerator
        per_price = forward.denominator * discount.denominator
        unit = self._tick * forward.numerator * discount.numerator
        rows = []
        for is_call, strike, bid, ask in self._quotes:
            shift = is_call * (strike * per_strike - unit)
            rows.append(
                (strike * per_strike, bid * per_price + shift, ask * per_price + shift, is_call)
            )
        trade = arbitrage(ceiling(Lattice(unit, sorted(rows))))
        if trade is None:
            return None
        return trade.forward - sum(amount for row, amount in trade.puts if row[3])


def _in_line(pairs: list[_Pair]) -> list[_Pair]:
    """The pairs within their own spread of a line of medians, which stale quotes cannot bend."""
    slopes = [
        Fraction(b.low + b.high - a.low - a.high, b.strike - a.strike)
        for a, b in zip(pairs, pairs[(len(pairs) + 1) // 2 :], strict=False)
        if a.strike < b.strike
    ]
    if not slopes:
        return []
    rise, run = _median(slopes).as_integer_ratio()
    levels = [(pair.low + pair.high) * run - pair.strike * rise for pair in pairs]
    usual = sorted(levels)[len(levels) // 2]
    return [
        pair
        for pair, level in zip(pairs, levels, strict=True)
        if abs(level - usual) <= 2 * run * max(pair.high - pair.low, 1)
    ]


def _median(values: list[Fraction]) -> Fraction:
    ordered, middle = sorted(values), len(values) // 2
    return (ordered[middle] + ordered[~middle]) / 2


def _short(value: Fraction, low: Fraction, high: Fraction) -> tuple[Fraction, int]:
    """The value to as few digits, six at least, as keep it inside the interval."""
    for digits in range(_DIGITS, 3 * _DIGITS):
        rounded = Fraction(decimal(value, digits))
        if low < rounded < high or rounded == value:
            break
    return rounded, digits
