"""The bounds over time, and the gains with their intervals. Floats only draw."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any, Literal, NamedTuple

from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, DayLocator, date2num
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from tailproof._exact.certificate import Json
from tailproof.render.plots.style import BLUE, GREY, INK, ORANGE, RED, new_figure, styled
from tailproof.study.records import MAIN, Result

Measure = Literal["probability", "depth", "area_ratio"]

_date_number: Any = date2num
_LABELS = {"probability": "p, percent", "depth": "depth, % of forward", "area_ratio": "area ratio"}
_COLOURS = {"sharp": BLUE, "outer bound": INK, "ambiguous contract": GREY, "RELAXED": ORANGE}
_BEYOND = "beyond the budget: no region"
_KINDS = {"sharp": "sharp", "outer": "outer bound", "relaxed": "RELAXED", "arbitrage": _BEYOND}
_NAN = float("nan")


class Mark(NamedTuple):
    """A case's wing, as it is drawn."""

    day: float
    kind: str
    probability: tuple[float, float]
    depth: tuple[float, float]
    area_ratio: tuple[float, float]


def marks(results: Iterable[Result]) -> dict[tuple[str, str], list[Mark]]:
    """The main cases, by horizon and threshold."""
    found = defaultdict(list)
    for case in (case for result in results for case in result.cases):
        heading, wing = case.heading, case.regions[-1]
        if heading.specification == MAIN:
            kind = _KINDS[wing.status]
            if heading.ambiguous and case.margin is not None:
                kind = "ambiguous contract"
            spans = [
                (float(span[0]) * scale, float(span[1]) * scale) if span else (_NAN, _NAN)
                for span, scale in (
                    (wing.probability, 100),
                    (wing.depth, 100),
                    (wing.area_ratio, 1),
                )
            ]
            day = float(_date_number(datetime.date.fromisoformat(heading.date)))
            found[heading.horizon, case.threshold].append(Mark(day, kind, *spans))
    return found


@styled()
def over_time(cases: Sequence[Mark]) -> Figure:
    """The ranges of p and of depth as a bar to each case, above the area ratio."""
    figure = new_figure(4.8)
    top, middle, bottom = figure.subplots(3, sharex=True, height_ratios=(3, 3, 2))
    days = sorted({mark.day for mark in cases})
    step = min((later - day for day, later in pairwise(days)), default=1)
    thickness = min(5.0, max(0.7, 420 * step / (days[-1] - days[0] + step)))  # In points.
    for kind, colour in _COLOURS.items():
        chosen = [mark for mark in cases if mark.kind == kind]
        _bars(top, chosen, "probability", colour, thickness)
        _bars(middle, chosen, "depth", colour, thickness)
        ratios = [mark.area_ratio[0] for mark in chosen]
        bottom.plot([m.day for m in chosen], ratios, ".", color=colour, markersize=2 + thickness)
    if beyond := [mark.day for mark in cases if mark.kind == _BEYOND]:
        top.plot(beyond, [0] * len(beyond), "x", color=RED, clip_on=False)
    for axes, label in zip((top, middle, bottom), _LABELS.values(), strict=True):
        axes.set_ylabel(label)
    top.set_ylim(bottom=0)
    middle.set_ylim(bottom=0)
    _date_axis(bottom, days[0], days[-1])
    figure.align_ylabels()
    _legend(figure, {mark.kind for mark in cases})
    return figure


@styled()
def gains(cells: Sequence[Json]) -> Figure:
    """Each cell's median gain over the two baselines, with its bootstrap interval."""
    figure = new_figure(1.0 + 0.3 * len(cells))
    names = {"pair": "over the put pair", "local8": "over the local eight"}
    for axes, name in zip(figure.subplots(1, 2, sharey=True), names, strict=True):
        for row, cell in enumerate(cells):
            median, interval = (cell["gains"][name][key] for key in ("median", "interval"))
            if interval:
                axes.plot([100 * float(end) for end in interval], [row, row], color=BLUE)
            if median:
                axes.plot(100 * float(median[0]), row, "o", color=INK, markersize=4, clip_on=False)
        axes.set(title=f"Median gain {names[name]}", xlabel="percent of area", xlim=(0, 100))
        axes.set_yticks(range(len(cells)), [f"{c['horizon']}, K = {c['threshold']}" for c in cells])
        axes.set_ylim(len(cells) - 0.5, -0.5)
    return figure


def _bars(axes: Axes, cases: Sequence[Mark], measure: Measure, colour: str, width: float) -> None:
    """One path with gaps, which makes a far smaller SVG than a path to each bar."""
    days = [day for mark in cases for day in (mark.day, mark.day, _NAN)]
    ends = [end for mark in cases for end in (*getattr(mark, measure), _NAN)]
    axes.plot(days, ends, color=colour, linewidth=width, solid_capstyle="butt", snap=False)


def _date_axis(axes: Axes, first: float, last: float) -> None:
    locate: Any = DayLocator if last - first < 10 else AutoDateLocator  # No ticks within a day.
    label: Any = ConciseDateFormatter
    axes.xaxis.set_major_locator(locator := locate())
    axes.xaxis.set_major_formatter(label(locator))
    margin = max(1.0, (last - first) / 60)
    axes.set_xlim(first - margin, last + margin)


def _legend(figure: Figure, kinds: set[str]) -> None:
    keys = [
        Line2D([], [], color=c, linewidth=4, label=k) for k, c in _COLOURS.items() if k in kinds
    ]
    if _BEYOND in kinds:
        keys.append(Line2D([], [], color=RED, marker="x", linestyle="", label=_BEYOND))
    figure.legend(handles=keys, loc="outside upper right", ncols=len(keys))
