"""A curve read as a point and a witness."""

from fractions import Fraction
from functools import cache

from tailproof._exact.evidence import ZERO, Point, Witness
from tailproof._exact.simplex.walk.curve import Curve
from tailproof._exact.simplex.walk.grid import Grid
from tailproof._exact.simplex.walk.ratio import Line


class Witnesses:
    """Neighbouring bases differ in a few lines, so their witnesses share all other atoms."""

    def __init__(self, grid: Grid, curve: Curve) -> None:
        self._grid, self._curve = grid, curve
        self._atom, self._state = cache(self._new_atom), cache(self._new_state)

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
        level, _, unit = lines[-1]  # Far out, the put is worth x - 1 and the mean that escapes.
        escape = Fraction(level + unit * grid.unit, unit * grid.unit)
        return Witness(tuple(filter(None, atoms)), limit[1] if limit else ZERO, escape)

    def _new_atom(self, knot: int, left: Line, right: Line) -> tuple[Fraction, Fraction] | None:
        if bend := right[1] * left[2] - left[1] * right[2]:
            return self._state(knot), Fraction(bend, left[2] * right[2] * self._grid.pitch)
        return None

    def _new_state(self, node: int) -> Fraction:
        return Fraction(self._grid.xs[node] * self._grid.pitch, self._grid.unit)
