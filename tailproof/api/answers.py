"""The results of `bound`, `scenario` and `feasibility`. Each has passed the checker."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

from tailproof._exact.polygon import Range
from tailproof._exact.quotes import Caveat, Quote, is_outer
from tailproof.api.portfolio import Portfolio
from tailproof.api.region import Region
from tailproof.api.result import Result


@dataclass(frozen=True)
class Bound(Result):
    """The price range of digital * 1{X <= K} + put * (K - X)+, undiscounted, as a fraction of F.

    `upper_hedge` covers a sold package. `lower_hedge` covers a bought one, so its cost is negative
    where the package is worth something. On arbitrage all four are None, and the certificate is
    the region's.
    """

    region: Region
    digital: Fraction
    put: Fraction
    lower: Fraction | None
    upper: Fraction | None
    lower_hedge: Portfolio | None = field(repr=False)
    upper_hedge: Portfolio | None = field(repr=False)
    certificate: dict[str, Any] = field(repr=False)

    @property
    def caveats(self) -> tuple[Caveat, ...]:
        return self.region.caveats


@dataclass(frozen=True)
class Scenario(Result):
    """Whether a real distribution that fits the quotes has this probability and loss.

    "possible" comes with one, as (X, mass) atoms. "impossible" comes with a portfolio that costs
    less than the scenario says it must be worth. "limit" means that real distributions come
    arbitrarily close, and none gets there. `depth_range` is that of the region at this probability.
    """

    region: Region
    probability: Fraction
    loss: Fraction
    verdict: Literal["possible", "limit", "impossible"]
    depth_range: Range | None
    distribution: tuple[tuple[Fraction, Fraction], ...] | None = field(repr=False)
    portfolio: Portfolio | None = field(repr=False)
    certificate: dict[str, Any] = field(repr=False)

    @property
    def caveats(self) -> tuple[Caveat, ...]:
        return self.region.caveats

    @property
    def conclusive(self) -> bool:
        """False where American quotes merely fail to rule the scenario out."""
        return self.verdict == "impossible" or not is_outer(self.region.section)


@dataclass(frozen=True)
class Repair:
    """Move this side of this quote out to this price, in index points."""

    quote: Quote
    side: Literal["bid", "ask"]
    price: Fraction


@dataclass(frozen=True)
class Feasibility(Result):
    """Whether a real measure fits the quotes, and by what room or what shortfall.

    `interior_margin` is the paper's eta*, and None where its finite system is infeasible.
    `least_slack` is its delta*, and `repairs` spend just that. The certificate proves eta* when
    the quotes are feasible, delta* when that is above 0, and otherwise the arbitrage.
    `conclusive` is False where a measure fits only the European bounds of American quotes.
    """

    feasible: bool
    interior_margin: Fraction | None
    least_slack: Fraction
    repairs: tuple[Repair, ...]
    certificate: dict[str, Any] = field(repr=False)
    caveats: tuple[Caveat, ...] = ()
    conclusive: bool = True
