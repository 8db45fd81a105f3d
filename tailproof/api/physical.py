"""`physical_frontier`: crash probability and loss as an investor with power utility sees them."""

from dataclasses import replace
from fractions import Fraction

from tailproof._exact.envelope import system_vertices
from tailproof._exact.evidence import Progress, quiet
from tailproof._exact.numbers import Number
from tailproof._exact.payoffs.constraints import Constraints, constraints_of
from tailproof._exact.polygon import Range
from tailproof._exact.polynomial import outline
from tailproof._exact.polynomial.gaps import AREA_GAP, GAP, ROUGH_GAP, read_area_gap, read_gap
from tailproof._exact.polynomial.physical import CAP, read_gamma
from tailproof._exact.polynomial.ranges import Ends, gap_of
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import CrossSection, amended
from tailproof._exact.threshold import threshold_or_level
from tailproof._verify.certified_polynomial import prove_physical
from tailproof._verify.posing import posed
from tailproof.api.enclosed_answers import PhysicalRegion
from tailproof.api.payoff_questions import heeded, nothing_fits, premises_of
from tailproof.chains.left_out import Ranges, left_out_caveats, refuse_empty
from tailproof.chains.python_words import python_errors
from tailproof.chains.result_caveats import budget_caveats

_ROUGH = ROUGH_GAP, Fraction(9, 10)
"""A caveat has no use for the polygons."""


@python_errors()
def physical_frontier(
    section: CrossSection,
    threshold: Number | None = None,
    *,
    level: Number | None = None,
    gamma: Number = 1,
    support_cap: Number | None = CAP,
    budget: Number | None = None,
    gap: Number = GAP,
    area_gap: Number = AREA_GAP,
    strict: bool = False,
    progress: Progress = quiet,
) -> PhysicalRegion:
    """The region of physical crash probability and loss, from every quote in the section.

    It rests on a declared utility: states are weighted by S**gamma, for a risk aversion gamma of 1
    or 2. The index is assumed to end at most at `support_cap` forwards. Each range is enclosed to
    `gap` of its width, and the region to `area_gap` of its area. The rest is as for `frontier`.

    >>> section = CrossSection([("put", 100, 5, 5)], forward=100)
    >>> physical_frontier(section, "0.9", gamma=1).probability_range
    (Fraction(0, 1), Fraction(9, 20))
    """
    aversion, gaps = read_gamma(gamma), (read_gap(gap), read_area_gap(area_gap))
    problem = posed(section, threshold_or_level(threshold, level), budget, support_cap, progress)
    constraints = heeded(physical_constraints(problem, aversion), strict)
    return physical_of(constraints, problem.threshold, aversion, *gaps, progress=progress)


def physical_constraints(problem: Problem, gamma: int) -> Constraints:
    """The problem's constraints, with every caveat of its physical frontier."""
    section = problem.section
    refuse_empty(section)

    def ranges_of(quotes: CrossSection) -> Ranges | None:
        other = replace(problem, section=quotes, budget=None)
        if not system_vertices(other):
            return None
        rough = physical_of(constraints_of(other), problem.threshold, gamma, *_ROUGH)
        if not (q := rough.probability_range) or not (loss := rough.loss_range):
            return None
        return {
            "the probability in percent": (q[0] * 100, q[1] * 100),
            "the loss in points": (loss[0] * section.forward, loss[1] * section.forward),
        }

    left_out = left_out_caveats(section, ranges_of, levels=[problem.threshold * section.forward])
    caveats = tuple(dict.fromkeys([*section.caveats, *left_out, *budget_caveats(problem)]))
    return replace(constraints_of(problem), section=amended(section, caveats=caveats))


def physical_of(
    constraints: Constraints,
    threshold: Fraction,
    gamma: int,
    gap: Fraction = GAP,
    area_gap: Fraction = AREA_GAP,
    *,
    progress: Progress = quiet,
) -> PhysicalRegion:
    """`physical_frontier` on arguments that have been read."""
    proved = prove_physical(
        constraints, threshold, gamma, gap=gap, area_gap=area_gap, progress=progress
    )
    premises = premises_of(constraints, proved.exclusions, proved.certificate)
    if (frontier := proved.frontier) is None:
        assert proved.arbitrage is not None
        empty = nothing_fits(constraints, premises, proved.arbitrage)
        return PhysicalRegion(threshold=threshold, gamma=gamma, **empty)
    inner, witnesses, outer, hedges = frontier.outline
    ranges = frontier.probability, frontier.loss, frontier.depth
    return PhysicalRegion(
        threshold=threshold,
        gamma=gamma,
        inner=inner,
        outer=outer,
        probability_range=_pair(frontier.probability, "bound"),
        loss_range=_pair(frontier.loss, "bound"),
        depth_range=_pair(frontier.depth, "bound"),
        probability_reached=_pair(frontier.probability, "reached"),
        loss_reached=_pair(frontier.loss, "reached"),
        depth_reached=_pair(frontier.depth, "reached"),
        gap=max(gap_of(ends) for ends in ranges if ends),
        area_gap=outline.area_gap(inner, outer),
        distributions=tuple(witness.atoms if witness.real else None for witness in witnesses),
        _sides=hedges,
        **premises,
    )


def _pair(ends: Ends | None, side: str) -> Range | None:
    return ends and (getattr(ends[0], side), getattr(ends[1], side))
