"""The primal ratio test: how far a curve can follow a motion before a variable meets its bound."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import TypeAlias

from tailproof._exact.simplex.walk.basis_algebra import STILL, Motion
from tailproof._exact.simplex.walk.curve import BUDGET, DOWN, MASS, UP, Curve, Variable

Bounds: TypeAlias = tuple[Sequence[int], Sequence[int]]
"""The least and the greatest price, by node."""

Step: TypeAlias = tuple[int, int, Variable]
"""(length, per, leaving): a step of length / per, and the variable that stops it there."""


def ratio_test(curve: Curve, motion: Motion, spend: int, bounds: Bounds, bland: bool) -> Step:
    """Of the variables that tie, the first met leaves, or under Bland's rule the first in order."""
    step = 1, 0, BUDGET
    if spend > 0:
        step = int(curve.room.p), int(curve.room.q) * spend, BUDGET
    return _by_prices(curve, motion, bounds, _by_masses(curve, motion, step, bland), bland)


def _by_masses(curve: Curve, motion: Motion, step: Step, bland: bool) -> Step:
    """A segment that grows steeper takes mass from its right end. One that flattens, its left."""
    (length, per, leaving), lines = step, curve.lines
    for i, (_, turn) in motion.items():
        if turn > 0:
            k, fall = i + 1, turn - motion.get(i + 1, STILL)[1]
        else:
            k, fall = i, motion.get(i - 1, STILL)[1] - turn
        if fall > 0:
            (_, left, left_unit), (_, right, unit) = lines[k - 1], lines[k]
            mass, fall = right * left_unit - left * unit, fall * unit * left_unit
            lead = length * fall - mass * per
            if lead > 0 or (bland and not lead and (curve.knots[k], MASS) < leaving):
                length, per, leaving = mass, fall, (curve.knots[k], MASS)
    return length, per, leaving


def _by_prices(curve: Curve, motion: Motion, bounds: Bounds, step: Step, bland: bool) -> Step:
    """Shorten the step until each moving line keeps between the lows and the highs.

    A line turns about some point. Each side of it is read from its far end, which moves fastest, so
    that the step is soon short. Where the step takes the line has long numbers, so most nodes are
    passed over by a + b x, which is that line rounded outward to whole ones.
    """
    (length, per, leaving), (lows, highs), xs, knots = step, bounds, curve.xs, curve.knots
    for i, (lift, turn) in motion.items():
        if not length and not bland:
            break
        (level, slope, unit), start, stop = curve.lines[i], knots[i], knots[i + 1]
        split = bisect_left(xs, -(lift // turn), start, stop) if turn else start
        falling, rising = range(start, split), range(stop - 1, split - 1, -1)
        if (turn or lift) < 0:
            falling, rising = rising, falling
        a0, b0 = level // unit, slope // unit
        a, b = a0 + lift * length // per, b0 + turn * length // per
        for j in falling:
            if a + b * xs[j] <= lows[j] and (rate := -(lift + turn * xs[j]) * unit):
                gap = level + slope * xs[j] - lows[j] * unit
                lead = length * rate - gap * per
                if lead > 0 or (bland and not lead and (j, DOWN) < leaving):
                    length, per, leaving = gap, rate, (j, DOWN)
                    a, b = a0 + lift * length // per, b0 + turn * length // per
        a += 2
        b += 2
        for j in rising:
            if a + b * xs[j] >= highs[j] and (rate := (lift + turn * xs[j]) * unit):
                gap = highs[j] * unit - level - slope * xs[j]
                lead = length * rate - gap * per
                if lead > 0 or (bland and not lead and (j, UP) < leaving):
                    length, per, leaving = gap, rate, (j, UP)
                    a, b = a0 + lift * length // per + 2, b0 + turn * length // per + 2
    return length, per, leaving
