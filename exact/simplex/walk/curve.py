"""A basic solution: a convex put curve, and the pivot that takes it to the next.

The variables are each node's mass and each node's price, and what is left of the budget. A mass is
basic at a knot. A price is basic unless it is pinned at a break of its tariff.
"""

from bisect import bisect_left, bisect_right, insort
from fractions import Fraction
from itertools import pairwise
from math import gcd
from typing import NamedTuple, TypeAlias

from exact.simplex.walk.grid import Grid, Tariff
from exact.simplex.walk.levers import Motion, blend, mechanism

Line: TypeAlias = tuple[int, int, int]
"""(level, slope, unit): the price at x is (level + slope x) / unit."""

MASS, UP, DOWN = 0, 1, -1
_STILL = 0, 0


class Variable(NamedTuple):
    """A node's mass, or its price going up or down. Their order is the one for Bland's rule."""

    node: int
    kind: int


BUDGET = Variable(-1, MASS)


class Curve:
    """While the budget binds there is a pin fewer than there are knots, and one `free` motion."""

    def __init__(self, grid: Grid, tariffs: list[Tariff], corners: dict[int, int]) -> None:
        """Start from the curve that is pinned at these prices, and bends nowhere else."""
        self.xs, self.tariffs = grid.xs, tariffs
        self.gaps = [end - start for start, end in pairwise(self.xs)]
        self.knots, self.pins = list(corners), list(corners)
        self.lines: dict[int, Line] = {}
        self.pieces: list[int] = []
        for knot, end in self.segments():
            x, y = self.xs[knot], corners[knot]
            rise, run = (corners[end] - y, self.xs[end] - x) if end in corners else (grid.pitch, 1)
            level = y * run - rise * x
            self.lines[knot] = level, rise, run
            for x, tariff in zip(self.xs[knot:end], tariffs[knot:end], strict=True):
                self.pieces.append(tariff.piece_at(level + rise * x, run))
        self.lows = [x.breaks[piece] for x, piece in zip(tariffs, self.pieces, strict=True)]
        self.highs = [x.breaks[piece + 1] for x, piece in zip(tariffs, self.pieces, strict=True)]
        self.loads = [x.loads[piece] for x, piece in zip(tariffs, self.pieces, strict=True)]
        self.moments = [load * x for load, x in zip(self.loads, self.xs, strict=True)]
        self.held = {pin: bisect_left(tariffs[pin].breaks, y) for pin, y in corners.items()}
        self.free: Motion = {}
        self.free_spend = 0
        self.room = Fraction(0)  # What is left of the budget.

    def segments(self) -> "pairwise[tuple[int, int]]":
        """Each knot with the next, and the last with the place just past every node."""
        return pairwise([*self.knots, len(self.xs)])

    def within_walls(self) -> bool:
        """Whether the start is a feasible one."""
        for knot, end in self.segments():
            level, slope, unit = self.lines[knot]
            for j in range(knot, end):
                if not self.lows[j] * unit <= level + slope * self.xs[j] <= self.highs[j] * unit:
                    return False
        return True

    def line_at(self, node: int) -> Line:
        """The line from this node to the next."""
        return self.lines[self.knots[bisect_right(self.knots, node) - 1]]

    def rate(self, motion: Motion, node: int) -> int:
        """How fast a motion moves this node's price."""
        level, slope = motion.get(self.knots[bisect_right(self.knots, node) - 1], _STILL)
        return level + slope * self.xs[node]

    def spend(self, motion: Motion) -> int:
        """How fast a motion uses the budget."""
        return sum(
            motion[knot][0] * sum(self.loads[knot:end])
            + motion[knot][1] * sum(self.moments[knot:end])
            for knot, end in self.segments()
            if knot in motion
        )

    def supports(self) -> list[int]:
        """The pins and, while the budget binds, a prop under the free motion: a rigid set."""
        if not self.free:
            return self.pins
        return sorted([*self.pins, sorted(self.free)[1]])

    def pivot(self, entering: Variable) -> bool:
        """Move this variable until another stops it. Returns whether it moved at all."""
        if entering == BUDGET:
            motion, binding = blend(self.free, -1, {}, 0), False
        else:
            motion, binding = self._release(entering), bool(self.free)
        spend = 0 if binding else self.spend(motion)
        length, per, leaving = self._ratio_test(motion, spend)
        if length:
            self._advance(motion, length, per)
            if spend:
                self.room -= Fraction(spend * length, per)
        self._hold(leaving)
        self.free = {}
        if len(self.pins) < len(self.knots):
            free = mechanism(self.xs, self.knots, self.pins)
            spend = self.spend(free)
            self.free, self.free_spend = free if spend > 0 else blend(free, -1, {}, 0), abs(spend)
        return length > 0

    def _release(self, entering: Variable) -> Motion:
        """Make the variable basic. Returns how the curve moves with it."""
        node, kind = entering
        if kind == MASS:
            before = self.knots[bisect_left(self.knots, node) - 1]
            supports = self.supports()
            insort(self.knots, node)
            self.lines[node] = self.lines[before]
            if before in self.free:
                self.free[node] = self.free[before]
            motion = mechanism(self.xs, self.knots, supports)
            rate = motion.get(node, _STILL)[1] - motion.get(before, _STILL)[1]
        else:
            self.pins.remove(node)
            self._enter_piece(node, self.held.pop(node) - (kind == DOWN))
            motion = mechanism(self.xs, self.knots, self.supports())
            rate = kind * self.rate(motion, node)
        sign = 1 if rate > 0 else -1
        if not self.free:
            return blend(motion, sign, {}, 0)
        return blend(motion, sign * self.free_spend, self.free, -sign * self.spend(motion))

    def _enter_piece(self, node: int, piece: int) -> None:
        breaks, loads = self.tariffs[node]
        self.pieces[node], self.lows[node], self.highs[node] = piece, *breaks[piece : piece + 2]
        self.loads[node], self.moments[node] = loads[piece], loads[piece] * self.xs[node]

    def _ratio_test(self, motion: Motion, spend: int) -> tuple[int, int, Variable]:
        """The longest step, as a numerator and a denominator, and the first variable to stop it."""
        length, per, leaving = 1, 0, BUDGET
        if spend > 0:
            length, per = self.room.numerator, self.room.denominator * spend
        xs, lows, highs, before = self.xs, self.lows, self.highs, 0
        for knot, end in self.segments():
            if knot in motion or before in motion:
                level, slope, unit = self.lines[knot]
                lift, turn = motion.get(knot, _STILL)
                if (fall := motion.get(before, _STILL)[1] - turn) > 0:
                    _, earlier, other = self.lines[before]
                    mass, rate = slope * other - earlier * unit, fall * unit * other
                    if mass * per < length * rate:
                        length, per, leaving = mass, rate, Variable(knot, MASS)
                reach = length * unit
                for j in range(knot, end) if lift or turn else ():
                    x = xs[j]
                    if (rate := lift + turn * x) > 0:
                        if (gap := highs[j] * unit - level - slope * x) * per < reach * rate:
                            length, per, leaving = gap, rate * unit, Variable(j, UP)
                            reach = length * unit
                    elif rate and (gap := lows[j] * unit - level - slope * x) * per > reach * rate:
                        length, per, leaving = -gap, -rate * unit, Variable(j, DOWN)
                        reach = length * unit
            before = knot
        return length, per, leaving

    def _advance(self, motion: Motion, length: int, per: int) -> None:
        for knot, (lift, turn) in motion.items():
            level, slope, unit = self.lines[knot]
            reach = length * unit
            level, slope, unit = level * per + lift * reach, slope * per + turn * reach, unit * per
            common = gcd(unit, slope, level)
            self.lines[knot] = level // common, slope // common, unit // common

    def _hold(self, leaving: Variable) -> None:
        node, kind = leaving
        if kind != MASS:
            insort(self.pins, node)
            self.held[node] = self.pieces[node] + (kind == UP)
        elif leaving != BUDGET:
            self.knots.remove(node)
            del self.lines[node]
