"""The picture of the band in which every fitting CDF lies, whole and in the tail."""

from fractions import Fraction

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tailproof._exact.numbers import written
from tailproof.api.risk_answers import TailRisk
from tailproof.render.plots.drawing import drawn, legend_below, padded
from tailproof.render.plots.style import BLUE, GREEN, INK, ORANGE, RED, new_figure, styled

_TAIL_HEIGHT = 3
"""The tail's panel goes up to so many times the tail's share."""

_SMALLEST = Fraction(1, 10**30)
_FEW_POINTS = 40


@styled()
def band_figure(result: TailRisk) -> Figure:
    assert result.quantile_range and result.tail_mean_range
    canvas = new_figure(3.8)
    whole, tail = canvas.subplots(1, 2)
    for axes in whole, tail:
        _draw_band(axes, result)
        _draw_curve(axes, result)
        _draw_ranges(axes, result)
        axes.set_xlabel("index at expiry")
    marked = [*result.quantile_range, *result.tail_mean_range]
    levels = [*marked, *(level for level, _, _ in result.band)]
    whole.set(title="Every CDF that fits", ylabel="risk-neutral probability at or below")
    whole.set(xlim=padded(map(drawn, levels), 0.02), ylim=(-0.02, 1.02))
    height = min(_TAIL_HEIGHT * drawn(result.share), 1)
    heights = (0, height) if result.side == "lower" else (1 - height, 1)
    tail.set(title=f"The {result.side} {written(100 * result.share)}% tail")
    tail.set(xlim=padded(map(drawn, marked), 0.8), ylim=padded(heights, 0.02))
    legend_below(canvas, [whole], columns=5)
    return canvas


def _draw_band(axes: Axes, result: TailRisk) -> None:
    """Between two levels a CDF is over the first's least value, and under the second's greatest."""
    levels, least, greatest = (list(map(drawn, x)) for x in zip(*result.band, strict=True))
    across = [level for level in levels for _ in range(2)]
    floor = [0.0, *(value for value in least for _ in range(2))][:-1]
    roof = [*(value for value in greatest for _ in range(2)), 1.0][1:]
    # Beyond the first and last levels, nothing more is proved.
    far = 10 * max(levels[-1], *map(drawn, result.tail_mean_range or ()))
    axes.fill_between(
        [0, *across, far],
        [0, *floor, least[-1]],
        [greatest[0], *roof, 1],
        facecolor=(BLUE, 0.25),
        edgecolor=BLUE,
        linewidth=0.6,
        label="the band",
    )


def _draw_curve(axes: Axes, result: TailRisk) -> None:
    marker = "o" if len(result.curve) <= _FEW_POINTS else ""
    for points, style in (
        (result.curve, {"color": INK, "marker": marker, "linewidth": 1, "label": "your curve"}),
        (result.curve_outside, {"color": RED, "marker": "x", "linestyle": "", "label": "outside"}),
    ):
        if points:
            # A model's far tail can be too small for a picture, and looks like 0 all the same.
            values = [drawn(value) if abs(value) > _SMALLEST else 0 for _, value in points]
            axes.plot([drawn(level) for level, _ in points], values, markersize=4, **style)


def _draw_ranges(axes: Axes, result: TailRisk) -> None:
    height = drawn(result.share if result.side == "lower" else 1 - result.share)
    ends = [drawn(end) for end in result.quantile_range or ()]
    axes.plot(ends, [height] * 2, color=ORANGE, linewidth=2.5, marker="|", label="the quantile")
    low, high = map(drawn, result.tail_mean_range or ())
    axes.axvspan(low, high, color=(GREEN, 0.35), linewidth=0.8, label="the mean over the tail")
