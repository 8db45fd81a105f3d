"""The constraints as linear programs, on the states that the exclusions leave."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Protocol

from tailproof._exact.evidence import ZERO, Progress
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import Optimum, PayoffHedge, PayoffWitness, gathered
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.payoffs.rows import Mean, Row, payoff_of
from tailproof._exact.quotes import lattice, subset
from tailproof._exact.simplex.payoff_solver import PayoffSolver, real_measure
from tailproof._exact.simplex.states import States
from tailproof._exact.simplex.walk.payoff_walk import PayoffWalk

MOST_UNTHINNED, _THINNING = 100, 5


class Maximiser(Protocol):
    def maximum(self, payoff: Payoff) -> Optimum: ...


class System:
    """A search adds levels as it goes, so it needs many programs, and one certificate holds all.

    So the exclusions are found once, beforehand. `excluded` pays just where they leave no mass, and
    each program has one more row that holds its mean to 0. That row is free and pays nothing
    on the states that are left, so a hedge is as good without it.
    """

    def __init__(self, constraints: Constraints, excluded: Payoff, progress: Progress) -> None:
        self.forward, self.cap = constraints.section.forward, constraints.top
        self.progress = progress
        self._given = len(constraints.given)
        self._extra = (Row(Mean(excluded), None, ZERO),) if excluded.legs else ()
        self._narrowed = replace(constraints, given=constraints.given + self._extra)
        given = [payoff_of(row) for row in constraints.given]
        self.nodes = States(constraints, [*given, excluded]).nodes
        self._breaks = {(leg.level, leg.edge) for g in given for leg in g.legs if leg.jumps}

    def solver(self, payoffs: Iterable[Payoff] = (), rows: Sequence[Row] = ()) -> Maximiser:
        """A solver of the finite system itself, limit terms and all."""
        system = replace(self._narrowed, budget=self._narrowed.budget or ZERO)
        if system.given or rows:
            return PayoffSolver(system, payoffs, rows)
        return PayoffWalk(system, payoffs)

    def thinned(self) -> "System | None":
        """A large relaxed system with a few of its quotes, whose answers are good first guesses."""
        whole, count = self._narrowed, len(self._narrowed.section.quotes)
        if not whole.budget or whole.given or count <= MOST_UNTHINNED:
            return None
        keep = [row[-1] for row in lattice(whole.section).rows[::_THINNING]]
        share = sum(whole.weights[quote] for quote in keep) / sum(whole.weights, ZERO)
        section = subset(whole.section, keep, inherit=True)
        few = replace(whole, section=section, budget=whole.budget * share)
        return System(few, Payoff(), self.progress) if PayoffWalk(few, ()).feasible else None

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
