"""The linear program over atoms that may lie anywhere, and its duals as hedges.

Quotes and given rows are affine on a cell, so an atom inside one acts on them like shares of its
mass at the two ends. Only a curved payoff tells the difference. The program starts with a column
for each state, and a search adds columns inside cells where they matter.
"""

from bisect import bisect_right
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import cast

from flint import fmpq, fmpq_poly

from tailproof._exact.evidence import ONE, ZERO
from tailproof._exact.lp import Program
from tailproof._exact.numbers import from_flint, to_flint
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import Holding, PayoffHedge
from tailproof._exact.payoffs.payoff import Payoff, Side, tail, value_at
from tailproof._exact.payoffs.rows import payoff_of
from tailproof._exact.polynomial.short_numbers import power_of_ten
from tailproof._exact.polynomial.surplus import cubic_of
from tailproof._exact.simplex.states import State, States


class AtomProgram:
    """The columns are the mass in each state, then the put price at each node, then any slacks.

    Row j makes the mass at node j equal to the rise in the put curve's slope, so its dual is what
    a hedge pays there. The mean, the given rows, the quotes and any budget follow. Prices, and
    mean that escapes, are counted in a round `unit` of points, so that floats see them near 1.
    """

    def __init__(self, constraints: Constraints, payoffs: Iterable[Payoff]) -> None:
        self.constraints, self.program = constraints, Program()
        self.given = [payoff_of(row) for row in constraints.given]
        self.states = states = States(constraints, [*payoffs, *self.given])
        self.nodes, self.last = states.nodes, states.last
        self.unit = power_of_ten(constraints.section.forward / 10)
        self.cells = self.last + (constraints.cap is None)
        """How many there are. Cell j starts at node j."""
        self.columns = [*((node, 0) for node in range(self.last + 1)), *states.cells]
        """The state of each of the first columns."""
        for _ in self.columns:
            self.program.add_column(0, None)
        self._prices = [self.program.add_column(0, 0)]
        self._prices += [self.program.add_column(None, None) for _ in range(self.last)]
        self._add_curve()
        self.given_rows = [
            self.program.add_row(dict(enumerate(self.paid(payoff))), row.low, row.high)
            for payoff, row in zip(self.given, constraints.given, strict=True)
        ]
        self._quoted_nodes: list[int] = []
        self.bands: list[tuple[fmpq, fmpq, fmpq]] = []
        """Each quote as a level, and the least and the most that a put there may be worth."""
        self.quote_rows = self._add_quotes()

    def cubics(self, payoff: Payoff) -> list[fmpq_poly]:
        """What a payoff pays just above each node."""
        changes = {0, *(self.states.place.get(level) for level in payoff.levels)}
        found: list[fmpq_poly] = []
        for node, level in enumerate(self.nodes):
            found.append(cubic_of(payoff, level, 1) if node in changes else found[-1])
        return found

    def paid(self, payoff: Payoff) -> list[Fraction]:
        """What a payoff pays in each state. Mean that escapes is paid the slope of the tail."""
        cubics, jumps = self.cubics(payoff), {node for node, _ in self.states.jumps}

        def in_state(node: int, side: int) -> Fraction:
            if node > self.last:
                return tail(payoff)[1] * self.unit
            if node in jumps or node == self.last:
                return value_at(payoff, self.nodes[node], cast(Side, side))
            return from_flint(cubics[node](to_flint(self.nodes[node])))

        return [in_state(*state) for state in self.columns]

    def cell_of(self, level: Fraction) -> int:
        return bisect_right(self.nodes, level) - 1

    def width(self, cell: int) -> Fraction:
        """The unit stands in for the width of the last cell, which has no end."""
        return self.nodes[cell + 1] - self.nodes[cell] if cell < self.last else self.unit

    def ends(self, cell: int) -> tuple[State, State]:
        start, end = (cell, 1), (cell + 1, -1)
        limits = self.states.cells
        return start if start in limits else (cell, 0), end if end in limits else (cell + 1, 0)

    def atom_column(self, cell: int, level: Fraction) -> dict[int, Fraction]:
        """The entries, by row, of an atom inside a cell."""
        share = (level - self.nodes[cell]) / self.width(cell)
        entries = {cell: 1 - share if cell < self.last else ONE, cell + 1: share}
        paid = (value_at(payoff, level) for payoff in self.given)
        return entries | {row: x for row, x in zip(self.given_rows, paid, strict=True) if x}

    def hedge(self, duals: Mapping[int, Fraction]) -> PayoffHedge:
        """The duals at the last node and of the mean are the line that the puts are added to."""
        forward = duals.get(self.last + 1, ZERO) / self.unit
        cash = duals.get(self.last, ZERO) - forward * self.nodes[-1]
        positions = []
        for index, row in enumerate(self.quote_rows):
            if row in duals:
                size, quote = duals[row] / self.unit, self.constraints.section.quotes[index]
                positions.append((index, size))
                if quote.type == "call":
                    cash += size * self.nodes[self._quoted_nodes[index]]
                    forward -= size
                elif self._quoted_nodes[index] == self.last:
                    cash -= size * (quote.strike - self.nodes[-1])
        held = (Holding(j, duals[row]) for j, row in enumerate(self.given_rows) if row in duals)
        return PayoffHedge(cash, forward, tuple(positions), tuple(held))

    def _add_curve(self) -> None:
        rows: list[dict[int, Fraction]] = [{} for _ in range(self.last + 2)]
        for column, (node, _) in enumerate(self.columns):
            rows[node][column] = ONE
        for node in range(self.last):
            step, here, there = self.unit / self.width(node), *self._prices[node : node + 2]
            rows[node][here] = rows[node].get(here, ZERO) + step
            rows[node][there] = rows[node + 1][here] = -step
            rows[node + 1][there] = step
        rows[-1][self._prices[-1]] = -ONE
        parity = (self.constraints.section.forward - self.nodes[-1]) / self.unit
        for row, total in zip(rows, [*[ZERO] * self.last, ONE, parity], strict=True):
            self.program.add_row(row, total, total)

    def _add_quotes(self) -> list[int]:
        """Each quote bounds the put at its node, which is the cap for a strike beyond that."""
        program, section = self.program, self.constraints.section
        rows, slacks = [], dict[int, Fraction]()
        discount, unit = to_flint(section.discount), to_flint(self.unit)
        for index, (kind, strike, bid, ask) in enumerate(section.quotes):
            node = self.states.place.get(strike, self.last)
            shift = self.nodes[node] - (section.forward if kind == "call" else strike)
            form = {self._prices[node]: 1}
            if self.constraints.budget:
                misses = {program.add_column(0, None): sign for sign in (1, -1)}
                slacks |= dict.fromkeys(misses, self.constraints.weights[index])
                form |= misses
            low, high = (to_flint(price) / discount + to_flint(shift) for price in (bid, ask))
            rows.append(program.add_row(form, from_flint(low / unit), from_flint(high / unit)))
            self.bands.append((to_flint(self.nodes[node]), low, high))
            self._quoted_nodes.append(node)
        if self.constraints.budget:
            program.add_row(slacks, None, self.constraints.budget * section.forward / self.unit)
        return rows
