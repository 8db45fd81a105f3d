"""One pass over a table, which sorts its quotes into piles and parses none of them.

How dates and decimals are spelt is known only at the end, so each pile is keyed by the text of the
cells that name its cross section.
"""

import datetime
import re
from collections.abc import Callable, Iterable
from itertools import chain, islice
from operator import itemgetter
from typing import Any, NamedTuple

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief
from tailproof.chains.layout import spool
from tailproof.chains.layout.banners import Facts, with_banner
from tailproof.chains.layout.columns import Leg, find_layout
from tailproof.chains.layout.spool import Pile, Spool
from tailproof.chains.options import ChainOptions
from tailproof.chains.parsed_options import ParsedOptions
from tailproof.tables import limits
from tailproof.tables.dates import readings, split_stamp
from tailproof.tables.decimals import is_missing, is_numeric, mark_shown
from tailproof.tables.headings import bare, recognised
from tailproof.tables.symbols import contract, series
from tailproof.tables.table import Row, Table

_HEAD_ROWS = 400
_NAMING = "expiry", "days", "root", "underlying", "settlement"
_ASIDE = re.compile(r"\s*(?:#|(?i:(?:grand |sub-?)?totals?|summe|average)\b|[Ss]um\b|[Mm]ean\b)")


class Key(NamedTuple):
    """The cells that name a cross section, what its symbols say, and its block's number."""

    date: str
    expiry: str
    days: str
    root: str
    underlying: str
    settlement: str
    symbol_root: str | None
    symbol_expiry: datetime.date | None
    block: int


