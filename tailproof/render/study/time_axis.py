"""A date axis on which a long gap takes little room, so that the dates on each side stay apart."""

import datetime
from collections.abc import Iterable
from itertools import pairwise
from statistics import median_low
from typing import Any

from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, DayLocator, date2num

from tailproof.render.plots.style import GREY

_SHORTEST_GAP = 180  # Days.
_STEPS_TO_A_GAP = 12
_MOST_TICKS = 6


class TimeAxis:
    """`places` has each date's position, and `step` the least distance between two."""

    def __init__(self, dates: Iterable[datetime.date]) -> None:
        days = sorted(set(dates))
        steps = [(later - day).days for day, later in pairwise(days)]
        usual = median_low(steps or [1])
        longest = max(_SHORTEST_GAP, _STEPS_TO_A_GAP * usual)
        room = max(2 * usual, sum(step for step in steps if step <= longest) / 12)
        number: Any = date2num
        place = float(number(days[0]))
        self.places, self._cuts = {days[0]: place}, list[float]()
        self._starts = [days[0]]
        for day, step in zip(days[1:], steps, strict=True):
            if step > max(longest, room):
                self._cuts.append(place + room / 2)
                self._starts.append(day)
            place += room if day == self._starts[-1] else step
            self.places[day] = place
        self.step = min(steps, default=1)
        self.length = place - self.places[days[0]]

    def draw(self, stacked: Iterable[Axes]) -> None:
        """Mark the cuts on these axes, which share their dates, and label the last."""
        for axes in stacked:
            for cut in self._cuts:
                axes.axvline(cut, color=GREY, linestyle=(0, (2, 3)), linewidth=1)
        first, margin = min(self.places.values()), max(1.0, self.step / 2, self.length / 60)
        axes.set_xlim(first - margin, first + self.length + margin)
        if self._cuts:
            ticks = self._ticks()
            axes.set_xticks([self.places[day] for day in ticks], list(map(str, ticks)))
            axes.set_xlabel("a dashed line stands for a long gap")
            return
        locate: Any = DayLocator if self.length < 10 else AutoDateLocator  # No ticks within a day.
        label: Any = ConciseDateFormatter
        axes.xaxis.set_major_locator(locator := locate())
        axes.xaxis.set_major_formatter(label(locator))

    def _ticks(self) -> list[datetime.date]:
        """The first date after each gap, and then any other that has room for its label."""
        ticks: list[datetime.date] = []
        for day in *self._starts, *self.places:
            distances = (abs(self.places[day] - self.places[tick]) for tick in ticks)
            if all(distance >= self.length / _MOST_TICKS for distance in distances):
                ticks.append(day)
        return sorted(ticks)
