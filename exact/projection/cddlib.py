"""Every call into cddlib, all in its GMP mode. A row (c, *a) stands for c + a . x >= 0.

cddlib 0.94m can crash the process on a matrix with no rows, and on canonicalising an infeasible
one. So each matrix here gets the row 1 >= 0, and none is canonicalised. That row also keeps cddlib
from taking a system with no constants for a cone, whose apex it would not list.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

import cdd
import cdd.gmp

from tailproof._exact.errors import InternalError

Rows: TypeAlias = Sequence[Sequence[int | Fraction]]


class Optimum(NamedTuple):
    """A maximiser, and the multipliers above 0, by row, whose sum reads value - objective >= 0."""

    value: Fraction
    point: Sequence[Fraction]
    multipliers: dict[int, Fraction]


def maximise(objective: Sequence[int | Fraction], rows: Rows) -> Optimum:
    """Solve a linear program that is known to be feasible and bounded."""
    if (best := maximise_if_feasible(objective, rows)) is None:
        raise InternalError("cddlib found no solution of a program that has one")
    return best


def maximise_if_feasible(objective: Sequence[int | Fraction], rows: Rows) -> Optimum | None:
    array = [*_guarded(rows, len(objective)), (0, *objective)]
    program = cdd.gmp.linprog_from_array(array, cdd.LPObjType.MAX)
    cdd.gmp.linprog_solve(program)
    if program.status in (cdd.LPStatusType.INCONSISTENT, cdd.LPStatusType.STRUC_INCONSISTENT):
        return None
    if program.status != cdd.LPStatusType.OPTIMAL:
        raise InternalError(f"cddlib ended a program with {cdd.LPStatusType(program.status).name}")
    multipliers = {row: y for row, y in sorted(program.dual_solution) if y}
    return Optimum(program.obj_value, program.primal_solution, multipliers)


def corners(rows: Rows) -> list[tuple[Fraction, Fraction]]:
    """The vertices of a set in the plane that holds no whole line; none if it is empty."""
    generators = cdd.gmp.copy_generators(cdd.gmp.polyhedron_from_matrix(_matrix(rows)))
    return [(x, y) for is_vertex, x, y in generators.array if is_vertex]


def essential(rows: Rows) -> list[int]:
    """Rows that suffice to define a set in the plane that is not empty and holds no whole line."""
    matrix = _matrix(rows)
    polyhedron = cdd.gmp.polyhedron_from_matrix(matrix)
    touching: list[list[int]] = [[] for _ in rows]
    generators = cdd.gmp.copy_incidence(polyhedron)
    for generator, tight in enumerate(generators):
        for row in tight:
            if row < len(rows):
                touching[row].append(generator)
    if all(len(ends) < len(generators) for ends in touching):
        # The set has an interior, so its edges define it, and each edge joins two generators.
        return [row for row, ends in enumerate(touching) if len(ends) > 1]
    redundant = cdd.gmp.redundant_rows(matrix)  # Slower: one program to a row.
    return [row for row in range(len(rows)) if row not in redundant]


def _matrix(rows: Rows) -> cdd.gmp.Matrix:
    return cdd.gmp.matrix_from_array(_guarded(rows, 2), rep_type=cdd.RepType.INEQUALITY)


def _guarded(rows: Rows, dimension: int) -> Rows:
    return [*rows, (1, *[0] * dimension)]
