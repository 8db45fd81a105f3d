"""The frontier with its marginal benchmark, and inside the regions of smaller quote sets."""

from collections.abc import Mapping
from fractions import Fraction

from matplotlib.figure import Figure

from exact.depth import benchmark
from exact.polygon import Polygon
from tailproof.report.drawing import legend_below
from tailproof.report.figures import BLUE, GREEN, GREY, ORANGE, PURPLE, new_figure, styled
from tailproof.report.plane import Plane
from tailproof.wording import figure

MOST_NUMBERED = 20

SET_NAMES = {"pair": "put pair", "local8": "local eight", "wing": "put wing"}
_SET_COLOURS = {"pair": ORANGE, "local8": GREEN, "wing": PURPLE}


@styled()
def frontier_figure(
    vertices: Polygon,
    threshold: Fraction,
    status: str,
    nested: Mapping[str, Polygon] | None = None,
) -> Figure:
    """A row of panels close on the region, and if there are nested sets, a row that takes them in."""
    canvas = new_figure(6.6 if nested else 3.6)
    rows = canvas.subplots(2 if nested else 1, 2, squeeze=False)
    close = Plane(rows[0, 0], rows[0, 1], benchmark(vertices, threshold))
    close.losses.set_title(f"The {status} frontier at K = {figure(threshold)}")
    close.depths.set_title("The same, by depth")
    draw_truth(close, vertices, threshold, status)
    if len(vertices) <= MOST_NUMBERED:
        close.number(vertices)
    if nested:
        wide = Plane(rows[1, 0], rows[1, 1], [x for shape in nested.values() for x in shape])
        wide.losses.set_title(f"Fewer quotes, larger {status} regions")
        wide.depths.set_title("The same, by depth")
        prefix = "relaxed " * (status == "relaxed")
        for name, polygon in nested.items():
            wide.shape(polygon, prefix + SET_NAMES[name], _SET_COLOURS[name], fill=0.2)
        wide.shape(vertices, f"{status} region", BLUE, fill=0.8, zorder=3)
    legend_below(canvas, rows.flat, 5)
    return canvas


def draw_truth(plane: Plane, vertices: Polygon, threshold: Fraction, status: str) -> None:
    """The region over its benchmark, with its vertices marked if they are few."""
    plane.shape(vertices, f"{status} region", BLUE, fill=0.3, linewidth=1.6, zorder=3)
    if (box := benchmark(vertices, threshold)) != vertices:
        plane.shape(box, "marginal benchmark", GREY, linestyle="--", linewidth=1)
    if len(vertices) <= MOST_NUMBERED:
        plane.dots(vertices, marker="o", markersize=3.5, color=BLUE, zorder=4)
