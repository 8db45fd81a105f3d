"""Exact values and errors as short text."""

from fractions import Fraction

from tailproof._exact.closed_form import ClosedForm
from tailproof._exact.numbers import decimal


def shown(value: Fraction | ClosedForm, digits: int = 12) -> str:
    """Leading digits, marked with a tilde unless they are the whole number."""
    low, high = value.enclosure(digits + 10) if isinstance(value, ClosedForm) else (value, value)
    rounded = decimal(low, digits)
    return rounded if Fraction(rounded) == low == high else f"~{rounded}"


def small(value: Fraction) -> str:
    """An error or a tolerance, to three digits, with an exponent once it has leading zeros."""
    text = decimal(value, 3)
    sign, digits = text[: value < 0], text[value < 0 :]
    if not digits.startswith("0.000"):
        return text
    rest = digits[2:].lstrip("0")
    return f"{sign}{rest[0]}{'.' * (len(rest) > 1)}{rest[1:]}e-{len(digits) - len(rest) - 1}"
