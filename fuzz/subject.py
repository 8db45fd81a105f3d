"""An example under test, with its answer worked out once for all the properties."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from random import Random

from tailproof._exact.certificate import Json
from tailproof._exact.evidence import Point
from tailproof._exact.payoffs.constraints import Constraints, constraints_of, crash_payoffs
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.payoffs.rows import Row
from tailproof._exact.polygon import Polygon
from tailproof._exact.problem import Problem
from tailproof._fuzz import naive
from tailproof._fuzz.quote_set import QuoteSet, problem_of
from tailproof._verify import certified
from tailproof._verify.certified_payoffs import ProvedRange, prove_range
from tailproof._verify.solvers import problem_data

CLAIMS = ("region", "bound", "scenario", "margin", "slack")


class Violation(AssertionError):
    """A property does not hold. Unlike `assert`, raising this survives `python -O`."""


def require(condition: object, message: str) -> None:
    if not condition:
        raise Violation(message)


@dataclass(frozen=True)
class Subject:
    example: QuoteSet

    @cached_property
    def problem(self) -> Problem:
        return problem_of(self.example)

    @cached_property
    def market(self) -> naive.Market:
        return naive.read_market(problem_data(self.problem))

    @cached_property
    def proved(self) -> certified.Proved:
        return certified.prove_region(self.problem)

    @property
    def vertices(self) -> Polygon:
        return self.proved.solution.vertices

    @cached_property
    def constraints(self) -> Constraints:
        return constraints_of(self.problem)

    def given(self, rows: Iterable[Row]) -> Constraints:
        return replace(self.constraints, given=tuple(rows))

    @cached_property
    def payoff(self) -> Payoff:
        """The example's own, or else one that jumps at its threshold."""
        digital, put = crash_payoffs(self.problem)
        return digital - put if self.example.payoff is None else self.example.payoff

    @property
    def share(self) -> Fraction:
        return self.example.share or Fraction(1, 20)

    @cached_property
    def priced(self) -> ProvedRange:
        return prove_range(self.constraints, self.payoff)

    def certificate(self, claim: str, chance: Random) -> Json:
        """A certificate of this kind of claim where there is one, and else that of the region."""
        if claim == "slack":
            return certified.prove_slack(self.problem).certificate
        if claim == "margin" and (margin := certified.prove_margin(self.problem)):
            return margin.certificate
        if claim == "bound" and self.vertices:
            direction = Fraction(chance.randint(-2, 2)), Fraction(chance.randint(-30, 30), 3)
            return certified.prove_bound(self.proved, direction).certificate
        if claim == "scenario" and self.vertices:
            return certified.prove_scenario(self.proved, self._point(chance)).certificate
        return self.proved.certificate

    def _point(self, chance: Random) -> Point:
        """A vertex, or a point on the line through two: on an edge, inside, or just outside."""
        (p, loss), other = chance.choice(self.vertices), chance.choice(self.vertices)
        share = chance.choice([Fraction(0), Fraction(1, 2), Fraction(1, 3), Fraction(-1, 1000)])
        return p + share * (other[0] - p), loss + share * (other[1] - loss)
