"""What a distribution must fit: the quotes, a budget, a cap and given rows. No threshold."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from tailproof._exact.payoffs.payoff import Payoff, single
from tailproof._exact.payoffs.rows import Row
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import CrossSection, slack_weights


@dataclass(frozen=True)
class Constraints:
    """The `problem` of a certificate of version 2. The cap is a multiple of the forward.

    With a budget, even of 0, questions are about witnesses, limit terms included. Without one they
    are about real distributions. Given rows are about means, and are never relaxed.
    """

    section: CrossSection
    budget: Fraction | None = None
    cap: Fraction | None = None
    given: tuple[Row, ...] = ()

    @cached_property
    def weights(self) -> tuple[Fraction, ...]:
        """One slack weight to a quote, in the section's order."""
        return slack_weights(self.section)

    @property
    def top(self) -> Fraction | None:
        """The cap in index points."""
        return None if self.cap is None else self.cap * self.section.forward


def constraints_of(problem: Problem) -> Constraints:
    return Constraints(problem.section, problem.budget, problem.cap)


def crash_payoffs(problem: Problem) -> tuple[Payoff, Payoff]:
    """The two payoffs whose means are p and L."""
    forward = problem.section.forward
    level = problem.threshold * forward
    return single("at_or_below", level), single("put", level) / forward
