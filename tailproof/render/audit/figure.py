"""Reported claims drawn over the truth."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from matplotlib.figure import Figure

from tailproof._exact.errors import InputError
from tailproof._exact.evidence import ONE, Point
from tailproof._exact.polygon import Polygon, Range, loss_range, probability_range
from tailproof.api.audit_results import Audit, Finding
from tailproof.plain_text import counted, figure, plain
from tailproof.render.audit.summary import exact_text, with_ranges
from tailproof.render.plots.drawing import legend_below
from tailproof.render.plots.plane import Plane, percent
from tailproof.render.plots.region import region_view
from tailproof.render.plots.style import BLUE, GREEN, INK, ORANGE, PURPLE, RED, new_figure, styled

_OUTLINES = {
    "inner": ("reported inner polygon", GREEN, (0, (4, 2))),
    "outer": ("reported outer polygon", PURPLE, (0, (2, 2))),
    "vertices": ("reported polygon", INK, (0, (4, 2))),
}
_MOST_ESTIMATES = 16
_REACH = 4
"""A claim further out than this many times the region's size would shrink the region to a speck."""


@styled()
def audit_figure(audit: Audit) -> Figure:
    """The exact region, with the reported ranges, polygons and points, and what refutes them."""
    view = region_view(audit.region) if audit.region and audit.region.vertices else None
    if view is None and (estimates := with_ranges(audit)):
        return _estimates_figure(estimates[:_MOST_ESTIMATES])
    if view is None:
        raise InputError("there is no region to draw, since the audit found none: leave out --plot")
    refuting = [f.point for f in audit.findings if f.point and f.distribution]
    ruled_out = [f.point for f in audit.findings if f.point and f.portfolio]
    corners = [point for _, listed in audit.polygons for point in listed]
    reported = [*audit.points, *corners, *ruled_out, *_range_ends(audit, view.vertices)]
    near = _within_reach(reported, view.benchmark)
    canvas = new_figure(3.8)
    losses, depths = canvas.subplots(1, 2)
    plane = Plane(losses, depths, [*view.benchmark, *near])
    losses.set_title(
        f"Reported, over the {view.status} region at threshold {figure(view.threshold)}"
    )
    hidden = len(set(reported) - set(near))
    depths.set_title("By depth" + f" ({counted(hidden, 'value')} off the scale)" * bool(hidden))
    view.draw_on(plane)
    _draw_ranges(plane, audit)
    for kind, listed in audit.polygons:
        label, colour, dashes = _OUTLINES[kind]
        if listed:
            plane.shape(listed, label, colour, linestyle=dashes, linewidth=1.1, zorder=3)
    marks: Any = {"zorder": 4, "markerfacecolor": "none", "markeredgewidth": 1.3}
    plane.dots(audit.points, label="reported point", marker="D", color=INK, ms=5, **marks)
    plane.dots(ruled_out, label="ruled out by a portfolio", marker="x", color=RED, ms=8, **marks)
    plane.dots(refuting, label="a refuting distribution", marker="o", color=RED, ms=10, **marks)
    legend_below(canvas, [losses, depths])
    return canvas


def _estimates_figure(findings: Sequence[Finding]) -> Figure:
    """A line to each estimate, scaled so that what the quotes allow runs from 0 to 1."""
    canvas = new_figure(1.2 + 0.4 * len(findings))
    axes = canvas.subplots()
    for line, finding in enumerate(findings):
        axes.plot(
            [0, 1], [line, line], color=BLUE, linewidth=7, alpha=0.3, label="allowed by the quotes"
        )
        axes.annotate(
            exact_text(finding),
            (0.5, line),
            (0, 6),
            textcoords="offset points",
            ha="center",
            size=7,
        )
        refuted = finding.verdict == "refuted"
        mark: Any = {"marker": "x" if refuted else "D", "color": RED if refuted else INK}
        axes.plot(
            [_position(finding)], [line], ls="", label="refuted" if refuted else "reported", **mark
        )
    names = [plain(finding.claim)[:40].replace("$", r"\$") for finding in findings]
    axes.set_yticks(range(len(findings)), names)
    axes.set_xticks([0, 1], ["least", "greatest"])
    axes.set(xlim=(-0.6, 1.6), ylim=(len(findings) - 0.5, -0.8))
    axes.set_title("Each reported number within its range")
    legend_below(canvas, [axes])
    return canvas


def _position(finding: Finding) -> float:
    """Where the number lies along its range. One that is far outside is drawn at the margin."""
    assert finding.exact_range is not None and finding.value is not None
    value = finding._unit.of(finding.value)
    low, high = finding._unit.of_range(finding.exact_range)
    start = low if low is not None else min(value, high or value) - ONE
    end = high if high is not None else 2 * max(value, start) - start
    if end == start:
        return 0.5 + (value > end) - (value < end)
    return float(min(max((value - start) / (end - start), -ONE / 2), 3 * ONE / 2))


def _draw_ranges(plane: Plane, audit: Audit) -> None:
    lines: dict[str, list[Any]] = {
        "probability": [plane.losses.axvline] + [plane.depths.axvline] * plane.has_depth,
        "loss": [plane.losses.axhline],
        "depth": [plane.depths.axhline] * plane.has_depth,
    }
    for name, ends in audit.ranges.items():
        for end in (end for end in ends if end is not None):
            for line in lines[name]:
                line(percent(end), color=ORANGE, linewidth=1.3, label="reported bound", zorder=2.2)


def _range_ends(audit: Audit, vertices: Polygon) -> list[Point]:
    """For each reported bound, a point on its line: the nearest vertex, moved on to it."""
    points: list[Point] = []
    for name, ends in audit.ranges.items():
        for end in (end for end in ends if end is not None):
            if name == "probability":
                points.append((end, min(vertices, key=lambda v: abs(v[0] - end))[1]))
            elif name == "loss":
                points.append((min(vertices, key=lambda v: abs(v[1] - end))[0], end))
            elif crashes := [vertex for vertex in vertices if vertex[0]]:
                p = min(crashes, key=lambda v: abs(v[1] / v[0] - end))[0]
                points.append((p, p * end))
    return points


def _within_reach(points: Sequence[Point], box: Polygon) -> list[Point]:
    def near(value: Fraction, span: Range) -> bool:
        room = _REACH * (max(span[1] - span[0], span[1] / 4) or ONE)
        return max(span[0] - room, -span[1], -ONE) <= value <= span[1] + room

    ps, losses = probability_range(box), loss_range(box)
    return [(p, loss) for p, loss in points if near(p, ps) and near(loss, losses)]
