"""Which method serves a problem. This much can be imported without pycddlib."""

from importlib import import_module

from tailproof._exact.errors import InputError, missing_extra
from tailproof._exact.evidence import Progress, Solution, quiet
from tailproof._exact.problem import Problem

MOST_RELAXED_QUOTES = 32
"""A budget ties all cells together, and cddlib's programs are dense: this many take seconds."""


def applies(problem: Problem) -> bool:
    return not problem.budget or len(problem.section.quotes) <= MOST_RELAXED_QUOTES


def solve(problem: Problem, *, progress: Progress = quiet) -> Solution:
    """The true region, or under a budget the system region."""
    if not applies(problem):
        raise InputError(
            f"under a budget the cdd engine takes at most {MOST_RELAXED_QUOTES} quotes, and there "
            f"are {len(problem.section.quotes)}: use engine 'simplex' or 'auto', or fewer quotes"
        )
    try:
        import_module("cdd.gmp")
    except ImportError:
        raise missing_extra(
            "the cdd engine", "cdd", " (it compiles: first apt install libcdd-dev libgmp-dev)"
        ) from None
    from tailproof._exact.projection import cells, whole

    return whole.solve(problem, progress) if problem.budget else cells.solve(problem, progress)
