"""A dual read as a hedge in the quotes themselves."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache

from tailproof._exact.evidence import ZERO, Hedge, Point
from tailproof._exact.problem import Problem
from tailproof._exact.simplex.walk.curve import Curve
from tailproof._exact.simplex.walk.duals import Dual, Puts
from tailproof._exact.simplex.walk.grid import Grid, Leg, side


def aim_at(grid: Grid, spread: int, put: int, cell: int) -> Puts:
    """So many put spreads on a cell that ends or begins at K, and so many puts at K."""
    aim = {cell: -spread, cell + 1: spread}
    aim[grid.threshold] += put
    return aim


def coordinates(grid: Grid, aim: Puts, cell: int) -> tuple[int, int]:
    """The inverse of `aim_at`."""
    spread = aim.get(cell + 1, 0) if cell == grid.threshold else -aim.get(cell, 0)
    return spread, sum(aim.values())


def cell_coordinates(grid: Grid, cell: int) -> list[tuple[int, int]]:
    """Those of one put at each end of the cell."""
    return [coordinates(grid, {node: 1}, cell) for node in (cell, cell + 1)]


class Hedges:
    """Each hedge is scaled to hold just its whole weight of each quote that the curve misses.

    So most positions are short numbers, and are shared by neighbouring hedges. `weights` is empty
    when the quotes are walls.
    """

    def __init__(self, problem: Problem, grid: Grid, curve: Curve, weights: Sequence[int]) -> None:
        self._grid, self._curve, self._weights = grid, curve, weights
        self._calls = [quote.type == "call" for quote in problem.section.quotes]
        self._whole = cache(Fraction)
        self._sizes = [0] * len(self._calls)
        self._held: list[tuple[int, Fraction]] = []
        self._cash = self._forward = 0

    def hedge(self, dual: Dual, cell: int | None = None) -> Hedge:
        """The hedge of a dual whose aim is nothing, or was made by `aim_at` on this cell."""
        grid, xs, rate, scale = self._grid, self._grid.xs, dual.rate, dual.rate or 1
        held: list[tuple[int, Fraction]] = []
        if rate:
            self._follow_misses()
            held = self._held.copy()
        cash, forward = rate * self._cash, rate * self._forward
        # The surplus is 0 left of every node, where each put pays in full. That sets the cash.
        moment = rate * sum(self._curve.moments) - sum(size * xs[j] for j, size in dual.aim.items())
        for pin, force in dual.reactions.items():
            moment += force * xs[pin]
            for leg, size, more in self._shares(pin, force, rate):
                _set(held, leg.quote, Fraction(size, scale) if size else None)
                price, units = self._parity(pin, leg)
                cash, forward, force = cash + more * price, forward + more * units, force - more
            if pin == grid.last:  # The wall's share is a put that is never out of the money.
                cash, forward = cash + force * xs[pin] * grid.pitch, forward - force
        return Hedge(
            (ZERO, ZERO) if cell is None else self._target(dual.aim, cell, scale),
            Fraction(cash - moment * grid.pitch, scale * grid.unit),
            Fraction(forward, scale),
            tuple(held),
        )

    def _target(self, aim: Puts, cell: int, scale: int) -> Point:
        """At the nodes, a put spread on one cell pays as a digital of the cell's width does."""
        spread, put = coordinates(self._grid, aim, cell)
        width = self._curve.gaps[cell] * self._grid.pitch
        return Fraction(spread * width, scale * self._grid.unit), Fraction(put, scale)

    def _follow_misses(self) -> None:
        """Update the whole positions, with their cash and forward, where a price changed piece."""
        lows = self._curve.lows
        for node in self._curve.crossed:
            for leg in self._grid.legs[node]:
                size = self._weights[leg.quote] * side(leg, lows[node])
                if more := size - self._sizes[leg.quote]:
                    price, units = self._parity(node, leg)
                    self._cash += more * price
                    self._forward += more * units
                    self._sizes[leg.quote] = size
                    _set(self._held, leg.quote, self._whole(size) if size else None)
        self._curve.crossed.clear()

    def _parity(self, node: int, leg: Leg) -> tuple[int, int]:
        """The cash and the forward that turn this quote into the put at its node."""
        strike = self._grid.xs[node] * self._grid.pitch
        return (strike, -1) if self._calls[leg.quote] else (strike - leg.strike, 0)

    def _shares(self, pin: int, force: int, rate: int) -> Iterator[tuple[Leg, int, int]]:
        """Share a reaction among the quotes that end at the pin: (quote, position, its share)."""
        price = self._curve.tariffs[pin].breaks[self._curve.held[pin]]
        for leg in self._grid.legs[pin]:
            limit = rate * self._weights[leg.quote] if self._weights else abs(force)
            whole = limit * side(leg, self._curve.lows[pin]) if self._weights else 0
            least, most = limit * side(leg, price - 1), limit * side(leg, price)
            if more := min(max(whole + force, least), most) - whole:
                yield leg, whole + more, more
                force -= more


def _set(held: list[tuple[int, Fraction]], quote: int, size: Fraction | None) -> None:
    """Change one of these positions, which are in order."""
    i = bisect_left(held, (quote,))
    is_held = i < len(held) and held[i][0] == quote
    held[i : i + is_held] = () if size is None else ((quote, size),)
