"""With no slack to share, cells meet only in the running sums: sweep up, sweep down, meet at K."""

from dataclasses import replace
from fractions import Fraction

from tailproof._exact.evidence import ZERO, Hedge, Point, Progress, Solution, combine
from tailproof._exact.halfplanes import close_in
from tailproof._exact.polygon import hull
from tailproof._exact.problem import Problem
from tailproof._exact.projection import cddlib
from tailproof._exact.projection.carriers import Exclusion, anchor_or_exclusion
from tailproof._exact.projection.elimination import Contradiction, Inequality, cross
from tailproof._exact.projection.states import Amounts, Layout, lay_out
from tailproof._exact.projection.sweep import Sweep


def solve(problem: Problem, progress: Progress) -> Solution:
    """The system region. Without a budget, limits that nothing can carry are then excluded."""
    layout = lay_out(problem)
    exclusions: tuple[Hedge, ...] = ()
    while True:  # Each exclusion closes K+ or infinity, so there are at most three rounds.
        up, down = Sweep(layout, progress, upward=True), Sweep(layout, progress, upward=False)
        try:
            region, solutions = _project(layout, up, down)
        except Contradiction as found:
            arbitrage = layout.hedge((ZERO, ZERO), found.holdings)
            return Solution((), (_per_option(arbitrage),), exclusions=exclusions)
        if problem.budget is not None:
            return region
        outcome = anchor_or_exclusion(layout, up, down, solutions)
        if not isinstance(outcome, Exclusion):
            return replace(region, anchor=outcome, exclusions=exclusions)
        exclusions += (_per_option(outcome.hedge),)
        layout = replace(layout, closed=outcome.closed)


def _project(layout: Layout, up: Sweep, down: Sweep) -> tuple[Solution, list[Amounts]]:
    """The region over the open states, and a solution for each of its vertices."""
    gap = layout.jump
    rows = up.polygon(gap) + down.polygon(gap)
    corners = cddlib.corners([row[:3] for row in rows])
    if not corners:
        cross(rows, 0, 1)  # Raises the Contradiction that says why.
    level = layout.problem.threshold
    sums = {(z, level * z - m / layout.unit): (z, m) for z, m in corners}
    vertices = hull(sums)
    solutions: list[Amounts] = [
        up.amounts(gap, sums[vertex]) | down.amounts(gap, sums[vertex]) for vertex in vertices
    ]
    edges = [rows[i] for i in cddlib.essential([row[:3] for row in rows])]
    hedges = [layout.hedge(_target(layout, row), row.holdings) for row in edges]
    witnesses = tuple(map(layout.witness, solutions))
    return Solution(vertices, close_in(layout.problem, vertices, hedges), witnesses), solutions


def _target(layout: Layout, row: Inequality) -> Point:
    """The payoff that a row at K bounds. There Z = p, and M = K p - L."""
    return -Fraction(row.z, layout.unit) - row.m * layout.problem.threshold, Fraction(row.m)


def _per_option(hedge: Hedge) -> Hedge:
    """The multiple whose largest position is 1, since elimination leaves the size arbitrary.

    After an exclusion, an arbitrage may need no option at all.
    """
    sizes = [quantity for _, quantity in hedge.positions] or [hedge.cash, hedge.forward]
    return combine([(1 / max(map(abs, sizes)), hedge)])
