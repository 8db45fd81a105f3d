"""The revised primal simplex method with bounded variables, in python-flint's rationals.

Each row gets a variable for its value, so the equations are A x - s = 0 and all else is a bound.
"""

from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from copy import copy
from fractions import Fraction

from flint import fmpq

from tailproof._exact.lp.cycling import CycleGuard
from tailproof._exact.lp.factors import Factors, Vector, subtract
from tailproof._exact.lp.program import (
    Basis,
    Bound,
    Infeasible,
    Linear,
    Optimal,
    Program,
    Unbounded,
    ordered,
)
from tailproof._exact.lp.suggest import suggestion
from tailproof._exact.numbers import from_flint

_NIL, _ONE = fmpq(0), fmpq(1)
_DENSE_PIVOT = 8
"""A pivot that prices every variable takes about so many times as long as a sparse one."""


class _OutOfPatience(Exception):
    """A solve has taken so many pivots that a suggested basis is the quicker way on."""


class Simplex:
    """A program and its current basis. Each solve starts where the last one ended.

    `on_pivot` is called with the count of pivots so far. After `patience` pivots of one solve,
    HiGHS is asked for a basis to go on from. A pivot with dense prices counts as several.
    """

    def __init__(
        self,
        program: Program,
        start: Basis | None = None,
        *,
        on_pivot: Callable[[int], None] | None = None,
        patience: int | None = None,
    ) -> None:
        self.pivots = 0
        self._on_pivot, self._patience = on_pivot, patience
        self._effort_left: int | None = None
        self._stuck: int | None = None
        self._last_gains: tuple[Vector, Vector] = {}, {}  # Of an objective, and of its `then`.
        self._forms, self._width = program.rows, len(program.column_bounds)
        self._bounds = bounds = program.column_bounds + program.row_bounds
        self._lower = [_bound(lower) for lower, _ in bounds]
        self._upper = [_bound(upper) for _, upper in bounds]
        self._rows = [{**_vector(x), self._width + i: -_ONE} for i, x in enumerate(program.rows)]
        self._columns: list[Vector] = [{} for _ in bounds]
        for index, row in enumerate(self._rows):
            for variable, entry in row.items():
                self._columns[variable][index] = entry
        self._install(start or Basis(frozenset()))

    @property
    def basis(self) -> Basis:
        basic = frozenset(self._factors.head.values())
        resting = (v for v, upper in enumerate(self._upper) if self._values[v] == upper)
        return Basis(basic, frozenset(resting) - basic)

    def values(self, variables: Iterable[int]) -> dict[int, Fraction]:
        """Those of these variables that are not 0 now."""
        return {v: from_flint(value) for v in variables if (value := self._values[v])}

    def fork(self) -> "Simplex":
        """A solver at the same basis, whose pivots and bounds are its own from here on."""
        twin = copy(self)
        twin._bounds, twin._values = list(self._bounds), list(self._values)
        twin._lower, twin._upper = list(self._lower), list(self._upper)
        twin._factors = self._factors.fork()
        return twin

    def set_bounds(self, variables: Iterable[int], lower: Bound, upper: Bound) -> None:
        """Change these variables' bounds, and keep the basis."""
        head, moved = self._factors.head, Vector()
        low, high, basic = _bound(lower), _bound(upper), set(head.values())
        for variable in variables:
            self._bounds[variable] = ordered(lower, upper)
            self._lower[variable], self._upper[variable] = low, high
            value, rest = self._values[variable], high if low is None else low
            if variable not in basic and rest is not None and value not in (low, high):
                self._values[variable] = rest
                subtract(moved, rest - value, self._columns[variable])
        for row, change in self._factors.solve(moved).items():
            self._values[head[row]] += change

    def maximise(
        self, objective: Linear, *, then: Linear | None = None
    ) -> Optimal | Infeasible | Unbounded:
        """Solve. Among the best points, `then` picks the one where it is greatest.

        The value and the duals are the first objective's. A ray is of whichever has no maximum.
        """
        if self._patience is not None:
            self._effort_left = self._patience * len(self._columns)
            with suppress(_OutOfPatience):
                return self._maximise(objective, then)
            self._effort_left, width = None, self._width
            program = Program(self._bounds[:width], self._bounds[width:], self._forms)
            suggested, self._stuck = suggestion(program, objective)
            if suggested:
                self._install(suggested)
        return self._maximise(objective, then)

    def reach(self) -> Fraction | None:
        """After an optimum with `then`: how much of that may join the objective at this basis.

        None if the basis stays optimal with any amount.
        """
        losses, gains = self._last_gains
        limits = [-losses.get(v, _NIL) / gains[v] for v in self._able(gains, ())]
        return from_flint(min(limits)) if limits else None

    def _maximise(self, objective: Linear, then: Linear | None) -> Optimal | Infeasible | Unbounded:
        if (proof := self._reach_feasibility()) is not None:
            return Infeasible(_fractions(proof), self._of_columns(self._gains({}, proof)))
        costs = _vector(objective)
        ray, duals, gains = self._climb(costs, ())
        if ray is None and then is not None:
            self._effort_left = None  # HiGHS is not told of the second objective.
            # To move a variable that has a gain would lose value. So these pivots keep the gains.
            ray, _, later = self._climb(_vector(then), gains)
            self._last_gains = gains, later
        point = tuple(map(from_flint, self._values[: self._width]))
        if ray is not None:
            return Unbounded(point, tuple(from_flint(ray.get(j, _NIL)) for j in range(self._width)))
        value = sum((cost * self._values[j] for j, cost in costs.items()), _NIL)
        return Optimal(from_flint(value), point, _fractions(duals), self._of_columns(gains))

    def _of_columns(self, gains: Vector) -> dict[int, Fraction]:
        return _fractions({v: gain for v, gain in gains.items() if v < self._width})

    def _install(self, basis: Basis) -> None:
        """Keep the independent part of the basis, fill it up with rows, and work out the values."""
        self._factorise([v for v in sorted(basis.basic) if 0 <= v < len(self._columns)])
        head = self._factors.head
        if unfilled := [self._width + row for row in range(len(self._rows)) if row not in head]:
            self._factorise([*head.values(), *unfilled])
        self._values = [_NIL] * len(self._columns)
        remainder: Vector = {}
        for variable in set(range(len(self._columns))).difference(self._factors.head.values()):
            lower, upper = self._lower[variable], self._upper[variable]
            high = upper is not None and (variable in basis.at_upper or lower is None)
            if value := upper if high else lower:
                self._values[variable] = value
                subtract(remainder, value, self._columns[variable])
        for row, value in self._factors.solve(remainder).items():
            self._values[self._factors.head[row]] = value

    def _factorise(self, variables: Collection[int]) -> None:
        self._factors = Factors({variable: self._columns[variable] for variable in variables})

    def _reach_feasibility(self) -> Vector | None:
        """Phase one: shrink the sum of the violations. If some remain, return Farkas's proof."""
        self._guard = CycleGuard()
        if self._stuck is not None and (pull := self._pull(self._stuck)):
            duals, gains = self._prices({self._stuck: pull})
            if self._entering(gains, ()) is None:  # One violation is proof enough.
                return duals
        suspects: Collection[int] = self._factors.head.values()
        while suspects := (costs := {v: pull for v in suspects if (pull := self._pull(v))}):
            duals, gains = self._prices(costs)
            if (entering := self._entering(gains, ())) is None:
                return duals
            self._move(entering, gains[entering] > _NIL, costs)
        return None

    def _pull(self, variable: int) -> fmpq:
        """1 below the lower bound, -1 above the upper, and 0 between."""
        value, lower, upper = self._values[variable], self._lower[variable], self._upper[variable]
        if lower is not None and value < lower:
            return _ONE
        return -_ONE if upper is not None and value > upper else _NIL

    def _climb(
        self, costs: Vector, frozen: Collection[int]
    ) -> tuple[Vector | None, Vector, Vector]:
        """Phase two: pivot until nothing gains. Returns any endless ray, and the last prices."""
        self._guard = CycleGuard()
        while True:
            duals, gains = self._prices(costs)
            if (entering := self._entering(gains, frozen)) is None:
                return None, duals, gains
            if ray := self._move(entering, gains[entering] > _NIL, {}):
                return ray, duals, gains

    def _prices(self, costs: Vector) -> tuple[Vector, Vector]:
        """The duals, and what a unit of each variable would gain: its reduced cost."""
        basic = {row: costs[v] for row, v in self._factors.head.items() if v in costs}
        duals = self._factors.solve_transposed(basic)
        return duals, self._gains(costs, duals)

    def _gains(self, costs: Vector, duals: Vector) -> Vector:
        gains = dict(costs)
        for row, dual in duals.items():
            subtract(gains, dual, self._rows[row])
        return gains

    def _entering(self, gains: Vector, frozen: Collection[int]) -> int | None:
        """The variable that gains most or, under Bland's rule, the first that gains."""
        if self._effort_left is not None:
            if self._effort_left < 0:
                raise _OutOfPatience
            self._effort_left -= len(self._columns) + _DENSE_PIVOT * len(gains)
        able = self._able(gains, frozen)
        if self._guard.bland:
            return min(able, default=None)
        return max(able, key=lambda variable: abs(gains[variable]), default=None)

    def _able(self, gains: Vector, frozen: Collection[int]) -> list[int]:
        """The variables that are free to move in the direction in which they gain."""
        return [
            variable
            for variable, gain in gains.items()
            if self._values[variable] != (self._upper if gain > _NIL else self._lower)[variable]
            and variable not in frozen
        ]

    def _move(self, entering: int, rising: bool, pulls: Vector) -> Vector | None:
        """Move a variable until one meets a bound, and swap them. Returns the ray if none does."""
        head, solved = self._factors.head, self._factors.solve(self._columns[entering])
        rates = {head[row]: -entry if rising else entry for row, entry in solved.items()}
        rates[entering] = _ONE if rising else -_ONE
        if (stop := self._ratio_test(rates, pulls)) is None:
            return rates
        step, leaving = stop
        for variable, rate in rates.items():
            self._values[variable] += step * rate
        if leaving != entering:
            self._factors.replace(next(r for r in solved if head[r] == leaving), entering, solved)
            if self._factors.stale:
                self._factorise(head.values())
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
            rising = rate > _NIL
            if variable in pulls:
                if rising != (pulls[variable] == _ONE):
                    continue
                rising = not rising
            if (bound := (self._upper if rising else self._lower)[variable]) is not None:
                stops.append(((bound - self._values[variable]) / rate, variable))
        if not stops:
            return None
        step = min(length for length, _ in stops)
        tied = [variable for length, variable in stops if length == step]
        return step, min(tied) if self._guard.bland else max(tied, key=lambda v: abs(rates[v]))


def _bound(bound: Bound) -> fmpq | None:
    return None if bound is None else fmpq(bound.numerator, bound.denominator)


def _vector(form: Linear) -> Vector:
    return {j: fmpq(entry.numerator, entry.denominator) for j, entry in form.items() if entry}


def _fractions(vector: Vector) -> dict[int, Fraction]:
    return {index: from_flint(vector[index]) for index in sorted(vector)}
