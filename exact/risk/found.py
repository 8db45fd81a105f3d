"""What an engine finds about quantiles, tail means and the CDF."""

from dataclasses import dataclass
from typing import TypeAlias

from tailproof._exact.payoffs.claims import Claim, End
from tailproof._exact.payoffs.evidence import PayoffHedge, PayoffWitness
from tailproof._exact.polygon import Range

Ends: TypeAlias = tuple[End, End]


@dataclass(frozen=True)
class Ranges:
    """The lower and upper end for each quantity, and for Q(S <= level) at each level of the band.

    The claims are in that order. If nothing fits there are no ends, and the claim is the arbitrage.
    """

    ranges: tuple[Ends, ...]
    band: tuple[Ends, ...]
    claims: tuple[Claim, ...]
    exclusions: tuple[PayoffHedge, ...]
    anchor: PayoffWitness | None
    arbitrage: PayoffHedge | None


def bounds_of(ends: Ends) -> Range:
    lower, upper = ends
    assert lower.bound is not None and upper.bound is not None
    return lower.bound, upper.bound
