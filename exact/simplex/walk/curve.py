"""A basic solution: a convex put curve, and the pivot that takes it to the next.

The variables are each node's mass and each node's price, and what is left of the budget. A mass is
basic at a knot. A price is basic unless it is pinned at a break of its tariff.
"""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Hashable, Iterator
from fractions import Fraction
from itertools import pairwise
from math import gcd

from flint import fmpq

from tailproof._exact.numbers import from_flint
from tailproof._exact.simplex.walk.basis_algebra import Motion, blend, mechanism, reverse
from tailproof._exact.simplex.walk.grid import Grid, Tariff
from tailproof._exact.simplex.walk.ratio import BUDGET, DOWN, MASS, UP, Bounds, Line, Step, Variable

_STILL = 0, 0


class Curve:
    """A basis and its solution.

    By the knot that begins a segment, `ends` has the next knot and `lines` the curve on it. By
    node, `pieces` has the piece of the tariff that the price is on, with its `lows`, `highs`,
    `loads`, and the loads' `moments` about 0. By pin, `held` has the number of its break.

    While the budget binds there is a pin fewer than there are knots. That leaves one `free`
    motion, which spends at the positive rate `free_spend`, and pays for every other.
    """

    def __init__(self, grid: Grid, tariffs: list[Tariff], corners: dict[int, int]) -> None:
        """Start from the curve that is pinned at these prices, and bends nowhere else."""
        self.xs, self.tariffs = grid.xs, tariffs
        self.gaps = [end - start for start, end in pairwise(self.xs)]
        self.knots, self.pins = list(corners), list(corners)
        self.ends = dict(pairwise([*corners, len(self.xs)]))
        self.lines: dict[int, Line] = {}
        self.pieces: list[int] = []
        for knot, end in self.ends.items():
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
        self.walls = [x.breaks[0] for x in tariffs], [x.breaks[-1] for x in tariffs]
        self.held = {pin: bisect_left(tariffs[pin].breaks, y) for pin, y in corners.items()}
        self.free: Motion = {}
        self.free_spend = 0
        self.room = Fraction(0)  # What is left of the budget.

    def basis(self) -> Hashable:
        return tuple(self.knots), tuple(self.pins), tuple(self.pieces)

    def within_walls(self) -> bool:
        """Whether the start is a feasible one."""
        for knot, end in self.ends.items():
            level, slope, unit = self.lines[knot]
            for j in range(knot, end):
                if not self.lows[j] * unit <= level + slope * self.xs[j] <= self.highs[j] * unit:
                    return False
        return True

    def start_of(self, node: int) -> int:
        """The knot that begins the segment from this node to the next."""
        return self.knots[bisect_right(self.knots, node) - 1]

    def price(self, node: int) -> Fraction:
        level, slope, unit = self.lines[self.start_of(node)]
        return Fraction(level + slope * self.xs[node], unit)

    def rate(self, motion: Motion, node: int) -> int:
        """How fast a motion moves this node's price."""
        level, slope = motion.get(self.start_of(node), _STILL)
        return level + slope * self.xs[node]

    def spend(self, motion: Motion) -> int:
        """How fast a motion uses the budget."""
        total = 0
        for knot, (lift, turn) in motion.items():
            nodes = slice(knot, self.ends[knot])
            total += lift * sum(self.loads[nodes]) + turn * sum(self.moments[nodes])
        return total

    def supports(self) -> list[int]:
        """The pins and, while the budget binds, a prop under the free motion: a rigid set."""
        if not self.free:
            return self.pins
        return sorted([*self.pins, sorted(self.free)[1]])

    def pivot(self, entering: Variable, *, bland: bool, slack_is_free: bool = False) -> bool:
        """Move this variable until another stops it. Returns whether it moved at all.

        While no dual charges for slack, a price need not stop at a break that is no wall.
        """
        if entering == BUDGET:
            motion, binding = reverse(self.free), False
        else:
            motion, binding = self._release(entering), bool(self.free)
        spend = 0 if binding else self.spend(motion)
        step = self._ratio_test(motion, spend, bland, (self.lows, self.highs))
        if slack_is_free and step.length and not binding and self._is_passable(step.leaving):
            step = self._ratio_test(motion, 0, bland, self.walls)
            self._pass_breaks(step, motion, spend)
            spend = 0
        if step.length:
            self._advance(step, motion, spend)
        self._hold(step.leaving)
        return step.length > 0

    def _release(self, entering: Variable) -> Motion:
        """Make the variable basic. Returns how the curve moves with it."""
        node, kind = entering
        if kind == MASS:
            before = self.start_of(node)
            supports = self.supports()
            insort(self.knots, node)
            self.ends[before], self.ends[node] = node, self.ends[before]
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
        if rate < 0:
            motion = reverse(motion)
        if self.free and (spend := self.spend(motion)):
            return blend(motion, self.free_spend, self.free, -spend)
        return motion

    def _enter_piece(self, node: int, piece: int) -> None:
        breaks, loads = self.tariffs[node]
        self.pieces[node], self.lows[node], self.highs[node] = piece, *breaks[piece : piece + 2]
        self.loads[node], self.moments[node] = loads[piece], loads[piece] * self.xs[node]

    def _ratio_test(self, motion: Motion, spend: int, bland: bool, bounds: Bounds) -> Step:
        """Try the budget, the mass at each end of a segment that moves, and its prices."""
        step, lines = Step(bland=bland), self.lines
        if spend > 0:
            step.limit(self.room.numerator, self.room.denominator * spend, *BUDGET)
        for knot in {*motion, *map(self.ends.__getitem__, motion)} - {0, len(self.xs)}:
            before = self.start_of(knot - 1)
            if (fall := motion.get(before, _STILL)[1] - motion.get(knot, _STILL)[1]) > 0:
                (_, left, left_unit), (_, right, unit) = lines[before], lines[knot]
                step.limit(right * left_unit - left * unit, fall * unit * left_unit, knot, MASS)
        for knot, rates in motion.items():
            nodes = range(knot, self.ends[knot])
            step.limit_by_prices(self.xs, nodes, bounds, lines[knot], rates)
        return step

    def _is_passable(self, stop: Variable) -> bool:
        node, kind = stop
        return kind != MASS and 0 <= self.pieces[node] + kind < len(self.tariffs[node].loads)

    def _pass_breaks(self, step: Step, motion: Motion, spend: int) -> None:
        """Pay for the step, break by break, and cut it short if the budget runs out."""
        room, done, length = (
            fmpq(*self.room.as_integer_ratio()),
            fmpq(0),
            fmpq(step.length, step.per),
        )
        for when, node, piece, rate in sorted(self._breaks_ahead(motion)):
            if when >= length or room < spend * (when - done):
                break
            room, done = room - spend * (when - done), when
            spend += rate * (self.tariffs[node].loads[piece] - self.loads[node])
            self._enter_piece(node, piece)
        if room < spend * (length - done):
            length, step.leaving = done + room / spend, BUDGET
        room -= spend * (length - done)
        step.length, step.per = int(length.p), int(length.q)
        self.room = from_flint(room)

    def _breaks_ahead(self, motion: Motion) -> Iterator[tuple[fmpq, int, int, int]]:
        """(the step to it, the node, the piece beyond, the price's rate)."""
        for knot, (lift, turn) in motion.items():
            level, slope, unit = self.lines[knot]
            for node in range(knot, self.ends[knot]):
                x, breaks, now = self.xs[node], self.tariffs[node].breaks, self.pieces[node]
                if rate := lift + turn * x:
                    ahead = range(now + 1, len(breaks) - 1) if rate > 0 else range(now, 0, -1)
                    for at in ahead:
                        when = fmpq(breaks[at] * unit - level - slope * x, rate * unit)
                        yield when, node, at - (rate < 0), rate

    def _advance(self, step: Step, motion: Motion, spend: int) -> None:
        for knot, (lift, turn) in motion.items():
            level, slope, unit = step.moved(self.lines[knot], lift, turn)
            common = gcd(unit, slope, level)
            self.lines[knot] = level // common, slope // common, unit // common
        if spend:
            self.room -= Fraction(spend * step.length, step.per)

    def _hold(self, leaving: Variable) -> None:
        """Take the variable out of the basis."""
        node, kind = leaving
        if kind != MASS:
            insort(self.pins, node)
            self.held[node] = self.pieces[node] + (kind == UP)
        elif leaving != BUDGET:
            self.knots.remove(node)
            self.ends[self.start_of(node)] = self.ends.pop(node)
            del self.lines[node]
        self.free = {}
        if len(self.pins) < len(self.knots):
            free = mechanism(self.xs, self.knots, self.pins)
            spend = self.spend(free)
            self.free, self.free_spend = free if spend > 0 else reverse(free), abs(spend)
