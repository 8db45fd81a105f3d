"""A curve read as a witness, and a dual read as a hedge."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import compress, count
from operator import ne

from exact.evidence import ZERO, Hedge, Point, Witness
from exact.problem import Problem
from exact.simplex.walk.curve import Curve
from exact.simplex.walk.grid import Grid, Leg, side
from exact.simplex.walk.pricing import Dual, Puts
from exact.simplex.walk.ratio import Line

Atom = tuple[Fraction, Fraction]


def aim_at(grid: Grid, spread: int, put: int, cell: int) -> Puts:
    """So many put spreads on a cell that ends or begins at K, and so many puts at K."""
    aim = {cell: -spread, cell + 1: spread}
    aim[grid.threshold] += put
    return aim


def coordinates(grid: Grid, aim: Puts, cell: int) -> tuple[int, int]:
    """The inverse of `aim_at`."""
    spread = aim.get(cell + 1, 0) if cell == grid.threshold else -aim.get(cell, 0)
    return spread, sum(aim.values())


class Reader:
    """Neighbouring bases differ little, so each atom and each whole position is made only once.

    `weights` is empty when the quotes are walls.
    """

    def __init__(self, problem: Problem, grid: Grid, curve: Curve, weights: Sequence[int]) -> None:
        self._grid, self._curve, self._weights = grid, curve, weights
        self._calls = [quote.type == "call" for quote in problem.section.quotes]
        self._atom, self._state = cache(self._new_atom), cache(self._new_state)
        self._lows: list[int | None] = [None] * len(grid.xs)
        self._sizes = [0] * len(self._calls)
        self._held: list[tuple[int, Fraction] | None] = [None] * len(self._calls)
        self._cash = self._forward = 0

    def point(self, cell: int) -> Point:
        """(p, L), where p is the slope of the curve from this node to the next."""
        grid = self._grid
        level, slope, unit = self._curve.lines[self._curve.start_of(cell)]
        loss = Fraction(level + slope * grid.xs[grid.threshold], unit * grid.unit)
        return Fraction(slope, unit * grid.pitch), loss

    def witness(self, *, above: bool = False) -> Witness:
        """The masses are the curve's bends. With `above`, the one at K lies just above it."""
        grid, knots = self._grid, self._curve.knots
        lines = [self._curve.lines[knot] for knot in knots]
        atoms = list(map(self._atom, knots[1:], lines, lines[1:]))
        limit = None
        if above and grid.threshold in knots:
            limit = atoms.pop(knots.index(grid.threshold) - 1)
        level, _, unit = lines[-1]
        escape = Fraction(level + unit * grid.unit, unit * grid.unit)
        return Witness(tuple(filter(None, atoms)), limit[1] if limit else ZERO, escape)

    def _new_atom(self, knot: int, left: Line, right: Line) -> Atom | None:
        if bend := right[1] * left[2] - left[1] * right[2]:
            return self._state(knot), Fraction(bend, left[2] * right[2] * self._grid.pitch)
        return None

    def _new_state(self, node: int) -> Fraction:
        return Fraction(self._grid.xs[node] * self._grid.pitch, self._grid.unit)

    def hedge(self, dual: Dual, cell: int | None = None) -> Hedge:
        """The hedge of a dual. Its aim is nothing, or weighs the (p, L) of `point(cell)`.

        It is scaled so that a quote which the curve misses is held in just its whole weight.
        """
        grid, curve, xs = self._grid, self._curve, self._grid.xs
        rate, scale = dual.rate, dual.rate or 1
        if rate:
            self._follow_misses()
        held = self._held.copy() if rate else [None] * len(self._held)
        cash, forward, moment = rate * self._cash, rate * self._forward, rate * sum(curve.moments)
        for pin, force in dual.reactions.items():
            moment += force * xs[pin]
            for leg, whole, more in self._shares(pin, force, rate):
                held[leg.quote] = (
                    (leg.quote, Fraction(size, scale)) if (size := whole + more) else None
                )
                price, units = self._parity(pin, leg)
                cash, forward, force = cash + more * price, forward + more * units, force - more
            if pin == grid.last:  # The wall's share is a put that is never out of the money.
                cash, forward = cash + force * xs[pin] * grid.pitch, forward - force
        moment -= sum(size * xs[j] for j, size in dual.aim.items())
        digital = (
            0
            if cell is None
            else coordinates(grid, dual.aim, cell)[0] * curve.gaps[cell] * grid.pitch
        )
        return Hedge(
            (Fraction(digital, scale * grid.unit), Fraction(sum(dual.aim.values()), scale)),
            Fraction(cash - moment * grid.pitch, scale * grid.unit),
            Fraction(forward, scale),
            tuple(filter(None, held)),
        )

    def _follow_misses(self) -> None:
        """Update the whole positions, with their cash and forward, where a price changed piece."""
        lows = self._curve.lows
        for node in compress(count(), map(ne, lows, self._lows)):
            for leg in self._grid.legs[node]:
                size = self._weights[leg.quote] * side(leg, lows[node])
                if more := size - self._sizes[leg.quote]:
                    price, units = self._parity(node, leg)
                    self._cash += more * price
                    self._forward += more * units
                    self._sizes[leg.quote] = size
                    self._held[leg.quote] = (leg.quote, Fraction(size)) if size else None
        self._lows = list(lows)

    def _parity(self, node: int, leg: Leg) -> tuple[int, int]:
        """The cash and the forward that turn this quote into the put at its node."""
        strike = self._grid.xs[node] * self._grid.pitch
        return (strike, -1) if self._calls[leg.quote] else (strike - leg.strike, 0)

    def _shares(self, pin: int, force: int, rate: int) -> Iterator[tuple[Leg, int, int]]:
        """Share a reaction among the quotes that end at the pin: (quote, its load, its share)."""
        price = self._curve.tariffs[pin].breaks[self._curve.held[pin]]
        for leg in self._grid.legs[pin]:
            limit = rate * self._weights[leg.quote] if self._weights else abs(force)
            whole = limit * side(leg, self._curve.lows[pin]) if self._weights else 0
            least, most = limit * side(leg, price - 1), limit * side(leg, price)
            if more := min(max(whole + force, least), most) - whole:
                yield leg, whole, more
                force -= more
