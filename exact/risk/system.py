"""The constraints as linear programs, on the states that the exclusions leave."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property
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
        """For a large relaxed system, one with larger pools of quotes and fewer nodes."""
        if not self._narrowed.budget or len(self.nodes) <= MOST_UNPOOLED:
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
        atoms, limits = list(witness.atoms), []
        for edge, terms in (-1, witness.below), (1, witness.above):
            limits.append(tuple(term for term in terms if (term[0], edge) in self._breaks))
            atoms += [term for term in terms if (term[0], edge) not in self._breaks]
        return PayoffWitness(gathered(atoms), limits[0], limits[1], witness.escape)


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
