"""Quantities of a distribution, and rows, which confine a quantity to an interval."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

from tailproof._exact.errors import InternalError
from tailproof._exact.payoffs.payoff import Payoff


@dataclass(frozen=True)
class Mean:
    payoff: Payoff


@dataclass(frozen=True)
class Ratio:
    """The mean of `payoff` over the mean of `per`."""

    payoff: Payoff
    per: Payoff


@dataclass(frozen=True)
class Quantile:
    share: Fraction


@dataclass(frozen=True)
class TailMean:
    """The mean of S over its lowest or its highest share."""

    share: Fraction
    side: Literal["lower", "upper"] = "lower"


Quantity: TypeAlias = Mean | Ratio | Quantile | TailMean


@dataclass(frozen=True)
class Row:
    """low <= quantity <= high, where None is no bound.

    A `centred` row is written as a value and a tolerance, which is how it was reported.
    """

    quantity: Quantity
    low: Fraction | None
    high: Fraction | None
    centred: bool = False

    def price(self, quantity: Fraction) -> Fraction:
        """A mean is bought at its high, and sold at its low."""
        end = self.high if quantity > 0 else self.low
        if end is None:
            raise InternalError("a hedge trades a row on a side where it has no end")
        return end


def row_around(quantity: Quantity, value: Fraction, tolerance: Fraction) -> Row:
    return Row(quantity, value - tolerance, value + tolerance, centred=True)


def payoff_of(row: Row) -> Payoff:
    """The payoff whose mean the row confines."""
    if not isinstance(row.quantity, Mean):
        raise InternalError("a row that must be about a mean is not")
    return row.quantity.payoff
