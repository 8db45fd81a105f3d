"""Ranges of quantiles, tail means and the CDF, in one certificate that has passed the checker."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from tailproof._exact.certificate import Json
from tailproof._exact.evidence import Progress, quiet
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.rows import Quantile, TailMean
from tailproof._exact.payoffs.writer import write_certificate
from tailproof._exact.risk.found import Ranges
from tailproof._exact.risk.ranges import solve_ranges
from tailproof._verify.certified import accepted


@dataclass(frozen=True)
class ProvedRanges(Ranges):
    """The certificate's claim is a list of the ranges, or else the arbitrage alone."""

    certificate: Json


def prove_ranges(
    constraints: Constraints,
    quantities: Sequence[Quantile | TailMean],
    levels: Sequence[Fraction] = (),
    *,
    simplex: bool = False,
    progress: Progress = quiet,
) -> ProvedRanges:
    """The range of each quantity, and then that of Q(S <= level) at each of these levels."""
    found = solve_ranges(constraints, quantities, levels, simplex=simplex, progress=progress)
    progress("checking the certificate")
    claims = found.claims if found.arbitrage is None else found.claims[0]
    document = write_certificate(
        constraints, claims, exclusions=found.exclusions, anchor=found.anchor
    )
    return ProvedRanges(**vars(found), certificate=accepted(document))
