"""Verdicts that the arithmetic gives and the premises do not earn. Each becomes "not audited"."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal

from tailproof._exact.problem import Problem
from tailproof._exact.quotes import CrossSection, is_outer
from tailproof._verify.audit.claims import (
    LEAST_TOLERANCE,
    Claim,
    Cover,
    Estimate,
    Feasible,
    Figure,
    Physical,
    Price,
    Quantity,
    Scenario,
    Shape,
    is_point_estimate,
    with_tolerance,
)
from tailproof._verify.audit.facts import Solver
from tailproof._verify.audit.judging import judge
from tailproof._verify.audit.verdicts import RIGHT, Judgement, Remark

MOST_EXCUSED = Fraction(1, 20)
"""How much of a number its rounding may excuse, on the unsafe side."""


@dataclass(frozen=True)
class Premises:
    """`fuller` are quote sets that the user did not choose to narrow, the largest first."""

    problem: Problem
    solver: Solver
    fuller: Sequence[CrossSection] = ()
    _others: Solver = field(default_factory=Solver)

    def weigh(self, claim: Claim, found: Judgement, *, rounded: bool) -> Judgement:
        """`rounded` says that the claim's tolerances come from its digits."""
        if found.verdict == "not audited":
            return found
        if is_outer(self.problem.section) and not _survives_more_quotes(claim, found):
            return _withheld(replace(found, error=None, safe=None), "outer")
        if rounded and self._saved_by_rounding(claim, found):
            return _withheld(found, "few digits")
        if other := self._flipped(claim, found):
            return _withheld(replace(found, elsewhere=other), "other quotes")
        return found

    @cached_property
    def widest(self) -> Problem | None:
        """The problem on the largest of the fuller sets whose quotes are consistent."""
        problems = (replace(self.problem, section=section) for section in self.fuller)
        return next((problem for problem in problems if self._others.vertices(problem)), None)

    def _saved_by_rounding(self, claim: Claim, found: Judgement) -> bool:
        if found.verdict == "refuted" or found.safe or found.error == 0:
            return False
        exact = None
        if isinstance(claim, Price | Quantity | Estimate) and found.error is not None:
            exact = claim.figure.value - found.error - getattr(claim, "origin", 0)

        def capped(figure: Figure) -> Fraction:
            most = MOST_EXCUSED * abs(figure.value if exact is None else exact)
            return min(figure.tolerance, max(most, LEAST_TOLERANCE))

        strict = with_tolerance(claim, capped)
        return strict != claim and judge(strict, self.problem, self.solver).verdict == "refuted"

    def _flipped(self, claim: Claim, found: Judgement) -> Judgement | None:
        """A figure that is right of these quotes shows by that which quotes it is about."""
        figure = _sense(claim) == "figure" or isinstance(claim, Shape)
        if _survives_more_quotes(claim, found) or (figure and found.verdict in RIGHT):
            return None
        if self.widest is None:
            return None
        other = judge(claim, self.widest, self._others)
        flips = (other.verdict == "refuted") != (found.verdict == "refuted")
        return other if flips and other.verdict != "not audited" else None


def _sense(claim: Claim) -> Literal["exists", "bounds", "figure"]:
    """Whether the claim says that some distribution fits, or what none can do, or neither."""
    match claim:
        case Physical():
            return _sense(claim.claim)
        case Scenario(holds=holds) | Feasible(holds=holds):
            return "exists" if holds else "bounds"
        case Shape(role="inner"):
            return "exists"
        case Estimate(side="lower" | "upper") | Price() | Quantity("depth") | Shape(role="outer"):
            return "bounds"
    return "exists" if is_point_estimate(claim) else "figure"


def _survives_more_quotes(claim: Claim, found: Judgement) -> bool:
    """More quotes only shrink a range. A hedge is tied to the quotes that it trades."""
    refuted = found.verdict == "refuted"
    return isinstance(claim, Cover) or _sense(claim) == ("exists" if refuted else "bounds")


def _withheld(found: Judgement, remark: Remark) -> Judgement:
    unproved = replace(found, breach=None, trade=None, witness=None, confirmations=())
    return replace(unproved, verdict="not audited", remark=remark)
