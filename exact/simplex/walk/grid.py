"""A problem in integers: the nodes, and what each put price there costs in slack."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

from tailproof._exact.problem import Problem
from tailproof._exact.quotes import lattice

_PITCH_BITS = 24
"""The ratio test passes over most prices by whole slopes, so a slope of 1 must be a large one."""


class Leg(NamedTuple):
    """A quote at a node. One struck beyond the cap is moved to it, less its intrinsic value."""

    quote: int
    bid: int
    ask: int
    strike: int


class Grid(NamedTuple):
    """Prices are multiples of 1 / unit, and nodes of pitch / unit. So a slope of 1 is `pitch`.

    A ghost node at each end makes the two ends like the middle: the curve is 0 at the first, and
    has reached its full slope before the last. The real nodes are 1 to `last`.
    """

    unit: int
    pitch: int
    xs: list[int]
    legs: list[list[Leg]]
    threshold: int  # The place of K in xs.
    capped: bool

    @property
    def last(self) -> int:
        return len(self.xs) - 2

    def intrinsic(self, node: int) -> int:
        return self.xs[node] * self.pitch - self.unit


class Tariff(NamedTuple):
    """A node's slack as a convex function of its price: linear on each piece between two breaks.

    The first and last breaks are walls, which the price cannot pass. A piece's load is its slope.
    """

    breaks: Sequence[int]
    loads: Sequence[int]

    def piece_at(self, price: int, unit: int) -> int:
        """The piece that holds price / unit. At a break, the one nearer to the least slack."""
        breaks, loads = self
        piece = bisect_right(breaks, price // unit, 1, len(loads)) - 1
        return piece - (piece > 0 and loads[piece] > 0 and breaks[piece] * unit == price)


def grid_of(problem: Problem, levels: Iterable[Fraction] = ()) -> Grid:
    """`levels` are more nodes, as shares of the forward. Any beyond the cap is left out."""
    unit, rows = lattice(problem.section)
    level, cap = problem.threshold * unit, (problem.cap or 0) * unit
    more = [x * unit for x in levels if problem.cap is None or x < problem.cap]
    scale = lcm(level.denominator, cap.denominator, *(x.denominator for x in more))
    strikes = scale * gcd(*(row[0] for row in rows))
    coarse = gcd(strikes, *(int(x * scale) for x in (level, cap, *more)))
    scale <<= max(_PITCH_BITS - coarse.bit_length(), 0)
    threshold, top = int(level * scale), int(cap * scale)
    legs: dict[int, list[Leg]] = {0: [], threshold: [], top: []}
    legs |= {int(x * scale): [] for x in more}
    for k, bid, ask, quote in rows:
        strike = k * scale
        beyond = strike - top if 0 < top < strike else 0
        leg = Leg(quote, bid * scale - beyond, ask * scale - beyond, strike)
        legs.setdefault(strike - beyond, []).append(leg)
    nodes, pitch = sorted(legs), gcd(*legs)
    xs = [-1, *(node // pitch for node in nodes), nodes[-1] // pitch + 1]
    at_nodes = [[], *(legs[node] for node in nodes), []]
    return Grid(unit * scale, pitch, xs, at_nodes, nodes.index(threshold) + 1, bool(top))


def walls(grid: Grid) -> list[tuple[int, int]]:
    """Bounds on each node's price, quotes apart. Only the ends' can be met."""
    found = [(-1, x * grid.pitch + 1) for x in grid.xs]
    found[:2] = (0, 0), (0, 0)
    floor = grid.intrinsic(grid.last)  # The mean that escapes is not negative, and 0 under a cap.
    found[grid.last] = floor, floor if grid.capped else found[grid.last][1]
    return found


def hard_tariffs(grid: Grid) -> list[Tariff]:
    """No slack at all: the best bid and the best ask are walls, even where they cross."""
    tariffs = []
    for (low, high), legs in zip(walls(grid), grid.legs, strict=True):
        for _, bid, ask, _ in legs:
            low, high = bid if bid > low else low, ask if ask < high else high
        tariffs.append(Tariff((low, high), (0,)))
    return tariffs


def soft_tariffs(grid: Grid, weights: Sequence[int]) -> list[Tariff]:
    """The weighted distance of the price from each quote's interval."""
    tariffs = []
    for (low, high), legs in zip(walls(grid), grid.legs, strict=True):
        breaks, loads = [low], [0]
        ends: list[tuple[int, int]] = []
        for quote, bid, ask, _ in legs:
            loads[0] -= weights[quote]
            ends += (bid, weights[quote]), (ask, weights[quote])
        for end, weight in sorted(ends):
            if end > breaks[-1]:
                if end >= high:
                    break
                breaks.append(end)
                loads.append(loads[-1])
            loads[-1] += weight
        tariffs.append(Tariff([*breaks, high], loads))
    return tariffs


def side(leg: Leg, price: int) -> int:
    """Just above this price: 1 if that is above the ask, -1 if below the bid, and 0 between."""
    return (leg.ask <= price) - (leg.bid > price)
