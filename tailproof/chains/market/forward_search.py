"""Searching for a forward at which quotes hold no arbitrage.

Such forwards form an interval, and an arbitrage at any other shows on which side that lies.
"""

from collections.abc import Sequence
from fractions import Fraction

from tailproof._exact.envelope.ceiling import arbitrage, ceiling
from tailproof._exact.numbers import decimal
from tailproof._exact.quotes import Lattice, Quote, in_ticks

DIGITS = 6


class Ticks:
    """Quotes as (is a call, strike, bid, ask), in whole multiples of 1 / unit."""

    def __init__(self, quotes: Sequence[Quote]) -> None:
        self.unit, self.quotes = in_ticks(quotes)

    @classmethod
    def known(cls, unit: int, quotes: list[tuple[bool, int, int, int]]) -> "Ticks":
        """From quotes that are in whole numbers already."""
        ticks = cls(())
        ticks.unit, ticks.quotes = unit, quotes
        return ticks

    def best_forward(
        self, guess: Fraction, low: Fraction, high: Fraction, discount: Fraction
    ) -> tuple[Fraction, int]:
        """A short decimal from low to high and its digits: free of arbitrage, if one is found."""
        low = max(low, Fraction(0))
        first = trial = _short(guess if low < guess < high else (low + high) / 2, low, high)
        for _ in range(20):
            direction = self._escape(trial[0], discount)
            if direction is None:
                return trial
            low, high = (trial[0], high) if direction > 0 else (low, trial[0])
            if not direction or low >= high:
                break
            trial = _short((low + high) / 2, low, high)
        return first

    def curing_forward(self, forward: Fraction, discount: Fraction) -> Fraction | None:
        """A forward near this one, which has an arbitrage, that has none."""
        direction = self._escape(forward, discount)
        if not direction:
            return None
        last = forward
        for doubling in range(14):
            factor = 1 + Fraction(2**doubling, 10_000)
            trial = forward * factor if direction > 0 else forward / factor
            if (onward := self._escape(trial, discount)) is None or onward * direction <= 0:
                found, _ = self.best_forward(trial, min(last, trial), max(last, trial), discount)
                return found if self._escape(found, discount) is None else None
            last = trial
        return None

    def _escape(self, forward: Fraction, discount: Fraction) -> Fraction | None:
        """How an arbitrage's cost grows with the forward, or None if there is no arbitrage."""
        per_strike = forward.denominator * discount.numerator
        per_price = forward.denominator * discount.denominator
        unit = self.unit * forward.numerator * discount.numerator
        rows = []
        for is_call, strike, bid, ask in self.quotes:
            k = strike * per_strike
            shift = k - unit if is_call else 0
            rows.append((k, bid * per_price + shift, ask * per_price + shift, is_call))
        trade = arbitrage(ceiling(Lattice(unit, sorted(rows))))
        if trade is None:
            return None
        return trade.forward - sum(amount for row, amount in trade.puts if row[3])


def _short(value: Fraction, low: Fraction, high: Fraction) -> tuple[Fraction, int]:
    """The value to as few digits, six at least, as keep it inside the interval."""
    for digits in range(DIGITS, 3 * DIGITS):
        rounded = Fraction(decimal(value, digits))
        if low < rounded < high or rounded == value:
            break
    return rounded, digits
