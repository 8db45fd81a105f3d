"""Results whose figures may be irrational, and so are proved from both sides."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from tailproof._exact.evidence import Point
from tailproof._exact.payoffs.constraints import problem_at
from tailproof._exact.payoffs.evidence import Atoms, PayoffHedge
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.polygon import Polygon, Range, support
from tailproof._exact.polynomial.physical import physical_payoffs
from tailproof._verify.certified import prove_region
from tailproof.api.payoff_answers import PriceRange, Ranged
from tailproof.api.portfolio import Portfolio, tradable_hedge
from tailproof.api.region import Region
from tailproof.api.result import Result


@dataclass(frozen=True, kw_only=True)
class PolynomialRange(PriceRange):
    """The range of a curved payoff's mean. No distribution gives less than `lower` or more than
    `upper`, and distributions come arbitrarily close to both values in `reached`.

    `gap` is the larger of the two differences, as a share of the range's size. An infinite end is
    `math.inf` or its negative, and has no hedge.
    """

    lower: Any = None
    upper: Any = None
    reached: tuple[Any, Any] | None = field(default=None, repr=False)
    gap: Fraction | None = field(default=None, repr=False)


@dataclass(frozen=True, kw_only=True)
class PhysicalRegion(Ranged, Result):
    """The pairs of physical crash probability q and expected loss l, under a declared utility.

    The region contains the polygon `inner` and lies in the polygon `outer`. `distributions` has a
    risk-neutral one, as (level, mass) atoms, to each inner vertex; under a budget it may be None,
    for a limit of them. `hedges` has a portfolio to each outer edge.

    Each `*_range` is proved to hold every value, and distributions come arbitrarily close to both
    ends of each `*_reached`. Loss and depth are fractions of the forward. `gap` and `area_gap` are
    those achieved. On arbitrage the polygons are empty and the rest is None.
    """

    threshold: Fraction
    gamma: int
    inner: Polygon = field(default=(), repr=False)
    outer: Polygon = field(default=(), repr=False)
    probability_range: Range | None = None
    loss_range: Range | None = None
    depth_range: Range | None = None
    probability_reached: Range | None = field(default=None, repr=False)
    loss_reached: Range | None = field(default=None, repr=False)
    depth_reached: Range | None = field(default=None, repr=False)
    gap: Fraction | None = field(default=None, repr=False)
    area_gap: Fraction | None = field(default=None, repr=False)
    distributions: tuple[Atoms | None, ...] = field(default=(), repr=False)
    _sides: tuple[PayoffHedge, ...] = field(default=(), repr=False)

    @cached_property
    def hedges(self) -> tuple[Portfolio, ...]:
        """For the edge a q + b l <= c, a free cover of S**gamma (a digital + b put / F - c)."""
        event, shortfall, weight = physical_payoffs(self.section, self.threshold, self.gamma)

        def target(side: Point) -> Payoff:
            return side[0] * event + side[1] * shortfall - support(self.outer, side) * weight

        aimed = ((hedge, target(hedge.target)) for hedge in self._sides if hedge.target)
        return tuple(tradable_hedge(self._constraints, *pair) for pair in aimed)

    @cached_property
    def risk_neutral(self) -> Region:
        """The crash frontier of the same quotes, budget and cap, with its own certificate."""
        return Region(prove_region(problem_at(self._constraints, self.threshold)))
