"""Rationals in and out: reading what users write, and printing digits that are safe to quote."""

import re
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Rational, Real
from typing import TYPE_CHECKING, Literal, SupportsFloat, TypeAlias

from tailproof._exact.errors import InputError

if TYPE_CHECKING:
    from flint import fmpq

Number: TypeAlias = str | int | float | Decimal | Fraction | SupportsFloat
Rounding: TypeAlias = Literal["down", "up", "nearest"]

MAX_DIGITS = 200
"""The most digits, and the largest exponent, of a number given as input."""

_TOO_LARGE = 10 ** (2 * MAX_DIGITS)
_WRITTEN = re.compile(r"[+-]?(?:\d+/\d+|(?:\d+\.?\d*|\.\d+)(?:[eE]([+-]?\d+))?)", re.ASCII)
_SCALED = re.compile(r"(.*?)(%|bps?)", re.IGNORECASE)
_MODES = {"down": ROUND_FLOOR, "up": ROUND_CEILING, "nearest": ROUND_HALF_EVEN}


def rational(value: Number, name: str) -> Fraction:
    """Read a number exactly. A binary float means its shortest round-trip decimal.

    >>> rational("17/20", "threshold"), rational(0.1, "bid"), rational("5e-5", "budget")
    (Fraction(17, 20), Fraction(1, 10), Fraction(1, 20000))
    """
    if isinstance(value, Rational) and not isinstance(value, bool):
        exact = Fraction(int(value.numerator), int(value.denominator))
        if max(abs(exact.numerator), exact.denominator) >= _TOO_LARGE:
            raise InputError(f"{name} has too many digits: round it to at most {MAX_DIGITS}")
        return exact
    if isinstance(value, bool) or not isinstance(value, str | Decimal | Real):
        raise InputError(f"{name} is {brief(value)}: give a number, such as '0.9' or '9/10'")
    # str() of a numpy float32 is the shortest decimal of the float32, not of its widening.
    return _parse(str(value).strip(), name)


def proportion(value: Number, name: str) -> Fraction:
    """Read a number that may be spelt in percent or basis points.

    >>> proportion("2.5%", "depth"), proportion("25 bp", "loss"), proportion("1/4", "p")
    (Fraction(1, 40), Fraction(1, 400), Fraction(1, 4))
    """
    if isinstance(value, str) and (match := _SCALED.fullmatch(value.strip())):
        return rational(match[1], name) / (100 if match[2] == "%" else 10_000)
    return rational(value, name)


def _parse(text: str, name: str) -> Fraction:
    match = _WRITTEN.fullmatch(text) if len(text) <= 2 * MAX_DIGITS else None
    if len(text) > 2 * MAX_DIGITS or (match and abs(int(match[1] or 0)) > MAX_DIGITS):
        raise InputError(
            f"{name} is {brief(text)}, which has too many digits: "
            f"keep digits and exponent within {MAX_DIGITS}"
        )
    if not match:
        raise InputError(f"{name} is {brief(text)}: give a finite number, such as 0.9 or 9/10")
    try:
        return Fraction(text)
    except ZeroDivisionError:
        raise InputError(f"{name} is {brief(text)}: the denominator must not be 0") from None


def brief(value: object) -> str:
    """A user's value for an error message: quoted, escaped and cut short."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def written(value: Fraction) -> str:
    """The exact value, as a decimal when it has a finite one and as a fraction otherwise.

    >>> written(Fraction(41, 10)), written(Fraction(1, 3)), written(Fraction(-3))
    ('4.1', '1/3', '-3')
    """
    return _written(*value.as_integer_ratio())


@lru_cache(maxsize=4096)  # The strikes and prices of a panel recur.
def _written(numerator: int, denominator: int) -> str:
    places = denominator.bit_length() - 1
    scaled, rest = divmod(abs(numerator) * 10**places, denominator)
    if rest or not places:  # Unlike an int, a Decimal prints at any length.
        return f"{Decimal(numerator)}/{Decimal(denominator)}" if rest else str(Decimal(numerator))
    digits = str(Decimal(scaled)).rjust(places + 1, "0")
    return f"{'-' * (numerator < 0)}{digits[:-places]}.{digits[-places:].rstrip('0')}"


def decimal(
    value: "Fraction | fmpq | Decimal", digits: int = 6, rounding: Rounding = "nearest"
) -> str:
    """The value to so many significant digits, rounded in the stated direction.

    >>> decimal(Fraction(2, 3), 3, "down"), decimal(Fraction(2, 3), 3, "up")
    ('0.666', '0.667')
    >>> decimal(Fraction(1, 3 * 10**12), 3)
    '3.33e-13'
    """
    short = _rounded(value, digits, rounding)
    return format(short, "f" if -7 <= short.adjusted() < 15 else "e")


def rounded(value: Fraction, digits: int = 6, rounding: Rounding = "nearest") -> Fraction:
    """The number that `decimal` prints.

    >>> rounded(Fraction(2, 3), 2)
    Fraction(67, 100)
    """
    return Fraction(*_rounded(value, digits, rounding).as_integer_ratio())


def _rounded(value: "Fraction | fmpq | Decimal", digits: int, rounding: Rounding) -> Decimal:
    context = _context(digits, rounding)
    if not isinstance(value, Decimal):
        value = context.divide(int(value.numerator), int(value.denominator))
    return context.normalize(value)


@lru_cache
def _context(digits: int, rounding: Rounding) -> Context:
    return Context(prec=digits, rounding=_MODES[rounding])


def interval(low: Fraction, high: Fraction, digits: int = 6) -> str:
    """An interval, rounded outward so that the printed one contains the exact one.

    >>> interval(Fraction(1, 3), Fraction(2, 3), 2)
    '[0.33, 0.67]'
    """
    return f"[{decimal(low, digits, 'down')}, {decimal(high, digits, 'up')}]"


def to_flint(value: Fraction) -> "fmpq":
    import flint

    return flint.fmpq(*value.as_integer_ratio())


def from_flint(value: "fmpq") -> Fraction:
    """flint's rationals do not compare equal to Fractions, so none may leave an engine."""
    return Fraction(int(value.p), int(value.q))
