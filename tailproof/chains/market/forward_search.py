"""Searching for a forward at which quotes hold no arbitrage.

Such forwards form an interval, and an arbitrage at any other shows on which side that lies.
"""

from fractions import Fraction

from tailproof._exact.envelope.ceiling import arbitrage, ceiling
from tailproof._exact.numbers import rounded
from tailproof._exact.quotes import Lattice
from tailproof.chains.market.ticks import Ticks

DIGITS = 6


def best_forward(
    ticks: Ticks, guess: Fraction, low: Fraction, high: Fraction, discount: Fraction
) -> tuple[Fraction, int]:
    """A short decimal from low to high and its digits: free of arbitrage, if one is found."""
    low = max(low, Fraction(0))
    first = trial = _short(guess if low < guess < high else (low + high) / 2, low, high)
    for _ in range(20):
        direction = _escape(ticks, trial[0], discount)
        if direction is None:
            return trial
        low, high = (trial[0], high) if direction > 0 else (low, trial[0])
        if not direction or low >= high:
            break
        trial = _short((low + high) / 2, low, high)
    return first


def curing_forward(ticks: Ticks, forward: Fraction, discount: Fraction) -> Fraction | None:
    """A forward near this one, which has an arbitrage, that has none."""
    direction = _escape(ticks, forward, discount)
    if not direction:
        return None
    last = forward
    for doubling in range(14):
        factor = 1 + Fraction(2**doubling, 10_000)
        trial = forward * factor if direction > 0 else forward / factor
        if (onward := _escape(ticks, trial, discount)) is None or onward * direction <= 0:
            found, _ = best_forward(ticks, trial, min(last, trial), max(last, trial), discount)
            return found if _escape(ticks, found, discount) is None else None
        last = trial
    return None


def _escape(ticks: Ticks, forward: Fraction, discount: Fraction) -> Fraction | None:
    """How an arbitrage's cost grows with the forward, or None if there is no arbitrage."""
    per_strike = forward.denominator * discount.numerator
    per_price = forward.denominator * discount.denominator
    unit = ticks.unit * forward.numerator * discount.numerator
    rows = [
        (strike * per_strike, bid * per_price, ask * per_price, 0)
        for strike, bid, ask in zip(*ticks.puts, strict=True)
    ]
    for strike, bid, ask in zip(*ticks.calls, strict=True):
        k = strike * per_strike
        parity = k - unit
        rows.append((k, bid * per_price + parity, ask * per_price + parity, 1))
    rows.sort()
    trade = arbitrage(ceiling(Lattice(unit, rows)))
    if trade is None:
        return None
    return trade.forward - sum(amount for row, amount in trade.puts if row[3])


def _short(value: Fraction, low: Fraction, high: Fraction) -> tuple[Fraction, int]:
    """The value to as few digits, six at least, as keep it inside the interval."""
    for digits in range(DIGITS, 3 * DIGITS):
        short = rounded(value, digits)
        if low < short < high or short == value:
            break
    return short, digits
