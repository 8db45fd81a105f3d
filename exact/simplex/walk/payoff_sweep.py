"""The polygon of the means of any two payoffs, by one turn of the walk's objective.

Mass at a jump counts on whichever side is worth more, and that changes as the objective turns. So
the turn is cut into arcs, on each of which both payoffs are fixed sums of puts.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise, permutations
from typing import NamedTuple

from tailproof._exact.evidence import ONE, ZERO, Point
from tailproof._exact.lp.cycling import CycleGuard
from tailproof._exact.payoffs.evidence import PayoffHedge, PayoffWitness
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.simplex.hull import Support, left_of, shortened
from tailproof._exact.simplex.walk.duals import Dual, Puts, dual_of
from tailproof._exact.simplex.walk.payoff_walk import PayoffWalk, Spanned, Worth, best_sides
from tailproof._exact.simplex.walk.pricing import choose


class PayoffSweep(PayoffWalk):
    def sweep(self, first: Payoff, second: Payoff) -> Iterator[Support[PayoffWitness, PayoffHedge]]:
        """Vertices in turn, each with the hedge of the side that leads to it.

        An arc on which the two sums of puts are parallel is left out, for a probe to settle. Hedges
        keep the walk's scale, at which neighbours hold mostly the same positions.
        """
        worths, last = self._worths(first, second), None
        for start, stop in pairwise(_arc_ends(*worths)):
            a, b = start[0] + stop[0], start[1] + stop[1]
            sides = best_sides({x: a * worths[0][x] + b * worths[1][x] for x in worths[0]})
            pair = _pair(*map(self._spanned, (first, second), worths, (sides, sides)))
            if pair is None:
                continue
            for dual in self._turn(pair.aim(start), pair.aim(stop)):
                vertex = self._mean(pair.first), self._mean(pair.second)
                if vertex != last:
                    yield Support(vertex, self._witness(sides), self._hedge(dual, pair))
                last = vertex

    def _turn(self, start: Puts, stop: Puts) -> Iterator[Dual]:
        """The dual at each direction from which the curve stays best for a while."""
        dual = self._climb(start, self._dual)
        self._guard = CycleGuard()
        while True:
            self._dual = towards = dual_of(self._curve, stop)
            choice = choose(self._curve, dual, towards, self._guard.bland)
            if not choice or choice[1] is not dual:
                yield dual
            if not choice:
                return
            self._pivot(*choice, towards, has_turned=choice[1] is not dual)
            dual = choice[1]

    def _hedge(self, dual: Dual, pair: "_Pair") -> PayoffHedge:
        found, (a, b) = self._hedges.hedge(dual), pair.direction(dual)
        return PayoffHedge(
            found.cash * self._forward + a * pair.first.cash + b * pair.second.cash,
            found.forward + a * pair.first.forward + b * pair.second.forward,
            found.positions,
            target=(a, b),
        )


class _Pair(NamedTuple):
    """Two sums of puts, and two nodes at which their amounts are not in proportion."""

    first: Spanned
    second: Spanned
    nodes: tuple[int, int]

    def aim(self, direction: Point) -> Puts:
        ratio = direction[0] / self.first.whole, direction[1] / self.second.whole
        a, b = ratio[0].numerator * ratio[1].denominator, ratio[1].numerator * ratio[0].denominator
        first, second = self.first.puts, self.second.puts
        sizes = ((j, a * first.get(j, 0) + b * second.get(j, 0)) for j in first | second)
        return {j: size for j, size in sizes if size}

    def direction(self, dual: Dual) -> Point:
        """The amounts of the two payoffs that this dual's hedge covers."""
        first, second = self.first.puts, self.second.puts
        per = _minor(first, second, self.nodes) * (dual.rate or 1)
        return (
            Fraction(_minor(dual.aim, second, self.nodes) * self.first.whole, per),
            Fraction(_minor(first, dual.aim, self.nodes) * self.second.whole, per),
        )


def _pair(first: Spanned, second: Spanned) -> _Pair | None:
    tried = ((i, j) for i in list(first.puts)[:1] for j in first.puts | second.puts)
    nodes = next((nodes for nodes in tried if _minor(first.puts, second.puts, nodes)), None)
    return nodes and _Pair(first, second, nodes)


def _minor(first: Puts, second: Puts, nodes: tuple[int, int]) -> int:
    i, j = nodes
    return first.get(i, 0) * second.get(j, 0) - first.get(j, 0) * second.get(i, 0)


def _arc_ends(first: Worth, second: Worth) -> list[Point]:
    """The axes, and each direction in which two sides of a jump tie, once round and back."""
    ends = {(ONE, ZERO), (ZERO, ONE), (-ONE, ZERO), (ZERO, -ONE)}
    for node in {node for node, side in first if side}:
        points = {(first[x], second[x]) for x in ((node, -1), (node, 0), (node, 1)) if x in first}
        for (x, y), (other_x, other_y) in permutations(points, 2):
            ends.add(shortened(left_of((x - other_x, y - other_y))))
    ordered = sorted(ends, key=lambda end: (end[1] or end[0], bool(end[1]), -end[0] * end[1]))
    return [*ordered, ordered[0]]