class Scan:
    """A table after the pass. A record is (line, side, one cell for each of `fields`)."""

    def __init__(
        self, table: Table, options: ChainOptions, asked: ParsedOptions, store: Spool
    ) -> None:
        self.table, self.store, self._options, self._asked = table, store, options, asked
        head = list(islice((row for row in table.rows if "".join(row[1]).strip()), _HEAD_ROWS))
        self.layout = find_layout(head, options)
        self.roles = {role for leg in self.layout.legs for role in leg.columns}
        self.fields = tuple(sorted(self.roles - {"date", *_NAMING}))
        self.piles: dict[tuple[Any, ...], Pile] = {}
        self.mark = options.decimal_mark
        self.blocks = [Facts()]
        self.text_rows = 0
        self.notices = [*table.notices, *self.layout.notices]
        self._doubtful: tuple[int, str] | None = None
        self._short: list[int] = []
        header = self.layout.header
        self._width = len(header.names)
        for _, cells in head[: header.titles]:
            self._note(cells, in_body=False)
        last = self._gather(chain(head[header.body :], table.rows))
        table.refuse_uncomputed({i for leg in self.layout.legs for i in leg.columns.values()})
        self._conclude(last)

    def _gather(self, rows: Iterable[Row]) -> int:
        """Pile up every quote, and return the line of the last. This loop sets the speed."""
        legs = [self._reader(leg) for leg in self.layout.legs]
        first = self.layout.legs[0].columns
        probe, width, piles = first.get("strike", first["ask"]), self._width, self.piles
        touched: list[Pile] = []
        held = last = 0
        for line, cells in rows:
            plain = len(cells) == width and cells[probe].replace(".", "", 1).isdigit()
            if (not plain or _ASIDE.match(cells[0])) and not self._is_quote(line, cells):
                continue
            last = line
            cells.append("")  # What a role with no column reads.
            if self.mark is None:
                self._seek_mark(line, cells)
            block = len(self.blocks) - 1
            for side, date, naming, symbol, prices, values in legs:
                if side and prices(cells) == ("", ""):
                    continue
                named = series(cells[symbol]) if symbol >= 0 else None
                day = split_stamp(cells[date])[0]
                key = day, naming(cells), named, block
                pile = piles.get(key)
                if pile is None:
                    pile = self._new_pile(key, line)
                if not pile.held:
                    touched.append(pile)
                pile.held.append((line, side, *values(cells)))
                held += 1
            if held >= spool.HELD_RECORDS:
                limits.hold_section(max(len(pile) * pile.wanted for pile in touched))
                self.store.spill(touched)
                touched, held = [], 0
        return last

    def keyed(self) -> list[tuple[Key, Pile]]:
        return [(self._with_year(_key(key)), pile) for key, pile in self.piles.items()]

    def _with_year(self, key: Key) -> Key:
        """An expiry such as "Dec 18" takes its year from the line of text over its block."""
        day = self.blocks[key.block].expiry
        if day and day in readings(f"{key.expiry} {day.year}").values():
            return key._replace(expiry=day.isoformat())
        return key

    def _reader(self, leg: Leg) -> tuple[str, int, Any, int, Any, Callable[[list[str]], Any]]:
        columns = dict(leg.columns)
        if "date" in columns and "expiry" in columns:
            columns.pop("days", None)

        def cells(*roles: str) -> Callable[[list[str]], Any]:
            return itemgetter(*(columns.get(role, -1) for role in roles))

        date, symbol = columns.get("date", -1), columns.get("symbol", -1)
        return leg.side, date, cells(*_NAMING), symbol, cells("bid", "ask"), cells(*self.fields)

    def _new_pile(self, raw: tuple[Any, ...], line: int) -> Pile:
        if len(self.piles) >= limits.SECTIONS:
            raise InputError(
                f"the file is past the limit of {limits.SECTIONS:,} cross sections: split it"
            )
        key = _key(raw)
        choices = (key.date, self._asked.date), (key.expiry, self._asked.expiry)
        wanted = all(day in (readings(text).values() or [day]) for text, day in choices if day)
        self.piles[raw] = Pile(line, wanted=wanted)
        return self.piles[raw]

    def _is_quote(self, line: int, cells: list[str]) -> bool:
        """Judge a row that is not plainly a quote. One that is, is cut or padded to the width."""
        filled = sum(bool(cell.strip()) for cell in cells)
        if not filled:
            return False
        row = cells + [""] * (self._width - len(cells))
        columns = [leg.columns for leg in self.layout.legs]
        numbers = (row[c[role]] for c in columns for role in ("strike", "bid", "ask") if role in c)
        named = (contract(row[c["symbol"]]) for c in columns if "symbol" in c)
        quoted = filled > 1 and (any(map(is_numeric, numbers)) or any(named))
        aside = _ASIDE.match(cells[0]) and not is_missing(cells[0])  # A comment or a total.
        if aside or not quoted:
            self._other_row(line, cells)
            return False
        if self.table.delimiter and any(cell.strip() for cell in row[self._width :]):
            raise InputError(
                f"line {line} has {len(cells)} cells under {self._width} headings: put quotation "
                f"marks round any value with {self.table.delimiter!r} in it, or give --columns"
            )
        if self.table.delimiter and len(cells) < len(_trimmed(self.layout.header.names)):
            self._short[1:] = [line]
        cells[:] = row[: self._width]
        return True

    def _other_row(self, line: int, cells: list[str]) -> None:
        names = self.layout.header.names
        if recognised(cells) > 2 and self._options.columns is None:
            if any(bare(a) not in ("", bare(b)) for a, b in zip(cells, names, strict=False)):
                raise InputError(
                    f"{self.table.unit} {line} starts a table with other columns: "
                    "put each table in a file of its own"
                )
            self.text_rows += 1
        else:
            self._note(cells, in_body=True)

    def _note(self, cells: list[str], *, in_body: bool) -> None:
        self.text_rows += 1
        facts = with_banner(self.blocks[-1], cells, self._options.date_order, in_body=in_body)
        if facts != self.blocks[-1]:
            self.blocks.append(facts)

    def _seek_mark(self, line: int, cells: list[str]) -> None:
        for leg in self.layout.legs:
            for role in ("bid", "ask", "strike", "forward", "spot"):
                text = cells[leg.columns.get(role, -1)]
                shown = mark_shown(text)
                if shown in ("point", "comma"):
                    self.mark = shown
                    return
                if shown and ("," in text or self.table.delimiter == ";"):
                    self._doubtful = self._doubtful or (line, text)

    def _conclude(self, last: int) -> None:
        if not self.piles:
            raise InputError("the file has a header but no quotes: check the download")
        if self.mark is None and self._doubtful:
            line, text = self._doubtful
            raise InputError(
                f"{brief(text)} on {self.table.unit} {line} may have a decimal mark or a thousands "
                "separator, and no other number shows which: give --decimal-mark point or comma"
            )
        if self._short == [last] and sum(map(len, self.piles.values())) > len(self.layout.legs):
            raise InputError(
                f"line {last}, the last, has fewer cells than the others, so the file seems cut "
                "short: fetch it again, or delete that line"
            )
        if self._short:
            self.notices.append(
                f"line {self._short[0]} has fewer cells than the header: "
                "on such lines the last columns are taken to be blank"
            )


def _key(raw: tuple[Any, ...]) -> Key:
    day, naming, named, block = raw
    texts = ["" if is_missing(text) else text.strip() for text in (day, *naming)]
    return Key._make((*texts, *(named or (None, None)), block))


def _trimmed(names: list[str]) -> list[str]:
    return names[: max(index + 1 for index, name in enumerate(["_", *names]) if name) - 1]
