"""The paper's adaptive hull, in coordinates that make the marginal box the unit square."""

from collections.abc import Callable
from typing import Literal, NamedTuple, TypeAlias

from tailproof._verify.replica import plane
from tailproof._verify.replica.plane import Pair, Ring, inner_product

POINT_TOLERANCE = 1e-9
EDGE_TOLERANCE = 1e-8
STARTING_DIRECTIONS = 8

_DIRECTION_DIGITS = 12

Stop: TypeAlias = Literal["point", "segment", "edges", "area", "stalled", "direction limit"]
"""What ended the search: a dimension below 2, one of the two criteria, or neither criterion."""

Oracle: TypeAlias = Callable[[Pair], tuple[Pair, float]]
"""From a unit direction u to the paper's x(u) and h(u)."""


class Hull(NamedTuple):
    inner: Ring
    outer: Ring
    stop: Stop


class _Answers:
    """The oracle's answers so far. An edge that survives a sweep is not solved for again."""

    def __init__(self, oracle: Oracle) -> None:
        self._oracle = oracle
        self._known: dict[Pair, tuple[Pair, float]] = {}
        self.bounds: list[tuple[Pair, float]] = []

    def knows(self, direction: Pair) -> bool:
        return _key(direction) in self._known

    def ask(self, direction: Pair) -> tuple[Pair, float]:
        if not self.knows(direction):
            _, bound = self._known[_key(direction)] = self._oracle(direction)
            self.bounds.append((direction, bound))
        return self._known[_key(direction)]


def reconstruct(
    oracle: Oracle,
    *,
    most_directions: int,
    areas_meet: Callable[[Ring, Ring], bool] | None = None,
) -> Hull:
    """The inner and outer polygons. `areas_meet(inner, outer)` is the relaxed mode's early stop."""
    answers = _Answers(oracle)
    points = _initialise(answers)
    dimension = plane.dimension(points, POINT_TOLERANCE)
    if dimension < 2:
        inner = plane.farthest_pair(points) if dimension else tuple(points)
        return Hull(inner, _outer(inner, answers), "segment" if dimension else "point")
    stop: Stop | None = None
    while stop is None:
        found, complete = _sweep(plane.convex_hull(points), answers, most_directions)
        before, points = points, plane.distinct([*points, *found], POINT_TOLERANCE)
        inner = plane.convex_hull(points)
        if complete and not found:
            stop = "edges"
        elif areas_meet and areas_meet(inner, _outer(inner, answers)):
            stop = "area"
        elif not complete:
            stop = "direction limit"
        elif len(points) == len(before):
            stop = "stalled"
    return Hull(inner, _outer(inner, answers), stop)


def _initialise(answers: _Answers) -> list[Pair]:
    """V_0, with a probe to either side when the eight points lie on one line."""
    starts = [answers.ask(direction)[0] for direction in plane.circle(STARTING_DIRECTIONS)]
    points = plane.distinct(starts, POINT_TOLERANCE)
    if plane.dimension(points, POINT_TOLERANCE) == 1:
        probes = [answers.ask(normal)[0] for normal, _ in _faces(plane.farthest_pair(points))]
        return plane.distinct([*points, *probes], POINT_TOLERANCE)
    return points


def _sweep(inner: Ring, answers: _Answers, most_directions: int) -> tuple[list[Pair], bool]:
    """The support points beyond edges whose gap is too wide, and whether every edge was tried."""
    found: list[Pair] = []
    for normal, vertex in _faces(inner):
        if len(answers.bounds) >= most_directions and not answers.knows(normal):
            return found, False
        point, bound = answers.ask(normal)
        if bound - inner_product(normal, vertex) > EDGE_TOLERANCE:
            found.append(point)
    return found, True


def _outer(inner: Ring, answers: _Answers) -> Ring:
    """O_t: the unit square cut by each bound, none of which may cut into the inner polygon."""
    ring = plane.box((0.0, 0.0), (1.0, 1.0))
    for direction, bound in answers.bounds:
        ring = plane.cut(ring, direction, max(bound, *(inner_product(direction, v) for v in inner)))
    return plane.convex_hull([*ring, *inner])


def _faces(ring: Ring) -> list[tuple[Pair, Pair]]:
    return [(plane.outward_normal(tail, head), tail) for tail, head in plane.legs(ring)]


def _key(direction: Pair) -> Pair:
    return round(direction[0], _DIRECTION_DIGITS), round(direction[1], _DIRECTION_DIGITS)
