"""Pictures of the evidence: the quotes, a hedge over its target, and witness distributions."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from math import nan

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from tailproof._exact.evidence import ZERO
from tailproof._exact.polygon import Range
from tailproof._exact.quotes import Quote
from tailproof._verify.explain import Cell
from tailproof.render.plots.drawing import Undrawable, drawn, legend_below, padded
from tailproof.render.plots.style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    RED,
    new_figure,
    plain_log_ticks,
    styled,
)
from tailproof.render.proof import Law, Proof, Trade

LAWS_ACROSS = 3

_FEW_QUOTES = 24
_LEAST_MASS = 1e-9
_TARGET, _PAYOFF = "#f3c46b", "#003f7f"


@styled()
def quotes_figure(proof: Proof, *, crash_level: bool = True) -> Figure:
    """Each quote from bid to ask. A long chain gets a log axis, and a close-up where it binds."""
    strikes = sorted({quote.strike for quote in proof.quotes})
    if not strikes:
        raise Undrawable("there are no quotes to draw")
    traded = [strikes.index(proof.quotes[index].strike) for index in proof.binding]
    near = strikes[max(min(traded) - 2, 0) : max(traded) + 3] if traded else strikes
    many = len(strikes) > _FEW_QUOTES
    canvas = new_figure(3.1)
    panels = canvas.subplots(1, 1 + (many and 2 * len(near) < len(strikes)), squeeze=False)[0]
    titles = "All quotes", "Where they bind"
    for axes, title, shown in zip(panels, titles, (strikes, near), strict=False):
        axes.set(title=title, xlabel="strike", ylabel="price in index points")
        axes.locator_params("x", nbins=6)
        _draw_quotes(axes, proof, shown[0], shown[-1])
        if crash_level and (shown is strikes or shown[0] <= proof.crash_level <= shown[-1]):
            _mark_threshold(axes, proof.crash_level)
        inside = [quote for quote in proof.quotes if shown[0] <= quote.strike <= shown[-1]]
        prices = [x for quote in inside for x in map(drawn, (quote.bid, quote.ask)) if x]
        if many and prices and max(prices) > 20 * min(prices):
            axes.set(yscale="log", ylim=(min(prices) / 1.5, max(prices) * 1.5))
            axes.set_ylabel("price in index points (log axis)")
            plain_log_ticks(axes.yaxis)
    legend_below(canvas, panels, 5)
    return canvas


def _draw_quotes(axes: Axes, proof: Proof, low: Fraction, high: Fraction) -> None:
    shown = {i: quote for i, quote in enumerate(proof.quotes) if low <= quote.strike <= high}
    for kind, colour in ("put", GREY), ("call", PURPLE):
        if quotes := [quote for quote in shown.values() if quote.type == kind]:
            _draw_spreads(axes, quotes, colour, f"{kind}s, bid to ask")
    for side, marker, colour in ("ask", "v", RED), ("bid", "^", GREEN):
        quotes = [quote for i, quote in shown.items() if side in proof.binding.get(i, ())]
        if quotes:
            spots = [(drawn(quote.strike), drawn(getattr(quote, side))) for quote in quotes]
            size, label = 6 if len(quotes) <= _FEW_QUOTES else 3, f"binds at the {side}"
            axes.plot(*zip(*spots, strict=True), marker, color=colour, ms=size, label=label)


def _draw_spreads(axes: Axes, quotes: list[Quote], colour: str, label: str) -> None:
    """All bars as one broken line, whose square ends leave a dot where a quote is locked."""
    xs = [x for quote in quotes for x in (drawn(quote.strike),) * 2 + (nan,)]
    ys = [y for quote in quotes for y in (drawn(quote.bid), drawn(quote.ask), nan)]
    few = len(quotes) <= 2 * _FEW_QUOTES
    axes.plot(xs, ys, color=colour, label=label, marker="_" if few else "", linewidth=1.2)


def _mark_threshold(axes: Axes, level: Fraction) -> None:
    axes.axvline(drawn(level), color=INK, linestyle=":", linewidth=0.9, label="crash level")


@styled()
def hedge_figure(proof: Proof, trade: Trade) -> Figure:
    canvas = new_figure(2.5, 3.5)
    axes = canvas.subplots()
    draw_hedge(axes, proof, trade)
    legend_below(canvas, [axes], 3)
    return canvas


@styled()
def hedges_figure(proof: Proof, titles: Sequence[str]) -> Figure:
    """The proof's first hedges side by side, one to each title."""
    canvas = new_figure(3.2)
    panels = canvas.subplots(1, len(titles), squeeze=False)[0]
    hedges = proof.trades(list(range(len(titles))))[-len(titles) :]
    for axes, title, trade in zip(panels, titles, hedges, strict=True):
        draw_hedge(axes, proof, trade)
        axes.set_title(title)
    legend_below(canvas, panels)
    return canvas


