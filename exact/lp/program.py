"""A linear program, a basis of it, and the three ways in which solving it can end."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, TypeAlias

Bound: TypeAlias = Fraction | int | None
"""None is no bound."""

Linear: TypeAlias = Mapping[int, Fraction | int]
"""A linear form, as its coefficients by column."""

Duals: TypeAlias = dict[int, Fraction]
"""Multipliers by row, zeros left out. A positive one leans on the row's upper bound."""


@dataclass
class Program:
    """Columns that lie between bounds, and rows: linear forms that lie between bounds."""

    column_bounds: list[tuple[Bound, Bound]] = field(default_factory=list)
    row_bounds: list[tuple[Bound, Bound]] = field(default_factory=list)
    rows: list[Linear] = field(default_factory=list)

    def add_column(self, lower: Bound, upper: Bound) -> int:
        self.column_bounds.append(ordered(lower, upper))
        return len(self.column_bounds) - 1

    def add_row(self, form: Linear, lower: Bound, upper: Bound) -> int:
        if not all(0 <= column < len(self.column_bounds) for column in form):
            raise ValueError(f"row {len(self.rows)} names a column that has not been added")
        self.row_bounds.append(ordered(lower, upper))
        self.rows.append({column: entry for column, entry in form.items() if entry})
        return len(self.rows) - 1


def ordered(lower: Bound, upper: Bound) -> tuple[Bound, Bound]:
    if lower is not None and upper is not None and lower > upper:
        raise ValueError(f"the lower bound {lower} is above the upper bound {upper}")
    return lower, upper


class Basis(NamedTuple):
    """A place to start from. Variables are the columns and then the rows' values.

    Any two sets will do: a basis that is singular, too large or too small is repaired.
    """

    basic: frozenset[int]
    at_upper: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Optimal:
    """A best point, and the duals that prove it.

    The objective is the duals' sum of rows plus a remainder. With each row, and each column of the
    remainder, at the bound that its sign favours, that sum comes to `value`.
    """

    value: Fraction
    point: tuple[Fraction, ...]
    duals: Duals
    remainder: Duals = field(default_factory=dict, repr=False)


@dataclass(frozen=True)
class Infeasible:
    """Farkas's proof: duals by which the objective 0 would be less than 0."""

    duals: Duals
    remainder: Duals = field(default_factory=dict, repr=False)


@dataclass(frozen=True)
class Unbounded:
    """A feasible point, and a ray from it along which the objective rises for ever."""

    point: tuple[Fraction, ...]
    ray: tuple[Fraction, ...]
