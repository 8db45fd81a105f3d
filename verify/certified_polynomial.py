"""Enclosures of curved means and ratios, each with a certificate that has passed the checker."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from tailproof._exact.certificate import Json
from tailproof._exact.evidence import Progress, quiet
from tailproof._exact.payoffs.claims import Claim, range_claim
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import PayoffHedge, PayoffWitness
from tailproof._exact.payoffs.rows import Mean, Ratio
from tailproof._exact.payoffs.writer import write_certificate
from tailproof._exact.polynomial.enclosure import Encloser
from tailproof._exact.polynomial.gaps import AREA_GAP, GAP
from tailproof._exact.polynomial.physical import (
    PhysicalFrontier,
    enclose_frontier,
    frontier_claims,
    physical_payoffs,
)
from tailproof._exact.polynomial.ranges import mean_range, ratio_range
from tailproof._exact.simplex.payoff_solver import NothingFits
from tailproof._verify.certified import accepted
from tailproof._verify.certified_payoffs import ProvedRange, prove_nothing_fits


class ProvedPhysical(NamedTuple):
    """The frontier with its claims, or else the arbitrage."""

    frontier: PhysicalFrontier | None
    claims: Sequence[Claim]
    exclusions: tuple[PayoffHedge, ...]
    anchor: PayoffWitness | None
    arbitrage: PayoffHedge | None
    certificate: Json


def prove_physical(
    constraints: Constraints,
    threshold: Fraction,
    gamma: int,
    *,
    gap: Fraction = GAP,
    area_gap: Fraction = AREA_GAP,
    floats: bool = True,
    progress: Progress = quiet,
) -> ProvedPhysical:
    """The region of physical probability and loss, and the ranges of those and of the depth.

    Without `floats`, nothing is proposed to the exact search, which makes it a second method.
    """
    payoffs = physical_payoffs(constraints.section, threshold, gamma)
    encloser = Encloser(constraints, payoffs, progress=progress, floats=floats)
    anchors = encloser.anchors
    try:
        frontier = enclose_frontier(encloser, payoffs, gap, area_gap)
    except NothingFits as proof:
        document = prove_nothing_fits(constraints, anchors.solver, proof)
        return ProvedPhysical(None, (), anchors.exclusions, None, proof.hedge, document)
    claims = frontier_claims(frontier, payoffs)
    document = _certified(encloser, claims)
    return ProvedPhysical(frontier, claims, anchors.exclusions, anchors.anchor, None, document)


def prove_enclosure(
    constraints: Constraints,
    quantity: Mean | Ratio,
    *,
    gap: Fraction = GAP,
    floats: bool = True,
    progress: Progress = quiet,
) -> ProvedRange:
    """Both ends of a mean of degree up to 3, or of a ratio whose `per` has a positive mean."""
    payoffs = [quantity.payoff, *([quantity.per] if isinstance(quantity, Ratio) else [])]
    encloser = Encloser(constraints, payoffs, progress=progress, floats=floats)
    anchors = encloser.anchors
    try:
        if isinstance(quantity, Ratio):
            ends = ratio_range(encloser, quantity.payoff, quantity.per, gap)
        else:
            ends = mean_range(encloser, quantity.payoff, gap)
    except NothingFits as proof:
        document = prove_nothing_fits(constraints, anchors.solver, proof)
        return ProvedRange(None, None, anchors.exclusions, proof.hedge, document)
    document = _certified(encloser, range_claim(quantity, *ends))
    return ProvedRange(*ends, anchors.exclusions, None, document)


def _certified(encloser: Encloser, claims: Claim | Sequence[Claim]) -> Json:
    encloser.progress("checking the certificate")
    exclusions, anchor = encloser.anchors.exclusions, encloser.anchors.anchor
    return accepted(
        write_certificate(encloser.constraints, claims, exclusions=exclusions, anchor=anchor)
    )
