"""What a study is asked to do. Every default is the paper's."""

import datetime
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from tailproof._exact.certificate import Json
from tailproof._exact.depth import P0
from tailproof._exact.numbers import written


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

    def needs(self, days: int) -> bool:
        """Whether a cross section so many days from expiry could enter the study."""
        extra = self.sampling == "weekly" and "long" in self.robustness and LONG.covers(days)
        return extra or any(horizon.covers(days) for horizon in self.horizons)

    def as_json(self) -> Json:
        return {
            **vars(self),
            "horizons": [horizon.name for horizon in self.horizons],
            "thresholds": [written(threshold) for threshold in self.thresholds],
            "budget": written(self.budget),
            "p0": written(self.p0),
            "robustness": list(self.robustness),
        }


@dataclass(frozen=True, kw_only=True)
class Inference:
    """The settings of the summary alone. Changing one solves nothing again."""

    seed: int = 0
    draws: int = 2000
    block: int | None = None  # None is the cube-root rule.
    subperiod_years: int = 3
    calibrate_until: str | None = None  # As YYYY-MM-DD.
