"""From whatever tight hedges an engine has to one hedge for each side of its polygon."""

from collections.abc import Sequence
from itertools import combinations

from tailproof._exact.errors import InternalError
from tailproof._exact.evidence import Hedge, Point, combine, cost
from tailproof._exact.polygon import Polygon, cross, dot, sides
from tailproof._exact.problem import Problem


def close_in(problem: Problem, vertices: Polygon, hedges: Sequence[Hedge]) -> tuple[Hedge, ...]:
    """One hedge to each of `sides(vertices)`, from hedges whose half-planes meet in the polygon."""
    priced = [(hedge, cost(problem, hedge)) for hedge in hedges]
    return tuple(
        hedge_towards(normal, [h for h, price in priced if price == dot(h.target, vertex)])
        for normal, vertex in sides(vertices)
    )


def hedge_towards(direction: Point, tight: Sequence[Hedge]) -> Hedge:
    """A hedge of exactly this target, from at most two hedges that are tight at one vertex.

    In the plane, a direction inside a cone is a positive combination of two of its generators.
    """
    for hedge in tight:
        if cross(hedge.target, direction) == 0 and dot(hedge.target, direction) > 0:
            return combine([(dot(direction, direction) / dot(hedge.target, direction), hedge)])
    for first, second in combinations(tight, 2):
        if turn := cross(first.target, second.target):
            shares = cross(direction, second.target) / turn, cross(first.target, direction) / turn
            if min(shares) > 0:
                return combine([(shares[0], first), (shares[1], second)])
    raise InternalError(f"no tight hedge faces the direction {direction}")
