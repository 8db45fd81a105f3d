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
    """Of the variables that tie, a fast one leaves, or under Bland's rule the first in order."""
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
        elif (before := motion.get(i - 1, STILL)[1]) <= 0:
            k, fall = i, before - turn
        else:
            continue  # The segment before has tried that knot.
        if fall > 0:
            (_, left, left_unit), (_, right, unit) = lines[k - 1], lines[k]
            mass, fall = right * left_unit - left * unit, fall * unit * left_unit
            lead = length * fall - mass * per
            if lead > 0 or (bland and not lead and (curve.knots[k], MASS) < leaving):
                length, per, leaving = mass, fall, (curve.knots[k], MASS)
    return length, per, leaving


def _by_prices(curve: Curve, motion: Motion, bounds: Bounds, step: Step, bland: bool) -> Step:
    """Shorten the step until each moving line keeps between the lows and the highs.

    A line at the end of the step has long numbers, so a + b x is that line rounded outward to whole
    ones. No mass is below 0 there, so it does not slope down, and its price y at one node bounds
    those further on. Most nodes are thus passed over with one comparison, and few tested exactly.
    """
    (length, per, leaving), (lows, highs), xs, knots = step, bounds, curve.xs, curve.knots
    for i, (lift, turn) in motion.items():
        if not length and not bland:
            break
        (level, slope, unit), start, stop = curve.lines[i], knots[i], knots[i + 1]
        split = bisect_left(xs, -(lift // turn), start, stop) if turn else start
        if (turn or lift) > 0:
            falling, rising = range(start, split), range(stop - 1, split - 1, -1)
        else:
            falling, rising = range(split, stop), range(split - 1, start - 1, -1)
        a_now, b_now = level // unit, slope // unit
        a, b, y = a_now + lift * length // per, b_now + turn * length // per, lows[-1]
        for j in falling:
            if y > lows[j] or (y := a + b * xs[j]) > lows[j]:
                continue
            if rate := -(lift + turn * xs[j]) * unit:
                gap = level + slope * xs[j] - lows[j] * unit
                lead = length * rate - gap * per
                if lead > 0 or (not lead and ((j, DOWN) < leaving if bland else rate > per)):
                    length, per, leaving = gap, rate, (j, DOWN)
                    a, b = a_now + lift * length // per, b_now + turn * length // per
        a, b, y = a + 2, b + 2, highs[-1]  # Each of the two was rounded down twice.
        for j in rising:
            if y < highs[j] or (y := a + b * xs[j]) < highs[j]:
                continue
            if rate := (lift + turn * xs[j]) * unit:
                gap = highs[j] * unit - level - slope * xs[j]
                lead = length * rate - gap * per
                if lead > 0 or (not lead and ((j, UP) < leaving if bland else rate > per)):
                    length, per, leaving = gap, rate, (j, UP)
                    a, b = a_now + lift * length // per + 2, b_now + turn * length // per + 2
    return length, per, leaving
