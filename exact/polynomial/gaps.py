"""How closely an answer that may be irrational is enclosed."""

from fractions import Fraction

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import Number, decimal, proportion

GAP = Fraction(1, 10**6)
"""Between the bound on an end and the value reached, as a share of the range's size."""

ROUGH_GAP = Fraction(1, 10**4)
"""Fine enough for the four digits that a caveat gives."""

AREA_GAP = Fraction(1, 100)
"""Between the outer polygon and the inner, as a share of the inner one's area."""


def read_gap(gap: Number | None) -> Fraction:
    return _read(gap, "gap", GAP, Fraction(1, 10**20), "the width of a range")


def read_area_gap(gap: Number | None) -> Fraction:
    return _read(gap, "area gap", AREA_GAP, Fraction(1, 10**5), "the area of the region")


def _read(gap: Number | None, name: str, usual: Fraction, least: Fraction, whole: str) -> Fraction:
    share = usual if gap is None else proportion(gap, name)
    if not least <= share < 1:
        raise InputError(
            f"{name} is {decimal(share)}: it is a share of {whole}, at least {decimal(least)} "
            f"and below 1, such as {decimal(usual)}"
        )
    return share
