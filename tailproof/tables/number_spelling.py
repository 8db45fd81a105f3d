"""A table's numbers in one spelling. Their last digits matter, so they stay text."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief, proportion
from tailproof.tables.decimals import mark_shown, number, unadorned

Cells: TypeAlias = dict[str, str]

_UNIT = re.compile(r"(.*?)\s*(%|bps?|)", re.IGNORECASE | re.DOTALL)
_PLAIN = re.compile(r"-?\d+(?:\.\d+)?(?:e[+-]?\d+)?", re.ASCII)
_DECIMAL = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?", re.ASCII | re.IGNORECASE)
_MARKS = {"point": ".", "comma": ","}


def respell(
    table: list[tuple[int, Cells]],
    numeric: Collection[str],
    mark: str | None,
    *,
    sure_of_point: bool,
) -> None:
    """Give every number a decimal point. 1,250 follows the others, and is refused if none tells."""
    shown = {mark_shown(_parts(cells[key])[0]) for _, cells, key in _places(table, numeric)}
    told = shown & set(_MARKS)
    mark = mark or (told.pop() if len(told) == 1 else None)
    for line, cells, key in _places(table, numeric):
        digits, unit = _parts(cells[key])
        own = mark_shown(digits)
        if (
            own == "either"
            and not mark
            and ("," in unadorned(digits) or "comma" in shown or not sure_of_point)
        ):
            raise InputError(
                f"{brief(cells[key])} on line {line} may have a decimal mark or a thousands "
                "separator, and the other numbers do not show which: give --decimal-mark"
            )
        cells[key] = _pointed(digits, own if own and own in _MARKS else mark or "point") + unit


def last_digit(text: str) -> Fraction | None:
    """One unit in the last digit of a plain decimal. None for a fraction, which has none.

    >>> [str(last_digit(text)) for text in ("0.20", "4.1%", "12 bp", "2956", "1/3")]
    ['1/100', '1/1000', '1/10000', '1', 'None']
    """
    digits, unit = _parts(text.strip())
    if not _DECIMAL.fullmatch(digits):
        return None
    return Fraction(10) ** int(Decimal(digits).as_tuple().exponent) * proportion(f"1{unit}", "")


def _places(
    table: list[tuple[int, Cells]], numeric: Collection[str]
) -> Iterator[tuple[int, Cells, str]]:
    return ((line, cells, key) for line, cells in table for key in numeric if cells.get(key))


def _parts(cell: str) -> tuple[str, str]:
    match = _UNIT.fullmatch(cell)
    assert match is not None
    return match[1], match[2]


def _pointed(text: str, mark: str) -> str:
    """What is no number is left for its own claim to refuse."""
    point = _MARKS[mark]
    if point == "." and _PLAIN.fullmatch(text):
        return text
    with suppress(InputError):
        bare = unadorned(text)  # The last digit is counted on the same text that gives the value.
        if (value := number(text, mark)) is not None and "/" not in bare:
            decimals = re.search(rf"{re.escape(point)}(\d*)", bare)
            power = re.search(r"\d[eE]([+-]?\d+)", bare)
            places = (len(decimals[1]) if decimals else 0) - (int(power[1]) if power else 0)
            plus = "+" * bare.startswith("+")  # It tells a return from a level.
            return plus + str(Decimal(f"{value * Fraction(10) ** places}e{-places}"))
    return text
