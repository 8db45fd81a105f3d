"""The polygons of running sums (Z, M) that can be reached from one end of the states."""

from fractions import Fraction
from math import gcd, lcm

from tailproof._exact.evidence import Point, Progress
from tailproof._exact.projection import cddlib
from tailproof._exact.projection.elimination import Inequality, cross
from tailproof._exact.projection.states import CASH, FORWARD, Layout, State

_GROWTH = 8
"""cddlib is dear to call, so a polygon is pruned only once it has grown by half and this much."""


def quote_rows(state: State) -> list[Inequality]:
    """bid <= k Z - M <= ask, for each quote struck at this state k."""
    rows = []
    for index, bid, ask in state.quotes:
        rows.append(Inequality(ask, -state.moment, 1, {index: 1}))
        rows.append(Inequality(-bid, state.moment, -1, {index: -1}))
    return rows


class Sweep:
    """Up from (0, 0), or down from (1, 1), as far as it is asked to go.

    A *gap* j lies between the states j - 1 and j, and its sums are over the states before it.
    """

    def __init__(self, layout: Layout, progress: Progress, *, upward: bool) -> None:
        self._layout, self._progress, self._upward = layout, progress, upward
        sign = 1 if upward else -1
        self._order = range(len(layout.states))[::sign]
        self._rays = [(sign * state.mass, sign * state.moment) for state in layout.states[::sign]]
        self._polygons = [_start(layout.unit, upward)]
        self._behind: list[list[tuple[int, Inequality]]] = []
        self._pruned = len(self._polygons[0])

    def polygon(self, gap: int) -> list[Inequality]:
        """The sums at this gap that the states on our side of it allow, with their quotes."""
        while len(self._behind) < self._steps(gap):
            self._advance()
        return self._polygons[self._steps(gap)]

    def amounts(self, gap: int, sums: Point) -> dict[int, Fraction]:
        """What to place on our side's states to reach this point of the gap's polygon.

        Walking back, each state takes as much as the polygon before it allows. Every point is
        then on an edge, so that most states take nothing and the numbers stay short.
        """
        scale = lcm(sums[0].denominator, sums[1].denominator)
        z, m = int(sums[0] * scale), int(sums[1] * scale)
        placed, edge = {}, None
        for step in reversed(range(self._steps(gap))):
            dz, dm = self._rays[step]
            if edge and edge.z * dz + edge.m * dm > 0:
                continue  # The edge that stopped us belongs to this polygon too.
            room, rate, edge = _first_met(self._behind[step], scale, z, m)
            if room:
                placed[self._order[step]] = Fraction(room, rate * scale)
                scale, z, m = rate * scale, rate * z - room * dz, rate * m - room * dm
                common = gcd(scale, z, m)
                scale, z, m = scale // common, z // common, m // common
        return placed

    def _steps(self, gap: int) -> int:
        return gap if self._upward else len(self._order) - gap

    def _advance(self) -> None:
        """Cut by the next state's quotes, and eliminate the amount placed on it.

        The order is free: mass at a strike does not change the price of the put struck there.
        """
        step = len(self._behind)
        at = self._order[step]
        self._progress(f"eliminating cell {at + 1} of {len(self._order)}")
        rows = self._polygons[-1] + quote_rows(self._layout.states[at])
        crossing = cross(rows, *self._rays[step])
        is_open = at not in self._layout.closed
        self._behind.append(crossing.behind if is_open else [])
        rows = crossing.swept() if is_open else rows
        if len(rows) > self._pruned * 3 // 2 + _GROWTH:
            rows = [rows[i] for i in cddlib.essential([row[:3] for row in rows])]
            self._pruned = len(rows)
        self._polygons.append(rows)


def _start(unit: int, upward: bool) -> list[Inequality]:
    """Before the first state both sums are 0. After the last they are the prices of cash and X."""
    if upward:
        return [Inequality(0, z, m, {}) for z, m in ((1, 0), (-1, 0), (0, 1), (0, -1))]
    mass = [Inequality(sign * unit, -sign * unit, 0, {CASH: sign}) for sign in (1, -1)]
    return mass + [Inequality(sign * unit, 0, -sign, {FORWARD: sign}) for sign in (1, -1)]


def _first_met(
    behind: list[tuple[int, Inequality]], scale: int, z: int, m: int
) -> tuple[int, int, Inequality | None]:
    """The ratio test at (z, m) / scale: the first row met going back, after its slack and rate."""
    first: tuple[int, int, Inequality | None] = 0, 0, None
    for rate, row in behind:
        room = row.constant * scale + row.z * z + row.m * m
        if first[2] is None or room * first[1] < first[0] * rate:
            first = room, rate, row
    return first
