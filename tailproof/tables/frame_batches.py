"""Large Parquet files and data frames in batches, with only the columns and dates that matter."""

import datetime
import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from typing import Any

import pyarrow

from tailproof.tables.batches import Batch
from tailproof.tables.cell_text import reading, text_of
from tailproof.tables.table import Row, Wanted

_BATCH_ROWS = 100_000
_FIRST_ROW = 2
"""The names of the columns are row 1."""
_SORTABLE_DATE = re.compile(r"(?:19|20)\d\d(?:-\d\d-\d\d(?:[ T].*)?|\d{4})", re.ASCII)


def parquet_batches(stored: Any, after: int, wanted: Wanted) -> Iterator[Batch]:
    """Row groups of other dates are read only if the date is in none of the rest, to list them."""
    with reading("Parquet file"):
        put_off, first = [], _FIRST_ROW
        for group in range(stored.num_row_groups):
            about = stored.metadata.row_group(group)
            batches = partial(_group_batches, stored, group, first, after, wanted)
            if _lacks_date(about, stored.schema_arrow.names, wanted):
                put_off.append(batches)
            else:
                yield from batches()
            first += about.num_rows
        if put_off and not wanted.date_found():
            for batches in put_off:
                yield from batches()


def _group_batches(
    stored: Any, group: int, first: int, after: int, wanted: Wanted
) -> Iterator[Batch]:
    names = stored.schema_arrow.names
    kept = sorted(wanted.columns) if len(set(names)) == len(names) else range(len(names))
    chosen = [names[index] for index in kept] if len(kept) < len(names) else None
    pieces = stored.iter_batches(_BATCH_ROWS, [group], chosen, use_threads=False)
    whole = cache(partial(stored.read_row_group, group))  # Only an odd row needs every column.
    columns = (dict(zip(kept, piece.columns, strict=True)) for piece in pieces)
    return _batches(columns, whole, len(names), first, after)


def _lacks_date(about: Any, names: list[str], wanted: Wanted) -> bool:
    """Whether a row group's statistics rule the date out, with a day to spare for time zones."""
    if wanted.date is None:
        return False
    column, date = wanted.date
    chunks = map(about.column, range(about.num_columns))
    found = next((c.statistics for c in chunks if c.path_in_schema == names[column]), None)
    if found is None or not found.has_min_max or found.null_count:
        return False
    ends = [text_of(found.min), text_of(found.max)]
    if not all(map(_SORTABLE_DATE.fullmatch, ends)):
        return False
    low, high = (end[:10].replace("-", "") for end in ends)
    day = datetime.timedelta(1)
    return high < f"{date - day:%Y%m%d}" or low > f"{date + day:%Y%m%d}"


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
