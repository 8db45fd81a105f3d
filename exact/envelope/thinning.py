"""A law with far fewer atoms than U's that fits as well, so that certificates are short.

Each line of U is under every ask, so the highest of any few of them is a convex curve under the
asks. It fits if each bid is under one of the few. Line j runs into knot j, and the last is the ray.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from math import lcm
from typing import NamedTuple, TypeAlias

from tailproof._exact.envelope.ceiling import Ceiling, law, slope_change
from tailproof._exact.evidence import Witness

Line: TypeAlias = tuple[int, int, int]
"""(rise, run, level) of the line (level + rise x) / run, in the lattice."""

_LONGEST_DENOMINATOR = 2**256
"""Lines that are not neighbours cross between strikes. Past this, such states slow the check."""


class Thinned(NamedTuple):
    """Atom i of the law lies where line `chosen[i]` of U meets the next chosen line."""

    law: Witness
    chosen: list[int]
    lines: list[Line]  # All of U's.


def thinned(curve: Ceiling, kept: Iterable[int]) -> Thinned:
    """A law that has these lines of U, and as few others as can be. There must be no arbitrage."""
    unit, _, knots = curve
    (last_x, _, last_y, _), ray = knots[-1], len(knots)
    edges = [
        (y1 - y0, x1 - x0, y0 * x1 - y1 * x0) for (x0, _, y0, _), (x1, _, y1, _) in pairwise(knots)
    ]
    lines = [(0, 1, 0), *edges, (1, 1, last_y - last_x)]
    chosen = _covering(curve, lines, sorted({*(j for j in kept if j <= ray), ray}))
    atoms, scale = [], unit
    for first, second in pairwise(chosen):
        (rise, run, level), (next_rise, next_run, next_level) = lines[first], lines[second]
        if second == first + 1:
            state = Fraction(knots[first][0], unit)
        else:
            turn = next_rise * run - rise * next_run
            state = Fraction(level * next_run - next_level * run, turn * unit)
            if (scale := lcm(scale, state.denominator)) > unit * _LONGEST_DENOMINATOR:
                return Thinned(law(curve), list(range(ray + 1)), lines)
        atoms.append((state, slope_change(lines[first], lines[second])))
    escape = Fraction(lines[ray][2] + unit, unit)
    return Thinned(Witness(tuple(atoms), escape=escape), chosen, lines)


def _covering(curve: Ceiling, lines: list[Line], kept: list[int]) -> list[int]:
    """From line 0 on, the farthest next line that leaves no bid over both, and skips none kept.

    Before its own stretch of U a line is lower the later it comes, so stepping back loses no bid.
    """
    _, rows, knots = curve
    chosen = [0]
    while (last := chosen[-1]) < len(knots):
        following = kept[bisect_right(kept, last)]
        rise, run, level = lines[last]
        next_rise, next_run, next_level = lines[following]
        first = bisect_left(rows, (knots[last][0],))
        stop = knots[following - 1][0]  # where the following line's own stretch begins
        for x, bid, _, _ in map(rows.__getitem__, range(first, len(rows))):
            if x >= stop:
                break
            if bid * run > level + rise * x:
                while bid * next_run > next_level + next_rise * x:
                    following -= 1
                    next_rise, next_run, next_level = lines[following]
                stop = knots[following - 1][0]
        chosen.append(following)
    return chosen
