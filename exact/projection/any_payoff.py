"""Any piecewise linear payoff by cddlib's LP: a second opinion, with no proof, on small problems.

There is a column for the mass at each node, for that just beside it on either side, and for mean
that escapes. Each row prices one thing by its definition, so nothing is owed to the banded program.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import TypeAlias

from tailproof._exact.evidence import ONE, ZERO
from tailproof._exact.payoffs.claims import Verdict
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.payoff import Payoff, Side, single, tail, value_at
from tailproof._exact.payoffs.rows import Mean, Row, payoff_of
from tailproof._exact.projection import cddlib

State: TypeAlias = tuple[Fraction, Side] | None
"""None is infinity."""

MOST_NODES = 30
"""cddlib's dense rational LP takes minutes on a few times as many."""


class Dense:
    """The system of the constraints, on the states that have not been found empty."""

    def __init__(self, constraints: Constraints, payoffs: Sequence[Payoff]) -> None:
        self.constraints, top = constraints, constraints.top
        self._options = [single(quote.type, quote.strike) for quote in constraints.section.quotes]
        every = [*payoffs, *self._options, *map(payoff_of, constraints.given)]
        levels = {ZERO, *(level for payoff in every for level in payoff.levels)}
        nodes = sorted(levels if top is None else {top, *(x for x in levels if x < top)})
        self.small = len(nodes) <= MOST_NODES
        self._cells: list[tuple[State, State]] = [((u, 1), (v, -1)) for u, v in pairwise(nodes)]
        if top is None:
            self._cells.append(((nodes[-1], 1), None))
        self._atoms: list[State] = [(node, 0) for node in nodes]

    def maximum(self, payoff: Payoff, rows: Sequence[Row] = ()) -> Fraction | None:
        """Over the system as it stands, with these rows too. None if nothing fits."""
        best = self._solve(self._prices(payoff), rows)
        return None if best is None else best.value

    def keep_real(self, rows: Sequence[Row] = ()) -> None:
        """Drop each cell that cannot have mass at both its ends, until there is none such."""
        while True:
            empty = {end for cell in self._cells for end in cell}
            while empty and (best := self._solve([ONE * (x in empty) for x in self._states], rows)):
                if not best.value:
                    break
                empty -= {x for x, mass in zip(self._states, best.point, strict=False) if mass}
            if not empty:
                return
            self._cells = [cell for cell in self._cells if empty.isdisjoint(cell)]

    @property
    def _states(self) -> list[State]:
        return [*self._atoms, *(end for cell in self._cells for end in cell)]

    def _prices(self, payoff: Payoff) -> list[Fraction]:
        return [tail(payoff)[1] if x is None else value_at(payoff, *x) for x in self._states]

    def _solve(self, objective: list[Fraction], rows: Sequence[Row]) -> cddlib.Optimum | None:
        """Under a budget, a column for each quote's miss follows those of the states."""
        constraints, section = self.constraints, self.constraints.section
        misses = range(len(section.quotes) if constraints.budget else 0)
        width = len(objective) + len(misses)
        matrix = [[ZERO, *(ONE * (j == k) for k in range(width))] for j in range(width)]
        bounded = [
            Row(Mean(option), quote.bid / section.discount, quote.ask / section.discount)
            for option, quote in zip(self._options, section.quotes, strict=True)
        ]
        bounded.append(Row(Mean(single("at_or_above", ZERO)), ONE, ONE))
        bounded.append(Row(Mean(single("call", ZERO)), section.forward, section.forward))
        for index, row in enumerate([*bounded, *constraints.given, *rows]):
            prices, miss = self._prices(payoff_of(row)), [ONE * (index == i) for i in misses]
            for sign, end in (1, row.low), (-1, row.high):
                if end is not None:
                    matrix.append([-sign * end, *(sign * price for price in prices), *miss])
        if constraints.budget:
            spent = [ZERO] * len(objective) + [-weight for weight in constraints.weights]
            matrix.append([constraints.budget * section.forward, *spent])
        return cddlib.maximise_if_feasible(objective + [ZERO] * len(misses), matrix)


def greatest_means(constraints: Constraints, payoffs: Sequence[Payoff]) -> list[Fraction | None]:
    """Over real distributions, or under a budget over witnesses. None where nothing fits."""
    system = Dense(constraints, payoffs)
    if constraints.budget is None:
        system.keep_real()
    return [system.maximum(payoff) for payoff in payoffs]


def verdict(constraints: Constraints, rows: Sequence[Row]) -> Verdict:
    meeting, fitting = (Dense(constraints, list(map(payoff_of, rows))) for _ in range(2))
    meeting.keep_real(rows)
    if meeting.maximum(Payoff(), rows) is not None:
        return "possible"
    if constraints.budget is None:
        fitting.keep_real()
    return "impossible" if fitting.maximum(Payoff(), rows) is None else "limit"
