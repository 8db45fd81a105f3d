"""A fitted distribution on a grid: what it claims, and how it would price the quotes.

Its CDF values are claims as they stand. All else rests on what lies between the levels, and so is
described and not judged: there the CDF is the cubic that has the given densities as its slopes,
or else straight, and a density alone is straight.
"""

from bisect import bisect_right
from fractions import Fraction
from itertools import accumulate, pairwise
from statistics import median
from typing import NamedTuple, TypeAlias

from tailproof._exact.evidence import ZERO
from tailproof._exact.payoffs.payoff import single
from tailproof._exact.payoffs.rows import Mean
from tailproof._exact.quotes import CrossSection, Quote
from tailproof._verify.audit.claims import Estimate, Figure

Members: TypeAlias = list[tuple[int, Estimate]]
"""Point estimates, each with the index of the level that it comes from."""

_DISAGREEMENT = Fraction(1, 100)
"""A density and its CDF may have been tabulated by different rules, so they get this much more."""


class FittedTable(NamedTuple):
    """The levels rise. Either column may be empty."""

    levels: tuple[Fraction, ...]
    cdf: tuple[Figure, ...]
    density: tuple[Figure, ...]


class Mispricing(NamedTuple):
    """The table's price of a quote today, and how far that is outside the spread, with its sign."""

    quote: Quote
    price: Fraction
    miss: Fraction

    @property
    def spreads(self) -> Fraction | None:
        width = self.quote.ask - self.quote.bid
        return self.miss / width if width else None


class TableFit(NamedTuple):
    """`mass` is what lies on the grid, and `negative` the levels at which there is less than none.

    What lies beyond the grid is put where it best fits the quotes, for `mean` and for the prices.
    `priced` counts the quotes that are struck on the grid, and `mispriced` has the worst first.
    """

    table: FittedTable
    mass: Fraction
    negative: tuple[Fraction, ...]
    mean: Fraction
    priced: int
    mispriced: tuple[Mispricing, ...]


def cdf_members(table: FittedTable) -> Members:
    return [
        (at, Estimate(Mean(single("at_or_below", level)), "value", figure))
        for at, (level, figure) in enumerate(zip(table.levels, table.cdf, strict=False))
    ]


def density_members(table: FittedTable) -> Members:
    """The mass from the first level up to each other one."""
    first = single("at_or_below", table.levels[0])
    return [
        (at, Estimate(Mean(single("at_or_below", table.levels[at]) - first), "value", figure))
        for at, figure in enumerate(_masses(table), 1)
    ]


def negative_members(table: FittedTable) -> Members:
    """Where the density is most below 0, the mass that it gives to a sliver about that level."""
    worst = min(((sum(figure), at) for at, figure in enumerate(table.density)), default=(ZERO, 0))
    if worst[0] >= 0:
        return []
    level, width = table.levels[worst[1]], min(b - a for a, b in pairwise(table.levels)) / 1000
    sliver = single("at_or_below", level + width) - single("at_or_below", level)
    mass = Figure(*(part * width for part in table.density[worst[1]]))
    return [(worst[1], Estimate(Mean(sliver), "value", mass))]


def disagreeing_members(table: FittedTable) -> Members:
    """Where the density adds up to something other than the CDF's rise, all three numbers."""
    if not table.cdf or not table.density:
        return []
    values, start = cdf_members(table), table.cdf[0]

    def excess(member: tuple[int, Estimate]) -> Fraction:
        (mass, allowance), (value, rounding) = member[1].figure, table.cdf[member[0]]
        return abs(value - start.value - mass) - allowance - rounding - start.tolerance

    worst = max(density_members(table), key=excess)
    return [values[0], values[worst[0]], worst] if excess(worst) > _DISAGREEMENT else []


