"""The envelope engine's answer with its evidence: hedges, witnesses, anchor and exclusions."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from tailproof._exact.certificate import within_limits
from tailproof._exact.envelope.anchor import escape_pinned, room_at, settle, with_mass_at
from tailproof._exact.envelope.ceiling import (
    NOTHING,
    Ceiling,
    Row,
    Trade,
    arbitrage,
    as_hedge,
    capped_lattice,
    ceiling,
    sell_and_cover,
    slope_change,
)
from tailproof._exact.envelope.floor import floor_trade
from tailproof._exact.envelope.outline import Outline, outline
from tailproof._exact.envelope.thinning import Thinned, thinned
from tailproof._exact.errors import InputError
from tailproof._exact.evidence import ONE, ZERO, Hedge, Progress, Solution, Witness, quiet
from tailproof._exact.halfplanes import close_in
from tailproof._exact.polygon import Polygon
from tailproof._exact.problem import Problem

_CERTAINTY = Hedge((ONE, ZERO), cash=ONE)


def applies(problem: Problem) -> bool:
    return not problem.budget


def system_vertices(problem: Problem) -> Polygon:
    """The system region alone, with no evidence."""
    curve = _ceiling(problem)
    return () if arbitrage(curve) else outline(curve, problem.threshold).vertices


def solve(problem: Problem, *, progress: Progress = quiet) -> Solution:
    """The true region, or under a budget of 0 the system region."""
    curve = _ceiling(problem)
    if trade := arbitrage(curve):
        return Solution((), (as_hedge(problem, NOTHING, trade),))
    shape, ray = outline(curve, problem.threshold), len(curve.knots)
    # Witnesses differ from U around K, and the anchor there and at the last knot.
    top = thinned(curve, [*range(min(shape.lines) - 1, max(shape.lines) + 2), ray - 1])
    witnesses = within_limits(_witnesses(problem.threshold, curve, shape, top))
    system = Solution(shape.vertices, _hedges(problem, curve, shape), witnesses)
    return system if problem.budget is not None else _sharpen(problem, curve, top.law, system)


def _ceiling(problem: Problem) -> Ceiling:
    if not applies(problem):
        raise InputError(
            "the envelope engine has no closed form under a budget: use engine 'simplex' or 'auto'"
        )
    return ceiling(capped_lattice(problem))


def _hedges(problem: Problem, curve: Ceiling, shape: Outline) -> tuple[Hedge, ...]:
    """The floor takes at most two puts, p <= 1 only cash, and each edge of the roof one put."""
    level, first, last = problem.threshold, min(shape.lines), max(shape.lines)
    bottom = as_hedge(problem, (ZERO, -ONE), floor_trade(curve, level, shape.floor.support))

    def roof(knots: list[Row]) -> list[Hedge]:
        # (x - K) 1{X <= K} + (K - X)+ <= (x - X)+, for x on either side of K.
        top, bottom = level.numerator * curve.unit, level.denominator
        reaches = [Fraction(knot[0] * bottom - top, curve.unit * bottom) for knot in knots]
        return [
            as_hedge(problem, (reach, ONE), Trade([(knot, ONE)]))
            for reach, knot in zip(reaches, knots, strict=True)
        ]

    if len(shape.vertices) < 3:
        around = roof(curve.knots[first - 1 : last + 1])
        return close_in(problem, shape.vertices, [bottom, _CERTAINTY, *around])
    wall = [_CERTAINTY] * (shape.lines[last][1] > shape.floor.loss)
    return bottom, *wall, *roof(curve.knots[first:last][::-1])


def _witnesses(level: Fraction, curve: Ceiling, shape: Outline, top: Thinned) -> Iterator[Witness]:
    """To each vertex, the law of the lower hull of U with (K, L) added.

    Its bend at K is split to give p. A slope is (rise, run), and those at K are tangents to U.
    """
    unit, _, knots = curve
    atoms, rates = top.law.atoms, top.lines
    skipped = shape.below - top.chosen.index(shape.below)  # Knot j is atom j - skipped.
    for p, loss in shape.vertices:
        whole = level.denominator * loss.denominator
        x, y = level.numerator * loss.denominator * unit, loss.numerator * level.denominator * unit
        for left in range(shape.below, -1, -1):
            slope_in = y - knots[left][2] * whole, x - knots[left][0] * whole
            if slope_in[0] * rates[left][1] >= rates[left][0] * slope_in[1]:
                break
        *before, (state, _) = atoms[: left - skipped + 1]
        before.append((state, slope_change(rates[left], slope_in)))
        for right in range(shape.beyond, len(knots)):
            slope_out = knots[right][2] * whole - y, knots[right][0] * whole - x
            onward = rates[right + 1]
            if slope_out[0] * onward[1] <= onward[0] * slope_out[1]:
                (state, _), *beyond = atoms[right - skipped :]
                after, escape = [(state, slope_change(slope_out, onward)), *beyond], top.law.escape
                break
        else:
            slope_out, after, escape = (1, 1), [], loss - level + 1
        split = p.as_integer_ratio()
        held = [*before, (level, slope_change(slope_in, split)), *after]
        # U has mass at every knot but perhaps the origin, so only these atoms can be empty.
        for place in sorted({0, len(before) - 1, len(before), len(before) + 1}, reverse=True):
            if place < len(held) and not held[place][1]:
                del held[place]
        yield Witness(tuple(held), slope_change(split, slope_out), escape)


def _sharpen(problem: Problem, curve: Ceiling, top: Witness, system: Solution) -> Solution:
    """Add the anchor. Where a limit term can have no carrier, cut the region down to the truth."""
    if trades := escape_pinned(curve):
        spread, sold_call = (as_hedge(problem, NOTHING, trade) for trade in trades)
        return Solution((), (sold_call,), exclusions=(spread,))
    unit, rows, _ = curve
    level = problem.threshold
    rooms: dict[Fraction, Fraction] = {}
    last = max(level, Fraction(rows[-1][0], unit)) if rows else level
    if top.escape and (room := room_at(curve, last)):
        rooms[last] = room[0]
    if last > level and any(witness.above for witness in system.witnesses):
        beyond = bisect_left(rows, (level.numerator * unit // level.denominator + 1,))
        following = Fraction(rows[beyond][0], unit)
        if room := room_at(curve, following):
            if room[0]:
                rooms[following] = room[0]
            else:
                system = _forced_atom(problem, curve, system, room[1])
    return replace(system, anchor=settle(with_mass_at(top, rooms.items()), level))


def _forced_atom(problem: Problem, curve: Ceiling, system: Solution, pinned: Row) -> Solution:
    """A free butterfly rules out mass just above K. All of U's bend at K is then an atom there.

    On the states that are left, the put spread from K to the pinned strike is the digital itself.
    """
    butterfly = sell_and_cover(curve, pinned)
    at_threshold = butterfly.puts[1][0]
    size = Fraction(curve.unit, pinned[0] - at_threshold[0])
    digital = as_hedge(problem, (-ONE, ZERO), Trade([(pinned, -size), (at_threshold, size)]))
    point = system.vertices[-1:]
    return Solution(
        point,
        close_in(problem, point, [digital, *system.hedges]),
        system.witnesses[-1:],
        exclusions=(as_hedge(problem, NOTHING, butterfly),),
    )
