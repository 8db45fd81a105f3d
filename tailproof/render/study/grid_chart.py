"""The paper's figure of price-grid accuracy and time."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from matplotlib.figure import Figure

from tailproof._exact.numbers import written
from tailproof.render.plots.style import (
    BLUE,
    GREEN,
    ORANGE,
    PURPLE,
    new_figure,
    plain_log_ticks,
    styled,
)
from tailproof.study.price_grids import GridRow

_FLOOR = 1e-14  # A log axis has no 0.
_TITLES = "median error", "greatest error: 95th percentile, and x the most", "median seconds"


@styled()
def grid_chart(rows: Sequence[GridRow]) -> Figure:
    """Three panels by the number of nodes, with a line to each cap and placement."""
    figure = new_figure(3.2)
    typical, worst, time = panels = figure.subplots(1, 3, width_ratios=(3, 4, 3))
    lines = groupby((row for row in rows if row.cases), lambda row: (row.cap, row.placement))
    for ((cap, placement), group), colour in zip(
        lines, (BLUE, ORANGE, GREEN, PURPLE), strict=False
    ):
        line = list(group)
        label = f"cap {written(cap)}, threshold {placement}"
        typical.plot(*_points(line, "median_error"), "o-", color=colour, label=label)
        worst.plot(*_points(line, "percentile_95"), "o-", color=colour)
        worst.plot(*_points(line, "max_error"), "x", color=colour)
        time.plot(*_points(line, "seconds"), "o-", color=colour)
    typical.set_yscale("log")
    plain_log_ticks(typical.yaxis)
    for axes, title in zip(panels, _TITLES, strict=True):
        axes.set(title=title, xlabel="nodes", xticks=sorted({row.nodes for row in rows}))
    worst.set_ylim(bottom=0)
    time.set_ylim(bottom=0)
    figure.legend(loc="outside lower center", ncols=4)
    return figure


def _points(line: Sequence[GridRow], name: str) -> tuple[Any, Any]:
    return [row.nodes for row in line], [max(float(getattr(row, name)), _FLOOR) for row in line]
