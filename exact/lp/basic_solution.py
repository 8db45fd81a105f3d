"""A basis with its values and its prices, and the pivot that updates them all.

Each row gets a variable for its value, so the equations are A x - s = 0 and all else is a bound.
"""

from collections.abc import Collection, Iterable
from copy import copy
from fractions import Fraction
from typing import NamedTuple, Self

from flint import fmpq

from tailproof._exact.lp.factors import Factors, Vector, subtract
from tailproof._exact.lp.program import Basis, Bound, Linear, Program, ordered
from tailproof._exact.numbers import from_flint

NIL, UNIT = fmpq(0), fmpq(1)


class Prices(NamedTuple):
    """An objective's costs, and what a unit of each variable would gain: its reduced cost.

    `able` has the variables that are free to move the way that they gain, with the gain's size.
    """

    costs: Vector
    gains: Vector
    able: Vector


class BasicSolution:
    """A pivot or a change of bounds touches only what it moves, prices included."""

    def __init__(self, program: Program, start: Basis | None) -> None:
        self._width = len(program.column_bounds)
        self._bounds = bounds = program.column_bounds + program.row_bounds
        self._lower = [_bound(lower) for lower, _ in bounds]
        self._upper = [_bound(upper) for _, upper in bounds]
        self._rows = [{**vector(x), self._width + i: -UNIT} for i, x in enumerate(program.rows)]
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

    @property
    def violated(self) -> int:
        """How many variables are out of bounds."""
        return len(self._violations())

    def values(self, variables: Iterable[int]) -> dict[int, Fraction]:
        """Those of these variables that are not 0 now."""
        return {v: self._fraction(v) for v in variables if self._values[v]}

    def fork(self) -> Self:
        """A copy at the same basis, whose pivots and bounds are its own from here on."""
        if self._factors.worn:  # Or else each of many forks would soon have to do it.
            self._factorise(self._factors.head.values())
        twin = copy(self)
        twin._bounds, twin._values = list(self._bounds), list(self._values)
        twin._lower, twin._upper = list(self._lower), list(self._upper)
        twin._factors, twin._suspects = self._factors.fork(), set(self._suspects)
        twin._prices = [Prices(x.costs, x.gains.copy(), x.able.copy()) for x in self._prices]
        return twin

    def set_bounds(self, variables: Collection[int], lower: Bound, upper: Bound) -> None:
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
        for row, change in self._factors.solve(moved).items() if moved else ():
            self._values[head[row]] += change
            self._suspects.add(head[row])
        self._suspects.update(variables)
        for prices in self._prices:
            self._review(prices, variables)

    def _fraction(self, variable: int) -> Fraction:
        """Its value. Most stay the same from one solve to the next, and are converted once."""
        value, known = self._values[variable], self._converted.get(variable)
        if known is None or known[0] is not value:
            known = self._converted[variable] = value, from_flint(value)
        return known[1]

    def _install(self, basis: Basis) -> None:
        """Keep the independent part of the basis, fill it up with rows, and work out the values."""
        self._factorise([v for v in sorted(basis.basic) if 0 <= v < len(self._columns)])
        head = self._factors.head
        if unfilled := [self._width + row for row in range(len(self._rows)) if row not in head]:
            self._factorise([*head.values(), *unfilled])
        self._suspects = set(self._factors.head.values())  # All that may be out of bounds.
        self._values = [NIL] * len(self._columns)
        self._converted: dict[int, tuple[fmpq, Fraction]] = {}
        self._prices: list[Prices] = []  # Those that pivots keep up to date.
        remainder: Vector = {}
        for variable in set(range(len(self._columns))) - self._suspects:
            lower, upper = self._lower[variable], self._upper[variable]
            high = upper is not None and (variable in basis.at_upper or lower is None)
            if value := upper if high else lower:
                self._values[variable] = value
                subtract(remainder, value, self._columns[variable])
        for row, value in self._factors.solve(remainder).items():
            self._values[self._factors.head[row]] = value

    def _factorise(self, variables: Collection[int]) -> None:
        self._factors = Factors({variable: self._columns[variable] for variable in variables})

    def _violations(self) -> Vector:
        """1 for each variable below its lower bound, and -1 for each above its upper."""
        pulls = {}
        for variable in self._suspects:
            value, low, high = self._values[variable], self._lower[variable], self._upper[variable]
            if low is not None and value < low:
                pulls[variable] = UNIT
            elif high is not None and value > high:
                pulls[variable] = -UNIT
        self._suspects = set(pulls)
        return pulls

    def _price(self, costs: Vector) -> Prices:
        """Make this the one objective that is kept up to date, by its change if that is smaller."""
        for known in self._prices[:1]:
            change = dict(costs)
            subtract(change, UNIT, known.costs)
            if len(change) < len(costs):
                more = self._gains(change) if change else {}
                subtract(known.gains, -UNIT, more)
                self._review(known, more)
                self._prices = [known._replace(costs=costs)]
                return self._prices[0]
        self._prices = []
        return self._price_too(costs)

    def _price_too(self, costs: Vector) -> Prices:
        self._prices.append(prices := Prices(costs, self._gains(costs), {}))
        self._review(prices, prices.gains)
        return prices

    def _gains(self, costs: Vector) -> Vector:
        basic = {row: costs[v] for row, v in self._factors.head.items() if v in costs}
        return self._less_rows(dict(costs), basic)

    def _less_rows(self, costs: Vector, basic: Vector) -> Vector:
        """Take from the costs the sum of rows that has these entries on the basis."""
        for row, dual in self._factors.solve_transposed(basic).items():
            subtract(costs, dual, self._rows[row])
        return costs

    def _review(self, prices: Prices, variables: Iterable[int]) -> None:
        (_, gains, able), values = prices, self._values
        for variable in variables:
            gain = gains.get(variable)
            if gain and values[variable] != (self._upper if gain > NIL else self._lower)[variable]:
                able[variable] = abs(gain)
            elif variable in able:
                del able[variable]

    def _exchange(self, entering: int, row: int, solved: Vector) -> int:
        """Give the variable this row of the basis, and return how many prices that changed.

        `solved` is its column in the basis's terms.
        """
        changes = self._less_rows({}, {row: UNIT}) if self._prices else {}
        for prices in self._prices:
            if gain := prices.gains.get(entering):
                subtract(prices.gains, gain / changes[entering], changes)
                self._review(prices, changes)
        self._factors.replace(row, entering, solved)
        if self._factors.stale:
            self._factorise(self._factors.head.values())
        return len(changes)


def _bound(bound: Bound) -> fmpq | None:
    return None if bound is None else fmpq(bound.numerator, bound.denominator)


def vector(form: Linear) -> Vector:
    return {j: fmpq(entry.numerator, entry.denominator) for j, entry in form.items() if entry}
