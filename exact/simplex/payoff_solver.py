"""The greatest mean of any piecewise linear payoff, over the real distributions that fit.

The program's best point may hold limit terms. One becomes real only beside mass at the other end of
its cell, so the solver looks for such mass, and mixes what it finds into the anchor. If the most
that can be there is 0, the dual is an exclusion, and the program is solved again without the cell.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from tailproof._exact.errors import InternalError, TailproofError
from tailproof._exact.evidence import ONE, ZERO, Point, Progress, quiet
from tailproof._exact.lp import Infeasible, Linear, Optimal, Simplex
from tailproof._exact.payoffs.claims import End, end_of
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import (
    Optimum,
    PayoffHedge,
    PayoffWitness,
    hedge_cost,
)
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.payoffs.rows import Row, payoff_of
from tailproof._exact.simplex.banded import Banded
from tailproof._exact.simplex.hull import Support, left_of
from tailproof._exact.simplex.running import solver_for
from tailproof._exact.simplex.states import Masses, State

NOTHING = Payoff()
_AXES = (ONE, ZERO), (ZERO, ONE), (-ONE, ZERO), (ZERO, -ONE)


class NothingFits(TailproofError):
    """No distribution fits. After the solver's exclusions, this hedge is an arbitrage."""

    def __init__(self, hedge: PayoffHedge, profit: Fraction) -> None:
        super().__init__("no distribution fits")
        self.hedge, self.profit = hedge, profit


