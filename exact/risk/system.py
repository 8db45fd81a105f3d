"""The constraints as linear programs, on the states that the exclusions leave."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple, Protocol

from tailproof._exact.evidence import ZERO, Progress
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import Optimum, PayoffHedge, PayoffWitness, gathered
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.payoffs.rows import Mean, Row, payoff_of
from tailproof._exact.risk.pools import Pools
from tailproof._exact.simplex.payoff_solver import PayoffSolver, real_measure
from tailproof._exact.simplex.states import States
from tailproof._exact.simplex.walk.payoff_walk import PayoffWalk

MOST_UNPOOLED, _POOLING = 100, 5
MOST_UNPOOLED_SHARP = 1000
"""With no budget a far jump takes few pivots, so pools repay their making only on a long chain."""

_STATE = itemgetter(0)


class Maximiser(Protocol):
    def maximum(self, payoff: Payoff) -> Optimum: ...


class System:
    """A search adds levels as it goes, so it needs many programs, and one certificate holds all.

    So the exclusions are found once, beforehand. `excluded` pays just where they leave no mass, and
    each program has one more row that holds its mean to 0. That row is free and pays nothing
    on the states that are left, so a hedge is as good without it.

    A `coarser` system trades a `pool` of quotes as one. Its hedges hold, and its witnesses are
    only guesses.
    """

    def __init__(self, constraints: Constraints, excluded: Payoff, progress: Progress) -> None:
        self.forward, self.cap = constraints.section.forward, constraints.top
        self.progress, self.pool = progress, 1
        self._given = len(constraints.given)
        self._extra = (Row(Mean(excluded), None, ZERO),) if excluded.legs else ()
        self._narrowed = replace(constraints, given=constraints.given + self._extra)
        given = [payoff_of(row) for row in constraints.given]
        self.nodes = States(constraints, [*given, excluded]).nodes
        self._breaks = {(leg.level, leg.edge) for g in given for leg in g.legs if leg.jumps}
        self._walls = self._breaks | {(leg.level, leg.edge) for leg in excluded.legs if leg.jumps}

    def solver(self, payoffs: Iterable[Payoff] = (), rows: Sequence[Row] = ()) -> Maximiser:
        """A solver of the finite system itself, limit terms and all."""
        system = replace(self._narrowed, budget=self._narrowed.budget or ZERO)
        if self.pool == 1:
            return _solver(system, payoffs, rows)
        declared = [*payoffs, *map(payoff_of, (*system.given, *rows))]
        pools = Pools(system, (level for x in declared for level in x.levels), self.pool)
        return _Spreading(pools, _solver(pools.constraints, declared, rows))

    @cached_property
    def coarser(self) -> "System | None":
        """For a large system, one with larger pools of quotes and fewer nodes."""
        most = MOST_UNPOOLED if self._narrowed.budget or self.pool > 1 else MOST_UNPOOLED_SHARP
        if len(self.nodes) <= most:
            return None
        few = copy(self)
        few.pool, few.nodes = self.pool * _POOLING, [*self.nodes[:-1:_POOLING], self.nodes[-1]]
        return few

    def first_node(self, test_on: Callable[["System"], Callable[[int], bool]]) -> int:
        """The first node from which a test holds, or else their count.

        A solve takes pivots in proportion to how far it jumps, so the search starts where that of
        the coarser system ended.
        """
        low, high, holds = 0, len(self.nodes), test_on(self)
        if self.coarser:
            guess = self.coarser.first_node(test_on) * _POOLING - _POOLING // 2
            low, high = _bracket(holds, min(max(guess, 0), high - 1), high)
        return bisect_left(range(len(self.nodes)), True, low, high, key=holds)

    def real(self, *rows: Row) -> PayoffWitness | tuple[PayoffHedge, ...]:
        """A real measure that fits and meets the rows, or the refutation of them."""
        found = real_measure(self._narrowed, rows)
        return found if isinstance(found, PayoffWitness) else tuple(map(self.hedge, found))

    def hedge(self, found: PayoffHedge) -> PayoffHedge:
        """The hedge without the extra row."""
        if not self._extra:
            return found
        kept = (held for held in found.rows if held.row != self._given)
        return replace(
            found, rows=tuple(x._replace(row=x.row - (x.row > self._given)) for x in kept)
        )

    def settled(self, witness: PayoffWitness) -> PayoffWitness:
        """The witness with each limit term made an atom, unless a given row can tell them apart."""
        if not witness.below and not witness.above:
            return witness
        atoms, limits = list(witness.atoms), []
        for edge, terms in (-1, witness.below), (1, witness.above):
            limits.append(tuple(term for term in terms if (term[0], edge) in self._breaks))
            atoms += [term for term in terms if (term[0], edge) not in self._breaks]
        return PayoffWitness(gathered(atoms), limits[0], limits[1], witness.escape)

    def drawn_together(self, witness: PayoffWitness, level: Fraction) -> Iterator[PayoffWitness]:
        """The settled witness with a cell's atoms made one, for each cell that touches the level.

        It still fits, since every quote and row is straight on a cell. An atom at an end stays
        there if a row jumps between it and the cell, as the extra row does at an excluded one.
        """
        nodes, atoms = self.nodes, witness.atoms
        near = nodes[max(bisect_left(nodes, level) - 1, 0) : bisect_right(nodes, level) + 1]
        for start, stop in pairwise(near):
            after = bisect_right if (start, 1) in self._walls else bisect_left
            before = bisect_left if (stop, -1) in self._walls else bisect_right
            first, last = after(atoms, start, key=_STATE), before(atoms, stop, key=_STATE)
            if last - first > 1:
                mass = sum((mass for _, mass in atoms[first:last]), ZERO)
                mean = sum(state * mass for state, mass in atoms[first:last]) / mass
                yield replace(witness, atoms=(*atoms[:first], (mean, mass), *atoms[last:]))


def _solver(system: Constraints, payoffs: Iterable[Payoff], rows: Sequence[Row]) -> Maximiser:
    if system.given or rows:
        return PayoffSolver(system, payoffs, rows)
    return PayoffWalk(system, payoffs)


class _Spreading(NamedTuple):
    """A solver of pooled quotes, whose hedges are in the quotes themselves."""

    pools: Pools
    solver: Maximiser

    def maximum(self, payoff: Payoff) -> Optimum:
        found = self.solver.maximum(payoff)
        return found._replace(hedge=self.pools.spread(found.hedge))


def _bracket(holds: Callable[[int], bool], start: int, count: int) -> tuple[int, int]:
    """Bounds on the first place from which a test holds, by steps from `start` that double."""
    low, high, place, step = 0, count, start, 1
    while low <= place < high:
        if holds(place):
            high, place = place, place - step
        else:
            low, place = place + 1, place + step
        step *= 2
    return low, high
