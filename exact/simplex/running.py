"""How the engine runs the general solver."""

from tailproof._exact.errors import InternalError
from tailproof._exact.evidence import Progress
from tailproof._exact.lp import Basis, Linear, Optimal, Program, Simplex

COLD_ROWS = 100
"""Up to this size, pivots take less time than loading HiGHS does."""

PATIENCE = 200
"""In a larger program, so many of the lightest pivots cost about as much as a basis from HiGHS."""


def solver_for(program: Program, start: Basis | None, progress: Progress) -> Simplex:
    """A solver that reports its progress and, if large, lets HiGHS cut a long solve short."""

    def report(pivots: int) -> None:
        if pivots % 20 == 0:
            progress(f"simplex: {pivots} pivots")

    patience = PATIENCE if len(program.rows) > COLD_ROWS else None
    return Simplex(program, start, on_pivot=report, patience=patience)


def optimum(simplex: Simplex, objective: Linear, then: Linear | None = None) -> Optimal:
    """The optimum over a finite system that is known to be feasible. All of them are bounded."""
    found = simplex.maximise(objective, then=then)
    if not isinstance(found, Optimal):
        raise InternalError("a system that is feasible and bounded has no optimum")
    return found
