"""The caveats of a result: its cross section's, and those that depend on the question asked."""

from dataclasses import replace
from fractions import Fraction

from tailproof._exact import polygon
from tailproof._exact.conflicts import conflicts, named
from tailproof._exact.envelope import system_vertices
from tailproof._exact.polygon import Polygon
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import Caveat, CrossSection, reading
from tailproof._verify.certified import prove_region, prove_slack
from tailproof.chains.left_out import Ranges, left_out_caveats, refuse_empty
from tailproof.plain_text import figure


def region_caveats(problem: Problem) -> tuple[Caveat, ...]:
    """Every caveat of the crash frontier of this problem."""
    section = problem.section
    refuse_empty(section)

    def on(quotes: CrossSection) -> Problem:
        return replace(problem, section=quotes, budget=None)

    left_out = left_out_caveats(
        section,
        lambda quotes: _ranges(system_vertices(on(quotes)), section.forward),
        proved_ranges_of=lambda quotes: _ranges(
            prove_region(on(quotes)).solution.vertices, section.forward
        ),
        levels=[problem.threshold * section.forward],
    )
    return tuple(dict.fromkeys([*section.caveats, *left_out, *budget_caveats(problem)]))


def _ranges(vertices: Polygon, forward: Fraction) -> Ranges | None:
    if not vertices:
        return None
    p, loss = polygon.probability_range(vertices), polygon.loss_range(vertices)
    return {
        "p in percent": (p[0] * 100, p[1] * 100),
        "L in points": (loss[0] * forward, loss[1] * forward),
    }


def budget_caveats(problem: Problem) -> list[Caveat]:
    """A budget spent on an arbitrage bends the quotes, and the least one leaves them no room."""
    section = problem.section
    if not problem.budget or reading(section) is None or not (found := conflicts(section)):
        return []
    least = prove_slack(replace(problem, budget=None)).value
    if problem.budget < least:
        return []
    contracts = sorted(contract for conflict in found for contract in conflict.contracts)
    effect = f"Mending them takes {figure(least)} of the budget, and moves prices that may be right"
    if problem.budget == least:
        effect = (
            "The least budget allows only their cheapest repair, so the region has collapsed onto "
            "that: it may be a single point, and need not contain the truth"
        )
    message = (
        f"the quotes hold an arbitrage ({named(contracts, 12)}). {effect}. --drop-conflicts, with "
        "no budget, sets them aside and takes no side between them"
    )
    return [Caveat("repaired", message)]
