"""The relaxed frontier of a rally, by the walk, which is far quicker than probing directions.

Its point (p, G) is (1 - s, y + 1 - K), where y and s are the put curve's value and slope at K. So
it is the crash frontier's system region at that K, reflected and shifted.
"""

from bisect import bisect_left, bisect_right
from fractions import Fraction
from operator import itemgetter

from tailproof._exact.evidence import Point, Progress, Witness, quiet
from tailproof._exact.payoffs.evidence import Atoms, PayoffHedge, PayoffWitness
from tailproof._exact.polygon import hull, sides
from tailproof._exact.problem import Problem
from tailproof._exact.simplex.hull import Traced, shortened
from tailproof._exact.simplex.walk import Walk


def relaxed_rally(
    problem: Problem, *, progress: Progress = quiet
) -> Traced[PayoffWitness, PayoffHedge] | None:
    """The threshold is below any cap. None if nothing fits."""
    crash, level = Walk(problem, progress).region(), problem.threshold
    if not crash.vertices:
        return None
    mirror = _Mirror(problem)
    points = ((1 - slope, value + 1 - level) for slope, value in crash.vertices)
    witnesses = dict(zip(points, crash.witnesses, strict=True))
    hedges: dict[Point, PayoffHedge] = {}
    for hedge in crash.hedges:
        # By parity the call is the put plus X - K, and the rally is 1 less the crash. F times the
        # hedge keeps its positions, which are short and shared by its neighbours.
        (a, b), forward = hedge.target, problem.section.forward
        cash, target = (hedge.cash - a - b * level) * forward, (-a * forward, b * forward)
        moved = PayoffHedge(cash, hedge.forward + b, hedge.positions, target=target)
        hedges[shortened(target)] = moved
    vertices = hull(witnesses)
    return Traced(
        vertices,
        tuple(hedges[shortened(normal)] for normal, _ in sides(vertices)),
        tuple(mirror.witness(witnesses[vertex]) for vertex in vertices),
    )


class _Mirror:
    """Mass that counted as a crash moves just below K, and mass just above K moves onto it."""

    def __init__(self, problem: Problem) -> None:
        self._threshold, self._forward = problem.threshold, problem.section.forward
        # By identity: neighbouring witnesses share most atoms, and the writer relies on that.
        self._known: dict[int, tuple[Fraction, Fraction]] = {}

    def witness(self, crash: Witness) -> PayoffWitness:
        atoms, level = crash.atoms, self._threshold * self._forward
        start = bisect_left(atoms, self._threshold, key=itemgetter(0))
        stop = bisect_right(atoms, self._threshold, key=itemgetter(0))
        at = ((level, crash.above),) if crash.above else ()
        held = self._in_points(atoms[:start]) + at + self._in_points(atoms[stop:])
        below = self._in_points(atoms[start:stop])
        return PayoffWitness(held, below, escape=crash.escape * self._forward)

    def _in_points(self, atoms: Atoms) -> Atoms:
        for atom in atoms:
            if id(atom) not in self._known:
                self._known[id(atom)] = atom[0] * self._forward, atom[1]
        return tuple(self._known[id(atom)] for atom in atoms)
