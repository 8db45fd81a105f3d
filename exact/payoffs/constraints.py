"""What a distribution must fit: the quotes, a budget, a cap and given rows. No threshold."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from tailproof._exact.evidence import ZERO, Point
from tailproof._exact.payoffs.payoff import Payoff, single
from tailproof._exact.payoffs.rows import Row
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import CrossSection, slack_weights

ANY_THRESHOLD = Fraction(1, 2)
"""For putting to the crash frontier's engines a question in which the threshold plays no part."""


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


def problem_at(constraints: Constraints, threshold: Fraction = ANY_THRESHOLD) -> Problem:
    """The problem of the quotes, the budget and the cap, without the given rows."""
    return Problem(constraints.section, threshold, constraints.budget, constraints.cap)


def crash_payoffs(problem: Problem) -> tuple[Payoff, Payoff]:
    """The two payoffs whose means are p and L."""
    forward = problem.section.forward
    level = problem.threshold * forward
    return single("at_or_below", level), single("put", level) / forward


def rally_payoffs(section: CrossSection, threshold: Fraction) -> tuple[Payoff, Payoff]:
    """Their mirror images, whose means are the chance of a rally and the gain beyond its level."""
    level = threshold * section.forward
    return single("at_or_above", level), single("call", level) / section.forward


def as_rally(constraints: Constraints, payoffs: tuple[Payoff, Payoff]) -> Problem | None:
    """The problem at their level, if these are a rally's payoffs and no row is given."""
    section, top = constraints.section, constraints.top
    level = max(payoffs[0].levels, default=ZERO)
    if constraints.given or not level or (top is not None and level >= top):
        return None
    threshold = level / section.forward
    return (
        problem_at(constraints, threshold) if payoffs == rally_payoffs(section, threshold) else None
    )


def as_crash_package(constraints: Constraints, payoff: Payoff) -> tuple[Problem, Point] | None:
    """The problem, and the (a, b) of a p + b L, if version 1 can state this payoff's range."""
    forward = constraints.section.forward
    if constraints.given or len(payoff.levels) != 1 or not 0 < payoff.levels[0] < forward:
        return None
    amounts = {(leg.kind, leg.power): leg.amount for leg in payoff.legs}
    direction = amounts.pop(("at_or_below", 0), ZERO), amounts.pop(("put", 0), ZERO) * forward
    return None if amounts else (problem_at(constraints, payoff.levels[0] / forward), direction)
