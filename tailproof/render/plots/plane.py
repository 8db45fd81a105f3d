"""A pair of panels that show the same sets in (p, L), and in (p, depth) with p on a log axis."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from math import ceil, hypot, log
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, MaxNLocator

from tailproof._exact.depth import P0
from tailproof._exact.evidence import Point
from tailproof.render.plots.drawing import drawn, padded
from tailproof.render.plots.style import plain_log_ticks

Spot = tuple[float, float]

_ARC_STEPS = 100  # across the whole log axis
_LABEL_GAP = 0.04  # of the panel


class Plane:
    """Both panels, in percent, framed on the points in `view`.

    With `wide`, p is on a log axis in both, which suits sets of very different sizes.
    """

    def __init__(
        self, losses: Axes, depths: Axes, view: Sequence[Point], *, wide: bool = False
    ) -> None:
        self.losses, self.depths = losses, depths
        spots = _spots(view)
        self.has_depth = any(p > 0 for p, _ in spots)
        self.wide = wide and self.has_depth
        losses.set(xlabel="crash probability p (%)", ylabel="expected loss L (% of forward)")
        losses.set(xlim=padded(p for p, _ in spots), ylim=padded((y for _, y in spots), 0.1))
        losses.locator_params(nbins=6)
        losses.locator_params("x", nbins=_tick_count(*losses.get_xlim()))
        if self.has_depth:
            depths.set(ylabel="depth L/p (% of forward)")
            depths.set(ylim=padded((y for _, y in _by_depth(spots)), 0.1))
            for axes in (losses, depths) if self.wide else (depths,):
                _log_probability(axes, [p for p, _ in spots])
        else:
            depths.set_axis_off()
            note = "p is 0 throughout,\nso a crash has no depth"
            depths.text(0.5, 0.5, note, ha="center", va="center", transform=depths.transAxes)

    def shape(
        self, corners: Sequence[Point], label: str, colour: str, fill: float = 0, **style: Any
    ) -> None:
        """A polygon, filled with this opacity; or a segment; or a point."""
        if len(corners) == 1:
            self.dots(corners, marker="o", markersize=9, color=colour, label=label)
            return
        outline = _spots([*corners, *corners[:1]])
        arcs = self._along(outline)
        for axes, spots in (
            (self.losses, arcs if self.wide else outline),
            (self.depths, _by_depth(arcs)),
        ):
            xs, ys = [x for x, _ in spots], [y for _, y in spots]
            if len(corners) == 2 or not fill:
                axes.plot(xs, ys, color=colour, label=label, **style)
            elif spots:
                axes.fill(xs, ys, facecolor=(colour, fill), edgecolor=colour, label=label, **style)

    def dots(self, points: Sequence[Point], **style: Any) -> None:
        spots = _spots(points)
        for axes, shown in (self.losses, spots), (self.depths, _by_depth(spots) * self.has_depth):
            if shown:
                axes.plot(*zip(*shown, strict=True), linestyle="none", **style)

    def number(self, vertices: Sequence[Point]) -> None:
        """Write each vertex's number outside it in (p, L), unless a neighbour's is in the way."""
        spots = _spots(vertices)
        places = self.losses.transLimits.transform(spots)
        taken: list[int] = []
        for index, away in enumerate(places - places.mean(axis=0)):
            if all(hypot(*(places[index] - places[other])) > _LABEL_GAP for other in taken):
                taken.append(index)
                x, y = 9 * away / hypot(*away) if any(away) else (8, 8)
                style: Any = {"textcoords": "offset points", "ha": "center", "va": "center"}
                self.losses.annotate(str(index), spots[index], (x, y), size=8, **style)

    def _along(self, outline: list[Spot]) -> list[Spot]:
        """Points along each edge, which a log axis bends, as far left as that axis can show."""
        if not self.has_depth:
            return []
        low, high = self.depths.get_xlim()
        spots: list[Spot] = []
        for tail, head in pairwise(outline):
            (p1, l1), (p2, l2) = sorted([tail, head])
            start = max(p1, low / 2)
            if p2 >= start:
                steps = ceil(_ARC_STEPS * min(log(p2 / start) / log(high / low), 4))
                ps = [start * (p2 / start) ** (step / steps) for step in range(steps)]
                edge = [(p, l1 + (l2 - l1) * (p - p1) / (p2 - p1)) for p in ps] or [(start, l1)]
                edge.append((p2, l2))
                spots += (edge if tail <= head else edge[::-1])[spots[-1:] == [tail] :]
        return spots


def percent(value: Fraction) -> float:
    return 100 * drawn(value)


def _spots(points: Sequence[Point]) -> list[Spot]:
    return [(percent(p), percent(loss)) for p, loss in points]


def _by_depth(spots: list[Spot]) -> list[Spot]:
    return [(p, 100 * loss / p) for p, loss in spots if p > 0]


def _tick_count(low: float, high: float) -> int:
    """Fewer on a narrow range, whose labels are long."""
    return 6 if high - low > high / 100 else 3


def _log_probability(axes: Axes, ps: list[float]) -> None:
    low, high = min(p for p in ps if p > 0), max(ps)
    if min(ps) <= 0:  # A log axis cannot reach 0, so it stops at the paper's floor, or below.
        low = min(percent(P0), low / 10)
    room = (high / low) ** 0.08 if high > low * 1.000001 else 1.1
    axes.set(xscale="log", xlim=(low / room, high * room))
    axes.set_xlabel("crash probability p (%, log axis)")
    if high < 4 * low:
        axes.xaxis.set_major_locator(
            MaxNLocator(_tick_count(*axes.get_xlim()), steps=[1, 2, 5, 10])
        )
    else:
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 300 * low else (1,)))
    axes.minorticks_off()
    plain_log_ticks(axes.xaxis)
