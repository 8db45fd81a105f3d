"""Payoffs, quantities and rows. A payoff is a list of legs (kind, level, amount, power)."""

from dataclasses import dataclass
from fractions import Fraction
from math import inf, perm

from .shape import integer, keyed, kind_of, listed, need, number, word

# The signs of S - level at which each kind of leg pays.
PAYS_AT = {
    "put": [-1],
    "below": [-1],
    "at_or_below": [-1, 0],
    "call": [1],
    "above": [1],
    "at_or_above": [0, 1],
}
CASH, UNDERLYING = [("at_or_above", 0, 1, 0)], [("call", 0, 1, 0)]


def leg(kind, level):
    return [(kind, level, 1, 0)]


def times(factor, payoff):
    return [(kind, level, factor * amount, power) for kind, level, amount, power in payoff]


def degree(kind, _level, _amount, power):
    return power + (kind in ("put", "call"))


def polynomial(payoff, x, side):
    """The coefficients that hold at x, or just below or above it when `side` is -1 or 1."""
    coefficients = [Fraction(0)] * 4
    for kind, level, amount, power in payoff:
        if ((x > level) - (x < level) or side) not in PAYS_AT[kind]:
            continue
        factor = {"put": [level, -1], "call": [-level, 1]}.get(kind, [1])
        for extra, coefficient in enumerate(factor):
            coefficients[power + extra] += amount * coefficient
    return coefficients


def derivative(coefficients, order, x):
    terms = list(enumerate(coefficients))[order:]
    return sum(c * perm(n, order) * x ** (n - order) for n, c in terms)


def pays(payoff, x, side=0):
    return derivative(polynomial(payoff, x, side), 0, x)


def tail(payoff):
    return polynomial(payoff, inf, 0)


def read_payoff(value):
    payoff = []
    for written in listed(value):
        kind, level, amount, power = [*listed(written, 3, 4), 0][:4]
        read = word(kind, " ".join(PAYS_AT)), number(level), number(amount), integer(power)
        need(read[1] >= 0 and power >= 0 and degree(*read) <= 3, "payoff.leg")
        payoff.append(read)
    return payoff


@dataclass(frozen=True)
class Quantity:
    kind: str
    payoff: list | None = None
    per: list | None = None
    share: Fraction | None = None
    side: str | None = None


def read_quantity(value):
    kind = kind_of(value, "mean ratio quantile tail_mean")
    if kind == "mean":
        return Quantity(kind, read_payoff(keyed(value, "kind payoff")["payoff"]))
    if kind == "ratio":
        keyed(value, "kind payoff per")
        return Quantity(kind, read_payoff(value["payoff"]), read_payoff(value["per"]))
    keyed(value, "kind share" if kind == "quantile" else "kind share side")
    share = number(value["share"])
    need(0 < share < 1, "quantity.share")
    side = None if kind == "quantile" else word(value["side"], "lower upper")
    return Quantity(kind, share=share, side=side)


@dataclass(frozen=True)
class Row:
    quantity: Quantity
    low: Fraction | None
    high: Fraction | None


def read_row(value):
    if type(value) is dict and "value" in value:
        keyed(value, "quantity value tolerance")
        middle, tolerance = number(value["value"]), number(value["tolerance"])
        low, high = middle - tolerance, middle + tolerance
    else:
        keyed(value, "quantity low high")
        low, high = (None if value[end] is None else number(value[end]) for end in ("low", "high"))
    need(low is None or high is None or low <= high, "row.order")
    return Row(read_quantity(value["quantity"]), low, high)
