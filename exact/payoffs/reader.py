"""Read back what the writer wrote. The data must be of a shape that the checker has read."""

from fractions import Fraction
from typing import Any

from tailproof._exact.certificate import Json
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.payoff import Payoff, PayoffLeg
from tailproof._exact.payoffs.rows import (
    Mean,
    Quantile,
    Quantity,
    Ratio,
    Row,
    TailMean,
    row_around,
)
from tailproof._exact.problem import read_budget, read_cap
from tailproof._exact.quotes import CrossSection


def read_constraints(problem: Json) -> Constraints:
    section = CrossSection(
        problem["quotes"],
        problem["forward"],
        problem["discount"],
        weights=problem.get("weights"),
        labels=problem.get("labels"),
    )
    budget, cap = read_budget(problem.get("budget")), read_cap(problem.get("support_cap"))
    return Constraints(section, budget, cap, tuple(map(read_row, problem.get("given", ()))))


def read_payoff(legs: list[list[Any]]) -> Payoff:
    return Payoff(
        PayoffLeg(kind, Fraction(level), Fraction(amount), *power)
        for kind, level, amount, *power in legs
    )


def read_quantity(data: Json) -> Quantity:
    match data["kind"]:
        case "mean":
            return Mean(read_payoff(data["payoff"]))
        case "ratio":
            return Ratio(read_payoff(data["payoff"]), read_payoff(data["per"]))
        case "quantile":
            return Quantile(Fraction(data["share"]))
    return TailMean(Fraction(data["share"]), data["side"])


def read_row(data: Json) -> Row:
    quantity = read_quantity(data["quantity"])
    if "value" in data:
        return row_around(quantity, Fraction(data["value"]), Fraction(data["tolerance"]))
    low, high = (None if data[key] is None else Fraction(data[key]) for key in ("low", "high"))
    return Row(quantity, low, high)
