"""Why claims fail. Each usual mistake is made on purpose, to see whether they then agree.

A mistake is named if it makes at least half of the failed bounds agree, explains no fewer than any
other, and spoils none.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Literal, NamedTuple

from tailproof._exact.depth import depth_range
from tailproof._exact.errors import InputError
from tailproof._exact.polygon import Polygon, Range, contains, loss_range, probability_range
from tailproof._exact.problem import Problem
from tailproof._exact.selection import QuoteSet
from tailproof._verify.audit.case import Case
from tailproof._verify.audit.claims import (
    LOSS,
    PROBABILITY,
    Claim,
    Cover,
    Estimate,
    Figure,
    Physical,
    Price,
    Scenario,
    Together,
)
from tailproof._verify.audit.facts import Facts
from tailproof._verify.audit.judging import judge
from tailproof._verify.audit.mistakes import (
    Mistake,
    Name,
    Setting,
    mid_prices,
    other_conventions,
    other_quotes,
    other_regions,
)
from tailproof._verify.audit.verdicts import RIGHT

_MANY_DIGITS = Fraction(1, 10**8)


class Cause(NamedTuple):
    """A mistake, and how many of the claims that failed it would explain."""

    name: Name | Literal["rounding", "paired scenario"]
    explained: int
    failed: int
    detail: QuoteSet | Fraction | None = None


def diagnose(case: Case, claims: Sequence[Claim], setting: Setting) -> list[Cause]:
    """The mistakes that explain the most failed claims, half at least, and spoil none that agreed.

    `claims` are the case's own, with the tolerances to explain them to. That a point fits some
    other range is no coincidence worth naming, and a hedge is tied to its quotes.
    """
    judged = [
        (claim, entry.judgement)
        for claim, entry in zip(claims, case.entries, strict=True)
        if not isinstance(claim, Scenario | Cover | Estimate | Together | Physical)
        and entry.judgement.verdict != "not audited"
    ]
    failed = [claim for claim, found in judged if found.fails]
    sound = [claim for claim, found in judged if not found.fails]
    causes = _paired_marginals(case)
    if not failed:
        return causes
    if all(_agrees(claim, case.problem, case.solver) for claim in failed):
        return [*causes, Cause("rounding", len(failed), len(failed))]
    tried = []
    with suppress(InputError):  # A mistaken problem may be past the checker's limits.
        for name, problem, facts, detail in _mistakes(case, setting, sound):
            if all(_agrees(claim, problem, facts) for claim in sound):
                explained = sum(_agrees(claim, problem, facts) for claim in failed)
                tried.append(Cause(name, explained, len(failed), detail))
    best = max((cause.explained for cause in tried), default=0)
    likely = (cause for cause in tried if cause.explained == best and 2 * best >= len(failed))
    return [*causes, *dict.fromkeys(likely)]


def _agrees(claim: Claim, problem: Problem, facts: Facts) -> bool:
    return judge(claim, problem, facts).verdict in RIGHT


def _mistakes(case: Case, setting: Setting, sound: Sequence[Claim]) -> Iterator[Mistake]:
    """When both ends of p and of L are right to many digits, so were the prices that went in."""
    fine = (c for c in sound if isinstance(c, Price) and c.figure.tolerance < _MANY_DIGITS)
    pinned = len({(c.direction, c.side) for c in fine if c.direction in (PROBABILITY, LOSS)}) == 4
    yield from other_regions(case.problem, case.solver)
    if not pinned or case.problem.budget is None:
        yield from other_quotes(case.problem, setting)
    if not pinned:
        yield from other_conventions(case.problem, setting)
        yield from mid_prices(case.problem)


def _paired_marginals(case: Case) -> list[Cause]:
    region = case.solver.vertices(case.problem)
    count = sum(
        isinstance(claim, Scenario) and found.fails and _each_alone(claim, region)
        for claim, found, _, _ in case.entries
    )
    return [Cause("paired scenario", count, count)] if count else []


def _each_alone(claim: Scenario, region: Polygon) -> bool:
    def within(figure: Figure, span: Range | None) -> bool:
        return (
            span is not None
            and span[0] - figure.tolerance <= figure.value <= span[1] + figure.tolerance
        )

    if not region or contains(region, claim.point):
        return False
    sizes = depth_range(region) if claim.measure == "depth" else loss_range(region)
    return within(claim.probability, probability_range(region)) and within(claim.size, sizes)
