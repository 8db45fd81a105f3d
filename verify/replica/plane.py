"""Convex polygons in floats. The rounding is the point, so exact/polygon.py must not stand in."""

import math
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import TypeAlias

Pair: TypeAlias = tuple[float, float]
Ring: TypeAlias = tuple[Pair, ...]
"""Vertices, counter-clockwise."""


def inner_product(first: Pair, second: Pair) -> float:
    return first[0] * second[0] + first[1] * second[1]


def circle(count: int) -> list[Pair]:
    """So many evenly spaced unit directions, from +p towards +L."""
    angles = (2 * math.pi * step / count for step in range(count))
    # Rounded, so that an axis is an axis: cos(pi / 2) is 6e-17 in floats.
    return [(round(math.cos(x), 15) + 0.0, round(math.sin(x), 15) + 0.0) for x in angles]


def box(low: Pair, high: Pair) -> Ring:
    return low, (high[0], low[1]), high, (low[0], high[1])


def legs(ring: Ring) -> list[tuple[Pair, Pair]]:
    return [(ring[index - 1], ring[index]) for index in range(len(ring))]


def outward_normal(tail: Pair, head: Pair) -> Pair:
    length = math.dist(tail, head)
    return (head[1] - tail[1]) / length, (tail[0] - head[0]) / length


def distinct(points: Iterable[Pair], tolerance: float) -> list[Pair]:
    """The points in order, less each that is within the tolerance of an earlier one."""
    kept: list[Pair] = []
    for point in points:
        if all(math.dist(point, other) > tolerance for other in kept):
            kept.append(point)
    return kept


def farthest_pair(points: Sequence[Pair]) -> tuple[Pair, Pair]:
    return max(combinations(points, 2), key=lambda pair: math.dist(*pair))


def dimension(points: Sequence[Pair], tolerance: float) -> int:
    """The affine dimension of distinct points, up to the tolerance."""
    if len(points) == 1:
        return 0
    tail, head = farthest_pair(points)
    heights = (abs(_turn(tail, head, point)) / math.dist(tail, head) for point in points)
    return 2 if max(heights) > tolerance else 1


def convex_hull(points: Iterable[Pair]) -> Ring:
    ordered = sorted(set(points))
    if len(ordered) < 3:
        return tuple(ordered)
    ring: list[Pair] = []
    for sweep in (ordered, ordered[::-1]):
        fixed = len(ring)
        for point in sweep:
            while len(ring) > fixed + 1 and _turn(ring[-2], ring[-1], point) <= 0:
                ring.pop()
            ring.append(point)
        ring.pop()
    return tuple(ring)


def cut(ring: Ring, normal: Pair, limit: float) -> Ring:
    """The part where normal . point <= limit."""
    kept = []
    for tail, head in legs(ring):
        before, after = inner_product(normal, tail) - limit, inner_product(normal, head) - limit
        if min(before, after) < 0 < max(before, after):
            t = before / (before - after)
            kept.append((tail[0] + t * (head[0] - tail[0]), tail[1] + t * (head[1] - tail[1])))
        if after <= 0:
            kept.append(head)
    return tuple(kept)


def transformed_area(ring: Ring, p0: float) -> float:
    """The paper's eq. (area), summed edge by edge in the closed form of its appendix."""
    if len(ring) < 3:
        return 0.0
    total = 0.0
    for (p1, l1), (p2, l2) in legs(cut(ring, (-1.0, 0.0), -p0)):
        if p1 != p2 and min(p1, p2) > 0:
            beta = (l2 - l1) / (p2 - p1)
            # log1p, because an edge that is vertical but for rounding has a huge alpha.
            total -= (l1 - beta * p1) * math.log1p((p2 - p1) / p1) + beta * (p2 - p1)
    return total


def _turn(origin: Pair, first: Pair, second: Pair) -> float:
    across = (first[0] - origin[0]) * (second[1] - origin[1])
    return across - (first[1] - origin[1]) * (second[0] - origin[0])
