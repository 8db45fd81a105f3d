"""Convex polygons in the (p, L) plane, points and segments included.

A polygon is its vertices, counter-clockwise from the least, with none collinear.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TypeAlias

from tailproof._exact.evidence import ONE, ZERO, Point

Polygon: TypeAlias = tuple[Point, ...]
Range: TypeAlias = tuple[Fraction, Fraction]


def dot(direction: Point, point: Point) -> Fraction:
    return direction[0] * point[0] + direction[1] * point[1]


def cross(first: Point, second: Point) -> Fraction:
    return first[0] * second[1] - first[1] * second[0]


def minus(head: Point, tail: Point) -> Point:
    return head[0] - tail[0], head[1] - tail[1]


def hull(points: Iterable[Point]) -> Polygon:
    """The convex hull, by Andrew's monotone chain."""
    ordered = sorted(set(points))
    if len(ordered) < 3:
        return tuple(ordered)
    return (*_chain(ordered)[:-1], *_chain(ordered[::-1])[:-1])


def _chain(points: Sequence[Point]) -> list[Point]:
    chain: list[Point] = []
    for point in points:
        while len(chain) > 1 and cross(minus(chain[-1], chain[-2]), minus(point, chain[-1])) <= 0:
            chain.pop()
        chain.append(point)
    return chain


def edges(polygon: Polygon) -> list[tuple[Point, Point]]:
    """Each vertex with the next. A segment has two edges, and a point one of no length."""
    return list(zip(polygon, polygon[1:] + polygon[:1], strict=True))


def sides(polygon: Polygon) -> list[tuple[Point, Point]]:
    """(outward normal, a vertex on that side) for half-planes that meet in just this polygon.

    One to an edge, in order. A segment then adds its two ends, the second vertex's first. A point
    has +p, +L, -p and -L. Certificates list their hedges in this order.
    """
    if len(polygon) == 1:
        axes = (ONE, ZERO), (ZERO, ONE), (-ONE, ZERO), (ZERO, -ONE)
        return [(axis, polygon[0]) for axis in axes]
    found = [((head[1] - tail[1], tail[0] - head[0]), tail) for tail, head in edges(polygon)]
    if len(polygon) == 2:
        found += [(minus(head, tail), head) for tail, head in edges(polygon)]
    return found


def contains(polygon: Polygon, point: Point) -> bool:
    """Whether the point is inside or on the boundary."""
    return bool(polygon) and all(dot(n, minus(point, v)) <= 0 for n, v in sides(polygon))


def support(polygon: Polygon, direction: Point) -> Fraction:
    """The paper's h(u), eq. (support), of a polygon that is not empty."""
    return max(dot(direction, vertex) for vertex in polygon)


def clip(polygon: Polygon, normal: Point, limit: Fraction) -> Polygon:
    """The part of the polygon where normal . point <= limit."""
    kept = []
    for tail, head in edges(polygon):
        start, end = dot(normal, tail) - limit, dot(normal, head) - limit
        if start <= 0:
            kept.append(tail)
        if start * end < 0:
            share, step = start / (start - end), minus(head, tail)
            kept.append((tail[0] + share * step[0], tail[1] + share * step[1]))
    return hull(kept)


def probability_range(polygon: Polygon) -> Range:
    return min(p for p, _ in polygon), max(p for p, _ in polygon)


def loss_range(polygon: Polygon) -> Range:
    return min(loss for _, loss in polygon), max(loss for _, loss in polygon)


def loss_range_at(polygon: Polygon, probability: Fraction) -> Range | None:
    """The vertical section at this p, or None where the polygon has no point."""
    section = clip(clip(polygon, (ONE, ZERO), probability), (-ONE, ZERO), -probability)
    return loss_range(section) if section else None