class PayoffSolver:
    """Answers for payoffs whose levels and jumps are among those declared, each from the last.

    `rows` bind the witnesses and may be held by their hedges, after the given rows. They do not
    bind the anchor or the exclusions, which are about the constraints alone.
    """

    def __init__(
        self,
        constraints: Constraints,
        payoffs: Iterable[Payoff] = (),
        rows: Sequence[Row] = (),
        *,
        progress: Progress = quiet,
    ) -> None:
        self._constraints, self._rows = constraints, rows
        declared = [*payoffs, *map(payoff_of, (*constraints.given, *rows))]
        if any(payoff.degree > 1 for payoff in declared):
            raise InternalError("the banded program holds only piecewise linear payoffs")
        self._system = system = Banded(constraints, declared)
        system.add_quotes()
        system.add_rows(constraints.given)
        self._claimed = [system.row_variable(row) for row in system.add_rows(rows)]
        self._held, self._refuted = set(range(len(rows))), False
        self._simplex = solver_for(system.program, system.first_basis(), progress)
        self._exclusions: list[PayoffHedge] = []
        self._relied_on = 0
        self._empty: set[State] = set()
        self._parts: list[Masses] = []  # Their mixture can be made real.
        self._carried: set[State] = set()

    @property
    def exclusions(self) -> tuple[PayoffHedge, ...]:
        """Those that the hedges handed out so far depend on."""
        return tuple(self._exclusions[: self._relied_on])

    @property
    def anchor(self) -> PayoffWitness | None:
        """A real measure that carries the limit terms of every witness so far, if any had one."""
        if not self._parts:
            return None
        mixed: defaultdict[State, Fraction] = defaultdict(Fraction)
        for part in self._parts:
            for state, mass in part.items():
                mixed[state] += mass / len(self._parts)
        return self._system.states.made_real(mixed)

    def maximum(self, payoff: Payoff) -> Optimum:
        system = self._system
        best, masses = self._best(system.form(payoff))
        return Optimum(best.value, self._hedge(best, payoff), system.states.witness(masses))

    def sweep(self, first: Payoff, second: Payoff) -> Iterator[Support[PayoffWitness, PayoffHedge]]:
        """Each vertex of the two means' polygon, with the hedge of the side that leads to it.

        The objective turns once round, and stops only where its basis must change.
        """
        system, last = self._system, None
        forms = system.form(first), system.form(second)
        chords = system.first_chord(first), system.first_chord(second)
        for axis in _AXES:
            for (a, b), best, masses in self._quarter_turn(forms, axis):
                x = self._simplex.value(forms[0])
                y = (best.value - a * x) / b if b else self._simplex.value(forms[1])
                if (x, y) != last:
                    hedge = replace(self._hedge(best, a * chords[0] + b * chords[1]), target=(a, b))
                    yield Support((x, y), system.states.witness(masses), hedge)
                last = x, y

    def _quarter_turn(
        self, forms: Sequence[Linear], start: Point
    ) -> Iterator[tuple[Point, Optimal, Masses]]:
        """Each direction at which a new point becomes best, from this axis to the next."""
        onward = left_of(start)
        while True:
            self._best(objective := _blend(forms, start))
            for step, best in self._simplex.turn(objective, _blend(forms, onward)):
                normal = start[0] + step * onward[0], start[1] + step * onward[1]
                if not self._is_approached(masses := self._system.masses(self._simplex)):
                    start = normal  # A cell has been excluded, so this direction is solved again.
                    break
                yield normal, best, masses
            else:
                return

    def end(self, payoff: Payoff, *, upper: bool) -> End:
        """One end of the range of the payoff's mean."""
        return end_of(self, payoff, upper=upper)

    def refute(self, held: Collection[int]) -> list[int] | None:
        """Keep only these of the rows. If no approached witness meets them, returns those to blame.

        If one does, the solver goes back to the rows that it last refuted. It waits there at the
        least violation of one row or of the budget, so that to drop another takes few pivots.
        """
        if not self._refuted:
            self._spend_least()
        self._refuted = True
        before, refuted, excluded = self._simplex.fork(), self._held, len(self._empty)
        try:
            while (blamed := self._blame(held)) is None:
                if self._is_approached(self._limits_held()):
                    break
        except NothingFits:
            return []
        if blamed is not None:
            self._hold(blamed)
        elif before.violated == 1 and len(self._empty) == excluded:
            self._simplex, self._held = before, refuted
        else:
            self._blame(refuted)
        return blamed

    def refutation(self, held: Collection[int]) -> PayoffHedge:
        """The hedge against rows that `refute` has blamed."""
        self._blame(held)
        try:
            self._best({})
        except NothingFits as proof:
            return proof.hedge
        raise InternalError("rows that were refuted can be met")

    def _spend_least(self) -> None:
        """Meet all but the budget, if that can be done, with the least slack.

        HiGHS finds that far sooner than it finds that nothing fits. Later pivots are local, too,
        for as long as the budget does not bind.
        """
        if (row := self._system.budget_row) is not None:
            program, variable = self._system.program, [self._system.row_variable(row)]
            self._simplex.set_bounds(variable, None, None)
            self._simplex.maximise({column: -cost for column, cost in program.rows[row].items()})
            self._simplex.set_bounds(variable, *program.row_bounds[row])

    def _blame(self, held: Collection[int]) -> list[int] | None:
        self._hold(held)
        first = len(self._system.program.rows) - len(self._rows)
        blamed = self._simplex.at_fault([first + index for index in sorted(held)])
        return None if blamed is None else [row - first for row in blamed]

    def _hold(self, held: Collection[int]) -> None:
        dropped = [self._claimed[index] for index in self._held.difference(held)]
        self._simplex.set_bounds(dropped, None, None)
        for index in set(held) - self._held:
            row = self._rows[index]
            self._simplex.set_bounds([self._claimed[index]], row.low, row.high)
        self._held = set(held)

    def approach(self, witness: PayoffWitness) -> bool:
        """Have the anchor carry this witness's limit terms, or return False if none can."""
        return self._carry(self._system.states.limits_of(witness))

    def exhaust(self) -> Payoff:
        """Carry or exclude every limit term. Returns a payoff that pays just in the cells now gone.

        From then on any witness on the other cells is approached, whichever program found it.
        """
        states = self._system.states
        for limit in states.cells:
            self._carry([limit])
        self._relied_on = len(self._exclusions)
        return states.paying_beside(self._empty)

    def excluded(self) -> frozenset[State]:
        """The states ruled out so far, for a caller whose own hedges will not cover them."""
        self._relied_on = len(self._exclusions)
        return frozenset(self._empty)

    def real(self) -> PayoffWitness:
        """A real measure that fits the constraints, whether or not they have a budget."""
        self._spend_least()
        while True:
            self._solve(self._simplex, {})
            masses = self._system.masses(self._simplex)
            if self._carry(masses):
                return self.anchor or self._system.states.witness(masses)

    def _best(self, objective: Linear) -> tuple[Optimal, Masses]:
        """The optimum over the witnesses that are approached."""
        while True:
            best = self._solve(self._simplex, objective)
            if self._is_approached(masses := self._system.masses(self._simplex)):
                return best, masses

    def _is_approached(self, held: Iterable[State]) -> bool:
        return self._constraints.budget is not None or self._carry(held)

    def _limits_held(self) -> Iterator[State]:
        """The limit states that have mass now. They are looked up only if they are read."""
        variables = self._system.limit_variables
        yield from map(variables.__getitem__, self._simplex.values(variables))

    def _solve(self, simplex: Simplex, objective: Linear) -> Optimal:
        found = simplex.maximise(objective)
        if isinstance(found, Infeasible):
            hedge = self._hedge(found, NOTHING)
            raise NothingFits(hedge, -hedge_cost(self._constraints, hedge, self._rows))
        if not isinstance(found, Optimal):
            raise InternalError("a system that is bounded has no optimum")
        return found

    def _hedge(self, proof: Optimal | Infeasible, target: Payoff) -> PayoffHedge:
        if self._empty and min(self._system.surplus(proof).values(), default=0) < 0:
            self._relied_on = len(self._exclusions)
        return self._system.hedge(proof, target)

    def _carry(self, held: Iterable[State]) -> bool:
        """Add parts until each limit term, theirs too, has mass at both ends of its cell."""
        system, states = self._system, self._system.states
        limits = states.cells.keys() & held
        if limits <= self._carried:
            return True
        parts, search = list(self._parts), None
        while not limits & self._empty:
            filled = {state for part in parts for state in part}
            if not (lacking := states.ends_beside(limits | filled) - filled):
                self._parts, self._carried = parts, filled
                return True
            if search is None:
                search = self._simplex.fork()
                search.set_bounds(self._claimed, None, None)
            # The first part reaches for every carrier, so that later witnesses seldom need more.
            wanted = lacking if parts else system.reserves.keys() - self._empty
            best = self._solve(search, {system.reserves[state]: 1 for state in wanted})
            if best.value:
                parts.append(self._system.masses(search))
            else:
                self._exclude(best, search)
                parts = [part for part in parts if self._empty.isdisjoint(part)]
        return False

    def _exclude(self, proof: Optimal, search: Simplex) -> None:
        """Empty just the states that the checker gives up on seeing this hedge."""
        system = self._system
        self._exclusions.append(system.hedge(proof, NOTHING))
        paying = {state for state, value in system.surplus(proof).items() if value > 0}
        gone = system.states.emptied(paying - self._empty)
        self._empty |= gone
        for simplex in self._simplex, search:
            simplex.set_bounds([v for v, state in system.variables.items() if state in gone], 0, 0)


def _blend(forms: Sequence[Linear], weights: Point) -> Linear:
    (first, second), (a, b) = forms, weights
    blend = {column: a * entry for column, entry in first.items()}
    for column, entry in second.items():
        blend[column] = blend[column] + b * entry if column in blend else b * entry
    return blend


def real_measure(
    constraints: Constraints, rows: Sequence[Row] = (), *, progress: Progress = quiet
) -> PayoffWitness | tuple[PayoffHedge, ...]:
    """A real measure that fits and meets the rows, or a refutation, which proves that none does."""
    together = replace(constraints, given=(*constraints.given, *rows))
    solver = PayoffSolver(together, progress=progress)
    try:
        return solver.real()
    except NothingFits as proof:
        return *solver.exclusions, proof.hedge
