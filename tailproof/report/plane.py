"""A pair of panels that show the same sets in (p, L), and in (p, depth) with p on a log axis."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, hypot, log
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, MaxNLocator

from exact.depth import P0
from exact.evidence import ONE, ZERO, Point
from exact.polygon import Polygon, clip, edges
from tailproof.report.drawing import drawn, padded
from tailproof.report.figures import INK, plain_log_ticks

Spot = tuple[float, float]

_ARC_STEPS = 120  # across the whole log axis
_LABEL_GAP = 0.04  # of the panel


class Plane:
    """Both panels, in percent, framed on the points in `view`."""

    def __init__(self, losses: Axes, depths: Axes, view: Sequence[Point]) -> None:
        self.losses, self.depths = losses, depths
        positive = [p for p, _ in view if p > 0 and drawn(p)]
        self.has_depth = bool(positive)
        least = min(positive, default=ONE)
        # A log axis cannot reach p = 0, so it stops at the paper's floor for areas, or below.
        self.floor = least if len(positive) == len(view) else min(P0, least / 10)
        losses.set(xlabel="crash probability p (%)", ylabel="expected loss L (% of the forward)")
        losses.set_xlim(padded(_percent(p) for p, _ in view))
        losses.set_ylim(padded((_percent(loss) for _, loss in view), 0.1))
        losses.locator_params(nbins=6)
        if positive:
            self._frame_depths([_depth(point) for point in view if point[0] >= self.floor])
        else:
            depths.set_axis_off()
            note = "p is 0 throughout,\nso a crash has no depth"
            depths.text(0.5, 0.5, note, ha="center", va="center", transform=depths.transAxes)

    def shape(self, polygon: Polygon, label: str, colour: str, **style: Any) -> None:
        """A polygon, a segment or a point. `fill` is its opacity, and the rest styles its line."""
        fill = style.pop("fill", 0)
        for axes, spots in (self.losses, _outline(polygon)), (self.depths, self._arcs(polygon)):
            if not spots:
                continue
            xs, ys = zip(*spots, strict=True)
            if len(polygon) == 1:
                axes.plot(xs[:1], ys[:1], "o", color=colour, label=label, markersize=8)
            elif len(polygon) == 2 or not fill:
                axes.plot(xs, ys, color=colour, label=label, **style)
            else:
                axes.fill(xs, ys, facecolor=(colour, fill), edgecolor=colour, label=label, **style)

    def dots(self, points: Sequence[Point], **style: Any) -> None:
        for axes, spots in self._spots(points):
            if spots:
                axes.plot(*zip(*spots.values(), strict=True), linestyle="none", **style)

    def number(self, polygon: Polygon) -> None:
        """Write each vertex's number outside it, unless a neighbour's is in the way."""
        for axes, spots in self._spots(polygon):
            to_panel = axes.transScale + axes.transLimits
            places = {index: to_panel.transform(spot) for index, spot in spots.items()}
            centre, taken = sum(places.values()) / max(len(places), 1), []
            for index, place in places.items():
                if all(hypot(*(place - other)) > _LABEL_GAP for other in taken):
                    taken.append(place)
                    away = place - centre if hypot(*(place - centre)) else (0.7, 0.7)
                    offset = 9 * away[0] / hypot(*away), 9 * away[1] / hypot(*away)
                    style: Any = {"ha": "center", "va": "center", "size": 8, "color": INK}
                    axes.annotate(
                        str(index), spots[index], offset, textcoords="offset points", **style
                    )

    def _spots(self, points: Sequence[Point]) -> list[tuple[Axes, dict[int, Spot]]]:
        listed = list(enumerate(points))
        return [
            (self.losses, {i: (_percent(p), _percent(loss)) for i, (p, loss) in listed}),
            (self.depths, {i: _depth(x) for i, x in listed if self.has_depth and x[0] > 0}),
        ]

    def _frame_depths(self, spots: list[Spot]) -> None:
        axes, low, high = self.depths, _percent(self.floor), max(p for p, _ in spots)
        room = (high / low) ** 0.08 if high > low * 1.000001 else 1.1
        axes.set(xscale="log", xlim=(low / room, high * room))
        axes.set_ylim(padded((depth for _, depth in spots), 0.1))
        axes.set(xlabel="crash probability p (%, log axis)", ylabel="depth L/p (% of the forward)")
        if high < 4 * low:
            axes.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
        else:
            axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 300 * low else (1,)))
        axes.minorticks_off()
        plain_log_ticks(axes.xaxis)

    def _arcs(self, polygon: Polygon) -> list[Spot]:
        """The boundary in (p, depth). L is linear in p along an edge, which bends it into an arc."""
        if not self.has_depth:
            return []
        if polygon[0][0] < self.floor / 1000:
            polygon = clip(polygon, (-ONE, ZERO), -self.floor / 1000)
        low, high = self.depths.get_xlim()
        spots = []
        for tail, head in edges(polygon):
            (p1, d1), (p2, d2) = _depth(tail), _depth(head)
            spots.append((p1, d1))
            steps = min(ceil(_ARC_STEPS * abs(log(p2 / p1)) / log(high / low)), 4 * _ARC_STEPS)
            for step in range(1, steps):
                p = p1 * (p2 / p1) ** (step / steps)
                spots.append((p, (p1 * d1 + (p2 * d2 - p1 * d1) * (p - p1) / (p2 - p1)) / p))
        return spots + spots[:1]


def _percent(value: Fraction) -> float:
    return 100 * drawn(value)


def _depth(point: Point) -> Spot:
    return 100 * float(point[0]), _percent(point[1] / point[0])


def _outline(polygon: Polygon) -> list[Spot]:
    return [(_percent(p), _percent(loss)) for p, loss in polygon + polygon[:1]]
