"""The study as one self-contained page."""

from collections.abc import Sequence
from fractions import Fraction

from tailproof._exact.certificate import Json
from tailproof.render.html.page import render
from tailproof.render.origin import Origin
from tailproof.render.plots.style import inline_svg
from tailproof.render.study import charts, tables
from tailproof.render.study.grid_chart import grid_chart
from tailproof.study.design import HORIZONS
from tailproof.study.price_grids import GridRow
from tailproof.study.store import Store


def study_page(
    store: Store, manifest: Json, origin: Origin | None = None, grids: Sequence[GridRow] = ()
) -> str:
    summary = manifest["summary"]
    marks = charts.marks(store.results(manifest["periods"]))
    timelines: list[tuple[str, str]] = []
    for horizon, level in sorted(marks, key=lambda c: (HORIZONS[c[0]].shortest, Fraction(c[1]))):
        title = f"{horizon.capitalize()} horizon, K = {level}"
        figure = charts.over_time(marks[horizon, level])
        description = f"{title}: the bounds on probability and depth, and the area ratio, by date"
        timelines.append((title, inline_svg(figure, f"time{len(timelines)}", description)))
    gains = None
    if summary["primary"]:
        description = "Median identification gains with their bootstrap intervals"
        gains = inline_svg(charts.gains(summary["primary"]), "gains", description)
    grid_figure = None
    if any(grid.cases for grid in grids):
        grid_figure = inline_svg(grid_chart(grids), "grids", "Errors and times of price grids")
    return render(
        "study.html",
        origin=origin,
        caveats=tables.caveats(manifest),
        tone=_tone(summary),
        finding=tables.finding(manifest),
        headline=tables.headline(manifest),
        warnings=tables.warnings(manifest),
        settings=tables.settings(manifest),
        tables=tables.tables(manifest, grids),
        grids=grid_figure,
        gains=gains,
        timelines=timelines,
        cases=f"cases.{manifest['table_format']}",
    )


def _tone(summary: Json) -> str:
    if summary["sections"]["failed"]:
        return "no"
    return "caution" if summary["sections"]["unusable"] or not summary["primary"] else "yes"
