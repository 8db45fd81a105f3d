"""The usual mistakes, each as the problem that its maker would have solved instead."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from tailproof._exact import depth
from tailproof._exact.closed_form import ClosedForm, LogSum
from tailproof._exact.evidence import ONE, Point
from tailproof._exact.numbers import decimal, to_flint
from tailproof._exact.polygon import Polygon, clip, hull, loss_range, probability_range
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import CrossSection
from tailproof._exact.selection import NESTING, QuoteSet, select
from tailproof._verify.audit.facts import Facts, Solver
from tailproof._verify.certified import system_vertices

_JUST_BELOW = Fraction(1, 10**30)
"""Q(X < K) is Q(X <= K - this), to far within any tolerance."""

_WEDGE_SLACK = Fraction(1, 10**10)


class Setting(NamedTuple):
    """What else the reporter had to hand: the whole chain, the set taken from it, and the spot."""

    chain: CrossSection
    quotes: QuoteSet = "all"
    spot: Fraction | None = None


Name: TypeAlias = Literal[
    "paper's program",
    "paired bounds",
    "loose benchmark",
    "other quotes",
    "strict inequality",
    "spot for forward",
    "threshold on spot",
    "no discount",
    "mid prices",
    "relaxed mid prices",
]


class Mistake(NamedTuple):
    """`detail` is the quote set or the spot that was taken."""

    name: Name
    problem: Problem
    facts: Facts
    detail: QuoteSet | Fraction | None = None


def other_regions(problem: Problem, solver: Solver) -> Iterator[Mistake]:
    """The right quotes, and the wrong polygon."""
    region = solver.vertices(problem)

    def taking(name: Name, polygon: Polygon, benchmark: Polygon | None = None) -> Mistake:
        return Mistake(name, problem, _Altered(solver, problem, polygon, benchmark))

    if (system := system_vertices(solver.proved(problem))) != region:
        yield taking("paper's program", system)
    if len(region) > 1:
        box = hull((p, loss) for p in probability_range(region) for loss in loss_range(region))
        for polygon in dict.fromkeys([depth.benchmark(region, problem.threshold), box]):
            yield taking("paired bounds", polygon)
        loose = clip(box, (-problem.threshold, ONE), _WEDGE_SLACK)
        # Where the cut all but meets the box's least corner, merging near neighbours loses that.
        merged = loose[1:] if loose[-1][1] - loose[0][1] <= _WEDGE_SLACK else loose
        for cut in dict.fromkeys([loose, hull(merged)]):
            yield taking("loose benchmark", region, cut)


def other_quotes(problem: Problem, setting: Setting) -> Iterator[Mistake]:
    tried = [problem.section.quotes]
    for name in NESTING:
        section = select(setting.chain, name, threshold=problem.threshold)
        if section.quotes and section.quotes not in tried:
            tried.append(section.quotes)
            yield Mistake("other quotes", replace(problem, section=section), Solver(), name)


def other_conventions(problem: Problem, setting: Setting) -> Iterator[Mistake]:
    section, level = problem.section, problem.threshold
    forward, discount = section.forward, section.discount
    if level > _JUST_BELOW:
        strict = replace(problem, threshold=level - _JUST_BELOW)
        yield Mistake("strict inequality", strict, Solver())
    spot = setting.spot or Fraction(decimal(forward * discount, 12))
    if spot != forward:
        chain = CrossSection(setting.chain.quotes, spot, discount)
        moved = replace(problem, section=select(chain, setting.quotes, threshold=level))
        yield Mistake("spot for forward", moved, Solver(), spot)
        if level * spot < forward:
            moved = replace(problem, threshold=level * spot / forward)
            yield Mistake("threshold on spot", moved, Solver(), spot)
    if discount != 1:
        undiscounted = CrossSection(section.quotes, forward, weights=section.weights)
        yield Mistake("no discount", replace(problem, section=undiscounted), Solver())


def mid_prices(problem: Problem) -> Iterator[Mistake]:
    """Real mids nearly always admit an arbitrage, which their user must then have relaxed away."""
    section = problem.section
    mids = [(kind, strike, *[(bid + ask) / 2] * 2) for kind, strike, bid, ask in section.quotes]
    locked = CrossSection(mids, section.forward, section.discount, weights=section.weights)
    if locked != section:
        problem, solver = replace(problem, section=locked), Solver()
        yield Mistake("mid prices", problem, solver)
        if problem.budget is None and (slack := solver.least_slack(problem)):
            relaxed = replace(problem, budget=slack)
            yield Mistake("relaxed mid prices", relaxed, solver)


@dataclass(frozen=True)
class _Altered(Facts):
    """The facts, but for one problem's region and perhaps its benchmark."""

    truth: Facts
    problem: Problem
    region: Polygon
    box: Polygon | None

    def vertices(self, problem: Problem) -> Polygon:
        return self.region if problem is self.problem else self.truth.vertices(problem)

    def standing(self, problem: Problem, point: Point) -> str:
        return self.truth.standing(problem, point)

    def optimum(self, problem: Problem, kind: str) -> Fraction:
        return self.truth.optimum(problem, kind)

    def benchmark(self, problem: Problem) -> Polygon:
        return super().benchmark(problem) if self.box is None else self.box

    def area_ratio(self, problem: Problem, p0: Fraction) -> ClosedForm | None:
        if self.box is None or super().area_ratio(problem, p0) is None:
            return super().area_ratio(problem, p0)
        part, whole = (
            depth.area(polygon, p0).enclosure()[0] for polygon in (self.region, self.box)
        )
        return ClosedForm(LogSum(to_flint(part / whole)))
