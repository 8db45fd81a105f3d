"""The paper's price-grid benchmark across cases: a study's own wings, and four synthetic laws.

The grids are solved in floating point and timed, so nothing here is stored with the study.
"""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from statistics import median

from tailproof._exact.certificate import Json
from tailproof._exact.evidence import Progress
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import CrossSection
from tailproof._verify import checker
from tailproof._verify.crosscheck.grid import GridResult, judge_grids
from tailproof._verify.replica.designs import quoted, validation_laws
from tailproof._verify.replica.grid import Grid
from tailproof.study.archive import opened
from tailproof.study.medians import percentile
from tailproof.study.records import MAIN
from tailproof.study.store import Store

_THRESHOLD = Fraction(9, 10)
_SYNTHETIC = "atom at K", "atom below K", "atom above K", "bimodal"


@dataclass(frozen=True, kw_only=True)
class GridRow:
    """One grid, over the `cases` that it solved. Errors are of supports, in 64 directions.

    `median_error` is the median of each case's median. The next three are of each case's greatest
    error, and `max_error_of_panel` leaves out the synthetic laws. `extra_budget` and `seconds` are
    medians. A figure is None if no case has it.
    """

    nodes: int
    cap: Fraction
    placement: str
    cases: int
    failures: int
    median_error: Fraction | None
    percentile_95: Fraction | None
    max_error: Fraction | None
    max_error_of_panel: Fraction | None
    extra_budget: Fraction | None
    seconds: float | None


def price_grids(
    store: Store, manifest: Json, count: int, grids: Sequence[Grid], progress: Progress
) -> list[GridRow]:
    """A row to each grid, from at most `count` of the study's cases and the synthetic four."""
    laws = validation_laws(_THRESHOLD)
    problems = [Problem(quoted([laws[name]]), _THRESHOLD) for name in _SYNTHETIC]
    problems += _wings(store, manifest, count)
    judged = []
    for done, problem in enumerate(problems):
        progress(f"price grids: {done:,} of {len(problems):,} cases done")
        judged.append(judge_grids(problem, grids))
    return [across_cases(results, len(_SYNTHETIC)) for results in zip(*judged, strict=True)]


def across_cases(results: Sequence[GridResult], synthetic: int) -> GridRow:
    """Of one grid's results, the first so many are synthetic."""
    solved = [result for result in results if not result.failure]
    worst = [result.max_error for result in solved]
    of_panel = [result.max_error for result in results[synthetic:] if not result.failure]
    grid = results[0].grid
    return GridRow(
        nodes=grid.size,
        cap=grid.cap,
        placement=grid.placement,
        cases=len(solved),
        failures=len(results) - len(solved),
        median_error=median(x.median_error for x in solved) if solved else None,
        percentile_95=percentile(worst, Fraction(95, 100)) if solved else None,
        max_error=max(worst, default=None),
        max_error_of_panel=max(of_panel, default=None),
        extra_budget=median(x.extra_budget for x in solved) if solved else None,
        seconds=median(x.seconds for x in solved) if solved else None,
    )


def _wings(store: Store, manifest: Json, count: int) -> Iterator[Problem]:
    """Main cases, spread evenly over the study's dates, horizons and thresholds."""
    periods = manifest["periods"]
    found = [
        (case.heading.horizon, case.threshold, period, case.regions[-1].certificate)
        for period, result in zip(periods, store.results(periods), strict=True)
        for case in result.cases
        if case.heading.specification == MAIN
    ]
    found.sort()
    count = min(count, len(found))
    for *_, period, name in (found[(2 * n + 1) * len(found) // (2 * count)] for n in range(count)):
        with opened(store.path(period)) as archive:
            problem = json.loads(dict(archive.certificates(checker.MAX_BYTES))[name])["problem"]
        section = CrossSection(problem["quotes"], problem["forward"], problem["discount"])
        yield Problem(section, Fraction(problem["threshold"]))