def _masses(table: FittedTable) -> list[Figure]:
    """Running sums of trapezoids. Each may be off by its rounding, and by how the density bends."""
    levels, heights = table.levels, [figure.value for figure in table.density]
    widths = [b - a for a, b in pairwise(levels)]
    slopes = [(b - a) / width for (a, b), width in zip(pairwise(heights), widths, strict=True)]
    bends = [ZERO, *(abs(b - a) for a, b in pairwise(slopes)), ZERO]
    areas, errors = [], []
    for at, width in enumerate(widths):
        left, right = table.density[at : at + 2]
        areas.append(width * (left.value + right.value) / 2)
        bend = max(bends[at : at + 2]) if len(widths) > 1 else abs(slopes[0])
        errors.append(width * max(left.tolerance, right.tolerance) + width**2 * bend / 6)
    sums = zip(accumulate(areas), accumulate(errors), strict=True)
    return [Figure(round(mass, 15), round(error, 15) + Fraction(2, 10**15)) for mass, error in sums]


def describe(table: FittedTable, section: CrossSection) -> TableFit:
    levels, cdf = table.levels, _cdf(table)
    below = [
        ZERO,
        *accumulate(_under(table, cdf, at, levels[at + 1]) for at in range(len(levels) - 1)),
    ]
    above = levels[-1] - levels[0] - below[-1]

    def on_grid(quote: Quote) -> Fraction:
        """What the grid adds to the option's mean payoff, beside the tail beyond the grid."""
        at = min(bisect_right(levels, quote.strike), len(levels) - 1) - 1
        put = below[at] + _under(table, cdf, at, quote.strike)
        return put if quote.type == "put" else above - (quote.strike - levels[0] - put)

    parts = {x: on_grid(x) for x in section.quotes if levels[0] <= x.strike <= levels[-1]}
    most = {"put": levels[0] * max(cdf[0], ZERO), "call": None if cdf[-1] < 1 else ZERO}
    tails = {kind: _best_tail(kind, parts, section.discount, most[kind]) for kind in most}
    prices = {quote: (part + tails[quote.type]) * section.discount for quote, part in parts.items()}
    missed = (Mispricing(x, p, p - min(max(p, x.bid), x.ask)) for x, p in prices.items())
    mispriced = sorted(
        (x for x in missed if x.miss), key=lambda x: -abs(x.spreads or x.miss * 10**9)
    )
    falls = (
        b
        for b, (x, y) in zip(levels[1:], pairwise(table.cdf), strict=False)
        if sum(y) < x.value - x.tolerance
    )
    sunk = (level for level, figure in zip(levels, table.density, strict=False) if sum(figure) < 0)
    mean = levels[0] - tails["put"] + above + tails["call"]
    negative = tuple(sorted({*falls, *sunk}))
    return TableFit(table, cdf[-1] - cdf[0], negative, mean, len(parts), tuple(mispriced))


def _cdf(table: FittedTable) -> list[Fraction]:
    """A density alone shares what it leaves out between the tails, as its two ends are high."""
    if table.cdf:
        return [figure.value for figure in table.cdf]
    masses = [ZERO, *(figure.value for figure in _masses(table))]
    first, last = (max(table.density[at].value, ZERO) for at in (0, -1))
    start = max(1 - masses[-1], ZERO) * (first / (first + last) if first else ZERO)
    return [round(start, 15) + mass for mass in masses]


def _under(table: FittedTable, cdf: list[Fraction], at: int, level: Fraction) -> Fraction:
    """The integral of the CDF from the level at this index up to a level in the same cell."""
    width, rise = table.levels[at + 1] - table.levels[at], cdf[at + 1] - cdf[at]
    t = (level - table.levels[at]) / width
    first, last = (
        (x.value * width for x in table.density[at : at + 2]) if table.density else (rise, rise)
    )
    square, cube = 3 * rise - 2 * first - last, first + last - 2 * rise
    return round(width * (cdf[at] * t + first * t**2 / 2 + square * t**3 / 3 + cube * t**4 / 4), 15)


def _best_tail(
    kind: str, parts: dict[Quote, Fraction], discount: Fraction, most: Fraction | None
) -> Fraction:
    """The price of the option at the grid's end that leaves these quotes missed by least in all."""
    gaps = [
        price / discount - part
        for quote, part in parts.items()
        if quote.type == kind
        for price in (quote.bid, quote.ask)
    ]
    best = max(median(gaps), ZERO) if gaps else ZERO
    return best if most is None else min(best, most)
