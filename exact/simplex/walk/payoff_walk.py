"""The greatest mean of any piecewise linear payoff over a finite system with no given row.

Mass at a node may count as just beside it, so the payoff is worth there the most of its value and
its two limits. Joined by straight lines, those make a sum of puts at the nodes, cash and forward.
"""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from math import lcm

from tailproof._exact.evidence import ZERO, Progress, quiet
from tailproof._exact.payoffs.constraints import Constraints, problem_at
from tailproof._exact.payoffs.evidence import (
    Atom,
    AtomsInPoints,
    Optimum,
    PayoffHedge,
    PayoffWitness,
    hedge_in_points,
)
from tailproof._exact.payoffs.payoff import Payoff, Side, tail, value_at
from tailproof._exact.simplex.walk.pivoting import Pivoting


class PayoffWalk(Pivoting):
    """Answers as a `PayoffSolver` does under a budget, for payoffs with the levels declared."""

    def __init__(
        self, constraints: Constraints, payoffs: Iterable[Payoff], progress: Progress = quiet
    ) -> None:
        self._forward = forward = constraints.section.forward
        levels = {level / forward for payoff in payoffs for level in payoff.levels}
        super().__init__(problem_at(constraints), progress, levels)
        grid = self._grid
        self._point = grid.unit / (forward * grid.pitch)  # One index point, in the grid's xs.
        self._nodes = [x / self._point for x in grid.xs]
        self._dual = self._thrift
        self._in_points = AtomsInPoints(forward)

    @property
    def arbitrage(self) -> PayoffHedge | None:
        """Ask this first, and nothing more if there is one."""
        return None if self.feasible else hedge_in_points(self._problem, self.repair()[1])

    def maximum(self, payoff: Payoff) -> Optimum:
        nodes, last = self._nodes, self._grid.last
        places = {self._place(level) for level in payoff.levels if level <= nodes[last]}
        near = {1, last, *(j + step for j in places for step in (-1, 0, 1))} - {0, last + 1}
        worth = {j: self._most_at(payoff, j) for j in sorted(near)}
        slopes = [(worth[b][0] - worth[a][0]) / (nodes[b] - nodes[a]) for a, b in pairwise(worth)]
        slopes.append(forward := tail(payoff)[1])
        bends = zip(list(worth)[1:], pairwise(slopes), strict=True)
        puts = {j: after - before for j, (before, after) in bends if after != before}
        cash = worth[last][0] - forward * nodes[last]
        hedge = self._covering(puts)
        price = sum((size * self._curve.price(j) for j, size in puts.items()), ZERO)
        return Optimum(
            price * self._forward / self._grid.unit + cash + forward * self._forward,
            replace(hedge, cash=hedge.cash + cash, forward=hedge.forward + forward),
            self._witness({nodes[j]: side for j, (_, side) in worth.items() if side}),
        )

    def _place(self, level: Fraction) -> int:
        return bisect_left(self._grid.xs, int(level * self._point))

    def _most_at(self, payoff: Payoff, node: int) -> tuple[Fraction, Side]:
        """The most that mass at a node can be worth, and on which side of it."""
        state, grid = self._nodes[node], self._grid
        sides: list[Side] = [0]
        if state in payoff.levels:
            if node > 1:
                sides.append(-1)
            if node < grid.last or not grid.capped:
                sides.append(1)
        return max(((value_at(payoff, state, side), side) for side in sides), key=lambda x: x[0])

    def _covering(self, puts: dict[int, Fraction]) -> PayoffHedge:
        """Move to the greatest value of these puts, and return the hedge that costs just that."""
        if not puts:
            return PayoffHedge()
        whole = lcm(*(size.denominator for size in puts.values()))
        aim = {j: int(size * whole) for j, size in puts.items()}
        self._dual = dual = self._climb(aim, self._dual)
        j, size = next(iter(puts.items()))
        scale = size * (dual.rate or 1) / dual.aim[j] * self._forward
        return hedge_in_points(self._problem, self._hedges.hedge(dual), scale)

    def _witness(self, sides: dict[Fraction, Side]) -> PayoffWitness:
        found = self._witnesses.witness()
        atoms = self._in_points(found.atoms)
        beside: dict[int, list[Atom]] = {-1: [], 1: []}
        for state, side in sides.items():
            place = bisect_left(atoms, (state,))
            if place < len(atoms) and atoms[place][0] == state:
                beside[side].append(atoms.pop(place))
        escape = found.escape * self._forward
        return PayoffWitness(tuple(atoms), tuple(beside[-1]), tuple(beside[1]), escape)
