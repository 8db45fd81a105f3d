"""A hedge's payoff against its target, cell by cell, from the checker's own arithmetic.

This only shows what the checker computed. It decides nothing, and works on invalid proofs too.
"""

from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from tailproof._verify import checker
from tailproof._verify.checker import Certificate, Hedge, Market


class Cell(NamedTuple):
    """States from `start` to `end` (None for no end), over which payoff and target are affine.

    Each pair is the value at the two ends. In the cell above K the first is the limit from the
    right, and in the tail the second is the slope.
    """

    start: Fraction
    end: Fraction | None
    payoff: tuple[Fraction, Fraction]
    target: tuple[Fraction, Fraction]
    allowed: tuple[bool, bool]

    @property
    def surplus(self) -> tuple[Fraction, Fraction]:
        return self.payoff[0] - self.target[0], self.payoff[1] - self.target[1]

    @property
    def holds(self) -> bool:
        return all(x >= 0 for x, ok in zip(self.surplus, self.allowed, strict=True) if ok)


def cell_tables(certificate: Certificate) -> list[tuple[Hedge, list[Cell]]]:
    """Each exclusion and hedge with its cells. Neighbours on which it is one line are joined."""
    market, claim = certificate.market, certificate.claim
    point = claim.get("probability", checker.ZERO), claim.get("loss", checker.ZERO)
    excluding = certificate.exclusions + (
        certificate.hedges[:-1] if claim.get("verdict") == "limit" else []
    )
    allowed = [True] * (len(market.nodes) + (market.cap is None))
    tables = []
    for position, hedge in enumerate(certificate.exclusions + certificate.hedges):
        tables.append((hedge, _cells(market, hedge, allowed)))
        if position < len(excluding):
            with suppress(checker.Rejected):  # A false exclusion excludes nothing.
                allowed = checker.exclude(market, [hedge], point, allowed)
    return tables


def _cells(market: Market, hedge: Hedge, allowed: list[bool]) -> list[Cell]:
    nodes, scale = market.nodes, hedge.unit * market.unit
    surplus = checker.surplus(market, hedge)
    kinks = {market.strikes[quote] for quote, _ in hedge.positions}
    marks = {0, market.jump - 1, market.jump, len(nodes) - 1, len(surplus) - 1}
    marks |= {j for j, node in enumerate(nodes) if node in kinks}
    marks |= {j + i for j, (a, b) in enumerate(pairwise(allowed)) if a != b for i in (0, 1)}

    def target(j: int) -> Fraction:
        if j >= market.jump:
            return checker.ZERO
        digital, put = hedge.target
        return Fraction(digital * market.unit + put * (nodes[market.jump] - nodes[j]), scale)

    return [
        Cell(
            start=Fraction(nodes[i], market.unit),
            end=Fraction(nodes[j], market.unit) if j < len(nodes) else None,
            payoff=(
                target(i) + Fraction(surplus[i], scale),
                target(j) + Fraction(surplus[j], scale),
            ),
            target=(target(i), target(j)),
            allowed=(allowed[i], allowed[j]),
        )
        for i, j in pairwise(sorted(marks))
        if j != market.jump
    ]
