"""The result of `tail_risk`. Levels and losses are in index points at expiry, undiscounted."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

from tailproof._exact.polygon import Range
from tailproof._exact.quotes import Quote
from tailproof.api.payoff_answers import Ranged
from tailproof.api.result import Result

Points: TypeAlias = tuple[tuple[Fraction, Fraction], ...]
Side: TypeAlias = Literal["lower", "upper"]
Base: TypeAlias = Literal["forward", "spot"]


@dataclass(frozen=True, kw_only=True)
class TailRisk(Ranged, Result):
    """The ranges of a tail's quantile and mean, over the risk-neutral distributions that fit.

    No value lies outside a `_range`. The matching `_reached` is the part of it that the witnesses
    span: all of it, or all but a sliver at an end that is irrational or not attained. Under a
    budget `quantile_reached` is None if only limits of distributions fit. On arbitrage every range
    is None.

    `quantile_distributions` are the two real distributions that span `quantile_reached`, as
    (level, mass) atoms. `binding` has the quotes that each range's two hedges trade. `band` has
    (level, least, greatest) for the probability of ending at or below each level, if it was asked
    for, and `curve` the user's own (level, probability).
    """

    share: Fraction
    side: Side
    base: Base
    quantile_range: Range | None = None
    tail_mean_range: Range | None = None
    quantile_reached: Range | None = field(default=None, repr=False)
    tail_mean_reached: Range | None = field(default=None, repr=False)
    quantile_distributions: tuple[Points, ...] = field(default=(), repr=False)
    binding: dict[str, tuple[tuple[Quote, ...], ...]] = field(default_factory=dict, repr=False)
    band: tuple[tuple[Fraction, Fraction, Fraction], ...] = field(default=(), repr=False)
    curve: Points = field(default=(), repr=False)

    @property
    def base_level(self) -> Fraction:
        """The forward or the spot, from which losses are measured."""
        spot = self.section.spot
        return spot if self.base == "spot" and spot is not None else self.section.forward

    @property
    def var_range(self) -> Range | None:
        """The loss at the quantile: to a long position in the lower tail, a short in the upper."""
        return self._losses(self.quantile_range)

    @property
    def expected_shortfall_range(self) -> Range | None:
        """The mean loss over the tail, to the same position."""
        return self._losses(self.tail_mean_range)

    @property
    def curve_outside(self) -> Points:
        """The points of `curve` that no distribution which fits can have."""
        allowed = {level: (least, greatest) for level, least, greatest in self.band}
        return tuple(
            (level, value)
            for level, value in self.curve
            if level in allowed and not allowed[level][0] <= value <= allowed[level][1]
        )

    def _losses(self, levels: Range | None) -> Range | None:
        if levels is None:
            return None
        low, high = (level - self.base_level for level in levels)
        return (low, high) if self.side == "upper" else (-high, -low)
