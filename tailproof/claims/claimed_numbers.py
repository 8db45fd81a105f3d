"""A claimed number, with its unit and the tolerance that its spelling implies."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief, decimal, proportion
from tailproof._verify.audit.claims import LEAST_TOLERANCE, Figure
from tailproof.claims.vocabulary import word
from tailproof.tables.number_spelling import last_digit

_NOISE = Fraction(1, 10**5)
_UNITS = {
    **dict.fromkeys(["%", "percent", "pct"], "%"),
    **dict.fromkeys(["bp", "bps", "basis_points"], "bp"),
    **dict.fromkeys(["points", "pts", "index_points", "index", "usd", "$"], "points"),
    **dict.fromkeys(["fraction", "decimal", "probability"], "fraction"),
}


def read_unit(text: Any) -> str | None:
    """One of "%", "bp", "points" and "fraction", if a unit is given."""
    if text is not None and word(text) not in _UNITS:
        raise InputError(f"the unit is {brief(text)}: give %, bp, points or fraction")
    return None if text is None else _UNITS[word(text)]


def is_scaled(value: Any) -> bool:
    """Whether the number is spelt in percent or in basis points."""
    return isinstance(value, str) and value.strip().lower().endswith(("%", "bp", "bps"))


def read_figure(value: Any, name: str, unit: str | None = None, *, counts: bool = False) -> Figure:
    """Half a unit in the last digit written, and at least 1e-9.

    A fraction and a Python number have no last digit that was rounded. Nor has a bare whole number,
    such as a probability of 1, unless it `counts` index points.

    >>> [str(read_figure(x, "p").tolerance) for x in ("0.20", "4.1%", "12 bp", "1", 0.2)]
    ['1/200', '1/2000', '1/20000', '1/1000000000', '1/1000000000']
    """
    if unit == "points" and is_scaled(value):
        raise InputError(f"{name} is {brief(value)}, and its unit is points: keep one of the two")
    scale = proportion(f"1{unit}", name) if unit in ("%", "bp") and not is_scaled(value) else 1
    exact = proportion(value, name) * scale
    last = last_digit(str(value)) if isinstance(value, str | Decimal) else None
    if last is None or (str(value).strip().lstrip("+-").isdigit() and scale == 1 and not counts):
        return Figure(exact)
    return Figure(exact, max(last * scale / 2, LEAST_TOLERANCE))


def require_within(
    figure: Figure, least: Fraction | int | None, most: Fraction | int | None, what: str, hint: str
) -> None:
    """A number that its quantity cannot have is in another unit, so no verdict on it is earned."""
    value = figure.value
    # A whole number may have been rounded. A solver's noise is no unit.
    tolerance = max(figure.tolerance, Fraction(1, 2) if value.denominator == 1 else _NOISE)
    if least is not None and value + tolerance < least:
        edge = f"below {decimal(Fraction(least), 6, 'down')}"
    elif most is not None and value - tolerance > most:
        edge = f"above {decimal(Fraction(most), 6, 'up')}"
    else:
        return
    raise InputError(f"{what} is never {edge}, and this one is {decimal(value, 12)}: {hint}")


def unit_hint(value: Any, *, points: bool = False) -> str:
    """What to write, if the number was meant in another unit."""
    text = str(value).strip()
    if is_scaled(text) or text.startswith("-"):
        return "check its sign and its unit"
    other = ", or if it is in index points add unit=points" if points else ""
    return f"if it is a percent write {text}%, if basis points {text}bp{other}"
