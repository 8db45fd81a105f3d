"""The linear algebra of a basis, which needs no matrix.

The curve bends only at its *knots*, and is held at its *pins*. With as many of each, it is rigid
just when the i-th pin lies between the knots either side of the i-th. So each pin ties its knot to
at most one neighbour, and the law of the lever solves the basis and its transpose.

Each pin that is lacking leaves one *run* of knots free to move, and no two runs share a knot. Past
a run, the pins' numbers lag one behind those of their knots.
"""

from collections.abc import Iterable
from math import gcd, lcm
from typing import TypeAlias

from tailproof._exact.simplex.walk.curve import Curve

Motion: TypeAlias = dict[int, tuple[int, int]]
"""How a curve changes: the rates of the level and the slope, on each segment that moves."""

Lever: TypeAlias = tuple[int, int, int, int]
"""A segment, its two rates, and the gear: a factor on the rates of all the levers to its right."""

Load: TypeAlias = tuple[int, int, int]
"""A segment, the sum of some forces on it, and their moment about 0."""

STILL = 0, 0


def end_of_run(curve: Curve, start: int, lag: int = 0) -> int:
    """From this knot on, the first that ends a run. There are `lag` runs before it."""
    knots, pins = curve.knots, curve.pins
    while pins[start - lag] < knots[start + 1]:
        start += 1
    return start


def mechanism(curve: Curve, last: int, lag: int = 0) -> tuple[list[Lever], int]:
    """The one way that the run which ends at this knot can move, and how fast that spends.

    The segments between its knots each turn about a pin, and the two at the ends about the next
    knot out, except that the last segment of all keeps its slope. They are listed from the right.
    """
    xs, knots, pins = curve.xs, curve.knots, curve.pins
    totals, moments = curve.totals, curve.moments
    lift, turn = (xs[knots[last + 1]], -1) if last + 2 < len(knots) else (1, 0)
    levers, spend = [(last, lift, turn, 1)], lift * totals[last] + turn * moments[last]
    i, is_pinned = last, True
    while is_pinned:
        x = xs[knots[i]]
        i -= 1
        is_pinned = pins[i - lag] > knots[i]
        centre = xs[pins[i - lag] if is_pinned else knots[i]]
        height, arm = lift + turn * x, x - centre
        common = gcd(height, arm)
        turn, arm = height // common, arm // common
        lift = -turn * centre
        levers.append((i, lift, turn, arm))
        spend = spend * arm + lift * totals[i] + turn * moments[i]
    return levers, spend


def add_motion(motion: Motion, levers: list[Lever], size: int) -> Motion:
    """Add so much of a mechanism to this motion, and return it."""
    for i, lift, turn, gear in reversed(levers) if size else ():
        if i in motion:
            motion[i] = motion[i][0] + size * lift, motion[i][1] + size * turn
        else:
            motion[i] = size * lift, size * turn
        size *= gear
    return motion


def reactions(curve: Curve, loads: Iterable[Load]) -> tuple[dict[int, int], int]:
    """The forces at the pins that do the same work as the loads, which do none in a loose run.

    The forces come as multiples of 1 / the unit that is returned with them. Each segment rests on
    two points. One that is no pin is a knot at its end, which hands its share to the next segment.
    """
    xs, knots, pins = curve.xs, curve.knots, curve.pins
    if loose := curve.loose:  # A prop makes the curve rigid, and in all it bears nothing.
        pins = pins.copy()
        pins.insert(loose, knots[loose])
    borne: list[tuple[int, int, int]] = []
    pending = [(i, total, moment, 1) for i, total, moment in loads]
    for i, total, moment, unit in pending:
        left = pins[i] if pins[i] > knots[i] else knots[i]
        right = pins[i + 1] if pins[i + 1] < knots[i + 1] else knots[i + 1]
        if right < len(xs):
            on_left, on_right = total * xs[right] - moment, moment - total * xs[left]
            unit *= xs[right] - xs[left]
        else:
            on_left, on_right = total, 0
        if on_left and left == pins[i]:
            borne.append((left, on_left, unit))
        elif on_left:
            pending.append((i - 1, on_left, on_left * xs[left], unit))
        if on_right and right == pins[i + 1]:
            borne.append((right, on_right, unit))
        elif on_right:
            pending.append((i + 1, on_right, on_right * xs[right], unit))
    whole = lcm(*[unit for _, _, unit in borne])
    forces: dict[int, int] = {}
    for pin, force, unit in borne:
        forces[pin] = forces.get(pin, 0) + force * (whole // unit)
    if loose:
        forces.pop(knots[loose], None)
    return forces, whole
