"""The paper's price-grid benchmark: the same quotes, with all mass on fixed nodes."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from math import ceil, floor
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from tailproof._exact.evidence import ZERO
from tailproof._exact.problem import Problem
from tailproof._verify.replica.plane import Pair, circle
from tailproof._verify.replica.solver import Program, Solver, row_of

Placement: TypeAlias = Literal["inserted", "centred"]

SIZES = (51, 101, 201, 401)
CAPS = (Fraction(2), Fraction(3))
DIRECTIONS = tuple(circle(64))

_PLACEMENTS: tuple[Placement, ...] = ("inserted", "centred")


class Grid(NamedTuple):
    """So many nodes on [0, cap], with K as a node or in the middle of a cell."""

    size: int
    cap: Fraction
    placement: Placement

    def nodes(self, threshold: Fraction) -> list[Fraction]:
        """Exact, so that rounding settles neither a tie nor a node's side of K.

        >>> [str(x) for x in Grid(5, Fraction(2), "centred").nodes(Fraction(9, 10))]
        ['0', '3/20', '13/20', '23/20', '2']
        """
        step = self.cap / (self.size - 1)
        if self.placement == "inserted":
            inner = [index * step for index in range(1, self.size - 1)]
            inner.remove(min(inner, key=lambda x: abs(x - threshold)))  # The smaller on a tie.
            inner.append(threshold)
        else:
            first = threshold + step / 2
            shifts = range(floor(-first / step) + 1, ceil((self.cap - first) / step))
            inner = [first + shift * step for shift in shifts]
            inner = sorted(inner, key=lambda x: abs(x - threshold))[: self.size - 2]
        return [ZERO, *sorted(inner), self.cap]


def grids(sizes: Sequence[int] = SIZES, caps: Sequence[Fraction] = CAPS) -> list[Grid]:
    """Each size at each cap, both ways. By default, the paper's sixteen."""
    return [Grid(size, cap, way) for cap, way, size in product(caps, _PLACEMENTS, sizes)]


class GridPrograms:
    """The programs over a mass at each node, then two slacks to a quote."""

    def __init__(self, problem: Problem, grid: Grid, solver: Solver) -> None:
        nodes, level = grid.nodes(problem.threshold), problem.threshold
        states, quotes = np.array(nodes, float), len(problem.bands)
        spare = np.zeros(2 * quotes)
        rows = [row_of(moment, 1.0, equality=True) for moment in (np.ones(len(nodes)), states)]
        for index, (strike, bid, ask) in enumerate(problem.bands):
            call = np.maximum(states - float(strike), 0)
            for side, (sign, put) in enumerate([(-1, bid), (1, ask)]):
                terms = np.append(sign * call, spare)
                terms[len(nodes) + 2 * index + side] = -1
                rows.append(row_of(terms, float(sign * (put + 1 - strike))))
        targets = np.array([(x <= level, max(level - x, ZERO)) for x in nodes], float)
        self._projection = np.pad(targets.T, [(0, 0), (0, len(spare))])
        self._spent = np.append(np.zeros(len(nodes)), np.array(problem.weights, float).repeat(2))
        self._program, self._solver = Program.of(len(self._spent), rows), solver

    def least_slack(self) -> float:
        """The paper's delta*_grid."""
        name = "the grid's least-slack program"
        return max(0.0, -self._solver.maximise(self._program, -self._spent, name).value)

    def support(self, direction: Pair, budget: float) -> float:
        """The paper's h_g(u)."""
        program = self._program.plus([row_of(self._spent, budget)])
        objective = np.array(direction) @ self._projection
        return self._solver.maximise(program, objective, "a support program of the grid").value
