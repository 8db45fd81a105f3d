"""How far a float solve is from the optimality conditions of the exact rows, with no rounding."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq, fmpq_mat

from tailproof._exact.evidence import ZERO
from tailproof._exact.system import System
from tailproof._verify.replica.programs import orientation
from tailproof._verify.replica.support import Support


class Residuals(NamedTuple):
    """For max c'y over A y <= q and y >= 0, and its dual. All four are 0 just at an optimum.

    The direction is scaled to |a| + |b| = 1, and the multipliers with it.
    """

    gap: Fraction  # |q'lambda - c'y|
    primal: Fraction  # The worst breach of a row, or of y >= 0.
    dual: Fraction  # The worst breach of A'lambda >= c, or of lambda >= 0 on an inequality.
    complementarity: Fraction  # The largest multiplier times its own slack, on either side.


def residuals(system: System, supports: Sequence[Support]) -> list[Residuals]:
    """One for each solve. The rows are dense, so flint multiplies all the solutions at once."""
    if not supports:
        return []
    matrix = _matrix(system)
    limits = [orientation(row) * _rational(row.bound) for row in system.rows]
    equalities = [row.sense == "=" for row in system.rows]
    primals = [_rationals(support.optimum.primal) for support in supports]
    duals = [_rationals(support.optimum.dual) for support in supports]
    activities = (fmpq_mat(primals) * matrix.transpose()).tolist()
    prices = (fmpq_mat(duals) * matrix).tolist()
    found = []
    for index, support in enumerate(supports):
        a, b = map(Fraction, support.direction)
        terms, size = system.objective((a, b)), abs(a) + abs(b)
        costs = _rationals(terms.get(column, ZERO) for column in system.columns)
        y, multipliers = primals[index], duals[index]
        slacks, reduced = _less(limits, activities[index]), _less(prices[index], costs)
        gap = sum(_times(limits, multipliers), fmpq()) - sum(_times(costs, y), fmpq())
        tight = [-abs(s) if equal else s for s, equal in zip(slacks, equalities, strict=True)]
        signed = [fmpq() if equal else m for m, equal in zip(multipliers, equalities, strict=True)]
        products = [*_times(signed, slacks), *_times(y, reduced)]
        found.append(
            Residuals(
                _fraction(abs(gap)) / size,
                _shortfall([*tight, *y]),
                _shortfall([*reduced, *signed]) / size,
                _fraction(max(map(abs, products))) / size,
            )
        )
    return found


def _matrix(system: System) -> fmpq_mat:
    position = {column: index for index, column in enumerate(system.columns)}
    matrix = fmpq_mat(len(system.rows), len(position))
    for index, row in enumerate(system.rows):
        sign = orientation(row)
        for column, coefficient in row.terms.items():
            matrix[index, position[column]] = sign * _rational(coefficient)
    return matrix


def _shortfall(values: Sequence[fmpq]) -> Fraction:
    return max(ZERO, -_fraction(min(values)))


def _less(first: Sequence[fmpq], second: Sequence[fmpq]) -> list[fmpq]:
    return [x - y for x, y in zip(first, second, strict=True)]


def _times(first: Sequence[fmpq], second: Sequence[fmpq]) -> Iterator[fmpq]:
    return (x * y for x, y in zip(first, second, strict=True))


def _rational(value: float | Fraction) -> fmpq:
    return fmpq(*value.as_integer_ratio())


def _rationals(values: Iterable[float | Fraction]) -> list[fmpq]:
    return [_rational(value) for value in values]


def _fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))
