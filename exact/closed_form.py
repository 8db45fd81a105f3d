"""Quotients of sums of logarithms: exact as sympy expressions, and enclosed by Arb for digits."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from tailproof._exact.errors import InputError
from tailproof._exact.evidence import ONE, ZERO
from tailproof._exact.numbers import brief, interval
from tailproof._exact.precision import working_precision

_MAX_DIGITS = 10_000
_SPARE_BITS = 2**15
"""Precision stops growing here, since a sum that is 0 in disguise never gains a correct digit."""


class LogSum(NamedTuple):
    """constant + the sum of weight * log(argument), over (argument, weight) by argument."""

    constant: Fraction
    logs: tuple[tuple[Fraction, Fraction], ...] = ()


def log_sum(constant: Fraction, logs: Iterable[tuple[Fraction, Fraction]]) -> LogSum:
    """The sum with like terms collected and vanishing ones dropped."""
    weights: defaultdict[Fraction, Fraction] = defaultdict(Fraction)
    for argument, weight in logs:
        weights[argument] += weight
    return LogSum(constant, tuple(sorted((x, w) for x, w in weights.items() if w and x != 1)))


def difference(first: LogSum, second: LogSum) -> LogSum:
    negated = ((argument, -weight) for argument, weight in second.logs)
    return log_sum(first.constant - second.constant, [*first.logs, *negated])


@dataclass(frozen=True, repr=False)
class ClosedForm:
    """An exact real number, such as an area or a ratio of areas.

    >>> log_two = ClosedForm(LogSum(Fraction(0), ((Fraction(2), Fraction(1)),)))
    >>> log_two.expression(), log_two.interval(5)
    (log(2), '[0.69314, 0.69315]')
    """

    _top: LogSum
    _bottom: LogSum = LogSum(ONE)  # noqa: RUF009  A tuple, so safe to share.

    def expression(self) -> Any:
        """The number as a sympy expression."""
        return _expression(self._top) / _expression(self._bottom)

    def enclosure(self, digits: int = 30) -> tuple[Fraction, Fraction]:
        """Rationals below and above the number that agree to so many significant digits."""
        if not isinstance(digits, int) or not 1 <= digits <= _MAX_DIGITS:
            raise InputError(f"digits is {brief(digits)}: give a whole number, 1 to {_MAX_DIGITS}")
        if self._top == self._bottom or self._top == LogSum(ZERO):
            return (ONE, ONE) if self._top == self._bottom else (ZERO, ZERO)
        if not self._top.logs and not self._bottom.logs:
            return (self._top.constant / self._bottom.constant,) * 2
        wanted = digits * 10 // 3 + 8
        bits = wanted + 64
        while True:
            with working_precision(bits):
                ball = _ball(self._top) / _ball(self._bottom)
                if ball.is_finite() and (ball.rel_accuracy_bits() >= wanted or bits > _SPARE_BITS):
                    middle, radius = _fraction(ball.mid()), _fraction(ball.rad())
                    return middle - radius, middle + radius
            bits *= 2

    def interval(self, digits: int = 6) -> str:
        """Decimals of so many significant digits that enclose the number."""
        return interval(*self.enclosure(digits + 10), digits)

    def __float__(self) -> float:
        return float(self.enclosure(20)[0])

    def __repr__(self) -> str:
        return f"<ClosedForm in {self.interval(12)}>"


def _expression(total: LogSum) -> Any:
    import sympy

    terms = (sympy.Rational(weight) * sympy.log(sympy.Rational(x)) for x, weight in total.logs)
    return sympy.Add(sympy.Rational(total.constant), *terms)


def _ball(total: LogSum) -> Any:
    from flint import arb, fmpq

    def ball(value: Fraction) -> arb:
        return arb(fmpq(value.numerator, value.denominator))

    return sum((ball(weight) * ball(x).log() for x, weight in total.logs), ball(total.constant))


def _fraction(exact_ball: Any) -> Fraction:
    mantissa, exponent = map(int, exact_ball.man_exp())
    return Fraction(mantissa << max(exponent, 0), 1 << max(-exponent, 0))
