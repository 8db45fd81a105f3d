"""The ends of a lower tail mean's range by the simplex method, under a budget or given rows.

The tail mean is the greatest k - P(k) / a, where P is the put curve. That is convex in the
distribution, so its least value is a saddle point, and exact. Its greatest is not concave in k, can
be irrational, and is enclosed by branch and bound.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from itertools import combinations
from math import ceil, floor
from typing import NamedTuple, TypeAlias

from tailproof._exact.evidence import ONE, ZERO
from tailproof._exact.payoffs.claims import End
from tailproof._exact.payoffs.evidence import Optimum, PayoffHedge, PayoffWitness, mean_of, mixture
from tailproof._exact.payoffs.payoff import Payoff, PayoffLeg, single
from tailproof._exact.payoffs.rows import Mean, Row
from tailproof._exact.risk.system import Maximiser, System
from tailproof._exact.risk.values import (
    other_side,
    quantiles_of,
    short_between,
    tail_mean_gap,
    tail_mean_of,
)

_MOST_PIECES = 400
"""Past this the gap is widened, since the tail mean must be all but flat over a long stretch."""

_ROUNDS_TO_A_SOLVER = 4
"""A new solver starts cold, so each is given the levels of several rounds."""

_MOST_WEIGHTS, _TAU_UNIT = 4, 10**12

Span: TypeAlias = tuple[Fraction, Fraction]


def least_tail_mean(system: System, share: Fraction) -> End:
    """Find the k at which the dearest put is worth least, for what it pays the tail."""
    dearest = cache(lambda system: _Puts(system, ONE))

    def past_quantile(system: System) -> Callable[[int], bool]:
        puts = dearest(system)
        return lambda place: quantiles_of(puts.at(place).witness, share)[0] <= system.nodes[place]

    nodes, puts, place = system.nodes, dearest(system), system.first_node(past_quantile)
    _, hedge, witness = puts.at(place)
    if nodes[place] <= quantiles_of(witness, share)[1]:
        return _saddle(system, share, [(nodes[place], ONE)], hedge, witness)
    sides = {False: puts.at(place - 1).witness, True: witness}
    return _saddle_in_cell(system, puts.solver, share, (nodes[place - 1], nodes[place]), sides)


class _Puts:
    """The greatest mean of an amount of the put at each node, found when it is first asked for."""

    def __init__(self, system: System, amount: Fraction) -> None:
        puts = [single("put", node) * amount for node in system.nodes]
        self.solver = system.solver(puts)
        self.at = cache(lambda place: self.solver.maximum(puts[place]))


def _saddle_in_cell(
    system: System,
    solver: Maximiser,
    share: Fraction,
    cell: Span,
    sides: dict[bool, PayoffWitness],
) -> End:
    """Cutting planes. On the cell one witness's puts are flatter than a, and one's steeper."""
    start, stop = cell

    def line(witness: PayoffWitness) -> tuple[Fraction, Fraction]:
        first, last = (mean_of(single("put", strike), witness) for strike in cell)
        return first, (last - first) / (stop - start)

    while True:
        (flat_price, flat), (steep_price, steep) = line(sides[False]), line(sides[True])
        step = (flat_price - steep_price) / (steep - flat)
        puts = [(start, 1 - step / (stop - start)), (stop, step / (stop - start))]
        value, hedge, witness = solver.maximum(Payoff(PayoffLeg("put", *put) for put in puts))
        if value == flat_price + flat * step:
            weight = (share - flat) / (steep - flat)
            witness = mixture([(1 - weight, sides[False]), (weight, sides[True])])
            return _saddle(system, share, puts, hedge, witness)
        sides[line(witness)[1] > share] = witness


def _saddle(
    system: System,
    share: Fraction,
    puts: list[tuple[Fraction, Fraction]],
    hedge: PayoffHedge,
    witness: PayoffWitness,
) -> End:
    value = tail_mean_of(witness, share)
    return End(value, [system.hedge(hedge)], value, system.settled(witness), puts=puts)


def real_near(
    system: System, share: Fraction, witness: PayoffWitness, tolerance: Fraction
) -> PayoffWitness | None:
    """A real measure whose tail mean is the witness's or less, or else at most this much more.

    The rows keep the put's price, and keep the quantile, at or near the witness's quantile. Without
    a budget, real measures come arbitrarily close to the witness, so some meet the looser rows.
    """
    if witness.real:
        return witness
    level = quantiles_of(witness, share)[0]
    put = single("put", level)
    ample = tolerance * share * (1 - share) / 3
    for room in ZERO, *([short_between(ZERO, ample)] if ample else []):
        mass = short_between(ZERO, room / system.forward) if room else ZERO
        found = system.real(
            Row(Mean(put), mean_of(put, witness) - room, None),
            Row(Mean(single("below", max(level - room, ZERO))), None, share + mass),
            Row(Mean(single("at_or_below", level + room)), share - mass, None),
        )
        if isinstance(found, PayoffWitness):
            return found
    return None


class _Piece(NamedTuple):
    """k - P(k) / a is at most `bound` from `start` to `stop`, by these two hedges."""

    start: Fraction
    stop: Fraction
    tau: Fraction
    bound: Fraction
    hedges: tuple[PayoffHedge, ...]


class _Best:
    """The greatest tail mean of the witnesses seen so far, and the gap allowed above it."""

    def __init__(self, system: System, share: Fraction, witness: PayoffWitness) -> None:
        self._system, self.share, self.gap = system, share, tail_mean_gap(system.forward, share)
        self.witness, self.value = system.settled(witness), tail_mean_of(witness, share)
        self.offer(witness)

    @property
    def enough(self) -> Fraction:
        return self.value + self.gap / 2

    def offer(self, witness: PayoffWitness) -> None:
        """A solver's mass is at nodes. Drawn together about the quantile, it has a higher tail."""
        witness = self._system.settled(witness)
        drawn = self._system.drawn_together(witness, quantiles_of(witness, self.share)[0])
        for found in list(drawn) or [witness]:
            if (value := tail_mean_of(found, self.share)) > self.value:
                self.witness, self.value = found, value


