"""The region of any problem, by the simplex method."""

from dataclasses import replace

from tailproof._exact.evidence import Point, Progress, Solution, Witness, quiet
from tailproof._exact.problem import Problem
from tailproof._exact.simplex.banded import banded_system
from tailproof._exact.simplex.hull import Support, adaptive_hull, left_of
from tailproof._exact.simplex.limits import Search, realise
from tailproof._exact.simplex.running import optimum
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
    system = banded_system(problem)
    search, columns = Search(system, progress), (system.probability, system.loss)

    def support(direction: Point) -> Support:
        forms = (dict(zip(columns, u, strict=True)) for u in (direction, left_of(direction)))
        best = optimum(search.simplex, *forms)
        vertex = best.point[system.probability], best.point[system.loss]
        return Support(vertex, system.witness(best.point), system.hedge(best.duals))

    while isinstance(found := search.start(), Witness):
        solution = adaptive_hull(support, progress=progress)
        if problem.budget is not None:
            return solution
        if anchor := realise(problem, solution.witnesses, search.holding):
            return replace(solution, anchor=anchor, exclusions=tuple(search.exclusions))
    return Solution((), (found,), exclusions=tuple(search.exclusions))
