"""The choice of the variable that enters the basis."""

from typing import TypeAlias

from tailproof._exact.simplex.walk.curve import BUDGET, DOWN, MASS, UP, Curve, Variable
from tailproof._exact.simplex.walk.duals import Dual, combine, surplus

_Gainer: TypeAlias = tuple[Variable, int, int]
"""A variable, what a unit of it loses by the present objective, and what it gains by the next."""


def choose(curve: Curve, present: Dual, towards: Dual, bland: bool) -> tuple[Variable, Dual] | None:
    """As the objective turns from an optimal one towards another, the first variable to gain.

    With it comes the dual at that point, which is `present` itself if there was no room to turn.
    Masses are many and seldom first, so they are priced one by one only if that dual fails.
    """
    gainers = _prices(curve, present, towards)
    if curve.loose and towards.rate < 0:
        if not present.rate:
            return BUDGET, present  # With slack to spare, steps can be long.
        gainers.append((BUDGET, present.rate, -towards.rate))
    if gainers and not bland:
        entering, turned = _first(gainers, present, towards, bland)
        if turned is present:
            return entering, turned
        start, stop = _at_risk(curve, towards)
        if start > stop or min(surplus(curve, turned, start, stop)) >= 0:
            return entering, turned
    gainers += _masses(curve, present, towards)
    return _first(gainers, present, towards, bland) if gainers else None


def _first(
    gainers: list[_Gainer], present: Dual, towards: Dual, bland: bool
) -> tuple[Variable, Dual]:
    """Of those that tie, it is the one that gains most, or under Bland's rule the first."""
    if bland:
        gainers.sort()
    best, loss, gain = gainers[0]
    for variable, its_loss, its_gain in gainers[1:]:
        lead = loss * its_gain - its_loss * gain
        if lead > 0 or (not lead and not bland and its_gain > gain):
            best, loss, gain = variable, its_loss, its_gain
    return best, combine(present, gain, towards, loss) if loss else present


def _prices(curve: Curve, present: Dual, towards: Dual) -> list[_Gainer]:
    """A pin gains by letting go when its reaction is more than the next piece's load explains."""
    gainers, rate = [], towards.rate
    for pin in curve.held if rate else towards.reactions:
        (breaks, loads), force = curve.tariffs[pin], towards.reactions.get(pin, 0)
        for kind in (UP, DOWN) if rate else (UP,) if force > 0 else (DOWN,):
            piece = curve.held[pin] - (kind == DOWN)
            if 0 <= piece < len(loads) and breaks[0] < breaks[-1]:
                more = loads[piece] - curve.loads[pin]
                if (gain := kind * (force - rate * more)) > 0:
                    loss = kind * (present.rate * more - present.reactions.get(pin, 0))
                    gainers.append(((pin, kind), loss, gain))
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
    start, stop = last, 0
    total = moment = before = 0
    was_below = False
    for j in sorted(aim | forces):  # It is 0 up to the first, and linear from one to the next.
        is_below = total * xs[j] < moment
        if is_below and not stop:
            start = before + 1
        if is_below or was_below:
            stop = j - 1
        force = forces.get(j, 0) - aim.get(j, 0)
        total, moment, before, was_below = total + force, moment + force * xs[j], j, is_below
    return start, last if was_below else stop
