"""The system region as a polygon: a flat floor at L_min, under a roof that is U's conjugate."""

from bisect import bisect_left
from fractions import Fraction
from typing import NamedTuple

from tailproof._exact.envelope.ceiling import Ceiling
from tailproof._exact.envelope.floor import Floor, floor
from tailproof._exact.evidence import ONE, ZERO, Point
from tailproof._exact.polygon import Polygon


class Outline(NamedTuple):
    """The polygon, and the lines of U that it was cut from.

    Line j runs into knot j: line 0 is flat, and the last is the ray of slope 1. As the point
    (slope, value at K), a line is a corner of the roof, and knot j is the roof's edge from line j
    to line j + 1.
    """

    vertices: Polygon
    floor: Floor
    lines: dict[int, Point]  # From the last line that the floor cuts off on the left to the first
    below: int  # The last knot below K.
    beyond: int  # The first knot beyond K; there may be none.


def outline(curve: Ceiling, threshold: Fraction) -> Outline:
    """The system region of quotes that admit no arbitrage."""
    unit, _, knots = curve
    level, finer, ray = threshold.numerator * unit, threshold.denominator, len(knots)
    lowest = floor(curve, threshold)
    least = lowest.loss
    below = bisect_left(knots, (-(-level // finer),)) - 1
    beyond = bisect_left(knots, (level // finer + 1,))
    lines: dict[int, Point] = {}

    def clears_floor(j: int) -> bool:
        if j == 0:
            lines[j] = ZERO, ZERO
            return False
        x, _, y, _ = knots[j - 1]
        run, rise = (1, 1) if j == ray else (knots[j][0] - x, knots[j][2] - y)
        value, scale = y * run * finer + rise * (level - x * finer), run * unit * finer
        lines[j] = Fraction(rise, run), Fraction(value, scale)
        return value * least.denominator > least.numerator * scale

    def meets_floor(j: int) -> Point:
        x, _, y, _ = knots[j]
        rise = (least.numerator * unit - y * least.denominator) * finer
        return Fraction(rise, (level - x * finer) * least.denominator), least

    first, last = below + 1, beyond
    while clears_floor(first):
        first -= 1
    while (walled := clears_floor(last)) and last < ray:
        last += 1
    if first > below:  # The floor touches U: a point, or a segment where U bends at K.
        corners = list(dict.fromkeys([lines[first], lines[last]]))
    else:
        roof = [lines[j] for j in range(last if walled else last - 1, first, -1)]
        corners = [meets_floor(first), (ONE, least) if walled else meets_floor(last - 1), *roof]
    return Outline(tuple(corners), lowest, lines, below, beyond)
