"""The parametric simplex method: turn the objective once round, and pivot as each basis fails."""

from typing import NamedTuple

from tailproof._exact.evidence import Hedge, Point, Progress, Solution, Witness
from tailproof._exact.halfplanes import close_in
from tailproof._exact.lp.cycling import CycleGuard
from tailproof._exact.problem import Problem
from tailproof._exact.simplex.walk.duals import Dual, combine, dual_across, dual_of
from tailproof._exact.simplex.walk.hedges import aim_at, cell_coordinates
from tailproof._exact.simplex.walk.pivoting import Pivoting
from tailproof._exact.simplex.walk.pricing import choose

AXES = (0, 1), (-1, 0), (0, -1), (1, 0)


class Corner(NamedTuple):
    vertex: Point
    witness: Witness
    hedge: Hedge  # Of the edge that arrives here.


class Walk(Pivoting):
    """The crash frontier of a problem's finite system."""

    def __init__(self, problem: Problem, progress: Progress) -> None:
        self._corners: list[Corner] = []
        super().__init__(problem, progress)

    def region(self) -> Solution:
        """The system's region, or an arbitrage. It is to be asked for once, before any move."""
        if not self.feasible:
            return Solution((), (self._hedges.hedge(self._thrift),))
        level, corners = self._grid.threshold, self._corners
        dual, axial = self._climb({level: 1}, self._thrift), []
        for quarter, axis in enumerate(AXES):
            cell = level - 1 if quarter < 2 else level  # Mass at K counts only if that gains.
            axial.append(self._hedges.hedge(dual, cell))
            dual = self._turn(dual, axis, cell)
        if len(corners) > 1 and corners[-1].vertex == corners[0].vertex:
            del corners[0]  # The second visit knows the edge that arrives there.
        start = min(range(len(corners)), key=lambda i: corners[i].vertex)
        vertices, witnesses, hedges = zip(*corners[start:], *corners[:start], strict=True)
        if len(corners) > 2:
            return Solution(vertices, (*hedges[1:], hedges[0]), witnesses)
        return Solution(vertices, close_in(self._problem, vertices, [*axial, *hedges]), witnesses)

    def holding(self, state: int) -> Witness:
        """A witness with mass in this state, as the checker numbers them, if any has some."""
        grid, gaps = self._grid, self._curve.gaps
        node = state + (state < grid.threshold)
        if node > grid.last:
            aim, empty = {grid.last: 1}, grid.intrinsic(grid.last)
        else:
            left, right = gaps[node - 1 : node + 1]
            aim, empty = {node - 1: right, node: -left - right, node + 1: left}, 0
        for _ in self._ascent(aim):
            if sum(size * self._curve.price(j) for j, size in aim.items()) > empty:
                break
        return self._witnesses.witness(above=state == grid.threshold)

    def _turn(self, dual: Dual, axis: tuple[int, int], cell: int) -> Dual:
        """Turn the objective a quarter to the left from this axis, noting each vertex passed."""
        grid, curve, self._guard = self._grid, self._curve, CycleGuard()

        a, b = axis
        near, far = (a * spread + b * put for spread, put in cell_coordinates(grid, cell))
        next_axis = aim_at(grid, -b, a, cell)

        def along(dual: Dual) -> int:
            return near * dual.aim.get(cell, 0) + far * dual.aim.get(cell + 1, 0)

        while True:
            if curve.loose and dual.rate:
                towards = dual_across(curve, dual, cell)
            else:
                towards = dual_of(curve, next_axis)
            entering, turned = choose(curve, dual, towards, self._guard.bland) or (None, towards)
            if has_turned := turned is not dual:
                self._note(dual, cell)
                if along(turned) <= 0:  # The basis lasts up to the next axis, so stop on that.
                    return combine(dual, -along(towards), towards, along(dual))
            if entering:
                self._pivot(entering, turned, towards, has_turned=has_turned)
            dual = turned

    def _note(self, dual: Dual, cell: int) -> None:
        """The curve is best for a whole range of directions, so it stands at a vertex."""
        vertex = self._witnesses.point(cell)
        if not self._corners or vertex != self._corners[-1].vertex:
            witness = self._witnesses.witness(above=cell < self._grid.threshold)
            self._corners.append(Corner(vertex, witness, self._hedges.hedge(dual, cell)))

    def _report(self) -> str:
        return f"{super()._report()}, {len(self._corners)} vertices"
