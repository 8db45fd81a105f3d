"""A curve read as a point and a witness."""

from bisect import bisect_left
from fractions import Fraction
from operator import itemgetter

from tailproof._exact.evidence import ZERO, Point, Witness
from tailproof._exact.simplex.walk.curve import Curve, Line
from tailproof._exact.simplex.walk.grid import Grid


def point_of(grid: Grid, line: Line) -> Point:
    """(p, L), which are the line's slope and its height at K."""
    level, slope, unit = line
    loss = Fraction(level + slope * grid.xs[grid.threshold], unit * grid.unit)
    return Fraction(slope, unit * grid.pitch), loss


class Witnesses:
    """Neighbouring bases differ in a few lines, so their witnesses share all other atoms."""

    def __init__(self, grid: Grid, curve: Curve) -> None:
        self._grid, self._curve = grid, curve
        self._states: dict[int, Fraction] = {}
        self._atoms: list[tuple[Fraction, Fraction] | None] = [None] * (len(grid.xs) + 1)
        self._tail: Line | None = None
        self._escape = ZERO

    def witness(self, *, above: bool = False) -> Witness:
        """The masses are the curve's bends. With `above`, the one at K lies just above it."""
        self._follow_bends()
        knots, level = self._curve.knots, self._grid.threshold
        limit = self._atoms[level] if above else None
        if limit:
            knots = knots.copy()
            knots.remove(level)
        held = tuple(filter(None, itemgetter(*knots)(self._atoms)))
        return Witness(held, limit[1] if limit else ZERO, self._escape)

    def _follow_bends(self) -> None:
        grid, knots, lines = self._grid, self._curve.knots, self._curve.lines
        atoms, states, pitch, end = self._atoms, self._states, grid.pitch, len(grid.xs)
        for node in self._curve.bent:
            i = bisect_left(knots, node)
            atoms[node] = None
            if knots[i] == node and 0 < node < end:
                (_, left, left_unit), (_, right, unit) = lines[i - 1], lines[i]
                if bend := right * left_unit - left * unit:
                    if node not in states:
                        states[node] = Fraction(grid.xs[node] * pitch, grid.unit)
                    atoms[node] = states[node], Fraction(bend, left_unit * unit * pitch)
        self._curve.bent.clear()
        if lines[-1] != self._tail:  # Far out, the put is worth x - 1 and the mean that escapes.
            level, _, unit = self._tail = lines[-1]
            self._escape = Fraction(level + unit * grid.unit, unit * grid.unit)
