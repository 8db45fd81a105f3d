"""The linear algebra of a basis, which needs no matrix.

The curve bends only at its *knots*, and is held at its *pins*. With as many of each, it is rigid
just when the i-th pin lies between the knots either side of the i-th. So each pin ties its knot to
at most one neighbour, and the law of the lever solves the basis and its transpose.
"""

from collections.abc import Mapping, Sequence
from itertools import chain, compress
from math import gcd, lcm
from operator import ge
from typing import TypeAlias

from flint import fmpq

Motion: TypeAlias = dict[int, tuple[int, int]]
"""How a curve changes: (level, slope) on each segment that moves, by the knot that begins it."""


def mechanism(xs: Sequence[int], knots: Sequence[int], pins: Sequence[int]) -> Motion:
    """The one way to move, up to a factor, when there is one pin fewer than there are knots.

    A run of knots moves. The segments between them each turn about a pin, and the two at the ends
    about the next knot out, except that the last segment of all keeps its slope.
    """
    count = len(pins)
    last = next(compress(range(count), map(ge, pins, knots[1:])), count)
    first = last
    while pins[first - 1] > knots[first - 1]:
        first -= 1
    lines = [(-xs[knots[first - 1]], 1)]
    centres = [*pins[first:last], knots[last + 1] if last < count else None]
    for knot, centre in zip(knots[first : last + 1], centres, strict=True):
        height = lines[-1][0] + lines[-1][1] * xs[knot]
        if centre is None:
            lines.append((height, 0))
        else:
            arm = xs[knot] - xs[centre]
            lines = [(level * arm, slope * arm) for level, slope in lines]
            lines.append((-height * xs[centre], height))
    return dict(zip(knots[first - 1 : last + 1], lines, strict=True))


def reverse(motion: Motion) -> Motion:
    return {knot: (-level, -slope) for knot, (level, slope) in motion.items()}


def blend(first: Motion, a: int, second: Motion, b: int) -> Motion:
    """a first + b second, in lowest terms."""
    total = {knot: (a * level, a * slope) for knot, (level, slope) in first.items()}
    for knot, (level, slope) in second.items():
        more, steeper = total.get(knot, (0, 0))
        total[knot] = b * level + more, b * slope + steeper
    common = gcd(*chain.from_iterable(total.values()))
    return {knot: (level // common, slope // common) for knot, (level, slope) in total.items()}


def reactions(
    xs: Sequence[int],
    knots: Sequence[int],
    pins: Sequence[int],
    loads: Mapping[int, tuple[int, int]],
) -> tuple[dict[int, int], int]:
    """The forces at the pins that do the same work as the loads, in any motion of the knots.

    The loads are given by segment number, as their sum and their moment about 0. The forces come
    as multiples of 1 / the unit that is returned with them.
    """
    count = len(knots)
    forces: list[fmpq | int] = [0] * count
    for i, (total, moment) in loads.items():
        if i + 1 < count:
            start, end = xs[knots[i]], xs[knots[i + 1]]
            forces[i] += fmpq(total * end - moment, end - start)
            forces[i + 1] += fmpq(moment - total * start, end - start)
        else:
            forces[i] += total
    found: dict[int, fmpq | int] = {}
    for i in range(count - 1):  # A pin to the right of its knot hands force on to the right.
        if forces[i] and pins[i] > knots[i]:
            start, pin, end = xs[knots[i]], xs[pins[i]], xs[knots[i + 1]]
            forces[i + 1] -= forces[i] * fmpq(pin - start, end - pin)
    for i in reversed(range(count)):
        if not (force := forces[i]):
            continue
        if pins[i] < knots[i]:
            start, pin, end = xs[knots[i - 1]], xs[pins[i]], xs[knots[i]]
            centre = max(start, xs[pins[i - 1]])  # Two pins may share a segment.
            force *= fmpq(end - centre, pin - centre)
            forces[i - 1] -= force * fmpq(end - pin, end - start)
        elif pins[i] > knots[i] and i + 1 < count:
            force *= fmpq(xs[knots[i + 1]] - xs[knots[i]], xs[knots[i + 1]] - xs[pins[i]])
        found[pins[i]] = force
    unit = lcm(*(int(force.denominator) for force in found.values()))
    return {pin: int((force * unit).numerator) for pin, force in found.items()}, unit
