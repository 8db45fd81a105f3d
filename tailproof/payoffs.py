"""Payoffs at expiry, in index points. Combine them with +, - and *. A number in a sum is cash.

>>> g = put(4400) - 50 * below(4000)
>>> g(3900), g(4000)
(Fraction(450, 1), Fraction(400, 1))
>>> forward() ** 2 * at_or_below(4000)
<Payoff S^2 at_or_below(4000)>

A product may have degree 3 at most, where S, a put and a call each count as 1.
"""

from tailproof._exact.numbers import Number
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.payoffs.tabulated import table

__all__ = [
    "Payoff",
    "above",
    "at_or_above",
    "at_or_below",
    "below",
    "call",
    "cash",
    "forward",
    "put",
    "table",
]


def put(strike: Number) -> Payoff:
    """Pays strike - S, if that is positive."""
    return Payoff([("put", strike, 1)])


def call(strike: Number) -> Payoff:
    """Pays S - strike, if that is positive."""
    return Payoff([("call", strike, 1)])


def below(level: Number) -> Payoff:
    """Pays 1 if S < level."""
    return Payoff([("below", level, 1)])


def at_or_below(level: Number) -> Payoff:
    """Pays 1 if S <= level."""
    return Payoff([("at_or_below", level, 1)])


def at_or_above(level: Number) -> Payoff:
    """Pays 1 if S >= level."""
    return Payoff([("at_or_above", level, 1)])


def above(level: Number) -> Payoff:
    """Pays 1 if S > level."""
    return Payoff([("above", level, 1)])


def cash(amount: Number = 1) -> Payoff:
    """Pays this amount in every state."""
    return Payoff([("at_or_above", 0, amount)])


def forward(strike: Number = 0) -> Payoff:
    """Pays S - strike. With no strike it is S itself, so `forward() ** 2` is the square of S."""
    return call(0) - cash(strike)
