"""The paper's two auxiliary programs: the least weighted slack, and the interior margin."""

from fractions import Fraction

from tailproof._exact.evidence import ZERO, Hedge, Progress, Witness, quiet
from tailproof._exact.lp import Optimal
from tailproof._exact.problem import Problem
from tailproof._exact.simplex.banded import Banded
from tailproof._exact.simplex.running import solver_for
from tailproof._exact.simplex.walk import Walk


def least_slack(problem: Problem, *, progress: Progress = quiet) -> tuple[Fraction, Witness, Hedge]:
    """delta*, a witness within that budget, and a hedge that is an arbitrage under any less."""
    walk = Walk(problem, progress)
    return walk.least_slack, *walk.repair()


def interior_margin(
    problem: Problem, *, progress: Progress = quiet
) -> tuple[Fraction, Witness, tuple[Hedge, ...]] | None:
    """eta*, a witness that far inside every quote, and the hedge, if any, that rules out more.

    None when the system is infeasible. A locked quote has no interior, and makes eta* 0.
    """
    system = Banded(problem)
    most = ZERO if any(bid == ask for _, bid, ask in problem.bands) else Fraction(1, 2)
    margin = system.program.add_column(0, most)
    for quote, (_, bid, ask) in enumerate(problem.bands):
        system.bound_quote(quote, {margin: bid - ask}, bid, None)
        system.bound_quote(quote, {margin: ask - bid}, None, ask)
    best = solver_for(system.program, {margin: 1}, progress).maximise({margin: 1})
    if not isinstance(best, Optimal):
        return None
    hedges = (system.hedge(best.duals),) if best.value < most else ()
    return best.value, system.witness(best.point), hedges
