"""The simplex method on the put curve: a first basis, and the climb to any objective's maximum."""

from collections import deque
from collections.abc import Iterable, Iterator
from fractions import Fraction

from tailproof._exact.evidence import ZERO, Hedge, Progress, Witness
from tailproof._exact.lp.cycling import CycleGuard
from tailproof._exact.numbers import from_flint
from tailproof._exact.problem import Problem
from tailproof._exact.simplex.walk.curve import MASS, Variable
from tailproof._exact.simplex.walk.duals import NO_DUAL, Dual, Puts, dual_of, shed_reactions
from tailproof._exact.simplex.walk.exchange import pivot
from tailproof._exact.simplex.walk.grid import grid_of
from tailproof._exact.simplex.walk.hedges import Hedges
from tailproof._exact.simplex.walk.pricing import choose
from tailproof._exact.simplex.walk.start import hard_curve, soft_curve
from tailproof._exact.simplex.walk.witnesses import Witnesses


class Pivoting:
    """A problem's finite system, at a basis that spends the least slack until it is moved."""

    def __init__(
        self, problem: Problem, progress: Progress, levels: Iterable[Fraction] = ()
    ) -> None:
        self.pivots, self._guard = 0, CycleGuard()
        self._problem, self._progress = problem, progress
        self._grid = grid_of(problem, levels)
        self._thrift, self.least_slack = NO_DUAL, ZERO  # The dual of the least slack, and delta*.
        weights: list[int] = []
        if not problem.budget and (curve := hard_curve(self._grid)):
            self._curve = curve
        else:
            self._curve, weights, whole = soft_curve(problem, self._grid)
            self._thrift = self._climb({}, rate=1)
            room = from_flint(self._curve.room / (whole * self._grid.unit))
            self.least_slack = (problem.budget or 0) - room
        self._witnesses = Witnesses(self._grid, self._curve)
        self._hedges = Hedges(problem, self._grid, self._curve, weights)

    @property
    def feasible(self) -> bool:
        return self.least_slack <= (self._problem.budget or 0)

    def repair(self) -> tuple[Witness, Hedge]:
        """Before any move: the witness of the least slack, and the hedge that rules out less."""
        return self._witnesses.witness(), self._hedges.hedge(self._thrift)

    def _climb(self, aim: Puts, present: Dual = NO_DUAL, *, rate: int = 0) -> Dual:
        """Maximise an objective, and return the dual that proves it."""
        return deque(self._ascent(aim, present, rate), maxlen=1).pop()

    def _ascent(self, aim: Puts, present: Dual = NO_DUAL, rate: int = 0) -> Iterator[Dual]:
        """The objective's dual at each basis on the way up, turning from one at its maximum."""
        self._guard = CycleGuard()
        while True:
            yield (towards := dual_of(self._curve, aim, rate))
            if not (choice := choose(self._curve, present, towards, self._guard.bland)):
                return
            entering, turned = choice
            self._pivot(entering, turned, towards, has_turned=turned is not present)
            present = turned

    def _pivot(self, entering: Variable, dual: Dual, towards: Dual, *, has_turned: bool) -> None:
        """Pivot on a variable that the dual prices at 0, which therefore stays the basis's dual."""
        node, kind = entering
        if kind != MASS:
            dual.reactions.pop(node, None)  # It has become part of the node's load.
        elif dual.rate:
            shed_reactions(self._curve, dual)
        free = not dual.rate and not towards.rate
        moved = pivot(self._curve, entering, bland=self._guard.bland, slack_is_free=free)
        self._guard.record(self._curve.basis, gained=moved or has_turned)
        self.pivots += 1
        if self.pivots % 100 == 0:
            self._progress(self._report())

    def _report(self) -> str:
        return f"simplex: {self.pivots} pivots"
