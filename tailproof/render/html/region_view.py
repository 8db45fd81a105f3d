"""A region that is not empty, in tables and pictures: with its benchmark, and among nested sets."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial

from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tailproof._exact import depth, polygon
from tailproof._exact.closed_form import ClosedForm
from tailproof._exact.numbers import written
from tailproof._exact.polygon import Polygon, Range
from tailproof.api.region import Region
from tailproof.plain_text import figure
from tailproof.render.html.page import Row
from tailproof.render.plots.drawing import legend_below, picture
from tailproof.render.plots.plane import Plane
from tailproof.render.plots.style import BLUE, GREEN, GREY, ORANGE, PURPLE, new_figure, styled
from tailproof.render.wording import scaled

_MOST_NUMBERED = 20
_SETS = {
    "pair": ("put pair", ORANGE),
    "local8": ("local eight", GREEN),
    "wing": ("put wing", PURPLE),
}


@dataclass(frozen=True)
class RegionView:
    """`nested` has, by name, the larger regions of smaller quote sets."""

    vertices: Polygon
    threshold: Fraction
    forward: Fraction
    status: str
    nested: Mapping[str, Polygon] = field(default_factory=dict)
    p0: Fraction = depth.P0

    @property
    def shape(self) -> str:
        count = len(self.vertices)
        return {1: "a single point", 2: "a segment"}.get(count, f"a polygon of {count:,} vertices")

    @property
    def few(self) -> bool:
        """Whether there is room to mark and list every vertex."""
        return len(self.vertices) <= _MOST_NUMBERED

    @property
    def benchmark(self) -> Polygon:
        return depth.benchmark(self.vertices, self.threshold)

    def range_rows(self) -> list[Row]:
        p, loss, depths = _ranges(self.vertices)
        ranges = [
            ("crash probability p", p, Fraction(100), "percent"),
            ("expected loss L", loss, self.forward, "index points"),
            ("depth L/p", depths, self.forward, "index points"),
        ]
        return [(n, scaled(r, 1), f"{scaled(r, by)} {unit}") for n, r, by, unit in ranges if r]

    def area_rows(self) -> list[Row]:
        if len(self.vertices) < 3:
            return []
        ratio = depth.area_ratio(self.vertices, self.threshold, self.p0)
        area = _digits(depth.area(self.vertices, self.p0))
        return [
            ("transformed area", area, f"in (p, depth), where p \u2265 {written(self.p0)}"),
            ("area ratio", _digits(ratio), "the share of the marginal benchmark that is left"),
        ]

    def nested_rows(self) -> list[Row]:
        """(set, p, L, the gain of the whole over it)."""
        return [
            (
                _SETS[name][0],
                *(scaled(span, 1) for span in _ranges(larger)[:2]),
                _digits(depth.gain(self.vertices, larger, self.p0)),
            )
            for name, larger in self.nested.items()
        ]

    def vertex_rows(self) -> list[Row]:
        rows: list[Row] = []
        for index, (p, loss) in enumerate(self.vertices):
            depths = [figure(loss / p * by) if p else "-" for by in (1, self.forward)]
            points = figure(loss * self.forward)
            rows.append((str(index), figure(p), figure(loss), depths[0], points, depths[1]))
        return rows

    def extreme_rows(self) -> list[Row]:
        """The vertices at which p, L and depth are least and greatest."""
        rows, listed = self.vertex_rows(), list(enumerate(self.vertices))
        measures = {
            "p": [(p, index) for index, (p, _) in listed],
            "L": [(loss, index) for index, (_, loss) in listed],
            "depth": [(loss / p, index) for index, (p, loss) in listed if p],
        }
        return [
            (*rows[pick(values)[1]], f"{end} {name}")
            for name, values in measures.items()
            for end, pick in (("least", min), ("greatest", max))
        ]

    def picture(self, name: str = "frontier") -> Markup:
        description = f"The {self.status} crash frontier, {self.shape}"
        return picture(partial(self.figure, nested=False), name, description)

    def nested_picture(self) -> Markup:
        description = f"The {self.status} regions of the nested quote sets"
        return picture(partial(self.figure, close=False), "nested", description)

    @styled()
    def figure(self, *, close: bool = True, nested: bool = True) -> Figure:
        """A row of panels close on the region, and a row that takes in the nested sets, if any."""
        rows = [self._draw_close] * close + [self._draw_nested] * (nested and bool(self.nested))
        canvas = new_figure(0.4 + 3.1 * len(rows))
        panels = canvas.subplots(len(rows), 2, squeeze=False)
        for draw, (losses, depths) in zip(rows, panels, strict=True):
            draw(losses, depths)
            depths.set_title("The same, by depth")
        legend_below(canvas, panels.flat, 5)
        return canvas

    def draw_on(self, plane: Plane) -> None:
        """The region over its benchmark, with its vertices marked if they are few."""
        plane.shape(self.vertices, f"{self.status} region", BLUE, 0.3, linewidth=1.6, zorder=2.5)
        if (box := self.benchmark) != self.vertices:
            plane.shape(box, "marginal benchmark", GREY, linestyle="--", linewidth=1)
        if self.few:
            plane.dots(self.vertices, marker="o", markersize=3.5, color=BLUE, zorder=2.5)

    def _draw_close(self, losses: Axes, depths: Axes) -> None:
        plane = Plane(losses, depths, self.benchmark)
        losses.set_title(f"The {self.status} frontier at K = {figure(self.threshold)}")
        self.draw_on(plane)
        if self.few:
            plane.number(self.vertices)

    def _draw_nested(self, losses: Axes, depths: Axes) -> None:
        view = [vertex for larger in self.nested.values() for vertex in larger]
        plane = Plane(losses, depths, view, wide=True)
        losses.set_title(f"Fewer quotes, larger {self.status} regions")
        for name, larger in self.nested.items():
            label, colour = _SETS[name]
            plane.shape(larger, "relaxed " * (self.status == "relaxed") + label, colour, 0.2)
        plane.shape(self.vertices, f"{self.status} region", BLUE, 0.6, linewidth=2, zorder=3)


def region_view(
    region: Region | None, nested: Mapping[str, Region] | None = None, p0: Fraction = depth.P0
) -> RegionView | None:
    """None where there is nothing to view, as on arbitrage."""
    if region is None or not region.vertices:
        return None
    larger = {name: other.vertices for name, other in (nested or {}).items()}
    forward = region.section.forward
    return RegionView(region.vertices, region.threshold, forward, region.status, larger, p0)


def _ranges(vertices: Polygon) -> tuple[Range, Range, Range | None]:
    spans = polygon.probability_range(vertices), polygon.loss_range(vertices)
    return *spans, depth.depth_range(vertices)


def _digits(value: ClosedForm | None) -> str:
    return "undefined: no area" if value is None else value.interval()
