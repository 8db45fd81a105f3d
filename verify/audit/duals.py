"""The paper's dual vector, read as a hedge and the bound that it is meant to prove."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from tailproof._exact.evidence import ZERO, Point, hedge_in_puts
from tailproof._exact.problem import Problem
from tailproof._verify.audit.claims import Cover, Figure


class Dual(NamedTuple):
    """nu, for mass and for mean; and lambda, for ask rows and bid rows by quote, and the budget.

    The multipliers of the cell and atom rows are left out. They only witness that the hedge is
    valid, which the audit decides for itself.
    """

    mass: Fraction
    mean: Fraction
    asks: Mapping[int, Fraction]
    bids: Mapping[int, Fraction]
    budget: Fraction = ZERO


def cover(problem: Problem, target: Point, dual: Dual) -> Cover:
    """The paper's quote rows bound the call at each strike, even where the quote is a put."""
    cash, forward = dual.mass, dual.mean
    value = cash + forward + dual.budget * (problem.budget or ZERO)
    held = {}
    for index in {*dual.asks, *dual.bids}:
        strike, bid, ask = problem.bands[index]
        bought, sold = dual.asks.get(index, ZERO), dual.bids.get(index, ZERO)
        size = held[index] = bought - sold
        value += bought * ask - sold * bid + size * (1 - strike)
        cash, forward = cash - size * strike, forward + size  # (X - k)+ = (k - X)+ + X - k
    return Cover(hedge_in_puts(problem, target, held, cash, forward), Figure(value))