def draw_hedge(axes: Axes, proof: Proof, trade: Trade) -> None:
    """Payoff and target round the strikes traded. Each side of K has its own lines, unjoined."""
    forward, threshold = proof.market.forward, proof.threshold
    left, right = _window(trade.cells, threshold)
    sides: tuple[list[tuple[float, ...]], ...] = [], []
    for cell in trade.cells:
        start, end = max(cell.start, left), right if cell.end is None else min(cell.end, right)
        if start < end:
            ends = [tuple(drawn(y * forward) for y in _values(cell, x)) for x in (start, end)]
            sides[cell.start >= threshold].extend(ends)
            if not all(cell.allowed):
                axes.axvspan(ends[0][0], ends[1][0], color=GREY, alpha=0.2, lw=0, label="excluded")
    for xs, payoffs, targets in (zip(*side, strict=True) for side in sides):
        axes.plot(xs, targets, color=_TARGET, linewidth=4.5, solid_capstyle="butt", label="target")
        axes.plot(xs, payoffs, color=_PAYOFF, linewidth=1.3, label="payoff")
        axes.fill_between(xs, targets, payoffs, color=BLUE, alpha=0.12, linewidth=0)
    (level, _, at), (_, _, above) = sides[0][-1], sides[1][0]
    axes.axvline(level, color=INK, linestyle=":", linewidth=0.9)
    if (
        trade.portfolio.digital
    ):  # K itself is a crash: a full dot there, a hollow one for the limit.
        axes.plot(level, at, "o", color=ORANGE, markersize=7)
        axes.plot(level, above, "o", color=ORANGE, markersize=7, markerfacecolor="white")
    for cell in trade.cells:
        for x, short in zip((cell.start, cell.end), _shortfalls(cell), strict=True):
            if short:
                spot = (drawn(y * forward) for y in _values(cell, right if x is None else x)[:2])
                axes.plot(*spot, "X", color=RED, markersize=9, label="falls short")
    axes.set(xlabel="index at expiry", ylabel="index points")
    axes.locator_params(nbins=4)


def _window(cells: list[Cell], threshold: Fraction) -> tuple[Fraction, Fraction]:
    """The kinks and K with some room, and every place where the hedge falls short."""
    bends = [
        after.start
        for before, after in pairwise(cells)
        if _slope(before) != _slope(after) or before.allowed != after.allowed
    ]
    failing = [x for c in cells if not c.holds for x in (c.start, c.end) if x is not None]
    low, high = min([threshold, *bends, *failing]), max([threshold, *bends, *failing])
    room = (high - low) / 2 or threshold / 50
    cap = cells[-1].end
    return max(low - room, ZERO), high + room if cap is None else min(high + room, cap)


def _slope(cell: Cell) -> Fraction:
    start, end = cell.payoff
    return end if cell.end is None else (end - start) / (cell.end - cell.start)


def _values(cell: Cell, x: Fraction) -> tuple[Fraction, Fraction, Fraction]:
    """(x, payoff, target) on the cell's lines."""
    target = cell.target[0]
    if cell.end is not None:
        target += (cell.target[1] - target) * (x - cell.start) / (cell.end - cell.start)
    return x, cell.payoff[0] + _slope(cell) * (x - cell.start), target


def _shortfalls(cell: Cell) -> list[bool]:
    return [ok and surplus < 0 for surplus, ok in zip(cell.surplus, cell.allowed, strict=True)]


@styled()
def laws_figure(proof: Proof, laws: Sequence[Law], among: Sequence[Law]) -> Figure:
    """A row of distributions as atoms, on the axes that suit all of `among`."""
    masses = [drawn(m) for law in among for m in (law.above, *(m for _, m in law.atoms)) if m]
    bottom = min(max(min(masses), _LEAST_MASS) / 3, 0.05)
    levels = [level for law in among for level, _ in law.atoms] + [proof.crash_level]
    reach = 2 * max([proof.market.forward, *(quote.strike for quote in proof.quotes)])
    # An atom at 0 is usual, and would leave most of the axis empty.
    left, right = min(level for level in levels if level), min(max(levels), reach)
    left = ZERO if 3 * left < right else max(left - (right - left) / 10, ZERO)
    canvas = new_figure(2.3)
    panels = canvas.subplots(1, LAWS_ACROSS, sharey=True)
    panels[0].set(yscale="log", ylim=(bottom, 2), ylabel="mass (log axis)")
    panels[0].yaxis.set_major_locator(LogLocator(numticks=6))
    panels[0].minorticks_off()
    plain_log_ticks(panels[0].yaxis)
    for axes, law in zip(panels, laws, strict=False):
        axes.set(title=law.name, xlabel="index at expiry", xlim=padded(map(drawn, (left, right))))
        axes.locator_params("x", nbins=4)
        _draw_law(axes, law, proof.crash_level, (left, right), bottom)
    for axes in panels[len(laws) :]:
        axes.set_axis_off()
    return canvas


def _draw_law(axes: Axes, law: Law, level: Fraction, span: Range, bottom: float) -> None:
    left, right = span
    groups = [
        ([(left, mass) for state, mass in law.atoms if state < left], RED, RED, "<"),
        ([atom for atom in law.atoms if left <= atom[0] <= level], RED, RED, "o"),
        ([atom for atom in law.atoms if level < atom[0] <= right], BLUE, BLUE, "o"),
        ([(right, mass) for state, mass in law.atoms if state > right], BLUE, BLUE, ">"),
        ([(level, law.above)] if law.above else [], INK, "white", "o"),
    ]
    for atoms, colour, face, marker in groups:
        xs, tops = [drawn(x) for x, _ in atoms], [max(drawn(m), bottom) for _, m in atoms]
        stems = [y for top in tops for y in (bottom, top, nan)]
        axes.plot([x for x in xs for _ in range(3)], stems, color=colour, linewidth=0.7)
        size = 5 if face != colour or marker != "o" else 2.5
        axes.plot(xs, tops, marker, color=colour, markerfacecolor=face, markersize=size)
    _mark_threshold(axes, level)


@styled()
def arbitrage_figure(proof: Proof) -> Figure:
    """What stands in for the frontier when there is none."""
    canvas = new_figure(3.6, 6)
    axes = canvas.subplots()
    draw_hedge(axes, proof, proof.trades([0])[-1])
    relaxed = "" if proof.market.budget is None else ", even when relaxed"
    axes.set_title(f"No frontier{relaxed}: this portfolio is an arbitrage")
    legend_below(canvas, [axes])
    return canvas
