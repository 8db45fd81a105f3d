"""The choice of the variable that enters the basis."""

from bisect import bisect_right
from itertools import count
from typing import TypeAlias

from tailproof._exact.simplex.walk.curve import BUDGET, DOWN, MASS, UP, Curve, Variable
from tailproof._exact.simplex.walk.duals import (
    NO_DUAL,
    Dual,
    combine,
    corners,
    surplus,
    surplus_at_corners,
)

_Gainer: TypeAlias = tuple[Variable, int, int]
"""A variable, what a unit of it loses by the present objective, and what it gains by the next."""


def choose(curve: Curve, present: Dual, towards: Dual, bland: bool) -> tuple[Variable, Dual] | None:
    """As the objective turns from an optimal one towards another, the first variable to gain.

    With it comes the dual at that point, which is `present` itself if there was no room to turn.
    """
    gainers = _prices(curve, present, towards)
    if curve.loose and towards.rate < 0:
        if not present.rate:
            return BUDGET, present  # With slack to spare, steps can be long.
        gainers.append((BUDGET, present.rate, -towards.rate))
    if gainers and not bland:
        entering, turned = _turn_to(_first(gainers), present, towards)
        # With no dual to turn from every loss is 0, and a climb is shortest if pins go first.
        if present is NO_DUAL or not (rival := _rival(curve, turned, towards)):
            return entering, turned
        (node, _), overshoot, gain = rival
        if not overshoot:
            return rival[0], turned
        loss = next(surplus(curve, present, node, node))
        return _turn_to((rival[0], loss, gain), present, towards)
    gainers += _masses(curve, present, towards)
    if not gainers:
        return None
    return _turn_to(_first(gainers, bland=bland), present, towards)


def _turn_to(gainer: _Gainer, present: Dual, towards: Dual) -> tuple[Variable, Dual]:
    variable, loss, gain = gainer
    return variable, combine(present, gain, towards, loss) if loss else present


def _first(gainers: list[_Gainer], *, bland: bool = False) -> _Gainer:
    """Of those that tie, it is the one that gains most, or under Bland's rule the first."""
    if bland:
        gainers.sort()
    best = _, loss, gain = gainers[0]
    for gainer in gainers[1:]:
        lead = loss * gainer[2] - gainer[1] * gain
        if lead > 0 or (not lead and not bland and gainer[2] > gain):
            best = _, loss, gain = gainer
    return best


def _rival(curve: Curve, turned: Dual, towards: Dual) -> _Gainer | None:
    """The first mass to gain, if it does so by the time of `turned`. Its loss is by that dual.

    Most often there is none, and one pass shows that. One that only ties is still the better
    choice, since it bends the curve at once where a pin would drag its neighbours along.
    """
    if towards.rate:
        return _rival_at_corners(curve, turned, towards)
    start, stop = _at_risk(curve, towards)
    if start > stop or min(losses := list(surplus(curve, turned, start, stop))) > 0:
        return None
    rivals = [
        ((node, MASS), loss, -gain)
        for node, loss, gain in zip(count(start), losses, surplus(curve, towards, start, stop))
        if loss <= 0 and gain < 0
    ]
    return _first(rivals) if rivals else None


def _rival_at_corners(curve: Curve, turned: Dual, towards: Dual) -> _Gainer | None:
    """With a rate every node is at risk. But of a straight stretch, an end is the first to gain."""
    nodes, knots = corners(curve, turned, towards), set(curve.knots)
    losses = enumerate(surplus_at_corners(curve, turned, nodes))
    if not (due := [(at, loss) for at, loss in losses if loss <= 0 and nodes[at] not in knots]):
        return None
    gains = list(surplus_at_corners(curve, towards, nodes))
    rivals = [((nodes[at], MASS), loss, -gains[at]) for at, loss in due if gains[at] < 0]
    return _first(rivals) if rivals else None


def _prices(curve: Curve, present: Dual, towards: Dual) -> list[_Gainer]:
    """A pin gains by letting go when its reaction is more than the next piece's load explains."""
    gainers, rate = [], towards.rate
    for pin in curve.held if rate else towards.reactions:
        (breaks, loads), force = curve.tariffs[pin], towards.reactions.get(pin, 0)
        at, load = curve.held[pin], curve.loads[pin]
        if breaks[0] == breaks[-1]:
            continue
        if at < len(loads) and (gain := force - rate * (loads[at] - load)) > 0:
            loss = present.rate * (loads[at] - load) - present.reactions.get(pin, 0)
            gainers.append(((pin, UP), loss, gain))
        if at > 0 and (gain := rate * (loads[at - 1] - load) - force) > 0:
            loss = present.reactions.get(pin, 0) - present.rate * (loads[at - 1] - load)
            gainers.append(((pin, DOWN), loss, gain))
    return gainers


def _masses(curve: Curve, present: Dual, towards: Dual) -> list[_Gainer]:
    """Mass gains where the surplus is below 0."""
    start, stop = _at_risk(curve, towards)
    if start > stop:
        return []
    gains, losses = surplus(curve, towards, start, stop), surplus(curve, present, start, stop)
    return [
        ((node, MASS), loss, -gain)
        for node, gain, loss in zip(range(start, stop + 1), gains, losses, strict=True)
        if gain < 0
    ]


def _at_risk(curve: Curve, dual: Dual) -> tuple[int, int]:
    """The first and the last node at which this dual's surplus may be below 0."""
    xs = curve.xs
    last = len(xs) - 2
    if dual.rate:
        return 1, last
    aim, forces = dual.aim, dual.reactions
    start, stop = 0, -1
    total = moment = 0
    was_below = False
    for j in sorted(aim | forces):  # It is 0 up to the first, and total x - moment up to each next.
        is_below = total * xs[j] < moment
        if was_below and not is_below:
            stop = bisect_right(xs, (moment - 1) // total) - 1
        elif is_below and not start:
            start = bisect_right(xs, moment // total)
        force = forces.get(j, 0) - aim.get(j, 0)
        total, moment, was_below = total + force, moment + force * xs[j], is_below
    return start, last if was_below else stop
