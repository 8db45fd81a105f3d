"""The paper's synthetic laws, and the quotes that they give."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TypeAlias

from tailproof._exact.evidence import ONE, ZERO
from tailproof._exact.quotes import CrossSection

Law: TypeAlias = tuple[tuple[Fraction, Fraction], ...]
"""Atoms (state, mass), with mass 1 and mean 1."""

ATOM = Fraction("0.15")
OFFSET = Fraction("1e-6")

STRIKES = tuple(Fraction("0.7") + step * Fraction("0.025") for step in range(15))
"""0.70 to 1.05, which spans the paper's put wing. The paper does not state its own strikes."""


def validation_laws(threshold: Fraction) -> dict[str, Law]:
    """The five designs of the paper's synthetic validation."""

    def with_atom(state: Fraction) -> Law:
        return (state, ATOM), (ONE, 1 - 2 * ATOM), (2 - state, ATOM)

    return {
        "atom at K": with_atom(threshold),
        "atom below K": with_atom(threshold - OFFSET),
        "atom above K": with_atom(threshold + OFFSET),
        "far tail": _law(("0.9", "0.40"), ("1", "0.59"), ("5", "0.01")),
        "bimodal": _law(("0.82", "0.5"), ("1.18", "0.5")),
    }


def straddling_laws(
    threshold: Fraction, *, alpha: Fraction, beta: Fraction, epsilon: Fraction
) -> list[Law]:
    """Q- and Q+ of Proposition (threshold nonuniformity): mass alpha at K -/+ epsilon."""
    return [
        ((ZERO, 1 - alpha - beta), (state, alpha), ((1 - alpha * state) / beta, beta))
        for state in (threshold - epsilon, threshold + epsilon)
    ]


def quoted(laws: Sequence[Law], strikes: Iterable[Fraction] = STRIKES) -> CrossSection:
    """The narrowest put quotes that every one of these laws fits, at a forward of 1."""
    quotes = []
    for strike in strikes:
        prices = [sum((mass * max(strike - x, ZERO) for x, mass in law), ZERO) for law in laws]
        quotes.append(("put", strike, min(prices), max(prices)))
    return CrossSection(quotes, forward=1)


def _law(*atoms: tuple[str, str]) -> Law:
    return tuple((Fraction(state), Fraction(mass)) for state, mass in atoms)
