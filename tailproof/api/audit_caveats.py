"""The caveats of an audit: its cross section's, and those that depend on what was claimed."""

from collections.abc import Sequence
from dataclasses import replace

from tailproof._exact.payoffs.constraints import constraints_of
from tailproof._exact.payoffs.rows import Mean
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import Caveat, CrossSection
from tailproof._verify.audit.claims import Estimate
from tailproof._verify.audit.facts import Solver
from tailproof._verify.audit.ranges import is_curved, prove_quantity
from tailproof._verify.audit.verdicts import Judgement
from tailproof.api.physical import physical_constraints
from tailproof.chains.left_out import Ranges, left_out_caveats, refuse_empty
from tailproof.chains.result_caveats import budget_caveats, region_caveats
from tailproof.claims.claim_set import ClaimSet, Stated
from tailproof.render.audit.words.names import quantity_name
from tailproof.render.audit.words.notes import table_caveat

_MOST_COMPARED = 4


def audit_caveats(
    claim_set: ClaimSet, judged: Sequence[tuple[Stated, Judgement]]
) -> tuple[Caveat, ...]:
    problem = claim_set.problem
    assert problem is not None
    section = problem.section
    refuse_empty(section)
    if claim_set.gamma:
        return physical_constraints(problem, claim_set.gamma).section.caveats
    own = [Caveat("fit", table_caveat(x, section.forward)) for x in claim_set.tables if x.mispriced]
    if claim_set.has_region:
        return (*region_caveats(problem), *own)
    possible = (stated.claim for stated, found in judged if found.verdict == "possible")
    estimates = [x for x in possible if isinstance(x, Estimate) and not is_curved(x.quantity)]
    return (*section.caveats, *_left_out(problem, estimates), *budget_caveats(problem), *own)


def _left_out(problem: Problem, estimates: Sequence[Estimate]) -> list[Caveat]:
    """A value is easily possible where few quotes bear on it."""
    quantities = list(dict.fromkeys(estimate.quantity for estimate in estimates))

    def ranges_of(quotes: CrossSection) -> Ranges | None:
        other = replace(problem, section=quotes, budget=None)
        if not Solver().vertices(other):
            return None
        ranges = {}
        for quantity in quantities[:_MOST_COMPARED]:
            ranged = prove_quantity(constraints_of(other), quantity)
            if ranged and ranged.lower.bound is not None and ranged.upper.bound is not None:
                ranges[f"the {quantity_name(quantity)}"] = ranged.lower.bound, ranged.upper.bound
        return ranges if len(ranges) == len(quantities[:_MOST_COMPARED]) else None

    payoffs = (quantity.payoff for quantity in quantities if isinstance(quantity, Mean))
    levels = [payoff.levels[0] for payoff in payoffs if len(payoff.levels) == 1]
    return left_out_caveats(problem.section, ranges_of, levels=levels) if quantities else []
