"""Large Parquet files and data frames in batches, with only the columns and rows that matter."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import pyarrow

from tailproof.tables.batches import Batch
from tailproof.tables.cell_text import reading, text_of
from tailproof.tables.table import Row, Wanted

_BATCH_ROWS = 100_000
_FIRST_ROW = 2
"""The names of the columns are row 1."""


@dataclass(frozen=True)
class RowGroup:
    """A row group of a Parquet file, from row `first`. The rows up to `after` have been read."""

    stored: Any
    number: int
    first: int
    after: int

    def ends(self, column: int) -> tuple[str, str] | None:
        """A column's least and greatest cells, if it has no null and the file records them."""
        about, names = self.stored.metadata.row_group(self.number), self.stored.schema_arrow.names
        chunks = map(about.column, range(about.num_columns))
        found = [chunk.statistics for chunk in chunks if chunk.path_in_schema == names[column]]
        if len(found) != 1 or found[0] is None or not found[0].has_min_max or found[0].null_count:
            return None
        return text_of(found[0].min), text_of(found[0].max)

    def batches(self, *columns: int) -> Iterator[Batch]:
        """The group's rows, of which only these columns are read."""
        stored, names = self.stored, self.stored.schema_arrow.names
        kept = sorted(columns) if len(set(names)) == len(names) else range(len(names))
        chosen = [names[index] for index in kept] if len(kept) < len(names) else None
        pieces = stored.iter_batches(_BATCH_ROWS, [self.number], chosen, use_threads=False)
        whole = cache(partial(stored.read_row_group, self.number))  # For an odd row.
        arrays = (dict(zip(kept, piece.columns, strict=True)) for piece in pieces)
        return _batches(arrays, whole, len(names), self.first, self.after)


def parquet_batches(stored: Any, after: int, wanted: Wanted) -> Iterator[Batch]:
    with reading("Parquet file"):
        put_off, first = [], _FIRST_ROW
        for number in range(stored.num_row_groups):
            group = RowGroup(stored, number, first, after)
            if wanted.is_needless(group):
                put_off.append(group)
            else:
                yield from group.batches(*wanted.columns)
            first += stored.metadata.row_group(number).num_rows
        if put_off and not wanted.is_enough():
            for group in put_off:
                yield from group.batches(*wanted.columns)


def arrow_batches(table: Any, after: int, wanted: Wanted) -> Iterator[Batch]:
    with reading("data frame"):
        pieces = table.to_batches(_BATCH_ROWS)
        columns = ({index: piece.column(index) for index in wanted.columns} for piece in pieces)
        yield from _batches(columns, lambda: table, table.num_columns, _FIRST_ROW, after)


def as_arrow(frame: Any) -> Any:
    """A frame as an Arrow table, or None if a column mixes types."""
    if hasattr(frame, "to_batches"):
        return frame
    try:
        if hasattr(frame, "to_arrow"):
            return frame.to_arrow()
        columns = [pyarrow.array(c, from_pandas=c.dtype.kind != "f") for _, c in frame.items()]
    except (pyarrow.ArrowException, OverflowError, UnicodeError):
        return None
    return pyarrow.table(columns, names=[str(index) for index in range(len(columns))])


def _batches(
    pieces: Iterable[dict[int, Any]], whole: Callable[[], Any], width: int, first: int, after: int
) -> Iterator[Batch]:
    """The pieces of a table that starts at row `first`, less the rows up to `after`."""
    start = 0
    for columns in pieces:
        size = len(next(iter(columns.values())))
        skip = max(0, after + 1 - first - start)
        if skip < size:
            plain = {index: _plain(array.slice(skip)) for index, array in columns.items()}
            rows = partial(_rows, whole, first, start + skip)
            yield Batch(first + start + skip, size - skip, width, plain.get, rows)
        start += size


def _plain(array: Any) -> Any:
    """The array with its text in the one form that batches know."""
    if pyarrow.types.is_dictionary(array.type):
        array = _plain(array.dictionary).take(array.indices)
    if array.type in (pyarrow.large_string(), pyarrow.string_view()):
        return array.cast(pyarrow.string())
    return array


def _rows(whole: Callable[[], Any], first: int, start: int, places: Iterable[int]) -> Iterator[Row]:
    chosen = [start + place for place in places]
    if not chosen:
        return
    with reading("table"):
        span = whole().slice(chosen[0], chosen[-1] + 1 - chosen[0])
        columns = [column.to_pylist() for column in span.columns]
    for place in chosen:
        yield first + place, [text_of(column[place - chosen[0]]) for column in columns]
