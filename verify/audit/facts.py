"""The proved facts that verdicts are drawn from.

An audit takes them from the engines. Evidence that states no verdict as a claim, as for an area,
is judged again on the facts in its own certificates.
"""

from abc import ABC, abstractmethod
from dataclasses import replace
from fractions import Fraction

from tailproof._exact import depth
from tailproof._exact.closed_form import ClosedForm
from tailproof._exact.errors import InternalError
from tailproof._exact.evidence import ZERO, Point, Progress, quiet
from tailproof._exact.polygon import Polygon
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import subset
from tailproof._exact.selection import QuoteSet, select
from tailproof._verify import certified
from tailproof._verify.certified import Proved, ProvedOptimum, ProvedScenario


class Facts(ABC):
    """Answers about a problem, each of which rests on a certificate that the checker accepted."""

    @abstractmethod
    def vertices(self, problem: Problem) -> Polygon:
        """The region. Empty on arbitrage."""

    @abstractmethod
    def standing(self, problem: Problem, point: Point) -> str:
        """Whether this (p, L) is "possible", "impossible" or only a "limit"."""

    @abstractmethod
    def optimum(self, problem: Problem, kind: str) -> Fraction:
        """The "slack" of a problem with no budget, or its "margin" if that slack is 0."""

    def least_slack(self, problem: Problem) -> Fraction:
        """delta*. A distribution that fits is proof enough that it is 0."""
        problem = unrelaxed(problem)
        return ZERO if self.vertices(problem) else self.optimum(problem, "slack")

    def interior_margin(self, problem: Problem) -> Fraction | None:
        """eta*. None when the finite system is infeasible."""
        return None if self.least_slack(problem) else self.optimum(unrelaxed(problem), "margin")

    def benchmark(self, problem: Problem) -> Polygon:
        return depth.benchmark(self.vertices(problem), problem.threshold)

    def area_ratio(self, problem: Problem, p0: Fraction) -> ClosedForm | None:
        return depth.area_ratio(self.vertices(problem), problem.threshold, p0)


class Solver(Facts):
    """Facts from the engines, each solved once."""

    def __init__(self, progress: Progress = quiet) -> None:
        self._progress = progress
        self._regions: list[Proved] = []  # A few at most, and a problem is slow to hash.
        self._scenarios: dict[tuple[int, Point], ProvedScenario] = {}
        self._optima: dict[tuple[int, str], ProvedOptimum] = {}

    def proved(self, problem: Problem) -> Proved:
        for proved in self._regions:
            if proved.problem is problem or proved.problem == problem:
                return proved
        self._regions.append(certified.prove_region(problem, progress=self._progress))
        return self._regions[-1]

    def scenario(self, problem: Problem, point: Point) -> ProvedScenario:
        proved = self.proved(problem)
        if (key := (id(proved), point)) not in self._scenarios:
            self._scenarios[key] = certified.prove_scenario(proved, point, progress=self._progress)
        return self._scenarios[key]

    def vertices(self, problem: Problem) -> Polygon:
        return self.proved(problem).solution.vertices

    def standing(self, problem: Problem, point: Point) -> str:
        return self.scenario(problem, point).verdict

    def optimum(self, problem: Problem, kind: str) -> Fraction:
        return self.proved_optimum(problem, kind).value

    def proved_optimum(self, problem: Problem, kind: str) -> ProvedOptimum:
        if (key := (id(self.proved(problem)), kind)) not in self._optima:
            if kind == "slack":
                self._optima[key] = certified.prove_slack(problem, progress=self._progress)
            elif margin := certified.prove_margin(problem):
                self._optima[key] = margin
            else:
                raise InternalError("the quotes need no slack, yet have no interior margin")
        return self._optima[key]


def unrelaxed(problem: Problem) -> Problem:
    return problem if problem.budget is None else replace(problem, budget=None)


def restricted(problem: Problem, quotes: QuoteSet) -> Problem:
    """The problem on those of its quotes that are in the named set. They keep their weights."""
    chosen = set(select(problem.section, quotes, threshold=problem.threshold).quotes)
    keep = [index for index, quote in enumerate(problem.section.quotes) if quote in chosen]
    return replace(problem, section=subset(problem.section, keep, inherit=True))