def greatest_tail_mean(system: System, share: Fraction) -> End:
    """Halve each span of k until its bound is within the gap of the best witness."""
    best = _Best(system, share, _near_greatest(system, share))
    start, stop = Fraction(floor(best.value)), other_side(system.forward, share, best.value)
    pieces: list[_Piece] = []
    _cover(system, best, [(start, max(Fraction(ceil(stop)), start + 1))], pieces)
    pieces.sort(key=lambda piece: piece.start)
    bound = max(piece.bound for piece in pieces)
    bound = best.value if bound <= best.value else short_between(bound, bound + best.gap / 2)
    hedges = [system.hedge(hedge) for piece in pieces for hedge in piece.hedges]
    spelt = [(piece.start, piece.stop, piece.tau) for piece in pieces]
    return End(bound, hedges, best.value, best.witness, pieces=spelt)


def _near_greatest(system: System, share: Fraction) -> PayoffWitness:
    """The witness of the cheapest put, at a node where k - P(k) / a stops rising."""
    cheapest = cache(lambda system: _Puts(system, -ONE))

    def falls_after(system: System) -> Callable[[int], bool]:
        def height(place: int) -> Fraction:
            return system.nodes[place] + cheapest(system).at(place).value / share

        return lambda place: place + 1 == len(system.nodes) or height(place) >= height(place + 1)

    return cheapest(system).at(system.first_node(falls_after)).witness


def _cover(system: System, best: _Best, spans: list[Span], pieces: list[_Piece]) -> list[Span]:
    """Add pieces for these spans. Returns the narrow ones that pools of quotes cannot settle.

    Far from the best k a loose hedge will do, and there each solve is a far jump. So the coarser
    system goes first.
    """
    if system.coarser:
        spans = _joined(_cover(system.coarser, best, spans, pieces))
    left: list[Span] = []
    while spans:
        levels = {level for span in spans for level in _halvings(system, span, _ROUNDS_TO_A_SOLVER)}
        solver = system.solver(single("at_or_below", level) for level in levels)
        for _ in range(_ROUNDS_TO_A_SOLVER):
            system.progress(f"tail mean: {len(pieces) + len(spans)} pieces")
            if system.pool == 1 and spans and len(pieces) + len(spans) > _MOST_PIECES:
                best.gap *= 10
            asked, spans = spans, []
            for span in asked:
                if piece := _piece(system, solver, best, span):
                    pieces.append(piece)
                elif system.pool > 1 and not _inside(system, span):
                    left.append(span)
                else:
                    spans += _halves(system, span)
    return left


