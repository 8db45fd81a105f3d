"""A stretch of delimited text through Arrow, wherever Arrow and `csv` must split it alike."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache

import pyarrow
from pyarrow import csv

from tailproof.tables import limits
from tailproof.tables.batches import Batch
from tailproof.tables.table import Row, Wanted


def text_batch(
    text: str, first: int, delimiter: str, split: Callable[[str], list[str]], wanted: Wanted
) -> Batch | None:
    """These whole lines as a batch, or None unless each is one row and all are of one width.

    `first` is the number of the first line, and `split` gives the cells of a line.
    """
    if not _is_plain(text):
        return None
    width = len(split(text[: text.index("\n")]))
    if width < 2:
        return None
    kept = [index for index in range(width) if index in wanted.columns or index >= wanted.width]
    quoted = '"' in text
    # A quotation mark left open swallows the lines after it, and so shows in the count of rows.
    last = delimiter * (width - 1) + "\n" if quoted else ""
    try:
        data = (text + last).encode()
        table = _parsed(data, delimiter, width, kept, quoted=quoted)
    except ValueError:
        return None
    size = table.num_rows - quoted
    if quoted and size != text.count("\n"):
        return None

    @cache
    def lines() -> list[str]:
        return text.split("\n")

    def rows(places: Iterable[int]) -> Iterator[Row]:
        return ((first + place, split(lines()[place])) for place in places)

    columns = {index: table.column(str(index)).chunk(0).slice(0, size) for index in kept}
    return Batch(first, size, width, columns, rows, padded=True)


def _is_plain(text: str) -> bool:
    """Whether the text is free of all that the reader of single lines treats in its own way."""
    if not text.endswith("\n") or any(mark in text for mark in "\ufeff\x03\0"):
        return False
    if '"' in text and (' "' in text or '" ' in text):
        return False
    step = limits.LINE_CHARACTERS // 2
    return all(text.find("\n", start, start + step) >= 0 for start in range(0, len(text), step))


def _parsed(
    data: bytes, delimiter: str, width: int, kept: list[int], *, quoted: bool
) -> pyarrow.Table:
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
    )
    return table.combine_chunks()
