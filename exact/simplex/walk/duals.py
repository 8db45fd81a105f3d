"""Dual solutions of a curve's basis.

A dual solution is a hedge in puts at the nodes. It holds `rate` times the tariff's load everywhere,
and at the pins whatever more makes its surplus 0 at every knot. Its surplus at any other node is
what a unit of mass there would lose.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, compress, count
from math import gcd
from operator import mul, sub
from typing import TypeAlias

from tailproof._exact.simplex.walk.basis_algebra import STILL, add_motion, mechanism, reactions
from tailproof._exact.simplex.walk.curve import Curve

Puts: TypeAlias = dict[int, int]
"""Amounts of the put at each node. As an objective, the sum of amount times price."""


@dataclass(slots=True)
class Dual:
    """The multipliers for the objective `aim`, less `rate` times the slack spent."""

    aim: Puts
    rate: int
    reactions: Puts


NO_DUAL = Dual({}, 0, {})


def dual_of(curve: Curve, aim: Puts, rate: int = 0) -> Dual:
    """The dual of a positive multiple of this objective. A budget that binds sets the rate."""
    if curve.loose:
        levers, spend = mechanism(curve, curve.loose)
        motion, rate = add_motion({}, levers, 1), 0
        for j, size in aim.items():
            lift, turn = motion.get(curve.segment_of(j), STILL)
            rate += size * (lift + turn * curve.xs[j])
        if rate:
            aim, rate = scaled(aim, abs(spend)), rate if spend > 0 else -rate
    return _balanced(curve, aim, rate)


def dual_across(curve: Curve, present: Dual, cell: int) -> Dual:
    """The dual with no rate that lies to the left of one that has, for aims on this cell.

    The loose run turns the cell's segment about some centre. The aim is the price there, as the
    cell's two prices give it, for that does not move and so owes nothing to the budget.
    """
    xs, knots, i = curve.xs, curve.knots, curve.segment_of(cell)
    centre = knots[i + 1] if i == curve.loose else curve.pins[i]
    if centre < knots[i]:
        centre = knots[i]
    near, far = (xs[cell + 1] - xs[centre], xs[centre] - xs[cell]) if centre < len(xs) else (1, -1)
    if short_of(present, cell, near, far) < 0:
        near, far = -near, -far
    aim = {cell: near, cell + 1: far}
    if centre in curve.held:
        return Dual(aim, 0, {centre: near + far})
    forces, unit = reactions(curve, [(i, near + far, near * xs[cell] + far * xs[cell + 1])])
    return Dual({cell: near * unit, cell + 1: far * unit}, 0, forces)


def short_of(dual: Dual, cell: int, near: int, far: int) -> int:
    """Above 0 if the dual's aim must turn left to reach these puts at the two ends of the cell."""
    return dual.aim.get(cell + 1, 0) * near - dual.aim.get(cell, 0) * far


def _balanced(curve: Curve, aim: Puts, rate: int) -> Dual:
    loads = [(curve.segment_of(j), size, size * curve.xs[j]) for j, size in aim.items()]
    if rate:
        loads += [
            (i, -rate * total, -rate * moment)
            for i, (total, moment) in enumerate(zip(curve.totals, curve.moments, strict=True))
            if total or moment
        ]
    forces, unit = reactions(curve, loads)
    return Dual(scaled(aim, unit), rate * unit, forces)


def scaled(puts: Puts, factor: int) -> Puts:
    return {j: size * factor for j, size in puts.items()}


def combine(first: Dual, a: int, second: Dual, b: int) -> Dual:
    """a first + b second, in lowest terms."""
    aim, forces = _sum(first.aim, a, second.aim, b), _sum(first.reactions, a, second.reactions, b)
    rate = a * first.rate + b * second.rate
    common = gcd(rate, *aim.values(), *forces.values())
    if common > 1:
        rate //= common
        for j in aim:
            aim[j] //= common
        for j in forces:
            forces[j] //= common
    return Dual(aim, rate, forces)


def _sum(first: Puts, a: int, second: Puts, b: int) -> Puts:
    total: Puts = {}
    for j, size in first.items():
        total[j] = a * size
    for j, size in second.items():
        if amount := total.pop(j, 0) + b * size:
            total[j] = amount
    return total


def shed_reactions(curve: Curve, dual: Dual) -> None:
    """Count as load each reaction that is just what the piece beyond its pin would bear.

    A pinned price may be said to be on either piece. So the hedge is the same, and its dual short.
    """
    for pin, force in list(dual.reactions.items()):
        loads, piece = curve.tariffs[pin].loads, curve.held[pin] - (force < 0)
        if 0 <= piece < len(loads) and force == dual.rate * (loads[piece] - curve.loads[pin]):
            curve.enter_piece(pin, piece, curve.segment_of(pin))
            del dual.reactions[pin]


def surplus(curve: Curve, dual: Dual, start: int, stop: int) -> Iterator[int]:
    """What the dual's hedge pays beyond its aim, at the nodes from start to stop."""
    xs, rate = curve.xs, dual.rate
    total = moment = 0
    if rate:
        i = curve.segment_of(start)
        total, moment = curve.load_on(curve.knots[i], start)
        total, moment = rate * sum(curve.totals[:i], total), rate * sum(curve.moments[:i], moment)
    forces = [rate * load for load in curve.loads[start:stop]] if rate else [0] * (stop - start)
    for j, size in dual.reactions.items():
        if j < start:
            total, moment = total + size, moment + size * xs[j]
        elif j < stop:
            forces[j - start] += size
    for j, size in dual.aim.items():
        if j < start:
            total, moment = total - size, moment - size * xs[j]
        elif j < stop:
            forces[j - start] -= size
    if forces:
        forces[0] += total
    rises = map(mul, accumulate(forces), curve.gaps[start:stop])
    return accumulate(rises, initial=total * xs[start] - moment)


def corners(curve: Curve, first: Dual, second: Dual) -> list[int]:
    """The nodes at which either surplus may bend, and the last. Between them both are straight."""
    last = len(curve.xs) - 2
    found = {last, *compress(count(), curve.loads)}
    found.update(first.aim, first.reactions, second.aim, second.reactions)
    return sorted(found - {last + 1})


def surplus_at_corners(curve: Curve, dual: Dual, nodes: list[int]) -> Iterator[int]:
    """As `surplus`, at nodes that include every one of this dual's `corners`."""
    rate, loads, xs = dual.rate, curve.loads, list(map(curve.xs.__getitem__, nodes))
    forces = {j: rate * loads[j] for j in nodes}
    for j in dual.reactions.keys() & forces.keys():
        forces[j] += dual.reactions[j]
    for j in dual.aim.keys() & forces.keys():
        forces[j] -= dual.aim[j]
    return accumulate(map(mul, accumulate(forces.values()), map(sub, xs[1:], xs)), initial=0)
