"""Short decimals near a number, which keep a certificate small and quick to check."""

from fractions import Fraction
from math import ceil, floor, log10


def power_of_ten(size: Fraction | float) -> Fraction:
    """About the greatest power of ten that is at most this positive number."""
    numerator, denominator = size.as_integer_ratio()
    return Fraction(10) ** floor(log10(numerator) - log10(denominator))


def nearest(value: Fraction | float, step: Fraction) -> Fraction:
    """The nearest multiple of the step."""
    return round(Fraction(value) / step) * step


def just_above(value: Fraction | float, room: Fraction) -> Fraction:
    """A short decimal that is above the value by between a half and three quarters of the room."""
    step = power_of_ten(room / 4)
    return ceil((Fraction(value) + room / 2) / step) * step
