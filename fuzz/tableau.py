"""A textbook dense simplex over rationals, with Bland's rule. It is slow, and plainly right."""

from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from typing import TypeAlias

from flint import fmpq

Form: TypeAlias = Mapping[Hashable, Fraction | int]
"""A linear form in named variables, none of which may be negative."""

Equation: TypeAlias = tuple[Form, Fraction | int]


class Tableau:
    """The solutions of some equations. Each `maximise` goes on from the last basis."""

    def __init__(self, equations: Sequence[Equation]) -> None:
        self._names = list(dict.fromkeys(name for form, _ in equations for name in form))
        self._rows = []
        for form, value in equations:
            row = self._row(form, value)
            self._rows.append(row if value >= 0 else [-entry for entry in row])
        # Artificial variables have negative numbers, and no columns, since none ever comes back.
        self._basis = list(range(-len(equations), 0))
        gains = [sum(column, fmpq(0)) for column in zip(*self._rows, strict=True)]
        self._climb(gains)
        self.feasible = gains[-1] == 0
        for at, row in enumerate(self._rows):
            if self.feasible and self._basis[at] < 0 and any(row):
                self._pivot(at, next(j for j, entry in enumerate(row) if entry), gains)

    def maximise(self, objective: Form) -> Fraction:
        """The greatest value of a form that is bounded above."""
        gains = self._row(objective, 0)
        for row, column in zip(self._rows, self._basis, strict=True):
            if column >= 0:
                _eliminate(gains, row, column)
        self._climb(gains)
        return self.value(objective)

    def value(self, form: Form) -> Fraction:
        """The form's value at the present vertex."""
        total = Fraction(0)
        for row, column in zip(self._rows, self._basis, strict=True):
            if column >= 0 and (factor := form.get(self._names[column])):
                total += factor * Fraction(int(row[-1].p), int(row[-1].q))
        return total

    def _row(self, form: Form, value: Fraction | int) -> list[fmpq]:
        entries = [*(form.get(name, 0) for name in self._names), value]
        return [fmpq(entry.numerator, entry.denominator) for entry in entries]

    def _climb(self, gains: list[fmpq]) -> None:
        while (column := next((j for j, x in enumerate(gains[:-1]) if x > 0), None)) is not None:
            ratios = [
                (row[-1] / row[column], self._basis[at], at)
                for at, row in enumerate(self._rows)
                if row[column] > 0
            ]
            self._pivot(min(ratios)[2], column, gains)

    def _pivot(self, at: int, column: int, gains: list[fmpq]) -> None:
        row = self._rows[at]
        row[:] = [entry / row[column] for entry in row]
        for other in (*self._rows, gains):
            if other is not row:
                _eliminate(other, row, column)
        self._basis[at] = column


def _eliminate(target: list[fmpq], row: list[fmpq], column: int) -> None:
    if factor := target[column]:
        target[:] = [x - factor * y if y else x for x, y in zip(target, row, strict=True)]
