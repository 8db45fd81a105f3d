"""L_min, the least value at K of a convex curve that is under U and over every bid."""

from bisect import bisect_left
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from tailproof._exact.envelope.ceiling import Ceiling, Row, Trade
from tailproof._exact.evidence import ONE, ZERO


class Floor(NamedTuple):
    """L_min is the value at K of the line through a bid and a knot, or of slope 1 with no knot."""

    loss: Fraction
    bid: Row | None = None
    knot: Row | None = None


def floor(curve: Ceiling, threshold: Fraction) -> Floor:
    unit, rows, knots = curve
    level, finer = threshold.numerator * unit, threshold.denominator
    split = bisect_left(rows, (-(-level // finer),))  # The first strike at or above K.
    best, beyond = Floor(ZERO), rows[split:]
    lines = [
        _steepest(reversed(rows[:split]), knots, 1),
        _steepest(beyond, knots[::-1], -1),
    ]
    if beyond:
        gains = [bid - x for x, bid, _, _ in beyond]
        most = max(gains)
        loss = Fraction(most * finer + level, unit * finer)
        if loss > 0:
            best = Floor(loss, beyond[gains.index(most)])
    for bid, knot in filter(None, lines):
        run, rise = bid[0] - knot[0], bid[1] - knot[2]
        loss = Fraction(bid[1] * run * finer + rise * (level - bid[0] * finer), run * unit * finer)
        if loss > best.loss:
            best = Floor(loss, bid, knot)
    return best


def _steepest(bids: Iterable[Row], knots: list[Row], inward: int) -> tuple[Row, Row] | None:
    """The bid, and the knot further from K, whose line is highest at K.

    Bids come outward from K and knots inward. A higher line touches U nearer to K, so the knot
    only ever moves inward, and the search ends when the bids pass it.
    """
    best, at = None, 0
    knot_x, _, knot_y, _ = knots[0]
    best_rise, best_run = -1, 0  # Steeper downward than any line.
    for row in bids:
        run, rise = (row[0] - knot_x) * inward, row[1] - knot_y
        if run <= 0:
            break
        if rise * best_run <= best_rise * run:
            continue
        while at + 1 < len(knots):
            x, _, y, _ = knots[at + 1]
            next_run, next_rise = (row[0] - x) * inward, row[1] - y
            if next_run <= 0 or next_rise * run < rise * next_run:
                break
            at, knot_x, knot_y, run, rise = at + 1, x, y, next_run, next_rise
        best, best_rise, best_run = (row, knots[at]), rise, run
    return best


def floor_trade(curve: Ceiling, threshold: Fraction, lowest: Floor) -> Trade:
    """The trade that pays at least -(K - X)+ and costs -L_min."""
    _, bid, knot = lowest
    if bid is None:
        return Trade([])
    if knot is None:
        return Trade([(bid, -ONE)], Fraction(bid[0], curve.unit) - threshold)
    sold = (threshold * curve.unit - knot[0]) / (bid[0] - knot[0])
    return Trade([(bid, -sold), (knot, sold - 1)])
