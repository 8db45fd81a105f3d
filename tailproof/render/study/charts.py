"""The bounds over time, and the gains with their intervals. Floats only draw."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from tailproof._exact.certificate import Json
from tailproof.render.plots.style import BLUE, GREY, INK, ORANGE, RED, new_figure, styled
from tailproof.render.study.time_axis import TimeAxis
from tailproof.study.records import MAIN, Result

_LABELS = {"probability": "p, percent", "depth": "depth, % of forward", "area_ratio": "area ratio"}
_COLOURS = {"sharp": BLUE, "outer bound": INK, "ambiguous contract": GREY, "RELAXED": ORANGE}
_BEYOND = "beyond the budget: no region"
_KINDS = {"sharp": "sharp", "outer": "outer bound", "relaxed": "RELAXED", "arbitrage": _BEYOND}
_NAN = float("nan")


class Mark(NamedTuple):
    """A case's wing, as it is drawn."""

    date: datetime.date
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
            date = datetime.date.fromisoformat(heading.date)
            found[heading.horizon, case.threshold].append(Mark(date, kind, *spans))
    return found


@styled()
def over_time(cases: Sequence[Mark]) -> Figure:
    """The ranges of p and of depth as a bar to each case, above the area ratio."""
    figure = new_figure(4.8)
    top, middle, bottom = figure.subplots(3, sharex=True, height_ratios=(3, 3, 2))
    time = TimeAxis(mark.date for mark in cases)
    thickness = min(5.0, max(0.7, 420 * time.step / (time.length + time.step)))  # In points.
    for kind, colour in _COLOURS.items():
        chosen = [mark for mark in cases if mark.kind == kind]
        days = [time.places[mark.date] for mark in chosen]
        draw_bars(top, days, [mark.probability for mark in chosen], colour, thickness)
        draw_bars(middle, days, [mark.depth for mark in chosen], colour, thickness)
        ratios = [mark.area_ratio[0] for mark in chosen]
        bottom.plot(days, ratios, ".", color=colour, markersize=2 + thickness)
    if beyond := [time.places[mark.date] for mark in cases if mark.kind == _BEYOND]:
        top.plot(beyond, [0] * len(beyond), "x", color=RED, clip_on=False)
    for axes, label in zip((top, middle, bottom), _LABELS.values(), strict=True):
        axes.set_ylabel(label)
    top.set_ylim(bottom=0)
    middle.set_ylim(bottom=0)
    time.draw([top, middle, bottom])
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


def draw_bars(
    axes: Axes, places: Sequence[float], spans: Sequence[Sequence[float]], colour: Any, width: float
) -> None:
    """One path with gaps, which makes a far smaller SVG than a path to each bar.

    The ends are marked, since a range may be too narrow to see.
    """
    xs = [x for place in places for x in (place, place, _NAN)]
    ys = [y for span in spans for y in (*span, _NAN)]
    bar = {"linewidth": width, "solid_capstyle": "butt", "marker": "_", "markersize": width}
    style: dict[str, Any] = bar if len(places) < 200 else bar | {"marker": ""}
    axes.plot(xs, ys, color=colour, snap=False, **style)


def _legend(figure: Figure, kinds: set[str]) -> None:
    keys = [
        Line2D([], [], color=c, linewidth=4, label=k) for k, c in _COLOURS.items() if k in kinds
    ]
    if _BEYOND in kinds:
        keys.append(Line2D([], [], color=RED, marker="x", linestyle="", label=_BEYOND))
    figure.legend(handles=keys, loc="outside upper right", ncols=len(keys))
