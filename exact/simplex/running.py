"""How the engine runs the general solver."""

from tailproof._exact.errors import InternalError
from tailproof._exact.evidence import Progress
from tailproof._exact.lp import Linear, Optimal, Program, Simplex, suggest_basis

COLD_ROWS = 150
"""Up to this size, a cold start takes less time than loading HiGHS does."""


def solver_for(program: Program, objective: Linear, progress: Progress) -> Simplex:
    """A solver that reports its progress and, if large, starts near this objective's maximum."""

    def report(pivots: int) -> None:
        if pivots % 20 == 0:
            progress(f"simplex: {pivots} pivots")

    start = suggest_basis(program, objective) if len(program.rows) > COLD_ROWS else None
    return Simplex(program, start, on_pivot=report)


def optimum(simplex: Simplex, objective: Linear, then: Linear | None = None) -> Optimal:
    """The optimum over a finite system that is known to be feasible. All of them are bounded."""
    found = simplex.maximise(objective, then=then)
    if not isinstance(found, Optimal):
        raise InternalError("a system that is feasible and bounded has no optimum")
    return found
