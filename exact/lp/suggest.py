"""A starting basis from HiGHS. It is only a guess: the exact method verifies and repairs it."""

from math import inf

from tailproof._exact.lp.program import Basis, Bound, Linear, Program

# No "threads": HiGHS has one pool to a process, and a run that asks for another size fails.
_OPTIONS: dict[str, bool | float | str] = {
    "output_flag": False,
    "presolve": "off",  # It may find a program infeasible and leave no basis.
    "solver": "simplex",
    "primal_feasibility_tolerance": 1e-10,
    "dual_feasibility_tolerance": 1e-10,
}


def suggest_basis(program: Program, objective: Linear) -> Basis | None:
    """Where HiGHS ends when it maximises the objective in floating point, if it ends anywhere."""
    import highspy

    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    size = len(program.column_bounds) + len(program.rows)
    highs.setOptionValue("simplex_iteration_limit", 50 * size)
    for name, value in _OPTIONS.items():
        highs.setOptionValue(name, value)
    try:
        for column, bounds in enumerate(program.column_bounds):
            highs.addCol(-float(objective.get(column, 0)), *_floats(*bounds), 0, [], [])
        for row, bounds in zip(program.rows, program.row_bounds, strict=True):
            highs.addRow(*_floats(*bounds), len(row), list(row), [float(x) for x in row.values()])
    except OverflowError:
        return None
    highs.run()
    found = highs.getBasis()
    statuses = [*found.col_status, *found.row_status]
    if not found.valid or len(statuses) != size:
        return None
    kinds = highspy.HighsBasisStatus.kBasic, highspy.HighsBasisStatus.kUpper
    return Basis(*(frozenset(v for v, x in enumerate(statuses) if x == kind) for kind in kinds))


def _floats(lower: Bound, upper: Bound) -> tuple[float, float]:
    return -inf if lower is None else float(lower), inf if upper is None else float(upper)
