"""Pictures of answers about any payoffs: hedges over their targets, polygons, distributions."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from math import nan

from matplotlib.figure import Figure

from tailproof._exact.evidence import ZERO
from tailproof._exact.payoffs.payoff import Payoff, PayoffLeg, Side, values_along
from tailproof._exact.polygon import Polygon
from tailproof._exact.quotes import CrossSection
from tailproof.api.portfolio import Portfolio
from tailproof.render.plots.drawing import drawn, legend_below, padded
from tailproof.render.plots.style import BLUE, INK, ORANGE, new_figure, styled

_CURVE_POINTS = 200


@styled()
def portfolios_figure(section: CrossSection, panels: Mapping[str, Portfolio]) -> Figure:
    """Each portfolio's payoff at expiry, over the target that it covers."""
    canvas = new_figure(3.2)
    every = canvas.subplots(1, len(panels), squeeze=False)[0]
    for axes, (title, portfolio) in zip(every, panels.items(), strict=True):
        held, target = _payoff_of(portfolio, section.forward), portfolio.target or Payoff()
        low, high = _window([*held.levels, *target.levels], section.forward)
        axes.set(title=title, xlabel="index at expiry", ylabel="index points")
        if target.legs:
            axes.plot(*_graph(target, low, high), color=ORANGE, linewidth=3.5, label="what is owed")
        axes.plot(*_graph(held, low, high), color=BLUE, label="what the portfolio pays")
    legend_below(canvas, every)
    return canvas


@styled()
def polygon_figure(vertices: Polygon, names: tuple[str, str]) -> Figure:
    canvas = new_figure(4.2, 6)
    xs, ys = ([drawn(value) for value in column] for column in zip(*vertices, strict=True))
    axes = canvas.subplots()
    axes.set(xlabel=names[0], ylabel=names[1], xlim=padded(xs), ylim=padded(ys))
    axes.fill(xs, ys, facecolor=(BLUE, 0.2), edgecolor=BLUE)
    axes.plot(xs, ys, "o", color=INK, markersize=3)
    return canvas


@styled()
def distribution_figure(
    atoms: Sequence[tuple[Fraction, Fraction]], section: CrossSection
) -> Figure:
    canvas = new_figure(3.2)
    axes = canvas.subplots()
    low, high = _window((quote.strike for quote in section.quotes), section.forward)
    levels = [ZERO, *(level for level, _ in atoms), max(high, atoms[-1][0])]
    totals = accumulate([ZERO, *(mass for _, mass in atoms), ZERO])
    axes.step(list(map(drawn, levels)), list(map(drawn, totals)), where="post", color=BLUE)
    axes.set(xlabel="index at expiry", ylabel="probability of ending at or below")
    axes.set(title="A distribution that meets every row", xlim=(drawn(low), drawn(high)))
    return canvas


def _payoff_of(portfolio: Portfolio, forward: Fraction) -> Payoff:
    legs = [PayoffLeg(leg.quote.type, leg.quote.strike, leg.quantity) for leg in portfolio.legs]
    legs += [part for row in portfolio.rows for part in (row.quantity * row.payoff).legs]
    legs.append(PayoffLeg("call", ZERO, portfolio.forwards))
    return Payoff(legs) + (portfolio.cash - portfolio.forwards * forward)


def _window(levels: Iterable[Fraction], forward: Fraction) -> tuple[Fraction, Fraction]:
    """A little beyond where anything happens."""
    marked = [level for level in levels if level] or [forward]
    room = max((max(marked) - min(marked)) / 4, forward / 50)
    return max(min(marked) - room, ZERO), max(marked) + room


def _graph(payoff: Payoff, low: Fraction, high: Fraction) -> tuple[list[float], list[float]]:
    """A line that is broken at each jump."""
    points: list[tuple[Fraction, Side]] = []
    curved = payoff.degree > 1
    for start, end in pairwise([low, *(x for x in payoff.levels if low < x < high), high]):
        steps = 1 + curved * int(_CURVE_POINTS * (end - start) / (high - low))
        points += [(start + (end - start) * step / steps, 1) for step in range(steps)]
        points.append((end, -1))
    xs, ys = [], []
    for (state, side), value in zip(points, values_along(payoff, points), strict=True):
        gap = [nan] if side < 0 else []
        xs += [drawn(state), *gap]
        ys += [drawn(value), *gap]
    return xs, ys
