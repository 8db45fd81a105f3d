"""Pictures of a region that is not empty: with its benchmark, and among nested sets."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tailproof._exact import depth
from tailproof._exact.evidence import Point
from tailproof._exact.polygon import Polygon
from tailproof.api.region import Region
from tailproof.plain_text import figure
from tailproof.render.describe.blocks import ranges_block
from tailproof.render.description import Block
from tailproof.render.plots.drawing import legend_below
from tailproof.render.plots.plane import Plane
from tailproof.render.plots.style import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, new_figure, styled
from tailproof.render.wording import SET_NAMES, standing

_MOST_NUMBERED = 20
_COLOURS = {"pair": ORANGE, "local8": GREEN, "wing": PURPLE}


@dataclass(frozen=True)
class RegionView:
    """`nested` has, by name, the larger regions of smaller quote sets."""

    vertices: Polygon
    threshold: Fraction
    forward: Fraction
    status: str
    nested: Mapping[str, Polygon] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return {"sharp": "the region", "relaxed": "relaxed region"}.get(self.status, self.status)

    @property
    def few(self) -> bool:
        """Whether there is room to mark and list every vertex."""
        return len(self.vertices) <= _MOST_NUMBERED

    @property
    def benchmark(self) -> Polygon:
        return depth.benchmark(self.vertices, self.threshold)

    @property
    def ranges(self) -> Block:
        return ranges_block(self.vertices, self.forward, self.status)

    @styled()
    def figure(self) -> Figure:
        """A row of panels close on the region, and a row that takes in the nested sets, if any."""
        rows = [self._draw_close, self._draw_nested] if self.nested else [self._draw_close]
        canvas = new_figure(0.4 + 3.1 * len(rows))
        panels = canvas.subplots(len(rows), 2, squeeze=False)
        for draw, (losses, depths) in zip(rows, panels, strict=True):
            draw(losses, depths)
            depths.set_title("The same, by depth")
        legend_below(canvas, panels.flat, 5)
        return canvas

    @styled()
    def with_point(self, point: Point, label: str) -> Figure:
        canvas = new_figure(3.5)
        losses, depths = canvas.subplots(1, 2)
        plane = Plane(losses, depths, [*self.benchmark, point])
        self.draw_on(plane)
        plane.dots([point], marker="X", markersize=9, color=RED, zorder=3, label=label)
        legend_below(canvas, [losses, depths])
        return canvas

    def draw_on(self, plane: Plane) -> None:
        """The region over its benchmark, with its vertices marked if they are few."""
        plane.shape(self.vertices, self.name, BLUE, 0.3, linewidth=1.6, zorder=2.5)
        if (box := self.benchmark) != self.vertices:
            plane.shape(box, "the separate ranges", GREY, linestyle="--", linewidth=1)
        if self.few:
            plane.dots(self.vertices, marker="o", markersize=3.5, color=BLUE, zorder=2.5)

    def _draw_close(self, losses: Axes, depths: Axes) -> None:
        plane = Plane(losses, depths, self.benchmark)
        losses.set_title(
            f"The frontier at a crash level of {figure(self.threshold * self.forward)}"
        )
        self.draw_on(plane)
        if self.few:
            plane.number(self.vertices)

    def _draw_nested(self, losses: Axes, depths: Axes) -> None:
        view = [vertex for larger in self.nested.values() for vertex in larger]
        plane = Plane(losses, depths, view, wide=True)
        losses.set_title("Fewer quotes, larger regions")
        for name, larger in self.nested.items():
            label, colour = SET_NAMES[name], _COLOURS[name]
            plane.shape(larger, "relaxed " * (self.status == "relaxed") + label, colour, 0.2)
        plane.shape(self.vertices, self.name, BLUE, 0.6, linewidth=2, zorder=3)


def region_view(region: Region, nested: Mapping[str, Region] | None = None) -> RegionView:
    larger = {name: other.vertices for name, other in (nested or {}).items()}
    forward = region.section.forward
    return RegionView(region.vertices, region.threshold, forward, standing(region), larger)
