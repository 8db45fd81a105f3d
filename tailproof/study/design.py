"""What a study is asked to do. Every default is the paper's."""

import datetime
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from tailproof._exact.certificate import Json
from tailproof._exact.depth import P0, read_p0
from tailproof._exact.numbers import rational, written
from tailproof._exact.problem import read_threshold
from tailproof.study.specifications import SPECIFICATIONS


class Horizon(NamedTuple):
    """A range of calendar days to expiry, and the term that weekly sampling aims for in it."""

    name: str
    shortest: int
    longest: int
    target: int

    def covers(self, days: int) -> bool:
        return self.shortest <= days <= self.longest


SHORT = Horizon("short", 7, 21, 14)
MEDIUM = Horizon("medium", 22, 60, 45)
LONG = Horizon("long", 61, 120, 90)
# The paper keeps 7 to 120 days. The outer two are there so that every expiry can be studied.
HORIZONS = {
    horizon.name: horizon
    for horizon in (
        Horizon("under7", 1, 6, 6),
        SHORT,
        MEDIUM,
        LONG,
        Horizon("over120", 121, datetime.timedelta.max.days, 121),
    )
}


def horizon_of(days: int) -> Horizon | None:
    return next((horizon for horizon in HORIZONS.values() if horizon.covers(days)), None)


@dataclass(frozen=True, kw_only=True)
class Design:
    """The settings on which the cases depend. Results under other settings are never reused."""

    sampling: Literal["weekly", "all"] = "weekly"
    horizons: tuple[Horizon, ...] = SHORT, MEDIUM
    min_strikes: int = 18
    thresholds: tuple[Fraction, ...] = Fraction(17, 20), Fraction(9, 10)
    budget: Fraction = Fraction(5, 100_000)
    p0: Fraction = P0
    robustness: tuple[str, ...] = ()
    robustness_every: int = 1
    underlying: str | None = None

    def needs(self, days: int) -> bool:
        """Whether a cross section so many days from expiry could enter the study."""
        extra = self.sampling == "weekly" and "long" in self.robustness and LONG.covers(days)
        return extra or any(horizon.covers(days) for horizon in self.horizons)

    def period(self, date: datetime.date, expiry: datetime.date) -> str:
        """The name of the period that such a cross section lies in."""
        year, week, _ = date.isocalendar()
        return f"{year:04}-W{week:02}" if self.sampling == "weekly" else f"{date}_{expiry}"

    def as_json(self) -> Json:
        return {
            **vars(self),
            "horizons": [horizon.name for horizon in self.horizons],
            "thresholds": [written(threshold) for threshold in self.thresholds],
            "budget": written(self.budget),
            "p0": written(self.p0),
            "robustness": list(self.robustness),
        }


def read_design(data: Json) -> Design:
    """The inverse of `as_json`. A ValueError means that no study could have written this."""
    design = Design(
        sampling="weekly" if data["sampling"] == "weekly" else "all",
        horizons=tuple(x for x in HORIZONS.values() if x.name in data["horizons"]),
        min_strikes=max(1, int(data["min_strikes"])),
        thresholds=tuple(sorted(set(map(read_threshold, data["thresholds"])))),
        budget=abs(rational(data["budget"], "the budget")),
        p0=read_p0(data["p0"]),
        robustness=tuple(name for name in SPECIFICATIONS if name in data["robustness"]),
        robustness_every=max(1, int(data["robustness_every"])),
        underlying=data.get("underlying"),
    )
    if design.as_json() != {"underlying": None} | data:
        raise ValueError("its design is none that a study has")
    return design


@dataclass(frozen=True, kw_only=True)
class Inference:
    """The settings of the summary alone. Changing one solves nothing again."""

    seed: int = 0
    draws: int = 2000
    block: int | None = None  # None is the cube-root rule.
    subperiod_years: int = 3
    calibrate_until: str | None = None  # As YYYY-MM-DD.
