"""The parametric simplex method: turn the objective once round, and pivot as each basis fails."""

from typing import TypeAlias

from tailproof._exact.evidence import Hedge, Progress, Solution, Witness
from tailproof._exact.halfplanes import close_in
from tailproof._exact.lp.cycling import CycleGuard
from tailproof._exact.problem import Problem
from tailproof._exact.simplex.walk.curve import Line
from tailproof._exact.simplex.walk.duals import Dual, combine, dual_across, dual_of, short_of
from tailproof._exact.simplex.walk.hedges import aim_at
from tailproof._exact.simplex.walk.pivoting import Pivoting
from tailproof._exact.simplex.walk.pricing import choose
from tailproof._exact.simplex.walk.witnesses import point_of

AXES = (0, 1), (-1, 0), (0, -1), (1, 0)

_Corner: TypeAlias = tuple[Line, Witness, Hedge]
"""The curve at K, which gives a vertex; its witness; and the hedge of the edge that arrives."""


class Walk(Pivoting):
    """The crash frontier of a problem's finite system."""

    def __init__(self, problem: Problem, progress: Progress) -> None:
        self._corners: list[_Corner] = []
        super().__init__(problem, progress)

    def region(self) -> Solution:
        """The system's region, or an arbitrage. It is to be asked for once, before any move."""
        if not self.feasible:
            return Solution((), (self._hedges.hedge(self._thrift),))
        level, corners = self._grid.threshold, self._corners
        dual, axial = self._climb({level: 1}), []
        for quarter, axis in enumerate(AXES):
            cell = level - 1 if quarter < 2 else level  # Mass at K counts only if that gains.
            axial.append(self._hedges.hedge(dual, cell))
            dual = self._turn(dual, axis, cell)
        if len(corners) > 1 and corners[-1][0] == corners[0][0]:
            corners[0] = corners.pop()  # The second visit knows the edge that arrives there.
        points = [point_of(self._grid, line) for line, _, _ in corners]
        start = 0  # They run from the top, and fall in order until the least.
        while start + 1 < len(points) and points[start + 1] < points[start]:
            start += 1
        vertices = *points[start:], *points[:start]
        _, witnesses, hedges = zip(*corners[start:], *corners[:start], strict=True)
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
        next_axis = aim_at(grid, -axis[1], axis[0], cell)
        near, far = next_axis[cell], next_axis[cell + 1]
        while True:
            if curve.loose and dual.rate:
                towards = dual_across(curve, dual, cell)
            else:
                towards = dual_of(curve, next_axis)
            entering, turned = choose(curve, dual, towards, self._guard.bland) or (None, towards)
            if has_turned := turned is not dual:
                self._note(dual, cell)
                if short_of(turned, cell, near, far) <= 0:  # The basis lasts up to the next axis.
                    back = -short_of(towards, cell, near, far)
                    return combine(dual, back, towards, short_of(dual, cell, near, far))
            if entering:
                self._pivot(entering, turned, towards, has_turned=has_turned)
            dual = turned

    def _note(self, dual: Dual, cell: int) -> None:
        """The curve is best for a whole range of directions, so it stands at a vertex."""
        line = self._curve.lines[self._curve.segment_of(cell)]
        if not self._corners or line != self._corners[-1][0]:
            witness = self._witnesses.witness(above=cell < self._grid.threshold)
            self._corners.append((line, witness, self._hedges.hedge(dual, cell)))

    def _report(self) -> str:
        return f"{super()._report()}, {len(self._corners)} vertices"
