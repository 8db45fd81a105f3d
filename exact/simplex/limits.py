"""From the finite system to real measures: find a carrier for each limit term, or exclude it.

Mass just above K becomes real only beside mass in the next state, and escaping mean only beside
mass in the state before. If the most that such a carrier can hold is 0, the dual is an exclusion.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from fractions import Fraction

from tailproof._exact.evidence import Hedge, Point, Progress, Witness, absorb, mix, quiet
from tailproof._exact.lp import Infeasible, Optimal
from tailproof._exact.problem import Problem
from tailproof._exact.simplex.banded import Banded, banded_system
from tailproof._exact.simplex.running import optimum, solver_for


class Search:
    """A system, and the exclusions that have narrowed its states so far."""

    def __init__(self, system: Banded, progress: Progress) -> None:
        self.system, self.simplex = system, solver_for(system.program, {}, progress)
        self.exclusions: list[Hedge] = []

    def start(self) -> Witness | Hedge:
        """A witness on the states that are left, or the hedge which proves that there is none."""
        found = self.simplex.maximise({})
        if isinstance(found, Infeasible):
            return self.system.hedge(found.duals)
        return self.system.witness(found.point)

    def holding(self, state: int) -> Witness:
        """A witness with the most mass in this state. If that is none, the state is excluded."""
        most = optimum(self.simplex, {state: 1})
        if not most.value:
            self._exclude(most)
        return self.system.witness(most.point)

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


def realise(
    problem: Problem, witnesses: Sequence[Witness], holding: Callable[[int], Witness]
) -> Witness | None:
    """A real measure that can carry these witnesses' limit terms, or None if a carrier is empty.

    It is mixed from those of them that hold the carriers. `holding` looks for any that is lacking.
    """
    jump = problem.nodes.index(problem.threshold) + 1
    infinity = len(problem.nodes) + 1

    def holds(witness: Witness, state: int) -> bool:
        if state in (jump, infinity):
            return bool(witness.above if state == jump else witness.escape)
        node = problem.nodes[state - (state > jump)]
        place = bisect_left(witness.atoms, (node,))
        return place < len(witness.atoms) and witness.atoms[place][0] == node

    parts: list[Witness] = []
    # The tail's carrier may itself bring mass just above K, so that term is tried twice.
    for limit, carrier in (jump, jump + 1), (infinity, infinity - 1), (jump, jump + 1):
        known = [*parts, *witnesses]
        if any(holds(witness, limit) for witness in known):
            found = next((w for w in known if holds(w, carrier)), None) or holding(carrier)
            if not holds(found, carrier):
                return None
            parts += [found] * (found not in parts)
    if len(parts) < 2:
        return absorb(problem, (parts or witnesses)[0])
    return absorb(problem, mix((Fraction(1, len(parts)), part) for part in parts))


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
        if real := realise(problem, [found], search.holding):
            return real
    return (*search.exclusions, found)
