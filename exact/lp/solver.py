"""The revised primal simplex method with bounded variables, in python-flint's rationals."""

from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import TypeVar

from flint import fmpq

from tailproof._exact.errors import InternalError
from tailproof._exact.lp.basic_solution import NIL, UNIT, BasicSolution, Prices, vector
from tailproof._exact.lp.cycling import CycleGuard
from tailproof._exact.lp.factors import Vector, subtract
from tailproof._exact.lp.program import Basis, Infeasible, Linear, Optimal, Program, Unbounded
from tailproof._exact.lp.suggest import suggestion
from tailproof._exact.numbers import from_flint

T = TypeVar("T")

_ENTRY_EFFORT = 30
"""To work out an entry of a vector takes about so many times as long as to pass over a zero."""

_USUAL_PIVOT = 10
"""The usual pivot takes about so many times as long as one that moves almost nothing."""


class _OutOfPatience(Exception):
    """A solve is so long that a suggested basis is the quicker way on."""


class Simplex(BasicSolution):
    """A program and its current basis. Each solve starts where the last one ended.

    `on_pivot` is called with the count of pivots so far. After `patience` pivots of one solve,
    HiGHS is asked for a basis to go on from. A pivot that moves much counts as several.
    """

    def __init__(
        self,
        program: Program,
        start: Basis | None = None,
        *,
        on_pivot: Callable[[int], None] | None = None,
        patience: int | None = None,
    ) -> None:
        super().__init__(program, start)
        self.pivots, self._forms = 0, program.rows
        self._on_pivot, self._patience = on_pivot, patience
        self._effort_left: int | None = None
        self._stuck: int | None = None

    def maximise(
        self, objective: Linear, *, then: Linear | None = None
    ) -> Optimal | Infeasible | Unbounded:
        """Solve. Among the best points, `then` picks the one where it is greatest.

        The value and the duals are the first objective's. A ray is of whichever has no maximum.
        """
        return self._patiently(partial(self._maximise, objective, then), objective)

    def at_fault(self, rows: Collection[int]) -> list[int] | None:
        """None if there is a feasible point, and else those of these rows in Farkas's proof."""
        if (proof := self._patiently(self._reach_feasibility, {})) is None:
            return None
        variables = ((row, self._width + row) for row in rows)
        return [row for row, v in variables if proof.gains.get(v) != proof.costs.get(v)]

    def turn(self, first: Linear, second: Linear) -> Iterator[tuple[Fraction, Optimal]]:
        """From an optimum of `first`, follow `first` + t `second` as t rises from 0 without end.

        Yields t and the optimum there, each time that a new point becomes best for a while. The
        program must be bounded, and is to be left alone meanwhile.
        """
        present, towards = self._price(vector(first)), self._price_too(vector(second))
        self._guard, self._effort_left, reached, moved = CycleGuard(), None, NIL, True
        while True:
            due = {v: -present.gains.get(v, NIL) / towards.gains[v] for v in towards.able}
            soonest = min(due.values(), default=None)
            if soonest != reached and moved:
                gains = dict(present.gains)
                subtract(gains, -reached, towards.gains if reached else {})
                value = self._value(present.costs) + reached * self._value(towards.costs)
                yield from_flint(reached), self._optimal(value, gains)
                moved = False
            if soonest is None:
                return
            if soonest != reached:
                self._guard, reached = CycleGuard(), soonest
            entering = self._entering({v: towards.able[v] for v in due if due[v] == reached})
            before = self._values[entering]
            if self._move(entering, towards.gains[entering] > NIL, {}):
                raise InternalError("a program that must be bounded is not")
            moved |= self._values[entering] != before

    def value(self, form: Linear) -> Fraction:
        """Of a linear form, at the present point."""
        return from_flint(self._value(vector(form)))

    def _value(self, costs: Vector) -> fmpq:
        return sum((cost * self._values[j] for j, cost in costs.items()), NIL)

    def _patiently(self, solve: Callable[[], T], objective: Linear) -> T:
        if self._patience is not None:
            self._effort_left = self._patience * len(self._columns)
            with suppress(_OutOfPatience):
                return solve()
            self._effort_left = None
            self._take_suggestion(objective)
        return solve()

    def _take_suggestion(self, objective: Linear) -> None:
        """With no objective and one violation, ask for the least of it, as phase one would find.

        On a program that it finds infeasible, HiGHS may stop with many.
        """
        bounds, width, pulls = list(self._bounds), self._width, self._violations()
        lone = pulls if len(pulls) == 1 and not objective else {}
        for variable, pull in lone.items():
            (low, high), sign = bounds[variable], 1 if pull > NIL else -1
            bounds[variable] = (None, low) if sign > 0 else (high, None)
            form = self._forms[variable - width] if variable >= width else {variable: 1}
            objective = {column: sign * entry for column, entry in form.items()}
        program = Program(bounds[:width], bounds[width:], self._forms)
        suggested, self._stuck = suggestion(program, objective, self.basis, feasible=pulls == lone)
        if suggested:
            self._install(suggested._replace(at_upper=suggested.at_upper ^ frozenset(lone)))

    def _maximise(self, objective: Linear, then: Linear | None) -> Optimal | Infeasible | Unbounded:
        if (proof := self._reach_feasibility()) is not None:
            gains = dict(proof.gains)
            subtract(gains, UNIT, proof.costs)
            return Infeasible(*self._duals_and_remainder(gains))
        ray = self._climb(prices := self._price(vector(objective)), ())
        if ray is None and then is not None:
            self._effort_left = None  # HiGHS is not told of the second objective.
            # To move a variable that has a gain would lose value. So these pivots keep the gains.
            ray = self._climb(self._price_too(vector(then)), prices.gains)
        best = self._optimal(self._value(prices.costs), prices.gains)
        if ray is None:
            return best
        return Unbounded(best.point, tuple(from_flint(ray.get(j, NIL)) for j in range(self._width)))

    def _optimal(self, value: fmpq, gains: Vector) -> Optimal:
        point = tuple(map(self._fraction, range(self._width)))
        return Optimal(from_flint(value), point, *self._duals_and_remainder(gains))

    def _duals_and_remainder(self, gains: Vector) -> tuple[dict[int, Fraction], ...]:
        """A row's dual is the gain of its variable."""
        width, found = self._width, [(v, from_flint(gains[v])) for v in sorted(gains)]
        return {v - width: x for v, x in found if v >= width}, {v: x for v, x in found if v < width}

    def _reach_feasibility(self) -> Prices | None:
        """Phase one: shrink the sum of the violations. If some remain, its prices are the proof."""
        self._guard, pulls = CycleGuard(), self._violations()
        if (stuck := self._stuck) not in pulls:
            # Each violation takes a pivot, as does each variable that has lost both its bounds.
            able = self._prices[0].able if self._prices and pulls else {}
            self._foresee(len(pulls) + sum(self._bounds[v] == (None, None) for v in able))
        while pulls:
            # One violation is proof enough, so the one that HiGHS could not mend goes first.
            costs = {stuck: pulls[stuck]} if stuck is not None and stuck in pulls else pulls
            if not (prices := self._price(costs)).able:
                return prices
            entering = self._entering(prices.able)
            self._move(entering, prices.gains[entering] > NIL, pulls)
            pulls = self._violations()
        return None

    def _climb(self, prices: Prices, frozen: Collection[int]) -> Vector | None:
        """Phase two: pivot until nothing gains. Returns any endless ray."""
        self._guard, able = CycleGuard(), prices.able
        self._foresee(min(len(prices.costs), len(able)))
        while free := {v: gain for v, gain in able.items() if v not in frozen} if frozen else able:
            entering = self._entering(free)
            if ray := self._move(entering, prices.gains[entering] > NIL, {}):
                return ray
        return None

    def _foresee(self, pivots: int) -> None:
        """Give up at once on a solve that is likely to take so many pivots, if that is too many."""
        effort = pivots * _USUAL_PIVOT * len(self._columns)
        if self._effort_left is not None and effort > self._effort_left:
            raise _OutOfPatience

    def _entering(self, able: Vector) -> int:
        """The variable that gains most or, under Bland's rule, the first that gains."""
        self._foresee(0)
        return min(able) if self._guard.bland else max(able, key=able.__getitem__)

    def _move(self, entering: int, rising: bool, pulls: Vector) -> Vector | None:
        """Move a variable until one meets a bound, and swap them. Returns the ray if none does."""
        head, solved = self._factors.head, self._factors.solve(self._columns[entering])
        rates = {head[row]: -entry if rising else entry for row, entry in solved.items()}
        rates[entering] = UNIT if rising else -UNIT
        if (stop := self._ratio_test(rates, pulls)) is None:
            return rates
        (step, leaving), entries = stop, len(rates)
        for variable, rate in rates.items() if step else ():
            self._values[variable] += step * rate
        if pulls and not self.violated:
            self._prices = []  # Phase one is over.
        if leaving != entering:
            entries += self._exchange(
                entering, next(r for r in solved if head[r] == leaving), solved
            )
        for prices in self._prices:
            self._review(prices, (entering, leaving))
        if self._effort_left is not None:
            self._effort_left -= len(self._columns) + _ENTRY_EFFORT * entries
        self._guard.record(lambda: frozenset(self._factors.head.values()), gained=bool(step))
        self.pivots += 1
        if self._on_pivot:
            self._on_pivot(self.pivots)
        return None

    def _ratio_test(self, rates: Vector, pulls: Vector) -> tuple[fmpq, int] | None:
        """The longest step, and of the variables that stop it the fastest, or Bland's first.

        One that is out of bounds stops as it comes in, and never while it moves away.
        """
        stops = []
        for variable, rate in rates.items():
            rising = rate > NIL
            if variable in pulls:
                if rising != (pulls[variable] == UNIT):
                    continue
                rising = not rising
            if (bound := (self._upper if rising else self._lower)[variable]) is not None:
                stops.append(((bound - self._values[variable]) / rate, variable))
        if not stops:
            return None
        step = min(length for length, _ in stops)
        tied = [variable for length, variable in stops if length == step]
        return step, min(tied) if self._guard.bland else max(tied, key=lambda v: abs(rates[v]))
