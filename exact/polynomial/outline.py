"""A curved convex region, between the hull of points in it and half-planes around it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from tailproof._exact.evidence import ONE, ZERO, Point
from tailproof._exact.numbers import from_flint, to_flint
from tailproof._exact.payoffs.evidence import PayoffHedge, PayoffWitness
from tailproof._exact.polygon import Polygon, clip, cross, dot, edges, hull, sides
from tailproof._exact.polynomial.moments import Moments
from tailproof._exact.polynomial.short_numbers import nearest, power_of_ten

_ROUNDS = 30
_THINNEST = Fraction(1, 10**7)
"""A region with less than this share of its box's area is measured against that share."""


class Probe(NamedTuple):
    """No point has direction . point above the bound, and a witness has a point near it."""

    direction: Point
    bound: Fraction
    hedge: PayoffHedge
    point: Point
    moments: Moments


class Outline(NamedTuple):
    """A witness to each inner vertex, and a hedge to each side of the outer polygon."""

    inner: Polygon
    witnesses: tuple[PayoffWitness, ...]
    outer: Polygon
    hedges: tuple[PayoffHedge, ...]


def area(polygon: Polygon) -> Fraction:
    return sum((cross(tail, head) for tail, head in edges(polygon)), ZERO) / 2


def area_gap(inner: Polygon, outer: Polygon) -> Fraction:
    """The area between the polygons, as a share of the inner one's."""
    between = area(outer) - area(inner)
    return between and between / _measure(area(inner), outer)


def outline(
    first: Sequence[Probe], probe: Callable[[Point, Fraction, Probe], Probe], gap: Fraction
) -> Outline:
    """Probe beyond each inner edge that has much room behind it, until the areas are close.

    The first four probes face left, right, down and up. `probe` takes a direction, a tolerance,
    and the probe whose point is furthest that way so far.
    """
    probes = list(first)
    by_point = {found.point: found for found in probes}
    inner, outer = hull(by_point), _intersection(probes)
    for _ in range(_ROUNDS):
        inside, around, box = area(inner), area(outer), _box(outer)
        allowed = gap * _measure(inside, outer)
        if around - inside <= allowed:
            break
        # Slack of this share of the region's extent, on every side, uses little of the gap.
        slack, spans, fresh = max(allowed, gap * around / 2) / box / 24, _spans(outer), []
        for normal, vertex in _loose_sides(inner, outer, allowed):
            scale = power_of_ten(max(map(abs, normal)))
            a, b = normal[0] / scale, normal[1] / scale
            if inside > _THINNEST * box:
                a, b = _short(a), _short(b)
            fresh.append(probe((a, b), slack * dot((abs(a), abs(b)), spans), by_point[vertex]))
        probes += fresh
        by_point |= {found.point: found for found in fresh}
        inner, outer = hull([*inner, *(found.point for found in fresh)]), _clipped(outer, fresh)
    if (hedges := _hedges(outer, probes)) is None:
        # A point or a segment may have a side that no probe faced. A little wider, it has none.
        margin = power_of_ten(gap * _THINNEST * (max(map(max, outer)) or ONE) / 10**6)
        probes = [found._replace(bound=found.bound + margin) for found in probes]
        outer = _intersection(probes)
        hedges = _hedges(outer, probes)
    assert hedges is not None
    witnesses = tuple(by_point[vertex].moments.witness for vertex in inner)
    return Outline(inner, witnesses, outer, hedges)


def _intersection(probes: Sequence[Probe]) -> Polygon:
    left, right, down, up = (found.bound for found in probes[:4])
    polygon = hull((x, y) for x in (-left, right) for y in (-down, up))
    # A box with no area has its own hedge at each side, which a slanted cut would take away.
    return _clipped(polygon, probes[4:]) if _box(polygon) else polygon


def _clipped(polygon: Polygon, probes: Sequence[Probe]) -> Polygon:
    """Clipping needs only arithmetic, which flint's rationals do several times as fast."""
    quick: Any = [tuple(map(to_flint, vertex)) for vertex in polygon]
    for found in probes:
        cut: Any = tuple(map(to_flint, found.direction)), to_flint(found.bound)
        quick = clip(quick, *cut)
    return tuple((from_flint(x), from_flint(y)) for x, y in quick)


def _hedges(outer: Polygon, probes: Sequence[Probe]) -> tuple[PayoffHedge, ...] | None:
    facing = {(_ray(found.direction), _level(found)): found for found in probes}
    hedges = []
    for normal, vertex in sides(outer):
        if (found := facing.get((_ray(normal), dot(_ray(normal), vertex)))) is None:
            return None
        hedges.append(replace(found.hedge, target=found.direction))
    return tuple(hedges)


def _ray(direction: Point) -> Point:
    size = max(map(abs, direction))
    return direction[0] / size, direction[1] / size


def _level(found: Probe) -> Fraction:
    return found.bound / max(map(abs, found.direction))


def _loose_sides(inner: Polygon, outer: Polygon, allowed: Fraction) -> list[tuple[Point, Point]]:
    """The inner sides with the largest triangles beyond them. Floats do for this choice."""
    if len(inner) < 3:
        return sides(inner)
    (left, bottom), (width, height) = outer[0], _spans(outer)

    def scaled(polygon: Polygon) -> list[tuple[float, float]]:
        return [(float((x - left) / width), float((y - bottom) / height)) for x, y in polygon]

    corners, points, rooms = scaled(outer), scaled(inner), []
    for (x0, y0), (x1, y1) in zip(points, points[1:] + points[:1], strict=True):
        rooms.append(max((y1 - y0) * (x - x0) + (x0 - x1) * (y - y0) for x, y in corners) / 2)
    # Probing a side takes away about three quarters of its room, so the small ones can stay.
    spare, least = float(allowed / (width * height)) - sum(rooms) / 4, 0.0
    for least in sorted(rooms):
        if (spare := spare - 0.75 * least) < 0:
            break
    least = max(least, max(rooms) / 16)
    return [side for side, room in zip(sides(inner), rooms, strict=True) if room >= least]


def _short(value: Fraction) -> Fraction:
    return value and nearest(value, power_of_ten(abs(value)) / 10**8)


def _spans(polygon: Polygon) -> Point:
    width, height = (max(values) - min(values) for values in zip(*polygon, strict=True))
    return width, height


def _box(polygon: Polygon) -> Fraction:
    width, height = _spans(polygon)
    return width * height


def _measure(inside: Fraction, outer: Polygon) -> Fraction:
    return max(inside, _THINNEST * _box(outer))
