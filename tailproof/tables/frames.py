"""Sources that are stored by column: Parquet and Feather files, and data frames."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import IO, Any

from tailproof._exact.errors import InputError
from tailproof.tables.cell_text import numbered, reading
from tailproof.tables.table import Table

_BATCH_ROWS = 20_000


def parquet_table(file: IO[bytes]) -> Table:
    from pyarrow import parquet

    with reading("Parquet file"):
        stored = parquet.ParquetFile(file)
        rows = _arrow_rows(stored.schema_arrow.names, stored.iter_batches(_BATCH_ROWS))
    return Table("Parquet", numbered(rows, "Parquet file"))


def frame_table(frame: Any) -> Table:
    return Table("data frame", numbered(frame_rows(frame), "data frame"))


def frame_rows(frame: Any) -> Iterable[Iterable[object]]:
    """Frames are told apart by their methods, so that no library need be imported."""
    if hasattr(frame, "to_batches"):
        return _arrow_rows(frame.column_names, frame.to_batches(_BATCH_ROWS))
    if hasattr(frame, "iter_rows"):
        return chain([frame.columns], frame.iter_rows())
    if not hasattr(frame, "itertuples"):
        raise InputError(
            f"the chain is a {type(frame).__name__}: give a pandas or polars DataFrame or a "
            "pyarrow Table, and collect a lazy frame first"
        )
    if any(name is not None for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    names = [" ".join(map(str, n)) if isinstance(n, tuple) else n for n in frame.columns]
    return chain([names], frame.itertuples(index=False, name=None))


def _arrow_rows(names: list[str], batches: Iterable[Any]) -> Iterator[Iterable[object]]:
    yield names
    for batch in batches:
        yield from zip(*(column.to_pylist() for column in batch.columns), strict=True)
