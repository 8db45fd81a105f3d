"""From the finite system to real measures: find a carrier for each limit term, or exclude it.

Mass just above K becomes real only beside mass in the next state, and escaping mean only beside
mass in the state before. If the most that such a carrier can hold is 0, the dual is an exclusion.
"""

from collections.abc import Sequence
from fractions import Fraction

from exact.errors import InternalError
from exact.evidence import Hedge, Point, Progress, Witness, absorb, mix, quiet
from exact.lp import Infeasible, Linear, Optimal
from exact.problem import Problem
from exact.simplex.banded import Banded, banded_system


class Search:
    """A system, and the exclusions that have narrowed its states so far."""

    def __init__(self, system: Banded, progress: Progress) -> None:
        self.system, self.simplex = system, system.simplex({}, progress)
        self.exclusions: list[Hedge] = []

    def start(self) -> Witness | Hedge:
        """A witness on the states that are left, or the hedge which proves that there is none."""
        found = self.simplex.maximise({})
        if isinstance(found, Infeasible):
            return self.system.hedge(found.duals)
        return self.system.witness(found.point)

    def best(self, objective: Linear, then: Linear | None = None) -> Optimal:
        found = self.simplex.maximise(objective, then=then)
        if not isinstance(found, Optimal):
            raise InternalError("a system that is feasible and bounded has no optimum")
        return found

    def realise(self, witnesses: Sequence[Witness]) -> Witness | None:
        """A real measure that carries these witnesses' limit terms, or None after an exclusion."""
        system, parts = self.system, list(witnesses)
        carriers = {system.jump: system.jump + 1, system.infinity: system.infinity - 1}
        while (real := absorb(system.problem, blend := average(parts))) is None:
            held = {system.jump: blend.above, system.infinity: blend.escape}
            limit = next(state for state in carriers if held[state])
            carrier = carriers.pop(limit)
            most = self.best({carrier: 1})
            if not most.value:
                self._exclude(most)
                return None
            parts.append(system.witness(most.point))
        return real

    def _exclude(self, proof: Optimal) -> None:
        """Empty each limit state that the checker gives up on seeing this hedge."""
        system = self.system
        self.exclusions.append(system.hedge(proof.duals))
        surplus = system.surplus(proof.duals)
        gone = {state for state, value in enumerate(surplus) if value > 0}
        if system.jump + 1 in gone:
            gone.add(system.jump)
        if system.infinity - 1 in gone:
            gone.add(system.infinity)
        self.simplex.set_bounds(gone, 0, 0)


def average(witnesses: Sequence[Witness]) -> Witness:
    return mix((Fraction(1, len(witnesses)), witness) for witness in witnesses)


def attain(
    problem: Problem, point: Point, *, progress: Progress = quiet
) -> Witness | tuple[Hedge, ...]:
    """A real measure that fits and has this (p, L), or hedges which prove that none does.

    Each hedge but the last excludes states to such a measure, and the last undercuts the point.
    """
    system = banded_system(problem)
    for column, value in zip((system.probability, system.loss), point, strict=True):
        system.program.column_bounds[column] = value, value
    search = Search(system, progress)
    while isinstance(found := search.start(), Witness):
        if real := search.realise([found]):
            return real
    return (*search.exclusions, found)
