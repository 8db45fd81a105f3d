"""A basic solution: a convex put curve, with the small changes that a pivot is made of.

The variables are each node's mass and each node's price, and what is left of the budget. A mass is
basic at a knot. A price is basic unless it is pinned at a break of its tariff.
"""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Hashable
from fractions import Fraction
from itertools import pairwise
from math import gcd
from operator import mul, sub
from typing import TypeAlias

from flint import fmpq

from tailproof._exact.simplex.walk.grid import Grid, Tariff

Line: TypeAlias = tuple[int, int, int]
"""(level, slope, unit): the price at x is (level + slope x) / unit. It is in lowest terms."""

Variable: TypeAlias = tuple[int, int]
"""(node, kind): its mass, or its price going up or down. Their order is that of Bland's rule."""

DOWN, UP, MASS = -1, 1, 2  # A price keeps one place in the order, whichever way it goes.
BUDGET: Variable = -1, MASS


class Curve:
    """A basis and its solution.

    By node, `pieces` has the piece of the tariff that the price is on, with its `lows`, `highs` and
    `loads`. By pin, `held` has the number of its break.

    Segment i runs from knot i up to the next. By segment, `lines` has the curve, `totals` the sum
    of the loads, and `moments` their moment about 0. Knots and pins both end with a mark, len(xs).

    While the budget binds there is a pin fewer than there are knots. So one run of knots is free to
    move, and `loose` is the number of the last of them. Otherwise it is 0.

    Whoever reads the evidence empties `bent` and `crossed`: the nodes whose mass, and whose piece,
    may have changed.
    """

    def __init__(self, grid: Grid, tariffs: list[Tariff], corners: dict[int, int]) -> None:
        """Start from the curve that is pinned at these prices, and bends nowhere else."""
        self.xs = xs = grid.xs
        self.tariffs, self.gaps = tariffs, list(map(sub, xs[1:], xs))
        self.knots, self.pins = [*corners, len(xs)], [*corners, len(xs)]
        self.lines: list[Line] = []
        self.pieces: list[int] = []
        for knot, end in pairwise(self.knots):
            x, y = xs[knot], corners[knot]
            rise, run = (corners[end] - y, xs[end] - x) if end in corners else (grid.pitch, 1)
            common = gcd(rise, run)
            rise, run = rise // common, run // common
            level = y * run - rise * x
            self.lines.append((level, rise, run))
            for node in range(knot, end):
                self.pieces.append(tariffs[node].piece_at(level + rise * xs[node], run))
        self.lows = [x.breaks[piece] for x, piece in zip(tariffs, self.pieces, strict=True)]
        self.highs = [x.breaks[piece + 1] for x, piece in zip(tariffs, self.pieces, strict=True)]
        self.loads = [x.loads[piece] for x, piece in zip(tariffs, self.pieces, strict=True)]
        self.totals, self.moments = map(
            list, zip(*(self.load_on(*ends) for ends in pairwise(self.knots)), strict=True)
        )
        self.walls = [x.breaks[0] for x in tariffs], [x.breaks[-1] for x in tariffs]
        self.held = {pin: bisect_left(tariffs[pin].breaks, y) for pin, y in corners.items()}
        self.loose = 0
        self.room = fmpq(0)  # What is left of the budget.
        self.bent, self.crossed = set(corners), set(range(len(xs)))

    def basis(self) -> Hashable:
        return tuple(self.knots), tuple(self.pins), tuple(self.pieces)

    def within_walls(self) -> bool:
        """Whether the start is a feasible one."""
        return all(
            self.lows[j] * unit <= level + slope * self.xs[j] <= self.highs[j] * unit
            for (level, slope, unit), ends in zip(self.lines, pairwise(self.knots), strict=True)
            for j in range(*ends)
        )

    def segment_of(self, node: int) -> int:
        """The segment that runs from this node to the next."""
        return bisect_right(self.knots, node) - 1

    def price(self, node: int) -> Fraction:
        level, slope, unit = self.lines[self.segment_of(node)]
        return Fraction(level + slope * self.xs[node], unit)

    def load_on(self, start: int, stop: int) -> tuple[int, int]:
        """The sum of the loads from start up to stop, and their moment about 0."""
        loads = self.loads[start:stop]
        return sum(loads), sum(map(mul, loads, self.xs[start:stop]))

    def enter_piece(self, node: int, piece: int, i: int) -> None:
        """Move a price on segment i to this piece of its tariff."""
        if piece != self.pieces[node]:
            breaks, loads = self.tariffs[node]
            more = loads[piece] - self.loads[node]
            self.pieces[node], self.loads[node] = piece, loads[piece]
            self.lows[node], self.highs[node] = breaks[piece], breaks[piece + 1]
            self.totals[i] += more
            self.moments[i] += more * self.xs[node]
            self.crossed.add(node)

    def pin(self, node: int, kind: int) -> None:
        """Hold a price that has come this way to the end of its piece."""
        insort(self.pins, node)
        self.held[node] = self.pieces[node] + (kind == UP)

    def unpin(self, node: int, kind: int, i: int) -> None:
        """Let a price on segment i go this way."""
        del self.pins[bisect_left(self.pins, node)]
        self.enter_piece(node, self.held.pop(node) - (kind == DOWN), i)

    def add_knot(self, node: int, i: int) -> None:
        """Split segment i."""
        total, moment = self.load_on(self.knots[i], node)
        self.knots.insert(i + 1, node)
        self.lines.insert(i, self.lines[i])
        self.totals[i : i + 1] = total, self.totals[i] - total
        self.moments[i : i + 1] = moment, self.moments[i] - moment
        if self.loose and self.loose >= i:
            self.loose += 1

    def remove_knot(self, node: int) -> None:
        """It has no mass, so the lines on its two sides are one."""
        i = self.segment_of(node)
        del self.knots[i], self.lines[i]
        self.totals[i - 1] += self.totals.pop(i)
        self.moments[i - 1] += self.moments.pop(i)
