"""The paper's two auxiliary programs: the least weighted slack, and the interior margin."""

from fractions import Fraction

from tailproof._exact.evidence import ZERO, Hedge, Progress, Witness, quiet
from tailproof._exact.lp import Optimal
from tailproof._exact.payoffs.constraints import constraints_of
from tailproof._exact.payoffs.evidence import normalised_hedge, normalised_witness
from tailproof._exact.payoffs.payoff import Payoff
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
    system = Banded(constraints_of(problem))
    most = ZERO if any(bid == ask for _, bid, ask in problem.bands) else Fraction(1, 2)
    margin = system.program.add_column(0, most)
    for quote in range(len(problem.bands)):
        node, bid, ask = system.band(quote)
        system.add_quote_row(quote, {node: 1, margin: bid - ask}, bid, None)
        system.add_quote_row(quote, {node: 1, margin: ask - bid}, None, ask)
    simplex = solver_for(system.program, None, progress)
    best = simplex.maximise({margin: 1})
    if not isinstance(best, Optimal):
        return None
    witness = normalised_witness(problem, system.states.witness(system.masses(simplex)))
    hedge = normalised_hedge(problem, system.hedge(best, Payoff()), (ZERO, ZERO))
    return best.value, witness, (hedge,) if best.value < most else ()
