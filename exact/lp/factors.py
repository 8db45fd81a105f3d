"""Sparse LU factors of a basis, with later changes of column in product form.

Exact arithmetic has no small pivots to avoid, so pivots are chosen for sparsity alone.
"""

from collections.abc import Iterable, Mapping
from copy import copy
from heapq import heapify, heappop, heappush
from typing import TypeAlias

from flint import fmpq

Vector: TypeAlias = dict[int, fmpq]
"""A sparse vector. One that is handed over or returned holds no zeros."""

_Step: TypeAlias = tuple[int, fmpq, Vector]
"""The identity but for one column: its place, its diagonal entry, and its other entries."""

_ONE = fmpq(1)


def subtract(target: Vector, amount: fmpq, vector: Vector) -> None:
    """Take a multiple of the vector from the target, in place."""
    amount = -amount
    for index, entry in vector.items():
        if index not in target:
            target[index] = amount * entry
        elif total := target[index] + amount * entry:
            target[index] = total
        else:
            del target[index]


class Factors:
    """The matrix of as many independent columns as the candidates hold, as a product of steps.

    `head` maps each pivot row to the candidate that it was given to. The solves index a column by
    its pivot row, and are for use only when every row has one.
    """

    def __init__(self, candidates: Mapping[int, Vector]) -> None:
        self.head: dict[int, int] = {}
        lower, upper = self._eliminate({name: dict(x) for name, x in candidates.items()})
        self._steps = [step for step in lower if step[2]] + upper[::-1]
        self._added, self._weight = (
            0,
            sum(1 + len(rest) for _, _, rest in self._steps) + len(self.head),
        )
        self._transposed = _transpose(upper) + [x for x in _transpose(lower)[::-1] if x[2]]
        self._fresh = len(self._steps)

    def _eliminate(self, active: dict[int, Vector]) -> tuple[list[_Step], list[_Step]]:
        """Gaussian elimination, on the shortest column and then its shortest row."""
        holders: dict[int, set[int]] = {}
        for name, column in active.items():
            for row in column:
                holders.setdefault(row, set()).add(name)
        above: dict[int, Vector] = {name: {} for name in active}
        lower: list[_Step] = []
        upper: list[_Step] = []
        queue = [(len(column), name) for name, column in active.items()]
        heapify(queue)
        while queue:
            length, name = heappop(queue)
            if not length or len(active.get(name, ())) != length:
                continue  # The column depends on earlier ones, or this entry is out of date.
            column = active.pop(name)
            for index in column:
                holders[index].remove(name)
            row = min(column, key=lambda index: len(holders[index]))
            pivot = column.pop(row)
            below = {index: entry / pivot for index, entry in column.items()}
            for other in holders.pop(row):
                above[other][row] = amount = active[other].pop(row)
                subtract(active[other], amount, below)
                for index in below:
                    (holders[index].add if index in active[other] else holders[index].discard)(
                        other
                    )
                heappush(queue, (len(active[other]), other))
            self.head[row] = name
            upper.append((row, pivot, above[name]))
            lower.append((row, _ONE, below))
        return lower, upper

    def fork(self) -> "Factors":
        """A copy whose later changes are its own."""
        twin = copy(self)
        twin.head, twin._steps = dict(self.head), list(self._steps)
        return twin

    @property
    def stale(self) -> bool:
        """Whether the changes have come to weigh more than the factors."""
        return self._added > self._weight

    @property
    def worn(self) -> bool:
        """Whether they are half way to being stale."""
        return 2 * self._added > self._weight

    def replace(self, row: int, name: int, solved: Vector) -> None:
        """Put a column, given as `solve` returned it, in place of this row's."""
        rest = dict(solved)
        self._steps.append((row, rest.pop(row), rest))
        self._added += len(solved)
        self.head[row] = name

    def solve(self, column: Vector) -> Vector:
        """The x with B x = column."""
        return _apply(self._steps, dict(column))

    def solve_transposed(self, costs: Vector) -> Vector:
        """The y with y B = costs."""
        found = dict(costs)
        for row, pivot, rest in reversed(self._steps[self._fresh :]):
            terms = [found[index] * rest[index] for index in found.keys() & rest.keys()]
            if total := found.pop(row, 0) - sum(terms, fmpq()):
                found[row] = total / pivot
        return _apply(self._transposed, found)


def _apply(steps: Iterable[_Step], vector: Vector) -> Vector:
    for row, pivot, rest in steps:
        if row in vector:
            vector[row] = amount = vector[row] / pivot
            subtract(vector, amount, rest)
    return vector


def _transpose(triangle: list[_Step]) -> list[_Step]:
    """A triangular factor by rows, so that solving with its transpose skips zeros too."""
    rows: dict[int, Vector] = {}
    for place, _, rest in triangle:
        for index, entry in rest.items():
            rows.setdefault(index, {})[place] = entry
    return [(place, pivot, rows.get(place, {})) for place, pivot, _ in triangle]
