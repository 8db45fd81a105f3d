"""Dual solutions of a curve's basis, and the choice of the variable that enters it.

A dual solution is a hedge in puts at the nodes. It holds `rate` times the tariff's load everywhere,
and at the pins whatever more makes its surplus 0 at every knot. Its surplus at any other node is
what a unit of mass there would lose.
"""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate
from math import gcd
from operator import mul
from typing import NamedTuple, TypeAlias

from tailproof._exact.simplex.walk.basis_algebra import reactions
from tailproof._exact.simplex.walk.curve import Curve
from tailproof._exact.simplex.walk.ratio import BUDGET, DOWN, MASS, UP, Variable

Puts: TypeAlias = dict[int, int]
"""Amounts of the put at each node. As an objective, the sum of amount times price."""


_Gainer: TypeAlias = tuple[int, int, int, int]
"""A variable's node and kind, then its loss and gain as in `Choice`."""


class Dual(NamedTuple):
    """The multipliers for the objective `aim`, less `rate` times the slack spent."""

    aim: Puts
    rate: int
    reactions: Puts


NO_DUAL = Dual({}, 0, {})


def dual_of(curve: Curve, aim: Puts, rate: int = 0) -> Dual:
    """The dual of a positive multiple of this objective. A budget that binds sets the rate."""
    xs, knots = curve.xs, curve.knots
    if curve.free and (rate := sum(size * curve.rate(curve.free, j) for j, size in aim.items())):
        aim = {j: size * curve.free_spend for j, size in aim.items()}
    loads: dict[int, tuple[int, int]] = {}
    for i, knot in enumerate(knots) if rate else ():
        if any(part := curve.loads[knot : curve.ends[knot]]):
            loads[i] = -rate * sum(part), -rate * sum(curve.moments[knot : curve.ends[knot]])
    for j, size in aim.items():
        total, moment = loads.get(i := bisect_right(knots, j) - 1, (0, 0))
        loads[i] = total + size, moment + size * xs[j]
    forces, unit = reactions(xs, knots, curve.supports(), loads)
    return Dual({j: size * unit for j, size in aim.items()}, rate * unit, forces)


def combine(first: Dual, a: int, second: Dual, b: int) -> Dual:
    """a first + b second, in lowest terms."""
    parts = []
    for mine, theirs in (first.aim, second.aim), (first.reactions, second.reactions):
        total = {j: a * size for j, size in mine.items()}
        for j, size in theirs.items():
            total[j] = total.get(j, 0) + b * size
        parts.append(total)
    rate = a * first.rate + b * second.rate
    common = gcd(rate, *parts[0].values(), *parts[1].values()) or 1
    aim, forces = ({j: size // common for j, size in part.items() if size} for part in parts)
    return Dual(aim, rate // common, forces)


class Choice(NamedTuple):
    """A variable, what a unit of it loses by the present objective, and gains by the next."""

    entering: Variable
    loss: int
    gain: int


def choose(curve: Curve, present: Dual, towards: Dual, *, bland: bool) -> Choice | None:
    """As the objective turns from an optimal one towards another, the first variable to gain.

    Of those that tie, it is the one that gains most, or under Bland's rule the first.
    """
    if curve.free and towards.rate < 0 and not present.rate:
        return Choice(BUDGET, 0, -towards.rate)  # With slack to spare, steps can be long.
    gainers = _prices(curve, present, towards) + _masses(curve, present, towards)
    if curve.free and towards.rate < 0:
        gainers.append((*BUDGET, present.rate, -towards.rate))
    if not gainers:
        return None
    if bland:
        gainers.sort()
    best = gainers[0]
    for gainer in gainers:
        lead = best[2] * gainer[3] - gainer[2] * best[3]
        if lead > 0 or (not lead and not bland and gainer[3] > best[3]):
            best = gainer
    return Choice(Variable(*best[:2]), *best[2:])


def _prices(curve: Curve, present: Dual, towards: Dual) -> list[_Gainer]:
    """A pin gains by letting go when its reaction is more than the next piece's load explains."""
    span = curve.xs[-1] // 8 + 1  # Puts a unit of price on a par with a unit of slope.
    gainers = []
    for pin in curve.pins if towards.rate else towards.reactions:
        breaks, loads = curve.tariffs[pin]
        for kind, piece in (UP, curve.held[pin]), (DOWN, curve.held[pin] - 1):
            if 0 <= piece < len(loads) and breaks[0] < breaks[-1]:
                more = loads[piece] - curve.loads[pin]
                if (gain := kind * (towards.reactions.get(pin, 0) - towards.rate * more)) > 0:
                    loss = kind * (present.rate * more - present.reactions.get(pin, 0))
                    gainers.append((pin, kind, loss * span, gain * span))
    return gainers


def _masses(curve: Curve, present: Dual, towards: Dual) -> list[_Gainer]:
    """Mass gains where the surplus is below 0."""
    start, stop = 1, len(curve.xs) - 1
    if not towards.rate:  # The surplus is 0 up to the first force, and constant after the last.
        places = [*towards.aim, *towards.reactions]
        start = max(start, min(places, default=stop))
        if (end := max(places, default=0)) <= curve.knots[-1]:
            stop = end
    gains, losses = (surplus(curve, dual, start, stop) for dual in (towards, present))
    return [
        (node, MASS, loss, -gain)
        for node, gain, loss in zip(range(start, stop), gains, losses, strict=False)
        if gain < 0
    ]


def surplus(curve: Curve, dual: Dual, start: int, stop: int) -> Iterator[int]:
    """What the dual's hedge pays beyond its aim, at the nodes from start up to stop."""
    xs, rate = curve.xs, dual.rate
    forces = [rate * load for load in curve.loads[start:stop]] if rate else [0] * (stop - start)
    total, moment = rate * sum(curve.loads[:start]), rate * sum(curve.moments[:start])
    for sign, puts in (1, dual.reactions), (-1, dual.aim):
        for j, size in puts.items():
            if j < start:
                total, moment = total + sign * size, moment + sign * size * xs[j]
            elif j < stop:
                forces[j - start] += sign * size
    if forces:
        forces[0] += total
    rises = map(mul, accumulate(forces), curve.gaps[start:stop])
    return accumulate(rises, initial=total * xs[start] - moment)
