"""From a user's arguments to the problem that they state."""

from dataclasses import replace

from tailproof._exact.evidence import Progress
from tailproof._exact.numbers import Number
from tailproof._exact.problem import Problem, pose
from tailproof._exact.quotes import CrossSection
from tailproof._verify.certified import (
    prove_slack,
)


def posed(
    section: CrossSection,
    threshold: Number,
    budget: Number | None,
    support_cap: Number | None,
    progress: Progress,
) -> Problem:
    """The problem that these arguments state, with a budget of "min" worked out."""
    if isinstance(budget, str) and budget.strip().lower() == "min":
        problem = pose(section, threshold, support_cap=support_cap)
        return replace(problem, budget=prove_slack(problem, progress=progress).value)
    return pose(section, threshold, budget=budget, support_cap=support_cap)
