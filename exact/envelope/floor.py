"""The floor: the least value, at each level, of a convex curve under U and over every bid."""

from bisect import bisect_left, bisect_right
from fractions import Fraction
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from tailproof._exact.envelope.ceiling import Ceiling, Row, Trade
from tailproof._exact.evidence import ONE, ZERO


class Support(NamedTuple):
    """The line (level + slope x) / run, in the lattice, through a bid and a knot of U.

    Every admissible curve is over it on the side of the bid that is away from the knot. A line
    with no knot has slope 1, or with no bid either it is one of the two intrinsic values.
    """

    level: int
    slope: int
    run: int
    bid: Row | None
    knot: Row | None
    from_left: bool

    def at(self, x: Fraction) -> Fraction:
        return Fraction(
            self.level * x.denominator + self.slope * x.numerator, self.run * x.denominator
        )

    def crossing(self, level: Fraction | int, slope: Fraction | int) -> Fraction:
        """Where it meets a line of another slope."""
        return Fraction(level * self.run - self.level) / (self.slope - slope * self.run)


class Stretch(NamedTuple):
    """The floor is this line from `start` to the next stretch's start."""

    start: Fraction
    support: Support


class Floor(NamedTuple):
    """The floor's value at a threshold, which is L_min, and the line that sets it."""

    loss: Fraction
    support: Support


def floor(curve: Ceiling, threshold: Fraction) -> Floor:
    x = threshold * curve.unit
    split = bisect_left(curve.rows, (-(-x // 1),))  # The first strike at or above K.
    left = _from_left(curve, curve.rows[:split], last=1)[-1]
    right = _from_right(curve, curve.rows[split:], last=1)[-1]
    value, best = max((left.at(x), left), (right.at(x), right), key=itemgetter(0))
    return Floor(value / curve.unit, best)


def stretches(curve: Ceiling) -> list[Stretch]:
    """The whole floor. It is continuous, and its last stretch is the put's intrinsic value."""
    lefts, rights = _from_left(curve, curve.rows), _from_right(curve, curve.rows)[::-1]
    starts = [line.bid[0] for line in lefts if line.bid]
    stops = [line.bid[0] for line in rights if line.bid]
    # Beyond every bid, the intrinsic value passes any other line before this.
    far = max([curve.unit, *starts, *stops]) * lefts[-1].run + 1
    found: list[Stretch] = []
    for start, stop in pairwise(sorted({0, *starts, *stops, far})):
        left, right = lefts[bisect_right(starts, start)], rights[bisect_left(stops, stop)]
        leads = [_lead(left, right, x) for x in (start, stop)]
        first = left if leads > [0, 0] else right
        if not found or first is not found[-1].support:
            found.append(Stretch(Fraction(start), first))
        if min(leads) < 0 < max(leads):
            middle = Fraction(start * leads[1] - stop * leads[0], leads[1] - leads[0])
            found.append(Stretch(middle, right if first is left else left))
    return found


def floor_trade(curve: Ceiling, threshold: Fraction, line: Support) -> Trade:
    """The trade that pays at least -(K - X)+, and costs minus the line's value at K."""
    bid, knot = line.bid, line.knot
    if bid is None:
        return Trade([], ZERO, ZERO) if line.from_left else Trade([], -threshold, ONE)
    if knot is None:
        return Trade([(bid, -ONE)], Fraction(bid[0], curve.unit) - threshold)
    whole = threshold.denominator * (bid[0] - knot[0])
    sold = threshold.numerator * curve.unit - threshold.denominator * knot[0]
    return Trade([(bid, Fraction(-sold, whole)), (knot, Fraction(sold - whole, whole))])


def _lead(first: Support, second: Support, x: int) -> int:
    """A fixed positive multiple of how far the first line is above the second."""
    high, low = first.level + first.slope * x, second.level + second.slope * x
    return high * second.run - low * first.run


def _from_left(curve: Ceiling, bids: list[Row], last: int = 0) -> list[Support]:
    """Each line that rises above all those from bids further left, starting from 0.

    Given `last`, only so many of the last are wanted.
    """
    before = curve.knots[: bisect_left(curve.knots, bids[-1][:1])] if bids else []
    knots = [(knot[0], knot[2], knot) for knot in before]
    found = _steepening([(row[0], row[1], row) for row in bids], knots)
    return [Support(0, 0, 1, None, None, True)] + [
        Support(bid[1] * run - rise * bid[0], rise, run, bid, knot, True)
        for rise, run, bid, knot in found[-last:]
    ]


def _from_right(curve: Ceiling, bids: list[Row], last: int = 0) -> list[Support]:
    """The same from the right, where it is calls that start from 0, on a mirrored axis."""
    unit = curve.unit
    knots = [(-knot[0], knot[2] - knot[0] + unit, knot) for knot in reversed(curve.knots)]
    found = _steepening([(-row[0], row[1] - row[0] + unit, row) for row in reversed(bids)], knots)
    return [Support(-unit, 1, 1, None, None, False)] + [
        Support(bid[1] * run - (run - rise) * bid[0], run - rise, run, bid, knot, False)
        for rise, run, bid, knot in found[-last:]
    ]


def _steepening(
    bids: list[tuple[int, int, Row]], knots: list[tuple[int, int, Row]]
) -> list[tuple[int, int, Row, Row | None]]:
    """(rise, run, bid, knot) of the tangent to U from each bid that is above the last tangent.

    That makes it steeper than the last, so its knot only ever moves on.
    """
    found, following, knot = [], 0, None
    last_x = last_y = knot_x = knot_y = rise = 0
    run = 1
    for x, y, bid in bids:
        if (y - last_y) * run <= rise * (x - last_x):
            continue
        if knot:
            rise, run = y - knot_y, x - knot_x
        while following < len(knots):
            next_x, next_y, row = knots[following]
            if next_x >= x or (y - next_y) * run < rise * (x - next_x):
                break
            following, knot, knot_x, knot_y = following + 1, row, next_x, next_y
            rise, run = y - knot_y, x - knot_x
        last_x, last_y = x, y
        found.append((rise, run, bid, knot))
    return found
