"""The quantiles and tail means of one witness, and the numbers that searches for them share."""

from collections.abc import Iterator
from fractions import Fraction
from heapq import merge
from itertools import accumulate
from typing import Literal

from tailproof._exact.evidence import ONE, ZERO
from tailproof._exact.payoffs.evidence import Atom, PayoffWitness

GAP = Fraction(1, 10**9)
"""An end that cannot be stated exactly is enclosed to within this share of the forward."""


def tail_mean_gap(forward: Fraction, share: Fraction) -> Fraction:
    """The gap for a lower tail's mean that keeps the mean of the rest within `GAP` too."""
    return GAP * forward * min(ONE, (1 - share) / share)


def masses_of(witness: PayoffWitness, *, falling: bool = False) -> Iterator[Atom]:
    """All its mass in order, with that of a limit term counted at its level."""
    parts = witness.atoms, witness.below, witness.above
    return merge(*(part[::-1] if falling else part for part in parts), reverse=falling)


def quantiles_of(witness: PayoffWitness, share: Fraction) -> tuple[Fraction, Fraction]:
    """The least and the greatest x with Q(S < x) <= share <= Q(S <= x)."""
    states, masses = zip(*masses_of(witness), strict=True)
    steps = list(zip(states, accumulate(masses), strict=True))
    return (
        next(state for state, total in steps if total >= share),
        next(state for state, total in steps if total > share),
    )


def tail_mean_of(
    witness: PayoffWitness, share: Fraction, side: Literal["lower", "upper"] = "lower"
) -> Fraction:
    """The mean of S over its lowest or its highest share. Mean that escapes is in the highest."""
    left, total = share, witness.escape if side == "upper" else ZERO
    for state, mass in masses_of(witness, falling=side == "upper"):
        if mass >= left:
            return (total + left * state) / share
        left, total = left - mass, total + mass * state
    return total / share


def other_side(forward: Fraction, share: Fraction, tail_mean: Fraction) -> Fraction:
    """The mean of S over the rest, given its mean over one tail of this share."""
    return (forward - share * tail_mean) / (1 - share)


def short_between(low: Fraction, high: Fraction) -> Fraction:
    """A decimal of few digits in the middle fifth of this interval."""
    step = Fraction(10 ** len(str(high // 1)))
    while step * 5 > high - low:
        step /= 10
    return round((low + high) / 2 / step) * step