def _joined(spans: list[Span]) -> list[Span]:
    """The spans in order, with those that meet made one."""
    starts, stops = {start for start, _ in spans}, {stop for _, stop in spans}
    return list(zip(sorted(starts - stops), sorted(stops - starts), strict=True))


def _inside(system: System, span: Span) -> list[Fraction]:
    return system.nodes[bisect_right(system.nodes, span[0]) : bisect_left(system.nodes, span[1])]


def _halves(system: System, span: Span) -> tuple[Span, Span]:
    """Cut at the middle one of the nodes inside, since the curve may have a corner at any."""
    (start, stop), inside = span, _inside(system, span)
    middle = inside[len(inside) // 2] if inside else short_between(start, stop)
    return (start, middle), (middle, stop)


def _halvings(system: System, span: Span, rounds: int) -> list[Fraction]:
    """Every end that so many rounds of halving can make."""
    halves = _halves(system, span) if rounds else ()
    return [*span, *(end for half in halves for end in _halvings(system, half, rounds - 1))]


def _piece(system: System, solver: Maximiser, best: _Best, span: Span) -> _Piece | None:
    """Hedges that keep the span within the gap of the best witness, or None if it is to be halved.

    Each witness met is a line in the weight tau, for each end, that the bound cannot be under. The
    best weight is about the share of the span's mass that is in the tail, and with it the bound is
    too high by only the square of the span's width.
    """
    peak = quantiles_of(best.witness, best.share)[0]
    if span[0] < peak < span[1] and _inside(system, span):
        return None  # So wide a span about the best witness seldom passes, and its solves jump far.
    under, upto = (single("at_or_below", end) for end in span)
    lines: list[tuple[Fraction, Fraction]] = []  # The bound at a weight of 0, and at 1.

    def meet(payoff: Payoff) -> Optimum:
        found = solver.maximum(payoff)
        if system.pool == 1:
            best.offer(found.witness)
        parts = [_mass_and_moment(found.witness, end) for end in span]
        for end in span:
            first, last = (end + (moment - end * mass) / best.share for mass, moment in parts)
            lines.append((first, last))
        return found

    meet(-single("put", _halves(system, span)[0][1]))
    for _ in range(_MOST_WEIGHTS):
        least, tau = _lowest(lines)
        if least > best.enough:
            break
        weight = under * (1 - tau) + upto * tau
        bounds, hedges = [], {}
        for end in span if span[0] > peak else span[::-1]:  # The likelier to fail goes first.
            value, hedges[end], _ = meet(weight * (single("call", ZERO) - end))
            bounds.append(end + value / best.share)
            if bounds[-1] > best.enough:
                break
        else:
            return _Piece(*span, tau, max(bounds), (hedges[span[0]], hedges[span[1]]))
    return None


def _mass_and_moment(witness: PayoffWitness, level: Fraction) -> tuple[Fraction, Fraction]:
    """Q(S <= level), and the mean of S there."""
    atoms = [atom for atom in witness.atoms + witness.below if atom[0] <= level]
    atoms += [atom for atom in witness.above if atom[0] < level]
    return sum((mass for _, mass in atoms), ZERO), sum((x * mass for x, mass in atoms), ZERO)


def _lowest(lines: list[tuple[Fraction, Fraction]]) -> tuple[Fraction, Fraction]:
    """The least of the greatest of these lines on [0, 1], and where, rounded if that is long."""
    taus = {ZERO, ONE}
    for (first, last), (other_first, other_last) in combinations(lines, 2):
        if (first - other_first) * (last - other_last) < 0:
            tau = (first - other_first) / (first - other_first - last + other_last)
            rounded = Fraction(round(tau * _TAU_UNIT), _TAU_UNIT)
            taus.add(tau if tau.denominator <= _TAU_UNIT else rounded)
    return min((max(first + (last - first) * tau for first, last in lines), tau) for tau in taus)
