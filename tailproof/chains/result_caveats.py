"""The caveats of a result: its cross section's, and those that depend on the question asked."""

from tailproof._exact.problem import Problem
from tailproof._exact.quotes import Caveat


def region_caveats(problem: Problem) -> tuple[Caveat, ...]:
    """Every caveat of the crash frontier of this problem."""
    return problem.section.caveats
