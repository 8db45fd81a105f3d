"""A dual read as a hedge in the quotes themselves."""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from tailproof._exact.evidence import ZERO, Hedge, Point
from tailproof._exact.problem import Problem
from tailproof._exact.simplex.walk.curve import Curve
from tailproof._exact.simplex.walk.duals import Dual, Puts
from tailproof._exact.simplex.walk.grid import Grid, side

_whole = lru_cache(maxsize=256)(Fraction)


def aim_at(grid: Grid, spread: int, put: int, cell: int) -> Puts:
    """So many put spreads on a cell that ends or begins at K, and so many puts at K."""
    aim = {cell: -spread, cell + 1: spread}
    aim[grid.threshold] += put
    return aim


class Hedges:
    """Each hedge is scaled to hold just its whole weight of each quote that the curve misses.

    So most positions are short numbers, and are shared by neighbouring hedges. `weights` is empty
    when the quotes are walls.

    The surplus is 0 left of every node, where each put pays its strike in full and each call
    nothing. That sets the cash, and the calls set the forward.
    """

    def __init__(self, problem: Problem, grid: Grid, curve: Curve, weights: Sequence[int]) -> None:
        self._grid, self._curve, self._weights = grid, curve, weights
        self._calls = [quote.type == "call" for quote in problem.section.quotes]
        self._sizes = [0] * len(self._calls)
        self._held: list[tuple[int, Fraction]] = []
        self._cash = self._forward = 0

    def hedge(self, dual: Dual, cell: int | None = None) -> Hedge:
        """The hedge of a dual whose aim is nothing, or was made by `aim_at` on this cell."""
        grid, xs, rate, scale = self._grid, self._grid.xs, dual.rate, dual.rate or 1
        held: list[tuple[int, Fraction]] = []
        if rate:
            self._follow_misses()
            held = self._held.copy() if dual.reactions else self._held
        cash, forward = rate * self._cash, rate * self._forward
        for j, size in dual.aim.items():
            cash += size * xs[j] * grid.pitch
        for pin, force in dual.reactions.items():
            price = self._curve.tariffs[pin].breaks[self._curve.held[pin]]
            for leg in grid.legs[pin]:  # The quotes that end at the pin share its reaction.
                limit = rate * self._weights[leg.quote] if self._weights else abs(force)
                whole = rate * self._sizes[leg.quote]
                spare = limit * side(leg, price - (force < 0)) - whole
                if more := force if abs(force) < abs(spare) else spare:
                    size = whole + more
                    _set(held, leg.quote, Fraction(size, scale) if size else None)
                    force -= more
                    if self._calls[leg.quote]:
                        forward -= more
                    else:
                        cash -= more * leg.strike
            if pin == grid.last:  # The wall's share is a put that is never out of the money.
                forward -= force
            elif force:
                cash -= force * xs[pin] * grid.pitch
        return Hedge(
            (ZERO, ZERO) if cell is None else self._target(dual.aim, cell, scale),
            Fraction(cash, scale * grid.unit),
            Fraction(forward, scale) if forward else ZERO,
            tuple(held),
        )

    def _target(self, aim: Puts, cell: int, scale: int) -> Point:
        """At the nodes, a put spread on one cell pays as a digital of the cell's width does."""
        near, far = aim.get(cell, 0), aim.get(cell + 1, 0)
        spread, put = far if cell == self._grid.threshold else -near, near + far
        width = self._curve.gaps[cell] * self._grid.pitch
        return Fraction(spread * width, scale * self._grid.unit), Fraction(put, scale)

    def _follow_misses(self) -> None:
        """Update the whole positions, with their cash and forward, where a price changed piece."""
        curve, sizes = self._curve, self._sizes
        for node in curve.crossed:
            for leg in self._grid.legs[node]:
                quote = leg.quote
                size = self._weights[quote] * side(leg, curve.lows[node])
                if more := size - sizes[quote]:
                    sizes[quote] = size
                    _set(self._held, quote, _whole(size) if size else None)
                    if self._calls[quote]:
                        self._forward -= more
                    else:
                        self._cash -= more * leg.strike
        curve.crossed.clear()


def _set(held: list[tuple[int, Fraction]], quote: int, size: Fraction | None) -> None:
    """Change one of these positions, which are in order."""
    i = bisect_left(held, (quote,))
    if i < len(held) and held[i][0] == quote:
        del held[i]
    if size is not None:
        held.insert(i, (quote, size))
