"""Typed cells as text: by their value, or as a workbook's number format shows them."""

import datetime
import math
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from decimal import ROUND_HALF_UP, Context, Decimal

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief
from tailproof.tables.table import Row

_LITERAL = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')
_PLACES = re.compile(r"[#0?,]*[#0?](?:\.([#0?]*))?(e[+-][0#]+)?|\.([#0?]+)", re.IGNORECASE)
_WIDE = Context(prec=700, rounding=ROUND_HALF_UP)


def text_of(value: object) -> str:
    """A cell as text. A binary float becomes its shortest round-trip decimal."""
    if value is None:
        return ""
    if isinstance(value, float):
        return _unmistakable(str(value))
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)


def _unmistakable(text: str) -> str:
    return text + "0" if text[-4:-3] == "." else text  # 1.1250 cannot pass for 1,125.


def shown_text(value: object, number_format: str) -> str:
    """A cell with just the digits that its format shows, with a decimal point and no grouping.

    Under a format that scales, or that is not a plain number's, it keeps every digit.

    >>> shown_text(0.19084, "0.00%"), shown_text(2955.5, "#,##0"), shown_text(0.125, "General")
    ('19.08%', '2956', '0.125')
    """
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        return text_of(value)
    stored = Decimal(f"{value:.15g}")  # A spreadsheet shows no more than 15 digits.
    sections = _LITERAL.sub("", number_format).split(";")
    section = sections[1] if stored < 0 and sections[1:] else sections[0]
    match = _PLACES.search(section)
    if match is None or re.search(r"[#0?,/]", section[match.end() :]):
        return f"{stored:f}"
    places = Decimal(1).scaleb(-len(match[1] or match[3] or ""))
    unit = "%" if "%" in section else ""
    stored = stored.scaleb(2 * len(unit))
    if "%" in number_format:  # In quotation marks, the sign is shown but does not scale.
        unit = "%"
    if match[2]:
        power = stored.adjusted()
        return f"{_WIDE.quantize(stored.scaleb(-power), places):f}e{power}{unit}"
    return f"{_WIDE.quantize(stored, places):f}{unit}"


def numbered(rows: Iterable[Iterable[object]], what: str, start: int = 1) -> Iterator[Row]:
    """Typed rows as text."""
    with reading(what):
        for number, row in enumerate(rows, start):
            yield number, [text_of(value) for value in row]


@contextmanager
def reading(what: str) -> Iterator[None]:
    """Turn whatever a library raises on a damaged file into advice."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # A damaged file fails in whichever parser lies underneath.
        raise InputError(
            f"the {what} cannot be read ({brief(str(error))}): save it again, or as CSV"
        ) from None
