"""The paper's adaptive hull, on any solver of its support programs, with no tolerance."""

from collections.abc import Callable, Collection
from fractions import Fraction
from typing import Generic, NamedTuple, TypeVar

from tailproof._exact.evidence import Hedge, Point, Progress, Solution, Witness, quiet
from tailproof._exact.polygon import Polygon, dot, hull, sides

COMPASS = (1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)
"""The paper's D_0, each direction scaled to integers."""


W = TypeVar("W")
H = TypeVar("H")


class Support(NamedTuple, Generic[W, H]):
    """The answer to a support program: a vertex that is furthest in a direction, and the proof."""

    vertex: Point
    witness: W
    hedge: H


class Traced(NamedTuple, Generic[W, H]):
    """A polygon, with a hedge to each of its sides and a witness to each vertex."""

    vertices: Polygon
    hedges: tuple[H, ...]
    witnesses: tuple[W, ...]


def left_of(direction: Point) -> Point:
    """The secondary objective v = (-u_L, u_p), which selects an endpoint of the exposed face."""
    return -direction[1], direction[0]


def shortened(direction: Point) -> Point:
    """The same direction with a second coordinate of 1 or -1, so a hedge is of one such payoff."""
    size: Fraction = abs(direction[1] or direction[0])
    return direction[0] / size, direction[1] / size


def adaptive_hull(
    support: Callable[[Point], Support[Witness, Hedge]], *, progress: Progress = quiet
) -> Solution:
    """The crash frontier, traced."""
    return Solution(*trace(support, progress=progress))


def trace(
    support: Callable[[Point], Support[W, H]],
    *,
    known: Collection[Support[W, H]] = (),
    progress: Progress = quiet,
) -> Traced[W, H]:
    """Probe each side of the hull of the vertices found, until none moves.

    The sides of a point are the axes, and those of a segment are its two normals and its two
    ends, so the paper's dimension probes are the same step as its refinement. It starts from any
    vertices that are `known`, and else from the compass.
    """
    start = known or [support((Fraction(a), Fraction(b))) for a, b in COMPASS]
    witnesses = {found.vertex: found.witness for found in start}
    hedges: dict[tuple[Point, Point], H] = {}
    while True:
        vertices = hull(witnesses)
        if not (unproved := [side for side in sides(vertices) if side not in hedges]):
            proof = tuple(hedges[side] for side in sides(vertices))
            return Traced(vertices, proof, tuple(witnesses[vertex] for vertex in vertices))
        for normal, vertex in unproved:
            progress(f"adaptive hull: {len(witnesses)} vertices")
            found = support(normal)
            witnesses.setdefault(found.vertex, found.witness)
            if dot(normal, found.vertex) == dot(normal, vertex):
                hedges[normal, vertex] = found.hedge
