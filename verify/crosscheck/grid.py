"""The paper's price-grid benchmark, with the checked region in place of its continuous solve."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache
from statistics import median

from tailproof._exact.evidence import ZERO, Progress, quiet
from tailproof._exact.numbers import rational
from tailproof._exact.polygon import Polygon, support
from tailproof._exact.problem import Problem
from tailproof._verify.certified import prove_region, prove_slack
from tailproof._verify.crosscheck.findings import exactly
from tailproof._verify.replica.grid import DIRECTIONS, Grid, GridPrograms
from tailproof._verify.replica.solver import Solver, SolverFailure

BUDGET_FLOOR = Fraction(1, 10**10)


@dataclass(frozen=True)
class GridResult:
    """h_grid(u) - h_cont(u) in each of the 64 directions, or else why the grid has no answer."""

    grid: Grid
    budget: Fraction | None = None
    differences: tuple[Fraction, ...] = ()
    failure: str | None = None
    extra_budget: Fraction = ZERO  # Beyond the least slack of the quotes themselves.
    seconds: float = field(default=0.0, compare=False)  # Processor time of the float solves.

    @property
    def median_error(self) -> Fraction:
        return median(map(abs, self.differences))

    @property
    def max_error(self) -> Fraction:
        return max(map(abs, self.differences))

    @property
    def overshoot(self) -> Fraction:
        """A law on the grid is a law, so a support beyond the exact one is the solver's error."""
        return max(ZERO, *self.differences)

    def agrees(self, tolerance: Fraction, grid_tolerance: Fraction | None = None) -> bool:
        """Falling short is what a grid does, so it is a fault only past a `grid_tolerance`."""
        if self.failure or self.overshoot > tolerance:
            return False
        return grid_tolerance is None or self.max_error <= grid_tolerance


def judge_grids(
    problem: Problem,
    grids: Sequence[Grid],
    *,
    engine: str = "auto",
    time_limit: float | None = None,
    progress: Progress = quiet,
) -> list[GridResult]:
    """Each grid brings its own cap and budget, so the problem's are not used.

    Raises TimeoutError if a float solve is unfinished after `time_limit` seconds.
    """
    solver = Solver(time_limit)
    least = prove_slack(replace(problem, cap=None), progress=progress).value

    @cache  # Fine grids need no slack of their own, so they share a budget.
    def region(budget: Fraction, cap: Fraction) -> Polygon:
        matched = replace(problem, budget=budget, cap=cap)
        return prove_region(matched, engine=engine, progress=progress).solution.vertices

    return [
        _judge_grid(grid, GridPrograms(problem, grid, solver), least, region, progress)
        for grid in grids
    ]


def _judge_grid(
    grid: Grid,
    programs: GridPrograms,
    least: Fraction,
    region: Callable[[Fraction, Fraction], Polygon],
    progress: Progress,
) -> GridResult:
    budget, values, start = None, [], time.process_time()
    try:
        budget = max(rational(programs.least_slack(), "the grid's slack"), least) + BUDGET_FLOOR
        for direction in DIRECTIONS:
            progress(f"floating point: {grid.size} nodes, cap {grid.cap}, K {grid.placement}")
            values.append(Fraction(programs.support(direction, float(budget))))
    except SolverFailure as failure:
        return GridResult(grid, budget, failure=str(failure))
    seconds = time.process_time() - start
    vertices = region(budget, grid.cap)
    if not vertices:
        return GridResult(grid, budget, failure="HiGHS found a law, but none fits in this budget")
    truths = (support(vertices, exactly(direction)) for direction in DIRECTIONS)
    differences = tuple(h - t for h, t in zip(values, truths, strict=True))
    return GridResult(grid, budget, differences, extra_budget=budget - least, seconds=seconds)
