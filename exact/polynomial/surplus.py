"""A hedge's surplus over a curved target, cell by cell, and the cuts that show its sign.

Control values are the coefficients of a cubic in Bernstein's basis on a cell, and its derivatives
at the start of the last cell. Where none is negative, neither is the cubic.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from math import sqrt
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from tailproof._exact.evidence import ZERO
from tailproof._exact.numbers import from_flint, to_flint
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import PayoffHedge
from tailproof._exact.payoffs.payoff import Payoff, Side, polynomial
from tailproof._exact.payoffs.rows import payoff_of
from tailproof._exact.polynomial.short_numbers import nearest, power_of_ten

_CUT_DIGITS = 14


class Piece(NamedTuple):
    """A polynomial from one level to another. A node is a piece of no width."""

    cubic: fmpq_poly
    start: fmpq
    end: fmpq | None

    def controls(self) -> list[fmpq]:
        cubic, start, end = self
        slope = cubic.derivative()
        if end is None:
            bend = slope.derivative()
            return [cubic(start), slope(start), bend(start), bend[1]]
        first, last, third = cubic(start), cubic(end), (end - start) / 3
        return [first, first + third * slope(start), last - third * slope(end), last]

    def split(self, level: fmpq) -> tuple["Piece", "Piece"]:
        return Piece(self.cubic, self.start, level), Piece(self.cubic, level, self.end)


def cubic_of(payoff: Payoff, level: Fraction, side: Side) -> fmpq_poly:
    return fmpq_poly([to_flint(coefficient) for coefficient in polynomial(payoff, level, side)])


def pieces(constraints: Constraints, hedge: PayoffHedge, target: Payoff) -> Iterator[Piece]:
    """The surplus on the hedge's own cells, and at each node where it may jump."""
    for row, size, _ in hedge.rows:
        target -= size * payoff_of(constraints.given[row])
    line = fmpq_poly([to_flint(hedge.cash), to_flint(hedge.forward)])
    kinks = []
    for index, size in hedge.positions:
        quote = constraints.section.quotes[index]
        strike = to_flint(quote.strike)
        bend = fmpq_poly([-strike, 1]) * to_flint(size)
        kinks.append((strike, bend))
        if quote.type == "put":
            line -= bend
    kinks.sort(key=lambda kink: kink[0], reverse=True)
    top = constraints.top
    levels = [x for x in sorted({ZERO, *target.levels}) if top is None or x < top]
    for level, following in pairwise([*levels, top]):
        assert level is not None
        start, end = to_flint(level), None if following is None else to_flint(following)
        yield Piece(line - cubic_of(target, level, 0), start, start)
        owed = cubic_of(target, level, 1)
        while kinks and (end is None or kinks[-1][0] < end):
            strike, bend = kinks.pop()
            yield Piece(line - owed, start, strike)
            start, line = strike, line + bend
        yield Piece(line - owed, start, end)
    if top is not None:
        yield Piece(line - cubic_of(target, top, 0), to_flint(top), to_flint(top))


def with_cuts(
    constraints: Constraints, hedge: PayoffHedge, target: Payoff, levels: Sequence[Fraction]
) -> PayoffHedge:
    """The hedge with those of these sorted levels that it needs, given that all would do."""
    offered = [to_flint(level) for level in levels]

    def needed(piece: Piece) -> Iterator[Fraction]:
        first = bisect_right(offered, piece.start)
        stop = len(offered) if piece.end is None else bisect_left(offered, piece.end)
        if first < stop and min(piece.controls()) < 0:
            middle = (first + stop) // 2
            before, after = piece.split(offered[middle])
            yield from (*needed(before), levels[middle], *needed(after))

    cuts = (cut for piece in pieces(constraints, hedge, target) for cut in needed(piece))
    return replace(hedge, cuts=tuple(cuts))


def repaired(constraints: Constraints, hedge: PayoffHedge, target: Payoff) -> PayoffHedge | None:
    """The hedge with the cuts and the cash that it needs to dominate, unless its tail falls."""
    least, cuts = fmpq(0), list[fmpq]()
    for whole in pieces(constraints, hedge, target):
        parts = [whole]
        if whole.end is None:
            parts = _far_enough(whole, to_flint(constraints.section.forward))
            start, *derivatives = parts.pop().controls()
            if min(derivatives) < 0:
                return None
            least = min(least, start)
            cuts += [part.end for part in parts if part.end is not None]
        for part in parts:
            controls = part.controls()
            if min(controls[1:3]) < min(controls[0], controls[3], fmpq(0)):
                cuts.append(_turning_point(part, controls))
                controls = [x for half in part.split(cuts[-1]) for x in half.controls()]
            least = min(least, *controls)
    cash = hedge.cash
    if least < 0:
        step = power_of_ten(-from_flint(least)) / 100
        cash += nearest(-from_flint(least), step) + step
    return replace(hedge, cash=cash, cuts=tuple(map(from_flint, sorted(cuts))))


def _far_enough(last: Piece, forward: fmpq) -> list[Piece]:
    """The last cell, cut where its derivatives have turned positive if they ever do."""
    if last.cubic.degree() < 2 or last.cubic.leading_coefficient() < 0:
        return [last]
    parts, level = [last], max(last.start, forward)
    while min(parts[-1].controls()[1:]) < 0:
        level *= 2
        parts = list(last.split(level))
    return parts


def _turning_point(piece: Piece, controls: Sequence[fmpq]) -> fmpq:
    """About the one cut after which no control value is below the cubic's least value.

    That is its local minimum if the cell has one, and otherwise its inflection.
    """
    assert piece.end is not None
    rises = [after - before for before, after in pairwise(controls)]
    size = max(map(abs, rises))
    first, middle, last = (float(rise / size) for rise in rises)
    bend, twist = middle - first, first - 2 * middle + last
    shares = [-bend / twist] if twist else []
    if (square := middle * middle - first * last) > 0:
        if bend > 0:
            shares.insert(0, -first / (bend + sqrt(square)))
        elif twist:
            shares.insert(0, (sqrt(square) - bend) / twist)
    share = next((share for share in shares if 0 < share < 1), 0.5)
    level = piece.start + (piece.end - piece.start) * fmpq(*share.as_integer_ratio())
    step = fmpq(10) ** ((level.p.bit_length() - level.q.bit_length()) * 3 // 10 - _CUT_DIGITS)
    short = (level / step).floor() * step
    return short if piece.start < short else level
