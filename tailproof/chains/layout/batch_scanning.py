"""The pass over a large table, a column at a time.

It piles up the rows that are plainly quotes, just as `Scan.gather` would, and hands every other
row to that. Text is judged by the same functions, once for each distinct value.
"""

from typing import Any, NamedTuple

import numpy
import pyarrow
from pyarrow import compute

from tailproof.chains.layout.columns import Leg
from tailproof.chains.layout.piles import NAMING
from tailproof.chains.layout.records import END_OF_CELL
from tailproof.chains.layout.scanning import ASIDE, MARKED_ROLES, Scan
from tailproof.chains.layout.spool import Pile
from tailproof.tables import limits
from tailproof.tables.batches import (
    Batch,
    Coded,
    Flags,
    Integers,
    binaries,
    encoded,
    first_bytes,
    grouped,
    is_typed,
    offsets,
    run_starts,
    taken,
    text_bytes,
)
from tailproof.tables.decimals import is_numeric
from tailproof.tables.stamp_batches import by_minute
from tailproof.tables.symbols import STRIKE_CHARACTERS, contract, series

HELD_BYTES = 32 << 20
"""How much text may wait in memory before it is sorted by pile and moved to the temporary file."""
_LONG_RUN = 50
"""With so many quotes to a pile, nothing is gained by waiting."""

_NEVER_ASIDE = numpy.zeros(256, bool)
"""The first bytes with which no comment or total begins. 0 stands for an empty cell."""
_NEVER_ASIDE[list(b"\0" + b"0123456789$^.-" + b"BCDEFHIJKLNOPQRUVWXYZbcdefhijklnopqruvwxyz")] = True
_MAY_BE_ASIDE = r"^(?:[^A-Za-z]|[A-Za-z]*[^ -~]|(?i:gra|su|tot|ave|mea))"


class _Held(NamedTuple):
    """For each of some quotes: the number of its pile, its line, and its side and cells joined."""

    piles: Integers
    lines: Integers
    texts: Any


