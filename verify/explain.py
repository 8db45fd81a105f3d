"""A crash-frontier hedge's payoff against its target, cell by cell, by the checker's arithmetic.

This only shows what the checker computed. It decides nothing, and works on invalid proofs too.
"""

from bisect import bisect_left
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from tailproof._verify import checker
from tailproof._verify.checker import ZERO, Certificate, CrashClaim, Hedge, Market, Support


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


class _State(NamedTuple):
    """A node, the limit just above K, or infinity, where the surplus is a slope."""

    level: Fraction | None
    in_crash: bool
    surplus: Fraction
    allowed: bool


def crash_claim(certificate: Certificate) -> CrashClaim:
    """The claim of a certificate of version 1, with its hedges."""
    assert certificate.crash_claim is not None
    return certificate.crash_claim


def crash_threshold(market: Market) -> Fraction:
    """K, which every problem of version 1 has."""
    assert market.threshold is not None
    return market.threshold


def cell_tables(
    certificate: Certificate, hedges: Sequence[Hedge] | None = None
) -> list[tuple[Hedge, list[Cell]]]:
    """Each exclusion, then each of these hedges or else of the claim's, with its cells."""
    market, claim = certificate.market, crash_claim(certificate)
    shown = list(claim.hedges if hedges is None else hedges)
    excluding = len(certificate.exclusions)
    if claim.terms.get("verdict") == "limit":
        excluding += len(shown) - 1
    rows = checker.crash_rows(
        market, claim.terms.get("probability", ZERO), claim.terms.get("loss", ZERO)
    )
    support, tables = checker.first_support(market), []
    for position, hedge in enumerate(certificate.exclusions + shown):
        tables.append((hedge, _cells(market, hedge, support)))
        if position < excluding:
            with suppress(checker.Rejected):  # A false exclusion excludes nothing.
                support = checker.exclude(market, support, rows, checker.selling_its_target(hedge))
    return tables


def _states(market: Market, hedge: Hedge, support: Support) -> list[_State]:
    """The hedge's own nodes and those of the support, with K's limit and infinity."""
    threshold, (digital, put) = crash_threshold(market), checker.crash_payoffs(market)
    a, b = map(checker.as_ratio, hedge.target)
    target = checker.combination(market, (a, digital), (b, put))
    last = Fraction(max(market.strikes, default=0), market.unit)
    support = checker.cut_at_strikes(market, hedge, support)
    found = checker.surplus(market, support, hedge._replace(cuts=[last]), (), target)
    (scale, nodes, allowed), states = found.support, []
    for index, node in enumerate(nodes):
        level = Fraction(node, scale)
        if market.cap is not None and level > market.cap:
            break
        [value], on_cell = found.values[2 * index], found.values[2 * index + 1]
        at_node, in_cell = allowed[2 * index], allowed[2 * index + 1]
        states.append(_State(level, level <= threshold, Fraction(value, found.unit), at_node))
        if level == threshold:
            states.append(_State(level, False, Fraction(on_cell[0], found.unit), in_cell))
    if market.cap is None:
        slope = Fraction(found.values[-1][1] * scale, found.unit)
        states.append(_State(None, False, slope, allowed[-1]))
    return states


def _cells(market: Market, hedge: Hedge, support: Support) -> list[Cell]:
    """Neighbours are joined where the hedge is one line and the support does not change."""
    threshold, states = crash_threshold(market), _states(market, hedge, support)
    levels = [state.level for state in states if state.level is not None]
    kinks = [Fraction(market.strikes[quote], market.unit) for quote in hedge.quotes]
    above = bisect_left(levels, threshold) + 1
    marks = {0, above - 1, above, len(levels) - 1, len(states) - 1}
    marks |= {bisect_left(levels, kink) for kink in kinks if kink <= levels[-1]}
    for index, (state, following) in enumerate(pairwise(states)):
        if state.allowed != following.allowed:
            marks |= {index, index + 1}

    def target(state: _State) -> Fraction:
        if state.level is None or not state.in_crash:
            return ZERO
        return hedge.target[0] + hedge.target[1] * (threshold - state.level)

    ends = [(states[i], states[j]) for i, j in pairwise(sorted(marks)) if j != above]
    return [
        Cell(
            start=start.level or ZERO,
            end=end.level,
            payoff=(target(start) + start.surplus, target(end) + end.surplus),
            target=(target(start), target(end)),
            allowed=(start.allowed, end.allowed),
        )
        for start, end in ends
    ]
