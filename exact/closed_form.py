"""Quotients of sums of logarithms: exact as sympy expressions, and enclosed by Arb for digits."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief, from_flint, interval
from tailproof._exact.precision import working_precision

if TYPE_CHECKING:
    from flint import arb, fmpq

_MAX_DIGITS = 10_000
_SPARE_BITS = 2**15
"""Precision stops growing here, since a sum that is 0 in disguise never gains a correct digit."""


class LogSum(NamedTuple):
    """constant + the sum of weight * log(argument), over (argument, weight) in a fixed order."""

    constant: "fmpq"
    logs: "tuple[tuple[fmpq, fmpq], ...]" = ()


def log_sum(constant: "fmpq", logs: "Iterable[tuple[fmpq, fmpq]]") -> LogSum:
    """The sum with like terms collected and vanishing ones dropped."""
    terms: dict[tuple[int, int], tuple[fmpq, fmpq]] = {}
    for argument, weight in logs:
        key = int(argument.p), int(argument.q)  # Far quicker to hash and to sort than an fmpq.
        terms[key] = argument, weight + terms[key][1] if key in terms else weight
    terms.pop((1, 1), None)
    return LogSum(constant, tuple(terms[key] for key in sorted(terms) if terms[key][1]))


def difference(first: LogSum, second: LogSum) -> LogSum:
    negated = ((argument, -weight) for argument, weight in second.logs)
    return log_sum(first.constant - second.constant, [*first.logs, *negated])


def enclose(top: LogSum, bottom: LogSum | None, digits: int) -> "tuple[fmpq, fmpq]":
    """Rationals below and above a sum, or a quotient of two, that agree to so many digits."""
    import flint

    if top == bottom or not any(top):
        return (flint.fmpq(1 if top == bottom else 0),) * 2
    if not top.logs and not (bottom and bottom.logs):
        return (top.constant / bottom.constant if bottom else top.constant,) * 2
    wanted = digits * 10 // 3 + 8
    bits = wanted + 64
    while True:
        with working_precision(bits):
            ball = _ball(top) / _ball(bottom) if bottom else _ball(top)
            if ball.is_finite() and (ball.rel_accuracy_bits() >= wanted or bits > _SPARE_BITS):
                middle, radius = ball.mid().fmpq(), ball.rad().fmpq()
                return middle - radius, middle + radius
        bits *= 2


@dataclass(frozen=True, repr=False)
class ClosedForm:
    """An exact real number, such as an area or a ratio of areas.

    >>> from flint import fmpq
    >>> log_two = ClosedForm(LogSum(fmpq(0), ((fmpq(2), fmpq(1)),)))
    >>> log_two.expression(), log_two.interval(5)
    (log(2), '[0.69314, 0.69315]')
    """

    _top: LogSum
    _bottom: LogSum | None = None

    def expression(self) -> Any:
        """The number as a sympy expression."""
        return _expression(self._top) / (_expression(self._bottom) if self._bottom else 1)

    def enclosure(self, digits: int = 30) -> tuple[Fraction, Fraction]:
        """Rationals below and above the number that agree to so many significant digits."""
        if not isinstance(digits, int) or not 1 <= digits <= _MAX_DIGITS:
            raise InputError(f"digits is {brief(digits)}: give a whole number, 1 to {_MAX_DIGITS}")
        low, high = enclose(self._top, self._bottom, digits)
        return from_flint(low), from_flint(high)

    def interval(self, digits: int = 6) -> str:
        """Decimals of so many significant digits that enclose the number."""
        return interval(*self.enclosure(digits + 10), digits)

    def __float__(self) -> float:
        return float(self.enclosure(20)[0])

    def __repr__(self) -> str:
        return f"<ClosedForm in {self.interval(12)}>"


def _expression(total: LogSum) -> Any:
    import sympy

    def exactly(value: "fmpq") -> Any:
        return sympy.Rational(from_flint(value))

    terms = (exactly(weight) * sympy.log(exactly(x)) for x, weight in total.logs)
    return sympy.Add(exactly(total.constant), *terms)


def _ball(total: LogSum) -> "arb":
    import flint

    terms = [flint.arb(x).log() * weight for x, weight in total.logs]
    return sum(terms, flint.arb(total.constant))
