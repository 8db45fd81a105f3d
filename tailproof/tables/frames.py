"""Sources that are stored by column: Parquet and Feather files, and data frames."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain
from typing import IO, Any

from tailproof._exact.errors import InputError
from tailproof.tables.cell_text import numbered, reading
from tailproof.tables.table import Table

LARGE_ROWS = 20_000
"""With fewer rows than this, going by columns saves less than it takes to set up."""
_BATCH_ROWS = 1000


def parquet_table(file: IO[bytes]) -> Table:
    from pyarrow import parquet

    from tailproof.tables.frame_batches import parquet_batches

    with reading("Parquet file"):
        stored = parquet.ParquetFile(file)
        pieces = stored.iter_batches(_BATCH_ROWS, use_threads=False)
        rows = _arrow_rows(stored.schema_arrow.names, pieces)
    rest = partial(parquet_batches, stored) if stored.metadata.num_rows > LARGE_ROWS else None
    return Table("Parquet", numbered(rows, "Parquet file"), rest=rest)


def frame_table(frame: Any, form: str = "data frame", name: str = "") -> Table:
    """Frames are told apart by their methods, so that no library need be imported."""
    if hasattr(frame, "itertuples") and any(level is not None for level in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    table = Table(form, numbered(_frame_rows(frame), "data frame"), name=name)
    if len(frame) <= LARGE_ROWS:
        return table
    from tailproof.tables.frame_batches import arrow_batches, as_arrow

    arrow = as_arrow(frame)
    return table if arrow is None else table._replace(rest=partial(arrow_batches, arrow))


def _frame_rows(frame: Any) -> Iterable[Iterable[object]]:
    if hasattr(frame, "to_batches"):
        return _arrow_rows(frame.column_names, frame.to_batches(_BATCH_ROWS))
    if hasattr(frame, "iter_rows"):
        return chain([frame.columns], frame.iter_rows())
    if not hasattr(frame, "itertuples"):
        raise InputError(
            f"the chain is a {type(frame).__name__}: give a pandas or polars DataFrame or a "
            "pyarrow Table, and collect a lazy frame first"
        )
    names = [" ".join(map(str, n)) if isinstance(n, tuple) else n for n in frame.columns]
    return chain([names], frame.itertuples(index=False, name=None))


def _arrow_rows(names: list[str], batches: Iterable[Any]) -> Iterator[Iterable[object]]:
    yield names
    for batch in batches:
        yield from zip(*(column.to_pylist() for column in batch.columns), strict=True)
