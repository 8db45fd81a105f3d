"""A hedge in tradable terms: which contracts, how many, and at bid or ask."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from tailproof._exact.evidence import Hedge, cost
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import Quote


@dataclass(frozen=True)
class Leg:
    """So many contracts of one quote: bought at its ask when positive, else sold at its bid."""

    quote: Quote
    quantity: Fraction

    @property
    def side(self) -> Literal["bid", "ask"]:
        return "ask" if self.quantity > 0 else "bid"

    @property
    def price(self) -> Fraction:
        return self.quote.ask if self.quantity > 0 else self.quote.bid


@dataclass(frozen=True)
class Portfolio:
    """Options, forwards and cash that pay at least a target at expiry. Amounts are index points.

    The target is `digital` times F if the index ends at or below K F, plus `put` puts struck at
    K F. `cash` is due at expiry, and `forwards` are struck at F, so cost nothing. `cost` is paid
    today, at bid and ask; under a budget it leaves out the charge for the budget.
    """

    legs: tuple[Leg, ...]
    forwards: Fraction
    cash: Fraction
    cost: Fraction
    digital: Fraction
    put: Fraction


def tradable(problem: Problem, hedge: Hedge) -> Portfolio:
    """F times the normalised hedge, in which an amount of option is a number of contracts."""
    section = problem.section
    return Portfolio(
        legs=tuple(Leg(section.quotes[index], size) for index, size in hedge.positions),
        forwards=hedge.forward,
        cash=(hedge.cash + hedge.forward) * section.forward,
        cost=cost(replace(problem, budget=None), hedge) * section.forward * section.discount,
        digital=hedge.target[0],
        put=hedge.target[1],
    )
