"""Distances from a convex polygon, measured in the larger of p and L."""

from fractions import Fraction

from flint import fmpq

from tailproof._exact.evidence import ONE, ZERO, Point
from tailproof._exact.polygon import Polygon, sides, support
from tailproof._verify.audit.claims import Spot, values

_AXES = (ONE, ZERO), (ZERO, ONE), (-ONE, ZERO), (ZERO, -ONE)


class Outline:
    """A polygon's half-planes a p + b L <= h, scaled so that |a| + |b| = 1.

    With the four axes among them, they are the sides of the polygon widened by any upright box. So
    the largest a p + b L - h is a point's distance, and is negative inside. Relaxed regions have
    hundreds of long vertices, hence flint's rationals.
    """

    def __init__(self, polygon: Polygon) -> None:
        self._rows = [(*map(_fast, axis), _fast(support(polygon, axis))) for axis in _AXES]
        for normal, vertex in sides(polygon):
            a, b, p, loss = map(_fast, (*normal, *vertex))
            size = abs(a) + abs(b)
            self._rows.append((a / size, b / size, (a * p + b * loss) / size))

    def distance(self, point: Point) -> Fraction:
        p, loss = map(_fast, point)
        return _plain(max(a * p + b * loss - h for a, b, h in self._rows))

    def misses(self, spot: Spot) -> bool:
        """Whether every point within the spot's tolerances is outside."""
        return bool(self._reach(spot, -1) > 0)

    def swallows(self, spot: Spot) -> bool:
        """Whether every point within the spot's tolerances is strictly inside."""
        return bool(self._reach(spot, 1) < 0)

    def facing(self, point: Point) -> tuple[Point, Fraction]:
        """The half-plane that the point breaks most, as (normal, limit)."""
        p, loss = map(_fast, point)
        a, b, h = max(self._rows, key=lambda row: row[0] * p + row[1] * loss - row[2])
        return (_plain(a), _plain(b)), _plain(h)

    def parting(self, spot: Spot) -> Point:
        """A direction in which all of a spot that `misses` is beyond the polygon."""
        (p, wide), (loss, tall) = (map(_fast, figure) for figure in spot)
        rows = (
            (a * p + b * loss - h - abs(a) * wide - abs(b) * tall, a, b) for a, b, h in self._rows
        )
        _, a, b = max(rows)
        return _plain(a), _plain(b)

    def _reach(self, spot: Spot, sign: int) -> fmpq:
        p, loss = map(_fast, values(spot))
        wide, tall = (sign * _fast(figure.tolerance) for figure in spot)
        return max(a * p + b * loss - h + abs(a) * wide + abs(b) * tall for a, b, h in self._rows)


def box(spot: Spot) -> list[Point]:
    """The corners of the points within the spot's tolerances."""
    (p, wide), (loss, tall) = spot
    return [(p + i * wide, loss + j * tall) for i in (-1, 1) for j in (-1, 1)]


def _fast(value: Fraction) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def _plain(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))
