"""The finite system as a banded linear program, and its duals as hedges.

The columns are the put price at each node, and the mass in each limit state. A node's row is the
mass there, which is the rise in the curve's slope, so its dual is a hedge's surplus in that state.
Every payoff's mean is a short linear form: a put is a price, and a digital is a slope.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

from tailproof._exact.evidence import ONE, ZERO
from tailproof._exact.lp import Basis, Infeasible, Linear, Optimal, Program, Simplex
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import Holding, PayoffHedge
from tailproof._exact.payoffs.payoff import Payoff, single, value_at
from tailproof._exact.payoffs.rows import Row, payoff_of
from tailproof._exact.simplex.states import Masses, State, States

Form: TypeAlias = defaultdict[int, Fraction]


class Banded:
    """The program, at first without quotes. A node's number is also its price's column and its row.

    A state that may have to carry a limit term has a *reserve*: a column for the first sliver of
    its mass. To maximise the sum of reserves is to put some mass in as many states as possible.
    """

    def __init__(self, constraints: Constraints, payoffs: Iterable[Payoff] = ()) -> None:
        self.constraints, self.program = constraints, Program()
        self.states = states = States(constraints, payoffs)
        add_column = self.program.add_column
        for node in range(states.last + 1):
            add_column(*((None, None) if node else (0, 0)))
        self._one = add_column(1, 1)
        self._limits = {state: add_column(0, None) for state in states.jumps}
        carriers = sorted(states.ends_beside(states.cells))
        sliver = Fraction(1, 1000 * 10 ** len(str(len(carriers))))
        self.reserves = {state: add_column(0, sliver) for state in carriers}
        self._add_curve()
        self.budget_row: int | None = None
        self._quote_rows: dict[int, int] = {}
        self._bids: dict[int, int] = {}  # By node, the quote that bounds its price from below.
        self._asks: dict[int, int] = {}
        self.rows: dict[int, tuple[int, Payoff]] = {}  # By row of the program: number and payoff.

    def _add_curve(self) -> None:
        """A row for the mass at each node, and one for the escape, which is the last call."""
        states, add_row = self.states, self.program.add_row
        before: dict[int, Fraction] = {}
        for node in range(states.last + 1):
            form = dict(after := self._slope(node))
            for column, entry in before.items():
                form[column] = form[column] - entry if column in form else -entry
            form |= dict.fromkeys(self._beside(node, -1) + self._beside(node, 1), -ONE)
            add_row(form | self._less_reserve((node, 0)), 0, None)
            before = after
        parity = self.constraints.section.forward - states.nodes[-1]
        escape = {states.last: ONE, self._one: parity} | self._less_reserve(states.infinity)
        add_row(escape, 0, None if self.constraints.cap is None else 0)

    def _slope(self, node: int) -> dict[int, Fraction]:
        """The curve's slope after this node: all the mass up to the node, and just beside it."""
        if node == self.states.last:
            return {self._one: ONE}
        step = 1 / (self.states.nodes[node + 1] - self.states.nodes[node])
        return {node: -step, node + 1: step}

    def _beside(self, node: int, side: int) -> list[int]:
        """The columns that add up to the mass just beside a node."""
        state = node, side
        return [self._limits[state], self.reserves[state]] if state in self._limits else []

    def _less_reserve(self, state: State) -> dict[int, Fraction]:
        return {self.reserves[state]: -ONE} if state in self.reserves else {}

    def form(self, payoff: Payoff) -> Form:
        """The mean of a payoff of degree at most 1, whose levels and jumps were declared."""
        form: Form = defaultdict(Fraction)
        states, forward = self.states, self.constraints.section.forward
        for leg in payoff.legs:
            if self.constraints.cap is not None and leg.level > states.nodes[-1]:
                constant, slope = leg.line()
                form[self._one] += (constant + slope * forward) * leg.pays_under
                continue
            node, parts = states.place[leg.level], leg.in_puts()
            form[self._one] += parts.cash + parts.forward * forward
            form[node] += parts.put
            if parts.digital:
                for column, entry in self._mass_under(node, leg.edge).items():
                    form[column] += parts.digital * entry
        return form

    def _mass_under(self, node: int, edge: int) -> dict[int, Fraction]:
        """The mass below a node, with the node's own if the edge is just above it."""
        slope = self._slope(node - (edge < 0)) if (node, edge) != (0, -1) else {}
        return slope | dict.fromkeys(self._beside(node, edge), Fraction(-edge))

    def band(self, quote: int) -> tuple[int, Fraction, Fraction]:
        """A quote as (node, bid, ask) on the put price there. Beyond a cap, that is the last."""
        section, states = self.constraints.section, self.states
        kind, strike, bid, ask = section.quotes[quote]
        node = states.place.get(strike, states.last)
        if section.discount != 1:
            bid, ask = bid / section.discount, ask / section.discount
        if kind == "call":
            shift = states.nodes[node] - section.forward
        elif node == states.last:
            shift = states.nodes[node] - strike
        else:
            return node, bid, ask
        return node, bid + shift, ask + shift

    def add_quote_row(
        self, quote: int, form: Linear, lower: Fraction | None, upper: Fraction | None
    ) -> None:
        self._quote_rows[self.program.add_row(form, lower, upper)] = quote

    def add_quotes(self) -> None:
        """Bounds on the prices, or rows with slacks under a budget."""
        program, budget = self.program, self.constraints.budget
        slack: dict[int, Fraction] = {}
        for quote in range(len(self.constraints.section.quotes)):
            node, bid, ask = self.band(quote)
            if budget:
                misses = {program.add_column(0, None): sign for sign in (1, -1)}
                slack |= dict.fromkeys(misses, self.constraints.weights[quote])
                self.add_quote_row(quote, {node: 1, **misses}, bid, ask)
            elif not self._tighten(quote, node, bid, ask):
                self.add_quote_row(quote, {node: 1}, bid, ask)
        if budget:
            self.budget_row = program.add_row(
                slack, None, budget * self.constraints.section.forward
            )

    def _tighten(self, quote: int, node: int, bid: Fraction, ask: Fraction) -> bool:
        """Put the quote into its column's bounds, unless it contradicts them."""
        low, high = self.program.column_bounds[node]
        if low is not None and high is not None and (bid > high or ask < low):
            return False
        if low is None or bid > low:
            low, self._bids[node] = bid, quote
        if high is None or ask < high:
            high, self._asks[node] = ask, quote
        self.program.column_bounds[node] = low, high
        return True

    def add_rows(self, rows: Sequence[Row]) -> list[int]:
        """Confine these means. Hedges number the rows in the order in which they are added."""
        added = []
        for row in rows:
            added.append(self.program.add_row(self.form(payoff_of(row)), row.low, row.high))
            self.rows[added[-1]] = len(self.rows), payoff_of(row)
        return added

    def row_variable(self, row: int) -> int:
        return len(self.program.column_bounds) + row

    @cached_property
    def variables(self) -> dict[int, State]:
        """The variables that are mass, each with its state. Ask once the program is whole."""
        found = {self.row_variable(node): (node, 0) for node in range(self.states.last + 1)}
        if self.constraints.cap is None:
            found[self.row_variable(self.states.last + 1)] = self.states.infinity
        for columns in self._limits, self.reserves:
            found |= {column: state for state, column in columns.items()}
        return found

    @cached_property
    def limit_variables(self) -> dict[int, State]:
        """Those of them that are mass in a limit state."""
        return {v: state for v, state in self.variables.items() if state in self.states.cells}

    def masses(self, simplex: Simplex) -> Masses:
        """Where the solver's point has its mass."""
        masses: dict[State, Fraction] = {}
        for variable, mass in simplex.values(self.variables).items():
            state = self.variables[variable]
            masses[state] = masses[state] + mass if state in masses else mass
        return masses

    def surplus(self, proof: Optimal | Infeasible) -> dict[State, Fraction]:
        """What the dual's hedge pays beyond its target, in each state where that is not 0."""
        states = self.states
        found = {(row, 0): -dual for row, dual in proof.duals.items() if row <= states.last}
        if self.constraints.cap is None and states.last + 1 in proof.duals:
            found[states.infinity] = -proof.duals[states.last + 1]
        held = ((state, proof.remainder.get(column)) for state, column in self._limits.items())
        return found | {state: -gain for state, gain in held if gain}

    def hedge(self, proof: Optimal | Infeasible, target: Payoff) -> PayoffHedge:
        """The duals of quotes and rows are holdings. The surplus at two nodes gives the rest."""
        held: Form = defaultdict(Fraction)
        for node in proof.remainder.keys() & self._asks.keys():
            size = proof.remainder[node]
            held[(self._asks if size > 0 else self._bids)[node]] = size
        for row in proof.duals.keys() & self._quote_rows.keys():
            held[self._quote_rows[row]] += proof.duals[row]
        bought = [(*self.rows[row], size) for row, size in proof.duals.items() if row in self.rows]
        owed = [(target, ONE), *((payoff, -size) for _, payoff, size in bought)]
        cash, then = (self._lacking(node, held, owed) - proof.duals.get(node, 0) for node in (0, 1))
        return PayoffHedge(
            cash,
            (then - cash) / self.states.nodes[1],
            tuple(sorted(position for position in held.items() if position[1])),
            tuple(Holding(number, size) for number, _, size in bought),
        )

    def first_chord(self, payoff: Payoff) -> Payoff:
        """The line through its values at the first two nodes: all that `hedge` reads of it."""
        start, end = (value_at(payoff, state) for state in self.states.nodes[:2])
        return single("call", ZERO) * ((end - start) / self.states.nodes[1]) + start

    def _lacking(
        self, node: int, held: Mapping[int, Fraction], owed: Iterable[tuple[Payoff, Fraction]]
    ) -> Fraction:
        """What is owed at a node, less what the options pay there."""
        state, quotes = self.states.nodes[node], self.constraints.section.quotes
        total = sum((size * value_at(payoff, state) for payoff, size in owed), ZERO)
        for index, size in held.items():
            kind, strike, _, _ = quotes[index]
            if (strike > state) == (kind == "put"):
                total -= size * abs(strike - state)
        return total

    def first_basis(self) -> Basis:
        """The curve strung under the asks, drawn in floats. Pivots mend whatever it gets wrong."""
        program, states = self.program, self.states
        asks = [(node, program.column_bounds[node][1], node) for node in self._asks]
        asks += [
            (next(iter(program.rows[row])), program.row_bounds[row][1], self.row_variable(row))
            for row in self._quote_rows
        ]
        pins = _lower_hull(states.nodes, asks)
        basic = {*range(1, states.last + 1), self.row_variable(0)}
        basic |= {self.row_variable(row) for row in range(states.last + 1, len(program.rows))}
        basic |= {self.row_variable(node) for node in pins}
        if self.constraints.cap is not None:
            basic.add(self.row_variable(states.last))
            basic.discard(self.row_variable(states.last + 1))
        return Basis(frozenset(basic.difference(pins.values())), frozenset(pins.values()))


def _lower_hull(
    nodes: Sequence[Fraction], asks: Iterable[tuple[int, Fraction | int | None, int]]
) -> dict[int, int]:
    """Of these (node, ask, variable), those on the hull before its slope reaches 1."""
    try:
        points = sorted((float(nodes[j]), float(y), j, v) for j, y, v in asks if y is not None)
    except OverflowError:
        return {}
    chain, slopes = [(0.0, 0.0, 0, 0)], list[float]()
    for point in points:
        while point[0] > chain[-1][0]:
            slope = (point[1] - chain[-1][1]) / (point[0] - chain[-1][0])
            if slopes and slope <= slopes[-1]:
                del chain[-1], slopes[-1]
            else:
                chain.append(point)
                slopes.append(slope)
    return {node: variable for _, _, node, variable in chain[1 : 1 + bisect_left(slopes, 1)]}
