"""The witness whose put curve is the highest under U that has given values and slopes."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from tailproof._exact.envelope.curves import Bend, Curves
from tailproof._exact.evidence import ZERO
from tailproof._exact.payoffs.evidence import Atoms, PayoffWitness


class Touch(NamedTuple):
    """The curve passes through (x, y), in the lattice.

    With an edge of -1 the slope is the mass below x, and with 1 the mass at or below it. With an
    edge of 0 it says nothing.
    """

    x: Fraction
    y: Fraction
    slope: Fraction
    edge: int


def raised_witness(curves: Curves, touches: Iterable[Touch]) -> PayoffWitness:
    """The touches are in order, and some convex curve under U has them all."""
    groups = [list(group) for _, group in groupby(touches, key=lambda touch: touch.x)]
    bends = [curves.bend(group[0].x, group[0].y) for group in groups]
    atoms = list(_between(curves, 0, ZERO, bends[0]))
    below, above, slope_in = [], [], bends[0].slope_in
    for group, bend, following in zip(groups, bends, [*bends[1:], None], strict=True):
        slope_out = bend.slope_out
        if following is not None:  # The chord to the next level may pass under all of U.
            slope_out = min(slope_out, chord := (following.y - bend.y) / (following.x - bend.x))
        slopes = {-1: slope_in, 1: slope_out} | {touch.edge: touch.slope for touch in group}
        level = bend.x / curves.point
        below.append((level, slopes[-1] - slope_in))
        atoms.append((level, slopes[1] - slopes[-1]))
        above.append((level, slope_out - slopes[1]))
        if following is not None:
            slope_in = chord if slope_out == chord else following.slope_in
            atoms += (
                () if slope_out == chord else _between(curves, bend.right, slope_out, following)
            )
    beyond = curves.witness(bends[-1:])
    atoms += beyond.atoms[bends[-1].left + 2 :]
    return PayoffWitness(_held(atoms), _held(below), _held(above), beyond.escape)


def _held(atoms: Iterable[tuple[Fraction, Fraction]]) -> Atoms:
    return tuple(atom for atom in atoms if atom[1])


def _between(curves: Curves, knot: int, slope_in: Fraction, end: Bend) -> Atoms:
    """U's atoms from a knot that the curve comes to with this slope, until it leaves for a bend."""
    atoms, slopes = curves.top.atoms, curves.slopes
    if knot == end.left:
        return ((atoms[knot][0], end.slope_in - slope_in),)
    first = atoms[knot][0], slopes[knot + 1] - slope_in
    last = atoms[end.left][0], end.slope_in - slopes[end.left]
    return first, *atoms[knot + 1 : end.left], last
