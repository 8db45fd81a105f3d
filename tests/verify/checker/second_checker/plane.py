"""Vectors, and the sides of a polygon."""

from itertools import pairwise

from .shape import need


def dot(u, v):
    return sum(x * y for x, y in zip(u, v, strict=True))


def cross(u, v):
    return u[0] * v[1] - u[1] * v[0]


def sides_of(vertices):
    need(vertices, "polygon.empty")
    if len(vertices) == 1:
        return [(normal, vertices[0]) for normal in [(1, 0), (0, 1), (-1, 0), (0, -1)]]
    steps = [(v[0] - u[0], v[1] - u[1]) for u, v in pairwise(vertices + vertices[:1])]
    rising = [step > (0, 0) for step in steps]
    need(rising[0] and rising == sorted(rising, reverse=True), "polygon.order")
    sides = [((dl, -dp), vertex) for (dp, dl), vertex in zip(steps, vertices, strict=True)]
    if len(vertices) == 2:
        return [*sides, (steps[0], vertices[1]), (steps[1], vertices[0])]
    need(all(cross(u, v) > 0 for u, v in pairwise(steps + steps[:1])), "polygon.convex")
    return sides
