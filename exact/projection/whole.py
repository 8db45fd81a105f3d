"""Under a budget: project the whole system, by an adaptive hull on cddlib's rational programs.

The columns are the amount on each open state, and then one slack to a quote. The paper has two,
but no price misses its interval on both sides at once.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from tailproof._exact.evidence import (
    ONE,
    ZERO,
    Hedge,
    Point,
    Progress,
    Solution,
    Witness,
    crash_point,
)
from tailproof._exact.polygon import hull, sides
from tailproof._exact.problem import Problem
from tailproof._exact.projection import cddlib
from tailproof._exact.projection.states import CASH, FORWARD, Holdings, Layout, lay_out, pooled


class _Row(NamedTuple):
    """constant + coefficients . columns >= 0, and what its multiplier holds in a hedge."""

    entries: Sequence[Fraction]
    holdings: Holdings


class _Program:
    """The rows that every support program shares."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.weights = layout, layout.problem.weights
        self.open = [j for j in range(len(layout.states)) if j not in layout.closed]
        self.rows = [*self._signs(), *self._totals(), *self._quotes()]

    def least_slack(self) -> tuple[Fraction, Hedge]:
        """delta*, and the dual hedge, which is an arbitrage under any smaller budget."""
        spending = [ZERO] * len(self.open) + [-weight for weight in self.weights]
        optimum = cddlib.maximise(spending, [row.entries for row in self.rows])
        return -optimum.value, self._hedge((ZERO, ZERO), optimum)

    def support(self, direction: Point, budget: Fraction) -> tuple[Witness, Hedge]:
        """The paper's support program, eq. (support), with its primal and dual solutions."""
        layout, (a, b) = self.layout, direction
        puts = self._put(layout.states[layout.jump].moment)
        payoff = [a * (j < layout.jump) + b * put for j, put in zip(self.open, puts, strict=True)]
        within = [budget, *[ZERO] * len(self.open), *(-weight for weight in self.weights)]
        rows = [*(row.entries for row in self.rows), within]
        optimum = cddlib.maximise(payoff + [ZERO] * len(self.weights), rows)
        amounts = {j: x for j, x in zip(self.open, optimum.point, strict=False) if x}
        return layout.witness(amounts), self._hedge(direction, optimum)

    def _hedge(self, target: Point, optimum: cddlib.Optimum) -> Hedge:
        """The budget's multiplier holds nothing: a hedge's cost includes that charge by itself."""
        held = ((optimum.multipliers.get(i, ZERO), row.holdings) for i, row in enumerate(self.rows))
        return self.layout.hedge(target, pooled(held))

    def _put(self, strike: int) -> list[Fraction]:
        states = (self.layout.states[j] for j in self.open)
        return [Fraction(max(strike * s.mass - s.moment, 0), self.layout.unit) for s in states]

    def _signs(self) -> Iterator[_Row]:
        width = len(self.open) + len(self.weights)
        for column in range(width):
            yield _Row([ZERO, *_axis(column, width)], {})

    def _totals(self) -> Iterator[_Row]:
        """Eq. (massmoment), each equation as two inequalities."""
        states = [self.layout.states[j] for j in self.open]
        mass = [Fraction(state.mass) for state in states]
        mean = [Fraction(state.moment, self.layout.unit) for state in states]
        for key, payoff in (CASH, mass), (FORWARD, mean):
            for side in 1, -1:
                yield _trade(key, side, ONE, payoff, [ZERO] * len(self.weights))

    def _quotes(self) -> Iterator[_Row]:
        for state in self.layout.states:
            for index, bid, ask in state.quotes:
                payoff, slack = self._put(state.moment), _axis(index, len(self.weights))
                for side, price in (1, ask), (-1, bid):
                    yield _trade(index, side, Fraction(price, self.layout.unit), payoff, slack)


def solve(problem: Problem, progress: Progress) -> Solution:
    """Probe each side of the hull of the points found so far, until none of them gives way."""
    program, budget = _Program(lay_out(problem)), problem.budget or ZERO
    progress("finding the least slack")
    least, arbitrage = program.least_slack()
    if least > budget:
        return Solution((), (arbitrage,))
    witnesses: dict[Point, Witness] = {}
    hedges: dict[Point, Hedge] = {}
    normals = [(ONE, ZERO)]
    while untried := [normal for normal in normals if normal not in hedges]:
        progress(f"support program {len(hedges) + 1}, with {len(untried)} sides open")
        witness, hedges[untried[0]] = program.support(untried[0], budget)
        witnesses.setdefault(crash_point(problem, witness), witness)
        vertices = hull(witnesses)
        normals = [_scaled(normal) for normal, _ in sides(vertices)]
    found = tuple(witnesses[vertex] for vertex in vertices)
    return Solution(vertices, tuple(hedges[normal] for normal in normals), found)


def _trade(
    key: int, side: int, price: Fraction, payoff: Sequence[Fraction], slack: Sequence[Fraction]
) -> _Row:
    """What is bought (1) is worth at most its price and slack; what is sold (-1) at least."""
    return _Row([side * price, *(-side * x for x in payoff), *slack], {key: side})


def _axis(position: int, length: int) -> list[Fraction]:
    return [ONE if i == position else ZERO for i in range(length)]


def _scaled(direction: Point) -> Point:
    """One name for all positive multiples of a direction."""
    size = max(map(abs, direction))
    return direction[0] / size, direction[1] / size
