"""The parametric simplex method: turn the objective once round, and pivot as each basis fails."""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from tailproof._exact.evidence import ZERO, Hedge, Point, Progress, Solution, Witness
from tailproof._exact.halfplanes import close_in
from tailproof._exact.lp.cycling import CycleGuard
from tailproof._exact.problem import Problem
from tailproof._exact.simplex.walk.grid import grid_of
from tailproof._exact.simplex.walk.hedges import Hedges, aim_at, coordinates
from tailproof._exact.simplex.walk.pricing import (
    NO_DUAL,
    Choice,
    Dual,
    Puts,
    choose,
    combine,
    dual_of,
)
from tailproof._exact.simplex.walk.ratio import MASS
from tailproof._exact.simplex.walk.start import hard_curve, soft_curve
from tailproof._exact.simplex.walk.witnesses import Witnesses

AXES = (0, 1), (-1, 0), (0, -1), (1, 0)


class Corner(NamedTuple):
    vertex: Point
    witness: Witness
    hedge: Hedge  # Of the edge that arrives here.


class Walk:
    """A problem's finite system, at a basis that spends the least slack until it is moved."""

    def __init__(self, problem: Problem, progress: Progress) -> None:
        self.pivots, self._guard = 0, CycleGuard()
        self._problem, self._progress, self._grid = problem, progress, grid_of(problem)
        self._corners: list[Corner] = []
        self._thrift, self.least_slack = NO_DUAL, ZERO  # The dual of the least slack, and delta*.
        weights: list[int] = []
        if not problem.budget and (curve := hard_curve(self._grid)):
            self._curve = curve
        else:
            self._curve, weights, whole = soft_curve(problem, self._grid)
            self._thrift = self._climb({}, rate=1)
            self.least_slack = (problem.budget or 0) - self._curve.room / (whole * self._grid.unit)
        self._witnesses = Witnesses(self._grid, self._curve)
        self._hedges = Hedges(problem, self._grid, self._curve, weights)

    def repair(self) -> tuple[Witness, Hedge]:
        """Before any move: the witness of the least slack, and the hedge that rules out less."""
        return self._witnesses.witness(), self._hedges.hedge(self._thrift)

    def region(self) -> Solution:
        """The system's region, or an arbitrage. It is to be asked for once, before any move."""
        if self.least_slack > (self._problem.budget or 0):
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

    def _climb(self, aim: Puts, present: Dual = NO_DUAL, *, rate: int = 0) -> Dual:
        """Maximise an objective, and return the dual that proves it."""
        return deque(self._ascent(aim, present, rate), maxlen=1).pop()

    def _ascent(self, aim: Puts, present: Dual = NO_DUAL, rate: int = 0) -> Iterator[Dual]:
        """The objective's dual at each basis on the way up, turning from one at its maximum."""
        self._guard = CycleGuard()
        while True:
            yield (towards := dual_of(self._curve, aim, rate))
            if not (choice := choose(self._curve, present, towards, bland=self._guard.bland)):
                return
            present = combine(present, choice.gain, towards, choice.loss)
            self._pivot(choice, present)

    def _turn(self, dual: Dual, axis: tuple[int, int], cell: int) -> Dual:
        """Turn the objective a quarter to the left from this axis, noting each vertex passed."""
        grid, curve, self._guard = self._grid, self._curve, CycleGuard()

        def along(dual: Dual) -> int:
            spread, put = coordinates(grid, dual.aim, cell)
            return axis[0] * spread + axis[1] * put

        while along(dual):
            a, b = axis
            if curve.free and dual.rate:  # Across the free motion, the next dual has no rate.
                a = curve.rate(curve.free, cell + 1) - curve.rate(curve.free, cell)
                b = curve.rate(curve.free, grid.threshold)
            towards = dual_of(curve, aim_at(grid, -b, a, cell))
            choice = choose(curve, dual, towards, bland=self._guard.bland)
            turned = combine(dual, choice.gain, towards, choice.loss) if choice else towards
            if not choice or choice.loss:
                self._note(dual, cell)
            if along(turned) < 0:  # The basis lasts beyond the next axis, so stop on that.
                return combine(dual, -along(towards), towards, along(dual))
            if choice:
                self._pivot(choice, turned)
            dual = turned
        return dual

    def _note(self, dual: Dual, cell: int) -> None:
        """The curve is best for a whole range of directions, so it stands at a vertex."""
        vertex = self._witnesses.point(cell)
        if not self._corners or vertex != self._corners[-1].vertex:
            witness = self._witnesses.witness(above=cell < self._grid.threshold)
            self._corners.append(Corner(vertex, witness, self._hedges.hedge(dual, cell)))

    def _pivot(self, choice: Choice, dual: Dual) -> None:
        """Pivot on a variable that the dual prices at 0, which therefore stays the basis's dual."""
        if (entering := choice.entering).kind != MASS:
            dual.reactions.pop(entering.node, None)  # It has become part of the node's load.
        moved = self._curve.pivot(entering, bland=self._guard.bland)
        self._guard.record(self._curve.basis, gained=moved or choice.loss > 0)
        self.pivots += 1
        if self.pivots % 100 == 0:
            self._progress(f"simplex: {self.pivots} pivots, {len(self._corners)} vertices")
