"""A hedge in tradable terms: which contracts, how many, and at bid or ask."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from tailproof._exact.american import listed_positions
from tailproof._exact.evidence import ZERO, Hedge
from tailproof._exact.payoffs.constraints import Constraints, constraints_of
from tailproof._exact.payoffs.evidence import PayoffHedge, hedge_cost, hedge_in_points
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.payoffs.rows import Row, payoff_of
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
class RowLeg:
    """So many units of a row's payoff: bought at its high when positive, else sold at its low.

    `index` is the row's place among the given rows if `given`, and else among those being judged.
    """

    index: int
    given: bool
    payoff: Payoff
    quantity: Fraction
    price: Fraction


@dataclass(frozen=True)
class Portfolio:
    """Options, forwards and cash that pay at least a target at expiry. Amounts are index points.

    For a crash frontier, the target is `digital` times F if the index ends at or below K F, plus
    `put` puts struck at K F. For other questions it is `target`, and `rows` may be held too.
    `cash` is due at expiry, and `forwards` are struck at F, so cost nothing. `cost` is paid
    today, at bid and ask; under a budget it leaves out the charge for the budget.
    """

    legs: tuple[Leg, ...]
    forwards: Fraction
    cash: Fraction
    cost: Fraction
    digital: Fraction
    put: Fraction
    target: Payoff | None = None
    rows: tuple[RowLeg, ...] = ()


def tradable(problem: Problem, hedge: Hedge) -> Portfolio:
    """F times the normalised hedge, in which an amount of option is a number of contracts."""
    held = hedge_in_points(problem, hedge, problem.section.forward)
    portfolio = tradable_hedge(constraints_of(problem), held, None)
    return replace(portfolio, digital=hedge.target[0], put=hedge.target[1])


def tradable_hedge(
    constraints: Constraints, hedge: PayoffHedge, target: Payoff | None, rows: Sequence[Row] = ()
) -> Portfolio:
    """A hedge in index points. `rows` are those that its claim adds to the given ones."""
    section, given = constraints.section, len(constraints.given)
    numbered, held = (*constraints.given, *rows), []
    for number, size, _ in hedge.rows:
        row, place = numbered[number], number if number < given else number - given
        held.append(RowLeg(place, number < given, payoff_of(row), size, row.price(size)))
    positions, deposit = listed_positions(section, hedge.positions)
    return Portfolio(
        legs=tuple(Leg(*position) for position in positions),
        forwards=hedge.forward,
        cash=hedge.cash + hedge.forward * section.forward + deposit,
        cost=hedge_cost(replace(constraints, budget=None), hedge, rows) * section.discount,
        digital=ZERO,
        put=ZERO,
        target=target,
        rows=tuple(held),
    )
