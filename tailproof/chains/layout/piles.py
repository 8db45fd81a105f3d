"""A table's quotes in piles, each keyed by the text of the cells that name its cross section."""

import datetime
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from tailproof._exact.errors import InputError
from tailproof.chains.layout.spool import Pile
from tailproof.chains.parsed_options import ParsedOptions
from tailproof.tables import limits
from tailproof.tables.dates import readings
from tailproof.tables.decimals import is_missing
from tailproof.tables.symbols import Series
from tailproof.tables.times import Calendar, Day, to_the_minute

NAMING = "expiry", "days", "root", "underlying", "settlement", "multiplier", "series"
"""The roles, beside the date and the symbol, that tell one cross section from another."""

RawKey: TypeAlias = tuple[Day, tuple[str, ...], Series | None, int]
"""A quote's date, its cell for each of NAMING, what its symbol says, and its block's number."""


class Key(NamedTuple):
    """A raw key with its cells trimmed, and blank where they hold a mark for "no value"."""

    date: Day
    expiry: Day
    days: str
    root: str
    underlying: str
    settlement: str
    multiplier: str
    series: str
    symbol: Series | None
    block: int


class Piles:
    """`day` gives a date cell its part of a raw key."""

    def __init__(self, calendar: Calendar, asked: ParsedOptions) -> None:
        self.by_raw_key: dict[RawKey, Pile] = {}
        remembered = lru_cache(maxsize=4096)
        of_minute = remembered(calendar.day)
        self.day: Callable[[str], Day] = remembered(lambda text: of_minute(to_the_minute(text)))
        self._asked = asked
        self._keys: list[Key] = []

    def new(self, raw: RawKey, line: int) -> Pile:
        if len(self._keys) >= limits.SECTIONS:
            raise InputError(
                f"the file is past the limit of {limits.SECTIONS:,} cross sections: split it"
            )
        day, (expiry, *others), symbol, block = raw
        if day.text == "0":  # How a broker stamps a contract that has had no quote.
            day = Day("")
        ends = self.day(expiry) if readings(expiry) else Day(expiry)
        days = (Day(_trimmed(text), drift) for text, drift in (day, ends))
        key = Key._make((*days, *map(_trimmed, others), symbol, block))
        date, term = self._asked.date, self._asked.expiry
        wanted = _may_be(key.date, date) and (
            _may_be(key.expiry, term) or bool(symbol and symbol.expiry == term)
        )
        self._keys.append(key)
        self.by_raw_key[raw] = Pile(line, wanted=wanted)
        return self.by_raw_key[raw]

    def keyed(self) -> list[tuple[Key, Pile]]:
        """Every pile with its key, in the order of their first lines."""
        pairs = zip(self._keys, self.by_raw_key.values(), strict=True)
        return sorted(pairs, key=lambda pair: pair[1].first_line)


@lru_cache(maxsize=4096)
def _trimmed(text: str) -> str:
    return "" if is_missing(text) else text.strip()


def _may_be(day: Day, asked: datetime.date | None) -> bool:
    if asked is None or not (days := readings(day.text).values()):
        return True
    return asked in days or asked - datetime.timedelta(day.drift or 0) in days
