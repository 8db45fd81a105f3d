"""The region of any problem, by the simplex method."""

from dataclasses import replace

from tailproof._exact.evidence import ZERO, Hedge, Progress, Solution, quiet
from tailproof._exact.payoffs.constraints import constraints_of, crash_payoffs
from tailproof._exact.payoffs.evidence import PayoffHedge, normalised_hedge, normalised_witness
from tailproof._exact.problem import Problem
from tailproof._exact.simplex.joint import joint_polygon
from tailproof._exact.simplex.limits import realise
from tailproof._exact.simplex.payoff_solver import NothingFits, PayoffSolver
from tailproof._exact.simplex.walk import Walk


def solve(problem: Problem, *, progress: Progress = quiet) -> Solution:
    """The true region without a budget, and the system's with one; or an arbitrage."""
    walk = Walk(problem, progress)
    system = walk.region()
    if problem.budget is not None or not system.vertices:
        return system
    if anchor := realise(problem, system.witnesses, walk.holding):
        return replace(system, anchor=anchor)
    return solve_by_hull(problem, progress=progress)


def solve_by_hull(problem: Problem, *, progress: Progress = quiet) -> Solution:
    """The same by the general solver, which is slower than the walk but can exclude states."""
    payoffs = crash_payoffs(problem)
    solver = PayoffSolver(constraints_of(problem), payoffs, progress=progress)

    def normalised(*hedges: PayoffHedge) -> tuple[Hedge, ...]:
        return tuple(normalised_hedge(problem, x, x.target or (ZERO, ZERO)) for x in hedges)

    try:
        vertices, hedges, witnesses = joint_polygon(solver, *payoffs, progress=progress)
    except NothingFits as proof:
        return Solution((), normalised(proof.hedge), exclusions=normalised(*solver.exclusions))
    anchor = normalised_witness(problem, solver.anchor or witnesses[0])
    return Solution(
        vertices,
        normalised(*hedges),
        tuple(normalised_witness(problem, witness) for witness in witnesses),
        anchor if problem.budget is None else None,
        normalised(*solver.exclusions),
    )
