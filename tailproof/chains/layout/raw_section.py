"""A cross section as its file has it."""

import datetime
import re
from collections import Counter
from collections.abc import Collection
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from tailproof._exact.errors import InputError
from tailproof._exact.quotes import Caveat
from tailproof.chains.layout.banners import Facts
from tailproof.chains.layout.records import Records
from tailproof.chains.parsed_options import Spread
from tailproof.tables.decimals import NUMBERS, float32_originals, number

LINES_TO_A_TABLE = 10**12
"""Where several tables are read as one, the lines of the second are numbered from here."""

_SUFFIXED = re.compile(r"(.*\d) ?([A-Za-z]) *")
_SUFFIXES = {("strike", "C"): "", ("strike", "P"): "", ("volume", "K"): "e3", ("volume", "M"): "e6"}


class Sourced(NamedTuple):
    """A forward or a discount, and where it came from in words."""

    value: Fraction
    source: str
    estimated: bool = False


class Spelling(NamedTuple):
    """How to read a file's records, which have a column of cells for each of `fields`.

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


class RawSection(NamedTuple):
    """The unparsed rows of one cross section: cheap to make and to send to another process.

    `listed` has the "forward" and "discount" from --forward-file and --zero-curve, or why not.
    """

    date: datetime.date | None
    expiry: datetime.date | None
    days: int | None
    root: str | None
    underlying: str | None
    rows: Records
    spelling: Spelling
    facts: Facts
    listed: dict[str, Sourced | str]
    notices: tuple[str, ...]
    caveats: tuple[Caveat, ...] = ()

    def texts(self, role: str) -> list[str]:
        """The role's cell in each row, blank if the file has no such column."""
        if role not in self.spelling.fields:
            return [""] * len(self.rows)
        return self.rows.columns[1 + self.spelling.fields.index(role)]

    def distinct(self, role: str) -> set[str]:
        """The different cells among the role's `texts`."""
        return set(self.texts(role)) if role in self.spelling.fields else {""}

    def numbers(self, role: str) -> list[Fraction | None]:
        """The role's number in each row. A cell that is no number is an error with its place."""
        if role in ("bid", "ask") and (spread := self.spelling.spread):
            return _about(self.numbers("price"), spread, 1 if role == "ask" else -1)
        return self._numbers(role, self.texts(role))

    def _numbers(self, role: str, texts: Collection[str]) -> list[Fraction | None]:
        mark = self.spelling.decimal_mark
        with suppress(InputError):  # Most columns hold plain numbers alone.
            return NUMBERS[mark].each(texts)
        values = []
        for text in texts:
            try:
                values.append(
                    number(text if text[-1:].isdigit() else _unsuffixed(role, text), mark)
                )
            except InputError as error:
                needed = role in ("strike", "bid", "ask", "price")
                other = "" if needed else f", or skip the column with --columns {role}=_"
                place = self.place(self.texts(role).index(text))
                raise InputError(f"the {role} on {place} {error}{other}") from None
        return values

    def typical(self, role: str) -> tuple[Fraction | None, bool]:
        """The median of a column's positive numbers, and whether they are all the same."""
        if role not in self.spelling.fields:
            return None, True
        texts = self.texts(role)
        counts = {texts[0]: 1} if texts.count(texts[0]) == len(texts) else Counter(texts)
        found = zip(self._numbers(role, counts), counts.values(), strict=True)
        values: list[Fraction] = []
        for value, count in sorted((value, count) for value, count in found if value and value > 0):
            values += [value] * count
        return (values[(len(values) - 1) // 2], values[0] == values[-1]) if values else (None, True)

    def place(self, index: int) -> str:
        table, line = divmod(self.rows.lines[index], LINES_TO_A_TABLE)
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
