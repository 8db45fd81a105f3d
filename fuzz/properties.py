"""The properties by name, each with the share of a campaign's examples that it is tried on."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from random import Random

from tailproof._fuzz import (
    forgery,
    payoff_properties,
    polynomial_properties,
    relations,
    risk_properties,
    sharpness,
)
from tailproof._fuzz.subject import Subject, Violation, require
from tailproof._verify.solvers import Solver, trial
from tailproof._verify.solvers.questions import FRONTIER, QUESTIONS, question_trial

SOLVER = "solver"


class Skipped(Exception):
    """The example was not put to the test."""


@dataclass(frozen=True)
class Property:
    """`check` raises if the property fails. Its own choices come from the given Random."""

    check: Callable[[Subject, Random], None]
    percent: int = 100

    @property
    def name(self) -> str:
        return self.check.__name__.replace("_", "-")

    def fault(self, subject: Subject, salt: int) -> str | None:
        """What is wrong, if anything. An exception of any kind is a fault too."""
        try:
            self.check(subject, Random(f"{self.name} {salt}"))
        except Violation as violation:
            return str(violation)
        except Skipped:
            raise
        except Exception as error:
            if self.name == SOLVER:  # Its faults are verdicts, so this one is ours.
                raise
            return f"{type(error).__name__}: {error}"
        return None


_ALL = (
    Property(sharpness.certified),
    Property(sharpness.soundness),
    Property(sharpness.sharpness),
    Property(sharpness.agreement, 50),
    Property(sharpness.wedge, 25),
    Property(sharpness.refutation, 10),
    Property(sharpness.interior, 25),
    Property(sharpness.true_claims, 10),
    Property(sharpness.domination, 1),
    Property(sharpness.integration, 1),
    Property(relations.more_quotes, 10),
    Property(relations.narrower_spreads, 10),
    Property(relations.smaller_budget, 5),
    Property(relations.order, 5),
    Property(relations.currency, 5),
    Property(relations.parity, 10),
    Property(payoff_properties.payoff_duality, 25),
    Property(payoff_properties.payoff_sharpness, 25),
    Property(payoff_properties.payoff_agreement, 5),
    Property(payoff_properties.rows_and_ranges, 10),
    Property(risk_properties.risk_sharpness, 10),
    Property(risk_properties.risk_agreement, 2),
    Property(risk_properties.risk_between, 3),
    Property(polynomial_properties.polynomial_signs, 3),
    Property(polynomial_properties.physical_sharpness, 1),
    Property(forgery.mutation, 10),
    Property(forgery.arbitrary_json, 5),
)
PROPERTIES = {each.name: each for each in _ALL}


def matches(theirs: Solver, tolerance: Fraction, question: str = FRONTIER) -> Property:
    """The property that someone else's solver gives the exact answer, to within the tolerance."""

    def solver(subject: Subject, _: Random) -> None:
        if question == FRONTIER:
            verdict = trial(theirs, subject.problem, tolerance=tolerance)
        else:
            asked = subject.constraints, getattr(subject, QUESTIONS[question].needs)
            verdict = question_trial(theirs, question, *asked, tolerance=tolerance)
        if verdict.outcome == "skipped":
            raise Skipped
        require(not verdict.failed, f"{verdict.outcome}: {verdict.message}")

    return Property(solver)
