"""The results of questions about any payoffs. Each has passed the checker.

Levels and values are in index points, and values are undiscounted means at expiry.
"""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from tailproof._exact import polygon
from tailproof._exact.numbers import Number, proportion
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import PayoffHedge, scaled
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.payoffs.rows import Row, payoff_of
from tailproof._exact.polygon import Polygon, Range
from tailproof._exact.quotes import Caveat, CrossSection, is_outer
from tailproof.api.portfolio import Portfolio, tradable_hedge
from tailproof.api.region import Region
from tailproof.api.result import Result

Intervals = tuple[tuple[Payoff, Fraction | None, Fraction | None], ...]


@dataclass(frozen=True, kw_only=True)
class Constrained:
    """What these results share: the quotes used, with the other premises, and the proof.

    `exclusions` are free portfolios that never lose. No distribution has mass where one gains, so
    a hedge need not cover those states. There are usually none.
    """

    _constraints: Constraints = field(repr=False)
    exclusions: tuple[Portfolio, ...] = field(repr=False)
    certificate: dict[str, Any] = field(repr=False)

    @property
    def section(self) -> CrossSection:
        return self._constraints.section

    @property
    def caveats(self) -> tuple[Caveat, ...]:
        return self.section.caveats

    @property
    def budget(self) -> Fraction | None:
        return self._constraints.budget

    @property
    def support_cap(self) -> Fraction | None:
        return self._constraints.cap

    @property
    def given(self) -> Intervals:
        return intervals(self._constraints.given)


@dataclass(frozen=True, kw_only=True)
class Ranged(Constrained):
    """An answer that needs some distribution to fit. If none does, `arbitrage` proves it.

    That portfolio holds given rows if they are at fault, and not the quotes alone.
    """

    arbitrage: Portfolio | None = field(default=None, repr=False)
    _empty_region: Region | None = field(default=None, repr=False)

    @property
    def status(self) -> Literal["sharp", "outer", "relaxed", "arbitrage"]:
        """As a Region's."""
        if self.arbitrage is not None:
            return "arbitrage"
        if self.budget is not None:
            return "relaxed"
        return "outer" if is_outer(self.section) else "sharp"


@dataclass(frozen=True, kw_only=True)
class PriceRange(Ranged, Result):
    """The least and the greatest mean of a payoff. Times the discount, they are prices today.

    `upper_hedge` covers the payoff sold. `lower_hedge` covers it bought, so its cost is negative
    where the payoff is worth something. On arbitrage all four are None.
    """

    payoff: Payoff
    lower: Fraction | None = None
    upper: Fraction | None = None
    lower_hedge: Portfolio | None = field(default=None, repr=False)
    upper_hedge: Portfolio | None = field(default=None, repr=False)


@dataclass(frozen=True, kw_only=True)
class Plane(Ranged):
    """A convex polygon, with the portfolio behind each edge in the order of the vertices.

    Vertices go counter-clockwise from the least, and none is collinear. Empty on arbitrage.
    """

    vertices: Polygon = ()
    _sides: tuple[PayoffHedge, ...] = field(default=(), repr=False)
    _payoffs: tuple[Payoff, ...] = field(default=(), repr=False)

    @cached_property
    def hedges(self) -> tuple[Portfolio, ...]:
        """Each covers one unit of the second payoff, long or short, and some of the first."""
        found = []
        for hedge in self._sides:
            assert hedge.target is not None
            (a, b), (first, second) = hedge.target, self._payoffs
            size = 1 / abs(b or a)
            target = a * size * first + b * size * second
            found.append(tradable_hedge(self._constraints, scaled(hedge, size), target))
        return tuple(found)

    def contains(self, first: Number, second: Number) -> bool:
        """Whether the point is in the region, boundary included."""
        point = proportion(first, "first"), proportion(second, "second")
        return polygon.contains(self.vertices, point)


@dataclass(frozen=True, kw_only=True)
class JointRegion(Plane, Result):
    """The pairs of means that two payoffs can have together."""

    payoffs: tuple[Payoff, Payoff]

    @property
    def first_range(self) -> Range | None:
        return polygon.probability_range(self.vertices) if self.vertices else None

    @property
    def second_range(self) -> Range | None:
        return polygon.loss_range(self.vertices) if self.vertices else None


@dataclass(frozen=True, kw_only=True)
class RallyRegion(Plane, Result):
    """The frontier of a rally: the pairs p = Q(X >= K) and G = E(X - K)+, with X = S / F.

    As a Region's losses are, the gains G are fractions of the forward.
    """

    threshold: Fraction

    @property
    def probability_range(self) -> Range | None:
        return polygon.probability_range(self.vertices) if self.vertices else None

    @property
    def gain_range(self) -> Range | None:
        return polygon.loss_range(self.vertices) if self.vertices else None


@dataclass(frozen=True, kw_only=True)
class Consistency(Constrained, Result):
    """Whether one real distribution fits the quotes and meets every row.

    "possible" comes with one, as (level, mass) atoms. "limit" means that real distributions come
    arbitrarily close and none gets there, and "impossible" that none comes near. Both come with a
    `portfolio` that is an arbitrage, after the `exclusions`, if the rows are taken as prices.
    `conflict` has the indices of the rows that these hold: together they get the same verdict, and
    with any one left out they do not. It is empty if nothing fits even without the rows.
    """

    rows: Intervals = field(repr=False)
    verdict: Literal["possible", "limit", "impossible"]
    conflict: tuple[int, ...]
    distribution: tuple[tuple[Fraction, Fraction], ...] | None = field(repr=False)
    portfolio: Portfolio | None = field(repr=False)

    @property
    def conclusive(self) -> bool:
        """False where American quotes merely fail to rule the rows out."""
        return self.verdict != "possible" or not is_outer(self.section)


def intervals(rows: tuple[Row, ...]) -> Intervals:
    return tuple((payoff_of(row), row.low, row.high) for row in rows)
