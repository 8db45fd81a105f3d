"""One pass over a table, which sorts its quotes into piles and parses none of them.

How dates and decimals are spelt is known only at the end, so piles are keyed by text. This module
judges rows one by one. In a large table, `batch_scanning` takes those that are plainly quotes.
"""

import re
from collections.abc import Callable, Iterable
from itertools import islice
from operator import itemgetter
from typing import Any

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief
from tailproof.chains.layout import spool
from tailproof.chains.layout.banners import Facts, with_banner
from tailproof.chains.layout.columns import Leg, find_layout
from tailproof.chains.layout.piles import NAMING, Key, Piles
from tailproof.chains.layout.spool import Pile, Spool
from tailproof.chains.options import ChainOptions
from tailproof.chains.parsed_options import ParsedOptions
from tailproof.tables import limits
from tailproof.tables.dates import readings
from tailproof.tables.decimals import is_missing, is_numeric, mark_shown
from tailproof.tables.headings import bare, is_chain_header
from tailproof.tables.symbols import contract, series
from tailproof.tables.table import Row, Table
from tailproof.tables.times import Calendar, Day

HEAD_ROWS = 400
ASIDE = re.compile(r"\s*(?:#|(?i:(?:grand |sub-?)?totals?|summe|average)\b|[Ss]um\b|[Mm]ean\b)")
"""How the first cell of a comment or a total begins."""
MARKED_ROLES = "bid", "ask", "strike", "forward", "spot"
"""Where the decimal mark is looked for."""


