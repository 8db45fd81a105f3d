"""The finite system as a banded linear program, and its solutions as witnesses and hedges.

The columns are the put price at each node and the mass in each state. The states are the checker's:
the nodes, K+ after K, and last infinity, whose "mass" is the mean that escapes. A node's row says
that the curve's slope rises there by its mass, so its dual is a hedge's surplus in that state.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from tailproof._exact.evidence import ZERO, Hedge, Witness, hedge_in_puts
from tailproof._exact.lp import Duals, Linear, Program
from tailproof._exact.problem import Problem


class Banded:
    """The program, at first without quotes. A state's number is also its column's."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.program = problem, Program()
        nodes, add_column = problem.nodes, self.program.add_column
        self.jump = nodes.index(problem.threshold) + 1
        self._masses = [add_column(0, None) for _ in range(len(nodes) + 1)]
        self._masses.remove(self.jump)
        self.infinity = add_column(0, None if problem.cap is None else 0)
        self._prices = [add_column(0, 0), *(add_column(None, None) for _ in nodes[1:])]
        self.probability, self.loss = add_column(None, None), add_column(None, None)
        self._quote_rows: dict[int, int] = {}
        self._add_curve()

    def _add_curve(self) -> None:
        nodes, level, add_row = self.problem.nodes, self.jump - 1, self.program.add_row
        for node, mass in enumerate(self._masses):
            form = self._fall(node)
            for column, entry in self._fall(node - 1).items():
                form[column] = form.get(column, ZERO) - entry
            final = int(node == len(nodes) - 1)  # Beyond the last node the slope is 1.
            add_row({**form, mass: 1, self.jump: int(node == level)}, final, final)
        tail = 1 - nodes[-1]
        self._tail_row = add_row({self.infinity: 1, self._prices[-1]: -1}, tail, tail)
        self._probability_row = add_row(
            {**self._fall(level - 1), level: -1, self.probability: 1}, 0, 0
        )
        self._loss_row = add_row({self.loss: 1, self._prices[level]: -1}, 0, 0)

    def _fall(self, cell: int) -> dict[int, Fraction]:
        """Minus the curve's slope on a bounded cell."""
        nodes = self.problem.nodes
        if not 0 <= cell < len(nodes) - 1:
            return {}
        step = 1 / (nodes[cell + 1] - nodes[cell])
        return {self._prices[cell]: step, self._prices[cell + 1]: -step}

    def bound_quote(
        self, quote: int, shift: Linear, lower: Fraction | None, upper: Fraction | None
    ) -> None:
        """Add a row that holds the quote's put price, plus the shift, between these bounds."""
        nodes, strike = self.problem.nodes, self.problem.bands[quote].strike
        node = min(bisect_left(nodes, strike), len(nodes) - 1)
        bounds = (None if x is None else x - strike + nodes[node] for x in (lower, upper))
        self._quote_rows[self.program.add_row({self._prices[node]: 1, **shift}, *bounds)] = quote

    def witness(self, point: Sequence[Fraction]) -> Witness:
        atoms = zip(self.problem.nodes, (point[mass] for mass in self._masses), strict=True)
        return Witness(tuple(a for a in atoms if a[1]), point[self.jump], point[self.infinity])

    def hedge(self, duals: Duals) -> Hedge:
        """The quotes' duals are positions, the tail's is the forward, and cash is the rest."""
        problem, last = self.problem, self.problem.nodes[-1]
        puts: defaultdict[int, Fraction] = defaultdict(Fraction)
        for row in duals.keys() & self._quote_rows.keys():
            puts[self._quote_rows[row]] += duals[row]
        forward = duals.get(self._tail_row, ZERO)
        paid = sum(size * max(problem.bands[i].strike - last, ZERO) for i, size in puts.items())
        cash = duals.get(len(problem.nodes) - 1, ZERO) - forward * last - paid
        target = duals.get(self._probability_row, ZERO), duals.get(self._loss_row, ZERO)
        return hedge_in_puts(problem, target, puts, cash, forward)

    def surplus(self, duals: Duals) -> list[Fraction]:
        """What `hedge(duals)` pays beyond its target in each state."""
        values = [duals.get(node, ZERO) for node in range(len(self._masses))]
        values.insert(self.jump - 1, values[self.jump - 1] - duals.get(self._probability_row, ZERO))
        return [*values, duals.get(self._tail_row, ZERO)]


def banded_system(problem: Problem) -> Banded:
    """The problem's own finite system, with its budget if it has one."""
    system = Banded(problem)
    slack: dict[int, Fraction] = {}
    for quote, band in enumerate(problem.bands):
        shift = {system.program.add_column(0, None): sign for sign in (1, -1) if problem.budget}
        slack |= dict.fromkeys(shift, problem.weights[quote])
        system.bound_quote(quote, shift, band.bid, band.ask)
    if slack:
        system.program.add_row(slack, None, problem.budget)
    return system
