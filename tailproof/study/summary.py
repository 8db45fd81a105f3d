"""The paper's counts and medians, gathered in one pass over the results."""

import datetime
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from fractions import Fraction
from typing import TypeAlias

from tailproof._exact.certificate import Json
from tailproof._exact.errors import InputError
from tailproof._exact.numbers import decimal
from tailproof._exact.polygon import Range
from tailproof._exact.quotes import Caveat
from tailproof.study.caveats import CaveatTally
from tailproof.study.design import HORIZONS, Design, Inference
from tailproof.study.medians import Series, cube_root, percentile
from tailproof.study.records import MAIN, Case, Examined, Result

Cell: TypeAlias = tuple[str, str]  # The horizon and the threshold.

_DIGITS = 15
_CALIBRATION_SHARE = Fraction(95, 100)
_MOST_NOTICES = 10
_NUMBERS = re.compile(r"[\d,.]+")
_OUTCOMES = "sampled", "ineligible", "unusable", "failed"
_COUNTS = "cases feasible interior boundary relaxed beyond_budget ambiguous primary degenerate"


class Summary:
    """Give it each period's result, in order, and then ask for its JSON."""

    def __init__(self, manifest: Json) -> None:
        self._inference = Inference(**manifest["inference"])
        self._checks: list[str] = manifest["design"]["robustness"]
        self._counts: Counter[str] = Counter()
        self._dates: set[datetime.date] = set()
        self._first_year = 0
        self._least_margin: Fraction | None = None
        self._notices: Counter[str] = Counter()
        self._examples: dict[str, str] = {}  # The first notice of each kind stands for the rest.
        self._subsamples: defaultdict[str, Series] = defaultdict(Series)
        self._cells: defaultdict[str, defaultdict[Cell, defaultdict[str, Series]]]
        self._cells = defaultdict(lambda: defaultdict(lambda: defaultdict(Series)))
        self._relaxed: Counter[str] = Counter()
        self._caveats = CaveatTally("case")
        self._underlyings: list[str] = manifest.get("underlyings", [])
        self._note(Examined(**section) for section in manifest["undated"])

    def add(self, result: Result) -> None:
        self._note(result.examined)
        names = {figures.certificate for case in result.cases for figures in case.regions}
        names.update(name for case in result.cases for name in case.evidence)
        self._counts["certificates"] += len(names)
        for case in result.cases:
            date = datetime.date.fromisoformat(case.heading.date)
            self._caveats.add(f"{date} to {case.heading.expiry}", case.caveats)
            if case.heading.specification == MAIN:
                self._count(case, date)
                self._main(case, date)
            else:
                self._check(case, date)

    def as_json(self) -> Json:
        dates, margin = sorted(self._dates), self._least_margin
        everything = self._subsamples.get("all", Series())
        return {
            "dates": len(dates),
            "wednesdays": sum(date.weekday() == 2 for date in dates),
            "span": [str(dates[0]), str(dates[-1])] if dates else None,
            "sections": {name: self._counts[name] for name in _OUTCOMES},
            "counts": {name: self._counts[name] for name in _COUNTS.split()},
            "certificates": self._counts["certificates"],
            "least_margin": None if margin is None else str(margin),
            "area_ratio": _estimate(everything),
            "primary": self._table("primary"),
            "relaxed": self._table("relaxed"),
            "subsamples": [{"name": n, **_estimate(s)} for n, s in self._subsamples.items()],
            "robustness": [self._robustness(name) for name in self._checks],
            "notices": dict(self._notices),
            "more_notices": self._counts["more notices"],
        }

    def caveats(self) -> list[Caveat]:
        found = self._caveats.caveats()
        if len(self._underlyings) > 1:
            message = (
                f"each case is of one underlying, but the medians pool {len(self._underlyings):,}: "
                f"choose one, as with --underlying {self._underlyings[0]}"
            )
            found.append(Caveat("root", message))
        return found

    def premises(self) -> Json:
        """The manifest's entries on what the figures rest on. Release 0.1 wrote none of them."""
        return {"caveats": list(map(vars, self.caveats())), "american": self._counts["american"]}

    def _note(self, sections: Iterable[Examined]) -> None:
        for section in sections:
            self._counts[section.outcome] += 1
            for text in section.notices if section.outcome == "sampled" else ():
                kind = _NUMBERS.sub("", text)
                if kind in self._examples or len(self._examples) < _MOST_NOTICES:
                    example = f"{section.date} to {section.expiry}: {text}"
                    self._notices[self._examples.setdefault(kind, example)] += 1
                else:
                    self._counts["more notices"] += 1

    def _count(self, case: Case, date: datetime.date) -> None:
        self._dates.add(date)
        self._first_year = self._first_year or date.year
        self._counts.update(["cases", case.standing.replace(" ", "_")])
        self._counts["feasible"] += case.margin is not None
        self._counts["ambiguous"] += case.heading.ambiguous
        self._counts["american"] += case.american
        self._counts["primary"] += case.primary
        self._counts["degenerate"] += case.primary and case.regions[-1].area_ratio is None
        if case.margin is not None and (margin := Fraction(case.margin)):
            self._least_margin = min(margin, self._least_margin or margin)

    def _main(self, case: Case, date: datetime.date) -> None:
        *baselines, wing = case.regions
        if case.primary or case.standing == "relaxed":
            cell = self._cell("primary" if case.primary else "relaxed", case)
            cell["width"].add(date, wing.width)
            cell["area_ratio"].add(date, wing.area_ratio)
            for baseline in baselines:
                cell[baseline.quote_set].add(date, baseline.gain)
        if case.primary:
            self._subsamples["all"].add(date, wing.area_ratio)
            if until := self._inference.calibrate_until:
                later = self._subsamples["after calibration"]
                later.add(date, wing.area_ratio if case.heading.date > until else None)
            self._subsamples[self._subperiod(date.year)].add(date, wing.area_ratio)

    def _check(self, case: Case, date: datetime.date) -> None:
        """As in the paper, a robustness check pools feasible and relaxed cases."""
        name, ratio = case.heading.specification, case.regions[-1].area_ratio
        self._cell(name, case)["area_ratio"].add(date, ratio)
        self._relaxed[name] += case.standing == "relaxed" and ratio is not None
        self._counts[f"{name} left out"] += ratio is None

    def _cell(self, group: str, case: Case) -> defaultdict[str, Series]:
        return self._cells[group][case.heading.horizon, case.threshold]

    def _subperiod(self, year: int) -> str:
        years = self._inference.subperiod_years
        first = year - (year - self._first_year) % years
        return str(first) if years == 1 else f"{first}-{first + years - 1}"

    def _in_order(self, group: str) -> list[tuple[Json, defaultdict[str, Series]]]:
        cells = self._cells[group]
        order = sorted(cells, key=lambda cell: (HORIZONS[cell[0]].shortest, Fraction(cell[1])))
        return [({"horizon": cell[0], "threshold": cell[1]}, cells[cell]) for cell in order]

    def _table(self, group: str) -> list[Json]:
        return [
            {
                **heading,
                "width": _estimate(series["width"]),
                "area_ratio": _estimate(series["area_ratio"]),
                "gains": {name: self._gain(series[name]) for name in ("pair", "local8")},
            }
            for heading, series in self._in_order(group)
        ]

    def _gain(self, series: Series) -> Json:
        seed, draws, dates = self._inference.seed, self._inference.draws, series.dates()
        block = self._inference.block or cube_root(dates)
        interval = _outward(series.bootstrap(seed=seed, draws=draws, block=block))
        return {**_estimate(series), "dates": dates, "block": block, "interval": interval}

    def _robustness(self, name: str) -> Json:
        cells = [
            {**cell, **_estimate(series["area_ratio"])} for cell, series in self._in_order(name)
        ]
        medians = [cell["median"] for cell in cells if cell["median"]]
        ends = [sorted(end, key=Fraction) for end in zip(*medians, strict=True)]
        return {
            "specification": name,
            "cases": sum(cell["cases"] for cell in cells),
            "relaxed": self._relaxed[name],
            "without_ratio": self._counts[f"{name} left out"],
            "least_median": [end[0] for end in ends] or None,
            "greatest_median": [end[-1] for end in ends] or None,
            "cells": cells,
        }


def calibrated_budget(results: Iterable[Result], design: Design, until: str) -> Fraction:
    """The larger of the design's budget and the 95th percentile of the least slack."""
    slacks = [
        Fraction(case.least_slack)
        for result in results
        for case in result.cases
        if case.heading.specification == MAIN and case.heading.date <= until
    ]
    if not slacks:
        raise InputError(f"no sampled date is on or before {until}: give a later --calibrate-until")
    return max(design.budget, Fraction(decimal(percentile(slacks, _CALIBRATION_SHARE), 6, "up")))


def _estimate(series: Series) -> Json:
    return {"cases": len(series), "median": _outward(series.median())}


def _outward(span: Range | None) -> list[str] | None:
    return span and [decimal(span[0], _DIGITS, "down"), decimal(span[1], _DIGITS, "up")]
