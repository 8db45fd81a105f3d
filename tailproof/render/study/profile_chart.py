"""A profile's ranges, as a bar to each row. Floats only draw."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from math import isfinite
from typing import Any

from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from tailproof.plain_text import plain
from tailproof.render.describe.profile_row import SHOWN
from tailproof.render.plots.style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    RED,
    SKY,
    new_figure,
    styled,
)
from tailproof.render.study.charts import draw_bars
from tailproof.render.study.time_axis import TimeAxis
from tailproof.study.profiles.question import QUANTITIES
from tailproof.study.profiles.results import Profile, ProfileRow

_COLOURS = BLUE, ORANGE, GREEN, PURPLE, SKY, INK, GREY
_NAN = float("nan")
_PLOT_POINTS = 500  # About the width of the axes.


@styled()
def profile_chart(profile: Profile) -> Figure:
    """A panel to each quantity, and a colour to each series of rows."""
    quantities = QUANTITIES[profile._question.kind][-3:]
    figure = new_figure(1.6 + 1.5 * len(quantities))
    stacked = list(figure.subplots(len(quantities), sharex=True, squeeze=False)[:, 0])
    place = _axis(profile, stacked)
    placed = [(x, row) for row in profile if (x := place(row)) is not None]
    series = _series(profile, placed)
    places = sorted({x for x, _ in placed})
    step = min((later - x for x, later in pairwise(places)), default=0.0)
    width = _PLOT_POINTS * step / (places[-1] - places[0] + step) if step else 60
    lanes = len(series) if len(series) <= len(_COLOURS) else 1
    thickness = min(6.0, max(0.8, 0.6 * width / lanes))
    keys = []
    for index, (name, marks) in enumerate(series.items()):
        named = lanes == len(series)
        colour = _COLOURS[index] if named else colormaps["viridis"](index / len(series))
        shift = (index - (lanes - 1) / 2) * thickness * 1.2 * (step or 0.1) / width if named else 0
        for axes, quantity in zip(stacked, quantities, strict=True):
            spans = [_span(row, quantity) for _, row in marks]
            draw_bars(axes, [x + shift for x, _ in marks], spans, colour, thickness)
        if name and (named or index in (0, len(series) - 1)):
            keys.append(Line2D([], [], color=colour, linewidth=4, label=name))
    if empty := [x for x, row in placed if row.reason]:
        where = stacked[-1].get_xaxis_transform()
        style: dict[str, Any] = {
            "color": RED,
            "clip_on": False,
            "transform": where,
            "label": "no bounds",
        }
        keys += stacked[-1].plot(empty, [0] * len(empty), "x", **style)
    for axes, quantity in zip(stacked, quantities, strict=True):
        axes.set_ylabel(SHOWN[quantity][0].replace(", ", ",\n"))
    figure.align_ylabels()
    if keys:
        figure.legend(handles=keys, loc="outside lower center", ncols=min(4, len(keys)))
    if loose := sorted({row.status for row in profile} & {"relaxed", "outer"}):
        stacked[0].set_title(f"Includes {' and '.join(loose)} bounds", loc="right")
    return figure


def _axis(profile: Profile, stacked: Sequence[Axes]) -> Callable[[ProfileRow], float | None]:
    """Label the shared axis, and give each row's place on it."""
    across, kind = profile.across, profile._question.kind
    if across != "threshold":
        time = TimeAxis(day for row in profile if (day := getattr(row, across)))
        stacked[-1].set_xlabel(across)
        time.draw(stacked)
        return lambda row: time.places.get(getattr(row, across))
    if kind == "price":
        stacked[-1].set_xticks([])
        return lambda row: 0.0
    stacked[-1].set_xlabel("tail, %" if kind == "tail" else "threshold, % of forward")
    if kind == "tail":
        return lambda row: float(Fraction(row.setting) * 100)
    return lambda row: None if row.threshold is None else float(row.threshold * 100)


def _series(
    profile: Profile, placed: Sequence[tuple[float, ProfileRow]]
) -> dict[str, list[tuple[float, ProfileRow]]]:
    """Rows by what varies besides the axis. One expiry to a date is one series."""
    along = "setting" if profile.across == "threshold" else profile.across
    names = [
        name
        for name in ("root", "date", "expiry", "setting")
        if name != along and len({getattr(row, name) for _, row in placed}) > 1
    ]
    terms = {(row.root, row.date, row.expiry) for _, row in placed}
    if along == "date" and len(terms) == len({term[:2] for term in terms}):
        names = [name for name in names if name != "expiry"]
    found = defaultdict(list)
    for x, row in placed:
        found[plain(", ".join(str(getattr(row, name)) for name in names))].append((x, row))
    return found


def _span(row: ProfileRow, quantity: str) -> list[float]:
    """Of a range with an infinite end, only the other end is marked."""
    ends = row.ranges[quantity] or (_NAN, _NAN)
    return [float(end * SHOWN[quantity][1]) if isfinite(end) else _NAN for end in ends]