class Scan:
    """The state of the pass. A record is (line, side, one cell for each of `fields`).

    A new one has read the table's head, up to the row `stopped_at` if more may follow.
    """

    def __init__(
        self, table: Table, options: ChainOptions, asked: ParsedOptions, store: Spool
    ) -> None:
        self.table, self.store, self._options = table, store, options
        head = list(islice((row for row in table.rows if "".join(row[1]).strip()), HEAD_ROWS))
        self.layout = find_layout(head, options)
        self.roles = {role for leg in self.layout.legs for role in leg.columns}
        self.fields = tuple(sorted(self.roles - {"date", *NAMING}))
        self.piles = Piles(Calendar(asked.timezone, table.serial_offset), asked)
        self.mark = options.decimal_mark
        self.blocks = [Facts()]
        self.text_rows = 0
        self.notices = [*table.notices, *self.layout.notices]
        self.quote_rows = self.last_quote = 0
        header = self.layout.header
        self.width = len(header.names)
        self.least_width = len(_trimmed(header.names)) if table.delimiter else 0
        self._readers = [self._reader(leg) for leg in self.layout.legs]
        self._doubtful: tuple[int, str] | None = None
        self._short: list[int] = []
        self._touched: list[Pile] = []
        self._held = 0
        for _, cells in head[: header.titles]:
            self._note(cells, in_body=False)
        self.gather(head[header.body :])
        self.stopped_at = head[-1][0] if len(head) == HEAD_ROWS else None

    def gather(self, rows: Iterable[Row]) -> None:
        """Pile up every quote of these rows. This loop sets the speed on a small file."""
        first = self.layout.legs[0].columns
        probe, width = first.get("strike", first["ask"]), self.width
        piles, day = self.piles.by_raw_key, self.piles.day
        for line, cells in rows:
            plain = len(cells) == width and cells[probe].replace(".", "", 1).isdigit()
            if (not plain or ASIDE.match(cells[0])) and not self._is_quote(line, cells):
                continue
            self.last_quote = line
            self.quote_rows += 1
            cells.append("")  # What a role with no column reads.
            if self.mark is None:
                self._seek_mark(line, cells)
            block = len(self.blocks) - 1
            for side, date, naming, symbol, prices, values in self._readers:
                if side and prices(cells) == ("", ""):
                    continue
                named = series(cells[symbol]) if symbol >= 0 else None
                key = day(cells[date]), naming(cells), named, block
                pile = piles.get(key)
                if pile is None:
                    pile = self.piles.new(key, line)
                if not pile.held:
                    self._touched.append(pile)
                pile.held.append((line, side, *values(cells)))
                self._held += 1
            if self._held >= spool.HELD_RECORDS:
                limits.hold_section(max(len(pile) * pile.wanted for pile in self._touched))
                self.store.spill(self._touched)
                self._touched, self._held = [], 0

    def keyed(self) -> list[tuple[Key, Pile]]:
        return [(self._with_year(key), pile) for key, pile in self.piles.keyed()]

    def _with_year(self, key: Key) -> Key:
        """An expiry such as "Dec 18" takes its year from the line of text over its block."""
        day = self.blocks[key.block].expiry
        if day and day in readings(f"{key.expiry.text} {day.year}").values():
            return key._replace(expiry=Day(day.isoformat()))
        return key

    def _reader(self, leg: Leg) -> tuple[str, int, Any, int, Any, Callable[[list[str]], Any]]:
        def cells(*roles: str) -> Callable[[list[str]], Any]:
            return itemgetter(*map(leg.key_column, roles))

        date, symbol = leg.key_column("date"), leg.key_column("symbol")
        return leg.side, date, cells(*NAMING), symbol, cells("bid", "ask"), cells(*self.fields)

    def _is_quote(self, line: int, cells: list[str]) -> bool:
        """Judge a row that is not plainly a quote. One that is, is cut or padded to the width."""
        if not "".join(cells).strip():
            return False
        filled = sum(bool(cell.strip()) for cell in cells)
        row = cells + [""] * (self.width - len(cells))
        columns = [leg.columns for leg in self.layout.legs]
        numbers = (row[c[role]] for c in columns for role in ("strike", "bid", "ask") if role in c)
        named = (contract(row[c["symbol"]]) for c in columns if "symbol" in c)
        quoted = filled > 1 and (any(map(is_numeric, numbers)) or any(named))
        aside = ASIDE.match(cells[0]) and not is_missing(cells[0])
        if aside or not quoted:
            self._other_row(line, cells)
            return False
        if self.table.delimiter and any(cell.strip() for cell in row[self.width :]):
            raise InputError(
                f"line {line} has {len(cells)} cells under {self.width} headings: put quotation "
                f"marks round any value with {self.table.delimiter!r} in it, or give --columns"
            )
        if len(cells) < self.least_width:
            self._short[1:] = [line]
        cells[:] = row[: self.width]
        return True

    def _other_row(self, line: int, cells: list[str]) -> None:
        if is_chain_header(cells) and self._options.columns is None:
            names = self.layout.header.as_written
            if any(bare(a) not in ("", bare(b)) for a, b in zip(cells, names, strict=False)):
                raise InputError(
                    f"{self.table.unit} {line} starts a table with other columns: "
                    "put each table in a file of its own"
                )
            self._count_text()
        else:
            self._note(cells, in_body=True)

    def _note(self, cells: list[str], *, in_body: bool) -> None:
        self._count_text()
        facts = with_banner(self.blocks[-1], cells, self._options.date_order, in_body=in_body)
        if facts != self.blocks[-1]:
            self.blocks.append(facts)

    def _count_text(self) -> None:
        self.text_rows += 1
        limits.pass_over(self.text_rows, self.quote_rows, limits.TEXT_ROWS, "rows with no quote")

    def bears_on_mark(self, text: str) -> bool:
        """Whether a cell would settle the decimal mark, or be the first to leave it in doubt."""
        shown = mark_shown(text)
        if shown == "either":
            return not self._doubtful and ("," in text or self.table.delimiter == ";")
        return shown is not None

    def _seek_mark(self, line: int, cells: list[str]) -> None:
        for leg in self.layout.legs:
            texts = (cells[leg.key_column(role)] for role in MARKED_ROLES)
            for text in filter(self.bears_on_mark, texts):
                if (shown := mark_shown(text)) != "either":
                    self.mark = shown
                    return
                self._doubtful = line, text

    def conclude(self) -> None:
        """Refuse or remark on what shows only at the end."""
        self.table.refuse_uncomputed(self.layout.used)
        piles, last = self.piles.by_raw_key.values(), self.last_quote
        if not piles:
            raise InputError("the file has a header but no quotes: check the download")
        if self.mark is None and self._doubtful:
            line, text = self._doubtful
            raise InputError(
                f"{brief(text)} on {self.table.unit} {line} may have a decimal mark or a thousands "
                "separator, and no other number shows which: give --decimal-mark point or comma"
            )
        if self._short == [last] and sum(map(len, piles)) > len(self.layout.legs):
            raise InputError(
                f"line {last}, the last, has fewer cells than the others, so the file seems cut "
                "short: fetch it again, or delete that line"
            )
        if self._short:
            self.notices.append(
                f"line {self._short[0]} has fewer cells than the header: "
                "on such lines the last columns are taken to be blank"
            )


def _trimmed(names: list[str]) -> list[str]:
    return names[: max(index + 1 for index, name in enumerate(["_", *names]) if name) - 1]
