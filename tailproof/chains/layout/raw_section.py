"""A cross section as its file has it."""

import datetime
import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeVar

from tailproof._exact.errors import InputError
from tailproof._exact.quotes import Caveat
from tailproof.chains.layout.banners import Facts
from tailproof.chains.layout.spool import Record
from tailproof.chains.parsed_options import Spread
from tailproof.tables.decimals import float32_originals, number

T = TypeVar("T")

LINES_TO_A_TABLE = 10**12
"""Where several tables are read as one, the lines of the second are numbered from here."""

_SUFFIXED = re.compile(r"(.*\d) ?([A-Za-z]) *")
_SUFFIXES = {("strike", "C"): "", ("strike", "P"): "", ("volume", "K"): "e3", ("volume", "M"): "e6"}


@dataclass(frozen=True)
class Sourced:
    """A forward or a discount, and where it came from in words."""

    value: Fraction
    source: str
    estimated: bool = False


@dataclass(frozen=True)
class Spelling:
    """How to read a file's records, each of which is (line, side, a cell for each field).

    `headings` are as written, by role. `tables` has their names, where several are read as one.
    `unread_labels` head the other columns that have few values.
    """

    fields: tuple[str, ...]
    decimal_mark: str
    unit: str
    vendor: str | None
    snapshot: str | None
    in_thousandths: bool
    headings: dict[str, str]
    spread: Spread | None = None
    timezone: datetime.tzinfo | None = None
    tables: tuple[str, ...] = ()
    unread_labels: tuple[str, ...] = ()


@dataclass(frozen=True)
class RawSection:
    """The unparsed rows of one cross section: cheap to make and to send to another process.

    `listed` has the "forward" and "discount" from --forward-file and --zero-curve, or why not.
    """

    date: datetime.date | None
    expiry: datetime.date | None
    days: int | None
    root: str | None
    underlying: str | None
    rows: list[Record] = field(repr=False)
    spelling: Spelling
    facts: Facts
    listed: dict[str, Sourced | str]
    notices: tuple[str, ...]
    caveats: tuple[Caveat, ...] = ()

    def texts(self, role: str) -> list[str]:
        """The role's cell in each row, blank if the file has no such column."""
        if role not in self.spelling.fields:
            return [""] * len(self.rows)
        index = 2 + self.spelling.fields.index(role)
        return [row[index] for row in self.rows]

    def numbers(self, role: str) -> list[Fraction | None]:
        """The role's number in each row. A cell that is no number is an error with its place."""
        if role in ("bid", "ask") and (spread := self.spelling.spread):
            return _about(self.numbers("price"), spread, 1 if role == "ask" else -1)
        texts = self.texts(role)
        return list(map(self._values(role, texts).__getitem__, texts))

    def mapped(self, role: str, function: Callable[[Fraction | None], T]) -> list[T]:
        """A function of the number in each cell, called once for each distinct text."""
        texts = self.texts(role)
        results = {text: function(value) for text, value in self._values(role, texts).items()}
        return [results[text] for text in texts]

    def _values(self, role: str, texts: list[str]) -> dict[str, Fraction | None]:
        values: dict[str, Fraction | None] = dict.fromkeys(texts)
        mark = self.spelling.decimal_mark
        with suppress(InputError):  # Most columns hold plain numbers alone.
            return {text: number(text, mark) for text in values}
        for text in values:
            try:
                values[text] = number(
                    text if text[-1:].isdigit() else _unsuffixed(role, text), mark
                )
            except InputError as error:
                needed = role in ("strike", "bid", "ask", "price")
                other = "" if needed else f", or skip the column with --columns {role}=_"
                place = self.place(texts.index(text))
                raise InputError(f"the {role} on {place} {error}{other}") from None
        return values

    def typical(self, role: str) -> tuple[Fraction | None, bool]:
        """The median of a column's positive numbers, and whether they are all the same."""
        if role not in self.spelling.fields:
            return None, True
        texts = self.texts(role)
        counts = Counter(texts)
        found = self._values(role, texts).items()
        counted = sorted((value, counts[text]) for text, value in found if value and value > 0)
        values = [value for value, count in counted for _ in range(count)]
        return (values[(len(values) - 1) // 2], values[0] == values[-1]) if values else (None, True)

    def place(self, index: int) -> str:
        table, line = divmod(self.rows[index][0], LINES_TO_A_TABLE)
        within = f" of {self.spelling.tables[table]}" if self.spelling.tables else ""
        return f"{self.spelling.unit} {line}{within}"


def _about(prices: list[Fraction | None], spread: Spread, sign: int) -> list[Fraction | None]:
    """The bids or the asks half a spread from single prices. A price of 0 or less is no price."""
    originals = float32_originals(filter(None, prices))

    def side(price: Fraction) -> Fraction:
        half = spread.width * (price if spread.relative else 1) / 2
        return max(price + sign * half, Fraction(0))

    return [side(originals.get(p, p)) if p and p > 0 else None for p in prices]


def _unsuffixed(role: str, text: str) -> str:
    """A cell less the side in a strike of 3300C, and with the K of a volume of 1.2K spelt out."""
    match = _SUFFIXED.fullmatch(text)
    suffix = match and _SUFFIXES.get((role, match[2].upper()))
    return text if match is None or suffix is None else match[1] + suffix
