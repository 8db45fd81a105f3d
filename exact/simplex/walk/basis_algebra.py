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

Load: TypeAlias = tuple[int, int, int]
"""A segment, the sum of some forces on it, and their moment about 0."""

STILL = 0, 0


def end_of_run(curve: Curve, start: int, lag: int = 0) -> int:
    """From this knot on, the first that ends a run. There are `lag` runs before it."""
    knots, pins = curve.knots, curve.pins
    while pins[start - lag] < knots[start + 1]:
        start += 1
    return start


def mechanism(curve: Curve, last: int, lag: int = 0) -> tuple[Motion, int]:
    """The one way that the run which ends at this knot can move, and how fast that spends.

    The segments between its knots each turn about a pin, and the two at the ends about the next
    knot out, except that the last segment of all keeps its slope.
    """
    xs, knots, pins = curve.xs, curve.knots, curve.pins
    totals, moments = curve.totals, curve.moments
    lift, turn = (xs[knots[last + 1]], -1) if last + 2 < len(knots) else (1, 0)
    motion, spend = {last: (lift, turn)}, lift * totals[last] + turn * moments[last]
    i = last
    while True:
        x = xs[knots[i]]
        i -= 1
        is_pinned = pins[i - lag] > knots[i]
        centre = xs[pins[i - lag] if is_pinned else knots[i]]
        height = lift + turn * x
        common = gcd(height, x - centre)
        turn, arm = height // common, (x - centre) // common
        lift = -turn * centre
        for j, (level, slope) in motion.items():
            motion[j] = level * arm, slope * arm
        motion[i], spend = (lift, turn), spend * arm + lift * totals[i] + turn * moments[i]
        if not is_pinned:
            return motion, spend


def blend(first: Motion, a: int, second: Motion, b: int) -> Motion:
    """a first + b second."""
    total: Motion = {}
    for motion, size in (first, a), (second, b):
        if size:
            for i, (lift, turn) in motion.items():
                if i in total:
                    total[i] = total[i][0] + size * lift, total[i][1] + size * turn
                else:
                    total[i] = size * lift, size * turn
    return total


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
        left, right = max(pins[i], knots[i]), min(pins[i + 1], knots[i + 1])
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