class BatchScan:
    def __init__(self, scan: Scan) -> None:
        self._scan = scan
        self._numbers: dict[Pile, int] = {}
        self._held: list[_Held] = []

    def gather(self, batch: Batch) -> None:
        scan = self._scan
        plain = self._plain(batch)
        odd = numpy.flatnonzero(~plain).tolist()
        if 2 * len(odd) > batch.size or self._bears_on_mark(batch):
            scan.gather(batch.rows(range(batch.size)))
            return
        scan.quote_rows += batch.size - len(odd)
        blocks = self._gather_odd(batch, odd)
        last = batch.size - 1 - int(plain[::-1].argmax())
        scan.last_quote = max(scan.last_quote, batch.first + last)
        for leg in scan.layout.legs:
            quoted = plain
            if leg.side and not batch.filled(leg.columns["ask"]).all():
                bids, asks = (batch.coded(leg.columns[role]) for role in ("bid", "ask"))
                quoted = plain & (bids.where(bool) | asks.where(bool))
            if quoted.any():
                self._pile_up(batch, leg, numpy.flatnonzero(quoted), blocks)
        quotes = sum(len(held.lines) for held in self._held)
        size = sum(held.texts.nbytes for held in self._held)
        if size >= HELD_BYTES or quotes >= _LONG_RUN * len(self._numbers):
            self._spill()

    def _plain(self, batch: Batch) -> Flags:
        """The rows that `Scan` would be sure to take for quotes, with nothing to remark on."""
        scan = self._scan
        if batch.width < scan.least_width:
            return numpy.zeros(batch.size, bool)
        columns = scan.layout.legs[0].columns
        probe, plain = columns.get("strike", columns["ask"]), numpy.ones(batch.size, bool)
        if not batch.are_digits(probe):
            plain = batch.coded(probe).where(is_numeric)
        if "symbol" in columns and "strike" not in columns and not plain.all():
            plain |= batch.coded(columns["symbol"]).where(contract)
        filled = numpy.zeros(batch.size, numpy.int8)
        for index in dict.fromkeys([0, probe, *columns.values()]):
            filled += batch.filled(index)
            if filled.min() > 1:
                break
        for index in range(scan.width, batch.width):
            plain &= ~batch.filled(index)
        return plain & (filled > 1) & ~_asides(batch)

    def _bears_on_mark(self, batch: Batch) -> bool:
        scan = self._scan
        columns = (leg.key_column(role) for leg in scan.layout.legs for role in MARKED_ROLES)
        texts = (text for index in columns for text in batch.coded(index).values)
        return scan.mark is None and any(map(scan.bears_on_mark, texts))

    def _gather_odd(self, batch: Batch, odd: list[int]) -> Coded:
        """Hand over the odd rows. Any may start a block, so return the block of every row."""
        scan = self._scan
        blocks, codes = [len(scan.blocks) - 1], numpy.zeros(batch.size, numpy.int32)
        for place, row in zip(odd, batch.rows(odd), strict=True):
            scan.gather([row])
            if len(scan.blocks) - 1 > blocks[-1]:
                blocks.append(len(scan.blocks) - 1)
                codes[place:] += 1
        return Coded(codes, blocks)

    def _pile_up(self, batch: Batch, leg: Leg, places: Integers, blocks: Coded) -> None:
        """Count this leg of these rows in its piles, and hold it where they are wanted."""
        piles = self._scan.piles
        columns = [
            by_minute(batch, leg.key_column("date")).mapped(piles.day),
            series_in(batch, leg.key_column("symbol")),
            blocks,
            *(batch.coded(leg.key_column(role)) for role in NAMING),
        ]
        groups, firsts = _groups(columns, places)
        cells = ([values[code] for code in codes[firsts].tolist()] for codes, values in columns)
        lines, counts = (firsts + batch.first).tolist(), numpy.bincount(groups).tolist()
        numbers = []
        for line, count, day, named, block, *naming in zip(lines, counts, *cells, strict=True):
            key = day, tuple(naming), named, block
            pile = piles.by_raw_key.get(key)
            if pile is None:
                pile = piles.new(key, line)
            pile.first_line = min(pile.first_line, line)
            pile.spilled += count
            if pile.wanted:
                limits.hold_section(len(pile))
            numbers.append(
                self._numbers.setdefault(pile, len(self._numbers)) if pile.wanted else -1
            )
        if max(numbers) >= 0:
            each = numpy.array(numbers, numpy.int32)[groups]
            self._hold(batch, leg, places[each >= 0], each[each >= 0])

    def _hold(self, batch: Batch, leg: Leg, places: Integers, piles: Integers) -> None:
        side, nothing, end = binaries([leg.side.encode(), b"", END_OF_CELL])
        some = places if len(places) < batch.size else None
        texts = (batch.texts(leg.key_column(role), some) for role in self._scan.fields)
        cells = (text.view(pyarrow.binary()) for text in texts)
        joined = compute.binary_join_element_wise(side, *cells, nothing, end)
        self._held.append(_Held(piles, (places + batch.first).astype(numpy.int64), joined))

    def finish(self) -> None:
        self._spill()
        pyarrow.default_memory_pool().release_unused()

    def _spill(self) -> None:
        """Move what is held to the temporary file, with each pile's quotes in one run, in order."""
        if not self._held:
            return
        numbers = numpy.concatenate([held.piles for held in self._held])
        lines = numpy.concatenate([held.lines for held in self._held])
        first, *others = (held.texts for held in self._held)
        texts = pyarrow.concat_arrays([first, *others]) if others else first
        store, piles = self._scan.store, list(self._numbers)
        self._held, self._numbers = [], {}
        if (lines[1:] < lines[:-1]).any() or (numbers[1:] < numbers[:-1]).any():
            order = numpy.lexsort((lines, numbers))
            numbers, lines, texts = numbers[order], lines[order], taken(texts, order)
        edges = numpy.append(run_starts(numbers), len(numbers))
        line_edges = edges * lines.itemsize + store.write(lines)
        text_edges = offsets(texts)[edges].astype(numpy.int64) + store.write(text_bytes(texts))
        runs = (line_edges[:-1], numpy.diff(line_edges), text_edges[:-1], numpy.diff(text_edges))
        for number, *run in numpy.column_stack([numbers[edges[:-1]], *runs]).tolist():
            piles[number].runs.extend(run)


def _asides(batch: Batch) -> Flags:
    """The rows that begin as a comment or a total does. Two cheap tests come first."""
    if is_typed(batch.column(0)) or _NEVER_ASIDE[first_bytes(first := batch.texts(0))].all():
        return numpy.zeros(batch.size, bool)
    distinct = compute.unique(first)
    if not compute.any(compute.match_substring_regex(distinct, _MAY_BE_ASIDE)).as_py():
        return numpy.zeros(batch.size, bool)
    return batch.coded(0).where(ASIDE.match)


def series_in(batch: Batch, column: int) -> Coded:
    """What each symbol says of its cross section. Closing strikes are cut off before grouping."""
    if column < 0:
        return Coded(numpy.zeros(batch.size, numpy.int32), [None])
    symbols = batch.texts(column)
    stems = compute.ascii_rtrim(symbols, STRIKE_CHARACTERS)
    codes, values = encoded(stems)
    was_cut = numpy.diff(offsets(stems)) < numpy.diff(offsets(symbols))
    if was_cut.all():
        return Coded(codes, [stem + "1" for stem in values]).mapped(series)
    return batch.coded(column).mapped(series)


def _groups(columns: list[Coded], places: Integers) -> tuple[Integers, Integers]:
    """The group of each of these rows, by its values in all columns, and each group's first row."""
    combined, kinds = numpy.zeros(len(places), numpy.int64), 1
    for codes, values in columns:
        if len(values) == 1:
            continue
        if kinds * len(values) >= 1 << 62:
            combined, kinds = numpy.unique(combined, return_inverse=True)[1], len(places)
        combined = combined * len(values) + (codes[places] if len(places) < len(codes) else codes)
        kinds *= len(values)
    groups, firsts = grouped(combined)
    return groups, places[firsts]
