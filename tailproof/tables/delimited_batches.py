"""A stretch of delimited text through Arrow, wherever Arrow and `csv` must split it alike."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from typing import Any

import numpy
import pyarrow
from pyarrow import csv

from tailproof.tables import limits
from tailproof.tables.batches import Batch, Integers
from tailproof.tables.table import Row, Wanted


class TextBatches:
    """Makes the batches of one text. `split` gives the cells of a line.

    It converts only the columns that were read in the batch before, and the rest on demand, so
    the prices of rows that nobody asked for are passed over.
    """

    def __init__(self, delimiter: str, split: Callable[[str], list[str]], wanted: Wanted) -> None:
        self._delimiter, self._split, self._wanted = delimiter, split, wanted
        self._read = set(wanted.columns)

    def batch(self, text: str, first: int) -> Batch | None:
        """These whole lines, from line `first`, or None unless each is a row of the one width."""
        if not _is_plain(text) or (width := len(self._split(text[: text.index("\n")]))) < 2:
            return None
        quoted = '"' in text
        # A quotation mark left open swallows the lines after it, and so shows in the count of rows.
        last = self._delimiter * (width - 1) + "\n" if quoted else ""
        data = (text + last).encode()
        if quoted and _spaces_touch_quotes(data):
            return None
        kept = {i for i in range(width) if i in self._wanted.columns or i >= self._wanted.width}
        try:
            parse = partial(_parsed, data, self._delimiter, width, quoted=quoted)
            columns = parse(kept & self._read | {0})
        except ValueError:
            return None
        size = len(columns[0]) - quoted
        if quoted and size + 1 != numpy.count_nonzero(_bytes(data) == ord("\n")):
            return None
        self._read = set()

        def column(index: int) -> Any:
            if index not in kept:
                return None
            if index not in columns:
                columns.update(parse(kept - columns.keys()))
            self._read.add(index)
            return columns[index].slice(0, size)

        lines = cache(partial(text.split, "\n"))

        def rows(places: Iterable[int]) -> Iterator[Row]:
            return ((first + place, self._split(lines()[place])) for place in places)

        return Batch(first, size, width, column, rows, padded=True)


def _is_plain(text: str) -> bool:
    """Whether the text is free of all that the reader of single lines treats in its own way."""
    if not text.endswith("\n") or any(mark in text for mark in "\ufeff\x03\0"):
        return False
    step = limits.LINE_CHARACTERS // 2
    return all(text.find("\n", start, start + step) >= 0 for start in range(0, len(text), step))


def _spaces_touch_quotes(data: bytes) -> bool:
    """Arrow takes such spaces for part of a cell, and `csv` does so only inside the marks."""
    if b" " not in data:
        return False
    spaces, marks = _bytes(data) == ord(" "), _bytes(data) == ord('"')
    return bool((spaces[:-1] & marks[1:]).any() or (marks[:-1] & spaces[1:]).any())


def _bytes(data: bytes) -> Integers:
    return numpy.frombuffer(data, numpy.uint8)


def _parsed(
    data: bytes, delimiter: str, width: int, kept: set[int], *, quoted: bool
) -> dict[int, Any]:
    names = [str(index) for index in range(width)]
    table = csv.read_csv(
        pyarrow.BufferReader(data),
        csv.ReadOptions(use_threads=False, block_size=len(data) + 1, column_names=names),
        csv.ParseOptions(delimiter=delimiter, quote_char=quoted and '"', ignore_empty_lines=False),
        csv.ConvertOptions(
            check_utf8=False,
            column_types=dict.fromkeys(names, pyarrow.string()),
            include_columns=[names[index] for index in kept],
        ),
    ).combine_chunks()
    return {index: table[names[index]].chunk(0) for index in kept}
