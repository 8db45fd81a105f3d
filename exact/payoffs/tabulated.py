"""A payoff from a table of (level, value)."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise

from tailproof._exact.errors import InputError
from tailproof._exact.evidence import ZERO
from tailproof._exact.numbers import Number, brief, rational, written
from tailproof._exact.payoffs.payoff import Payoff, PayoffLeg


def table(points: Iterable[Sequence[Number]]) -> Payoff:
    """The payoff that joins these (level, value) by straight lines, and extends the outer two.

    Levels rise. At a jump, give the level three times: with the value just below it, at it, and
    just above it. Beyond a jump at either end of the table, the payoff is flat.

    >>> table([(80, 20), (100, 0), (120, 0)])
    <Payoff put(100)>
    >>> table([(90, 1), (90, 1), (90, 0)])
    <Payoff at_or_below(90)>
    """
    values = _values_by_level(points)
    slopes = [(values[b][0] - values[a][2]) / (b - a) for a, b in pairwise(values)]
    first, *_, last = *values, max(values)
    slopes.insert(0, slopes[0] if slopes and len(set(values[first])) == 1 else ZERO)
    slopes.append(slopes[-1] if len(set(values[last])) == 1 else ZERO)
    legs = [
        PayoffLeg("at_or_above", ZERO, values[last][2] - slopes[-1] * last),
        PayoffLeg("call", ZERO, slopes[-1]),
    ]
    for (level, (under, at, over)), (into, out) in zip(
        values.items(), pairwise(slopes), strict=True
    ):
        legs.append(PayoffLeg("put", level, out - into))
        legs.append(PayoffLeg("below", level, under - at))
        legs.append(PayoffLeg("at_or_below", level, at - over))
    return Payoff(legs)


def _values_by_level(points: Iterable[Sequence[Number]]) -> dict[Fraction, list[Fraction]]:
    """The value just below each level, at it, and just above it."""
    if isinstance(points, str | bytes) or not isinstance(points, Iterable):
        raise InputError(f"the table is {brief(points)}: give a list of (level, value)")
    values: dict[Fraction, list[Fraction]] = {}
    previous = ZERO
    for number, point in enumerate(points, 1):
        if isinstance(point, str) or not hasattr(point, "__len__") or len(point) != 2:
            raise InputError(f"point {number} of the table is {brief(point)}: give (level, value)")
        level = rational(point[0], f"the level of point {number}")
        if level < previous:
            raise InputError(
                f"the level of point {number} is {written(level)}, below {written(previous)}: "
                "give levels of 0 or more, in rising order"
            )
        values.setdefault(level, []).append(rational(point[1], f"the value of point {number}"))
        previous = level
    for level, given in values.items():
        if len(set(given)) == 1:
            values[level] = given[:1] * 3
        elif len(given) != 3:
            raise InputError(
                f"the table has {len(given)} values at {written(level)}: at a jump give three, "
                "for just below the level, at it and just above it"
            )
    if len(values) < 2 and all(len(set(given)) == 1 for given in values.values()):
        raise InputError("the table has fewer than two levels: give two or more, or a jump")
    return values
