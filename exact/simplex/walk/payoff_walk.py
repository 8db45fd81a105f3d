"""The greatest mean of any piecewise linear payoff over a finite system with no given row.

Mass at a node may count as just beside it, so the payoff is worth there the most of its value and
its two limits. Joined by straight lines, those make a sum of puts at the nodes, cash and forward.
"""

from bisect import bisect_left
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from math import lcm
from typing import NamedTuple, TypeAlias

from flint import fmpq

from tailproof._exact.evidence import Progress, quiet
from tailproof._exact.numbers import from_flint
from tailproof._exact.payoffs.constraints import Constraints, problem_at
from tailproof._exact.payoffs.evidence import (
    Atom,
    AtomsInPoints,
    Optimum,
    PayoffHedge,
    PayoffWitness,
    hedge_in_points,
)
from tailproof._exact.payoffs.payoff import Payoff, Side, tail, values_along
from tailproof._exact.simplex.walk.duals import Puts
from tailproof._exact.simplex.walk.pivoting import Pivoting

Sides: TypeAlias = Mapping[int, Side]
"""Where the mass at each of some nodes counts: just below the node, at it, or just above it."""

Worth: TypeAlias = dict[tuple[int, Side], Fraction]
"""What a payoff pays at some nodes, and on each side of those where it jumps."""


class Spanned(NamedTuple):
    """A payoff as cash, forward, and `puts` at the nodes, in multiples of 1 / `whole`."""

    puts: Puts
    whole: int
    cash: Fraction
    forward: Fraction


class PayoffWalk(Pivoting):
    """Answers as a `PayoffSolver` does under a budget, for payoffs with the levels declared."""

    exclusions: tuple[PayoffHedge, ...] = ()
    anchor: PayoffWitness | None = None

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
        [worth], hedge = self._worths(payoff), PayoffHedge()
        spanned = self._spanned(payoff, worth, sides := best_sides(worth))
        if puts := spanned.puts:
            self._dual = dual = self._climb(puts, self._dual)
            j = next(iter(puts))
            scale = Fraction(puts[j] * (dual.rate or 1), spanned.whole * dual.aim[j])
            hedge = hedge_in_points(self._problem, self._hedges.hedge(dual), scale * self._forward)
        hedge = replace(
            hedge, cash=hedge.cash + spanned.cash, forward=hedge.forward + spanned.forward
        )
        return Optimum(self._mean(spanned), hedge, self._witness(sides))

    def _worths(self, *payoffs: Payoff) -> list[Worth]:
        """Of each payoff, in the same states: enough to join by straight lines."""
        grid, last, top = self._grid, self._grid.last, self._nodes[self._grid.last]
        states: set[tuple[int, Side]] = {(1, 0), (last, 0)}
        for leg in (leg for payoff in payoffs for leg in payoff.legs if leg.level <= top):
            node = bisect_left(grid.xs, int(leg.level * self._point))
            states.add((node, 0))
            if leg.jumps and leg.edge < 0 and node > 1:
                states |= {(node - 1, 0), (node, -1), (min(node + 1, last), 0)}
            elif leg.jumps and leg.edge > 0 and (node < last or not grid.capped):
                states |= {(max(node - 1, 1), 0), (node, 1), (min(node + 1, last), 0)}
        ordered = sorted(states)
        points = [(self._nodes[node], side) for node, side in ordered]
        return [dict(zip(ordered, values_along(x, points), strict=True)) for x in payoffs]

    def _spanned(self, payoff: Payoff, worth: Worth, sides: Sides) -> Spanned:
        nodes, last, forward = self._nodes, self._grid.last, tail(payoff)[1]
        values = {node: worth[node, side] for node, side in sides.items()}
        slopes = [(values[b] - values[a]) / (nodes[b] - nodes[a]) for a, b in pairwise(values)]
        bends = zip(list(values)[1:], pairwise([*slopes, forward]), strict=True)
        puts = {j: after - before for j, (before, after) in bends if after != before}
        whole = lcm(*(size.denominator for size in puts.values()))
        aim = {j: size.numerator * (whole // size.denominator) for j, size in puts.items()}
        return Spanned(aim, whole, values[last] - forward * nodes[last], forward)

    def _mean(self, spanned: Spanned) -> Fraction:
        curve, total = self._curve, fmpq()
        for j, size in spanned.puts.items():
            level, slope, unit = curve.lines[curve.segment_of(j)]
            total += fmpq(size * (level + slope * curve.xs[j]), unit)
        puts = from_flint(total / (spanned.whole * self._grid.unit))
        return spanned.cash + (puts + spanned.forward) * self._forward

    def _witness(self, sides: Sides) -> PayoffWitness:
        found = self._witnesses.witness()
        atoms = self._in_points(found.atoms)
        beside: dict[int, list[Atom]] = {-1: [], 1: []}
        for state, side in ((self._nodes[node], side) for node, side in sides.items() if side):
            place = bisect_left(atoms, (state,))
            if place < len(atoms) and atoms[place][0] == state:
                beside[side].append(atoms.pop(place))
        escape = found.escape * self._forward
        return PayoffWitness(tuple(atoms), tuple(beside[-1]), tuple(beside[1]), escape)


def best_sides(worth: Worth) -> Sides:
    """For each node, in order, where its mass is worth most. That is at the node if it can be."""
    sides: dict[int, Side] = {node: 0 for node, _ in worth}
    for (node, side), value in worth.items():
        if side and value > worth[node, sides[node]]:
            sides[node] = side
    return sides
