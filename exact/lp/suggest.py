"""A starting basis from HiGHS. It is only a guess: the exact method verifies and repairs it."""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from math import inf
from typing import Any

from tailproof._exact.lp.program import Basis, Bound, Linear, Program

# No "threads": HiGHS has one pool to a process, and a run that asks for another size fails.
_OPTIONS: dict[str, bool | float | str] = {
    "output_flag": False,
    "presolve": "off",  # It may find a program infeasible and leave no basis.
    "solver": "simplex",
    "simplex_dual_edge_weight_strategy": 1,  # Devex, whose weights cost nothing to set up.
    "primal_feasibility_tolerance": 1e-10,
    "dual_feasibility_tolerance": 1e-10,
}
_PRIMAL = 4


def suggest_basis(program: Program, objective: Linear) -> Basis | None:
    """Where HiGHS ends when it maximises the objective in floating point, if it ends anywhere."""
    return suggestion(program, objective)[0]


def suggestion(
    program: Program, objective: Linear, start: Basis | None = None, *, feasible: bool = False
) -> tuple[Basis | None, int | None]:
    """That basis and, if HiGHS finds no solution, the basic variable that it cannot bring in.

    From a `start` that is `feasible`, the primal method is the quicker, unless each column of the
    objective has two bounds. Then the dual method begins by moving them all at once.
    """
    import highspy

    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    size = len(program.column_bounds) + len(program.rows)
    highs.setOptionValue("simplex_iteration_limit", 50 * size)
    for name, value in _OPTIONS.items():
        highs.setOptionValue(name, value)
    try:
        _load(highs, program, objective)
    except OverflowError:
        return None, None
    if start:
        status, width = highspy.HighsBasisStatus, len(program.column_bounds)
        given = [status.kLower] * size
        for variables, kind in (start.at_upper, status.kUpper), (start.basic, status.kBasic):
            for variable in variables:
                given[variable] = kind
        first = highspy.HighsBasis()
        first.col_status, first.row_status = given[:width], given[width:]
        highs.setBasis(first)
    if feasible and any(None in program.column_bounds[column] for column in objective):
        highs.setOptionValue("simplex_strategy", _PRIMAL)
    highs.run()
    ended = highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible
    if start and highs.getModelStatus() not in ended:  # It may lose its way from a poor start.
        return suggestion(program, objective)
    found = highs.getBasis()
    statuses = [*found.col_status, *found.row_status]
    if not found.valid or len(statuses) != size:
        return None, None
    kinds = highspy.HighsBasisStatus.kBasic, highspy.HighsBasisStatus.kUpper
    basic, at_upper = (frozenset(v for v, x in enumerate(statuses) if x == kind) for kind in kinds)
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        _, has_ray, ray = highs.getDualRay()  # type: ignore[attr-defined]
        if has_ray:
            return Basis(basic, at_upper), _stuck(program, basic, ray.tolist())
    return Basis(basic, at_upper), None


def _load(highs: Any, program: Program, objective: Linear) -> None:
    """In two calls, since HiGHS takes longer over each single row as the matrix grows."""
    width, rows = len(program.column_bounds), program.rows
    costs = [-float(objective.get(column, 0)) for column in range(width)]
    highs.addCols(width, costs, *_floats(program.column_bounds), 0, [], [], [])
    *starts, count = accumulate(map(len, rows), initial=0)
    columns = [column for row in rows for column in row]
    entries = [entry.numerator / entry.denominator for row in rows for entry in row.values()]
    highs.addRows(len(rows), *_floats(program.row_bounds), count, starts, columns, entries)


def _stuck(program: Program, basic: Iterable[int], ray: list[float]) -> int | None:
    """The ray is a row of the basis's inverse, so of the basic variables it weighs just one."""
    weights = [0.0] * len(program.column_bounds) + ray
    for row, dual in zip(program.rows, ray, strict=True):
        for column, entry in row.items() if dual else ():
            weights[column] += dual * float(entry)
    return max(basic, key=lambda variable: abs(weights[variable]), default=None)


def _floats(bounds: Sequence[tuple[Bound, Bound]]) -> tuple[list[float], list[float]]:
    return (
        [-inf if lower is None else float(lower) for lower, _ in bounds],
        [inf if upper is None else float(upper) for _, upper in bounds],
    )
