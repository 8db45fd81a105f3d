"""The ranges of quantiles, tail means and the CDF, as claims with their evidence."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, TypeAlias

from tailproof._exact.evidence import Progress, quiet
from tailproof._exact.payoffs.claims import End, arbitrage_claim, range_claim
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import hedge_cost
from tailproof._exact.payoffs.payoff import single
from tailproof._exact.payoffs.rows import Mean, Quantile, TailMean
from tailproof._exact.risk import closed_form
from tailproof._exact.risk.found import Ends, Ranges
from tailproof._exact.risk.values import other_side

if TYPE_CHECKING:
    from tailproof._exact.risk.searches import Searches

Solver: TypeAlias = "closed_form.ClosedForms | Searches"


def solve_ranges(
    constraints: Constraints,
    quantities: Sequence[Quantile | TailMean],
    levels: Sequence[Fraction] = (),
    *,
    simplex: bool = False,
    progress: Progress = quiet,
) -> Ranges:
    """By the closed forms where they hold, unless `simplex`. No level may stand twice."""
    solver = _solver(constraints, levels, simplex, progress)
    if (hedge := solver.arbitrage) is not None:
        claim = arbitrage_claim(hedge, -hedge_cost(constraints, hedge))
        return Ranges((), (), (claim,), solver.exclusions, None, hedge)
    forward = constraints.section.forward
    ranges = tuple(_ends(solver, forward, quantity) for quantity in quantities)
    band = tuple(solver.band(levels))
    asked = [*quantities, *(Mean(single("at_or_below", level)) for level in levels)]
    claims = tuple(range_claim(q, *ends) for q, ends in zip(asked, ranges + band, strict=True))
    return Ranges(ranges, band, claims, solver.exclusions, solver.anchor, None)


def _solver(
    constraints: Constraints, levels: Sequence[Fraction], simplex: bool, progress: Progress
) -> Solver:
    if closed_form.applies(constraints) and not simplex:
        return closed_form.ClosedForms(constraints)
    from tailproof._exact.risk.searches import Searches  # It loads flint.

    return Searches(constraints, levels, progress)


def _ends(solver: Solver, forward: Fraction, quantity: Quantile | TailMean) -> Ends:
    if isinstance(quantity, Quantile):
        return solver.quantile(quantity.share, False), solver.quantile(quantity.share, True)
    if quantity.side == "lower":
        return solver.least_tail_mean(quantity.share), solver.greatest_tail_mean(quantity.share)
    rest = 1 - quantity.share

    def turned(end: End) -> End:
        bound, reached = (
            None if x is None else other_side(forward, rest, x) for x in (end.bound, end.reached)
        )
        return replace(end, bound=bound, reached=reached)

    return turned(solver.greatest_tail_mean(rest)), turned(solver.least_tail_mean(rest))
