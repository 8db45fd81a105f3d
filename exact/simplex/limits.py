"""From the crash frontier's witnesses to real measures: an anchor, and a measure at one point.

Mass just above K becomes real only beside mass in the next state, and escaping mean only beside
mass in the state before.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from fractions import Fraction

from tailproof._exact.evidence import ZERO, Hedge, Point, Progress, Witness, absorb, mix, quiet
from tailproof._exact.payoffs.constraints import constraints_of, crash_payoffs
from tailproof._exact.payoffs.evidence import (
    PayoffHedge,
    PayoffWitness,
    normalised_hedge,
    normalised_witness,
)
from tailproof._exact.payoffs.rows import Mean, Row
from tailproof._exact.problem import Problem
from tailproof._exact.simplex.payoff_solver import real_measure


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
    rows = [Row(Mean(g), x, x) for g, x in zip(crash_payoffs(problem), point, strict=True)]
    found = real_measure(constraints_of(problem), rows, progress=progress)
    if isinstance(found, PayoffWitness):
        return normalised_witness(problem, found)
    return tuple(normalised_hedge(problem, hedge, _sold(hedge)) for hedge in found)


def _sold(hedge: PayoffHedge) -> Point:
    """To have sold the two rows is to owe their payoffs, which is to have them as the target."""
    held = {row: quantity for row, quantity, _ in hedge.rows}
    return -held.get(0, ZERO), -held.get(1, ZERO)
