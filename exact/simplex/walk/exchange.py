"""One pivot: a variable enters the basis, and moves until another stops it and leaves."""

from collections.abc import Iterator
from math import gcd

from flint import fmpq

from tailproof._exact.simplex.walk.basis_algebra import (
    STILL,
    Motion,
    add_motion,
    end_of_run,
    mechanism,
)
from tailproof._exact.simplex.walk.curve import BUDGET, MASS, Curve, Variable
from tailproof._exact.simplex.walk.ratio import Step, ratio_test


def pivot(curve: Curve, entering: Variable, *, bland: bool, slack_is_free: bool) -> bool:
    """Returns whether the curve moved at all.

    While no dual charges for slack, a price need not stop at a break that is no wall.
    """
    motion, spend, run = _release(curve, entering)
    binds = curve.loose > 0
    length, per, leaving = ratio_test(curve, motion, spend, (curve.lows, curve.highs), bland)
    if slack_is_free and length and not binds and _is_passable(curve, leaving):
        step = ratio_test(curve, motion, 0, curve.walls, bland)
        length, per, leaving = _pass_breaks(curve, motion, spend, step)
    elif spend:
        curve.room -= fmpq(spend * length, per)
    if length:
        _advance(curve, motion, length, per)
    node, kind = leaving
    if kind != MASS:
        curve.pin(node, kind)
    elif leaving != BUDGET:
        curve.remove_knot(node)
    if binds or leaving == BUDGET:
        curve.loose = end_of_run(curve, run - 1)
    return length > 0


def _release(curve: Curve, entering: Variable) -> tuple[Motion, int, int]:
    """Make the variable basic: how the curve moves, how fast it spends, and its first run's end.

    While the budget binds there are then two runs, and the one pays for the other.
    """
    if entering == BUDGET:
        run, curve.loose = curve.loose, 0
        levers, spend = mechanism(curve, run)
        return add_motion({}, levers, -1 if spend > 0 else 1), -abs(spend), run
    node, kind = entering
    start = curve.segment_of(node)
    if kind == MASS:
        curve.add_knot(node, start)
    else:
        curve.unpin(node, kind, start)
    run = loose = curve.loose
    if not 0 < loose < start:
        run = end_of_run(curve, start)
    levers, spend = mechanism(curve, run)
    if loose:
        others, more = mechanism(curve, end_of_run(curve, start if run == loose else loose, 1), 1)
        common = gcd(spend, more)
        motion = add_motion(add_motion({}, levers, more // common), others, -spend // common)
        spend = 0
    else:
        motion = add_motion({}, levers, 1)
    lift, turn = motion.get(start, STILL)
    if kind == MASS:
        rate = motion.get(start + 1, STILL)[1] - turn
    else:
        rate = kind * (lift + turn * curve.xs[node])
    if rate < 0:
        return {i: (-lift, -turn) for i, (lift, turn) in motion.items()}, -spend, run
    return motion, spend, run


def _advance(curve: Curve, motion: Motion, length: int, per: int) -> None:
    lines, knots, bent = curve.lines, curve.knots, curve.bent
    common = gcd(length, per)
    length, per = length // common, per // common
    for i, (lift, turn) in motion.items():
        level, slope, unit = lines[i]
        reach = length * unit
        level, slope, unit = level * per + lift * reach, slope * per + turn * reach, unit * per
        common = gcd(unit, slope, level)
        lines[i] = level // common, slope // common, unit // common
        bent.add(knots[i])
        bent.add(knots[i + 1])


def _is_passable(curve: Curve, stop: Variable) -> bool:
    node, kind = stop
    return kind != MASS and 0 <= curve.pieces[node] + kind < len(curve.tariffs[node].loads)


def _pass_breaks(curve: Curve, motion: Motion, spend: int, step: Step) -> Step:
    """Pay for the step, break by break, and cut it short if the budget runs out."""
    room, done, length, leaving = curve.room, fmpq(0), fmpq(step[0], step[1]), step[2]
    for when, node, piece, rate in sorted(_breaks_ahead(curve, motion)):
        if when >= length or room < spend * (when - done):
            break
        room, done = room - spend * (when - done), when
        spend += rate * (curve.tariffs[node].loads[piece] - curve.loads[node])
        curve.enter_piece(node, piece, curve.segment_of(node))
    if room < spend * (length - done):
        length, leaving = done + room / spend, BUDGET
    curve.room = room - spend * (length - done)
    return int(length.p), int(length.q), leaving


def _breaks_ahead(curve: Curve, motion: Motion) -> Iterator[tuple[fmpq, int, int, int]]:
    """(the step to it, the node, the piece beyond, the price's rate)."""
    for i, (lift, turn) in motion.items():
        level, slope, unit = curve.lines[i]
        for node in range(curve.knots[i], curve.knots[i + 1]):
            x, breaks, now = curve.xs[node], curve.tariffs[node].breaks, curve.pieces[node]
            if rate := lift + turn * x:
                ahead = range(now + 1, len(breaks) - 1) if rate > 0 else range(now, 0, -1)
                for at in ahead:
                    when = fmpq(breaks[at] * unit - level - slope * x, rate * unit)
                    yield when, node, at - (rate < 0), rate
