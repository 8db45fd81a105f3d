"""Rows as a CSV or Parquet file, and a file against the rows that it should hold."""

import csv
import datetime
import io
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import zip_longest
from pathlib import Path
from typing import Any, BinaryIO, Literal, TypeAlias

from tailproof._exact.numbers import Rounding, decimal
from tailproof.files import atomic_file
from tailproof.plain_text import plain

Format: TypeAlias = Literal["csv", "parquet"]
Row: TypeAlias = dict[str, Any]
Write: TypeAlias = Callable[[Iterable[Row]], None]

_DIGITS = 15  # So many survive a trip through a binary float, as Parquet and spreadsheets make.
_BATCH = 2048
_FORMULA = re.compile(r'(?:^|(?<=;))(?=[ "]*[-=+@\uff0d\uff1d\uff0b\uff20])')
"""Where a formula could start: at the front, or after a semicolon, at which some locales split."""

_KINDS = {
    "date32": "date expiry",
    "int64": "days quotes vertices gamma",
    "bool": "ambiguous primary",
    "float64": "threshold budget margin least_slack p_min p_max loss_min loss_max depth_min "
    "depth_max p_width p0 area area_ratio gain forward discount support_cap "
    "probability_lower probability_upper loss_lower loss_upper depth_lower depth_upper "
    "quantile_lower quantile_upper tail_mean_lower tail_mean_upper var_lower var_upper "
    "expected_shortfall_lower expected_shortfall_upper price_lower price_upper",
}
_KIND_OF = {name: kind for kind, names in _KINDS.items() for name in names.split()}


@contextmanager
def table_writer(path: Path, columns: list[str]) -> Iterator[Write]:
    """Takes rows, in any number of lots. The file appears only when the last is in."""
    writer = _parquet_writer if path.suffix == ".parquet" else _csv_writer
    with atomic_file(path) as file, writer(file, columns) as write:
        yield write


def write_table(path: Path, columns: list[str], rows: Iterator[Row]) -> None:
    with table_writer(path, columns) as write:
        write(rows)


def differing_row(path: Path, columns: list[str], rows: Iterator[Row]) -> int | None:
    """The number of the first row of the file that is not the one given, if there is any."""
    parquet = path.suffix == ".parquet"
    found = _read_parquet(path) if parquet else _read_csv(path)
    expected = (_typed(row, columns) if parquet else _texts(row, columns) for row in rows)
    pairs = enumerate(zip_longest(found, expected), 1)
    return next((place for place, (written, given) in pairs if written != given), None)


def short(value: str | Fraction | None, rounding: Rounding = "nearest") -> str | None:
    if isinstance(value, str):
        return decimal(Fraction(value) if "/" in value else Decimal(value), _DIGITS, rounding)
    return None if value is None else decimal(value, _DIGITS, rounding)


def _texts(row: Row, columns: list[str]) -> dict[str, str]:
    return {name: _text(row[name], name) for name in columns}


def _text(value: object, column: str) -> str:
    if value is None or column in _KIND_OF:
        return "" if value is None else str(value).lower()
    return _harmless(str(value))


@lru_cache(maxsize=256)  # Most cells are as in the row above.
def _harmless(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running text as a formula."""
    return _FORMULA.sub("'", plain(text).replace("\n", " "))


@contextmanager
def _csv_writer(file: BinaryIO, columns: list[str]) -> Iterator[Write]:
    text = io.TextIOWrapper(file, encoding="utf-8", newline="")
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(columns)
    try:
        yield lambda rows: writer.writerows(_texts(row, columns).values() for row in rows)
    finally:
        text.detach()


def _read_csv(path: Path) -> Iterator[Row]:
    with path.open(encoding="utf-8", errors="replace", newline="") as file:
        yield from csv.DictReader(file)


def _typed(row: Row, columns: list[str]) -> Row:
    readers: dict[str | None, Any] = {"float64": float, "date32": datetime.date.fromisoformat}
    kinds = {name: readers.get(_KIND_OF.get(name)) for name in columns}
    return {n: read(row[n]) if read and row[n] is not None else row[n] for n, read in kinds.items()}


@contextmanager
def _parquet_writer(file: BinaryIO, columns: list[str]) -> Iterator[Write]:
    import pyarrow
    import pyarrow.parquet

    schema = pyarrow.schema([(name, _KIND_OF.get(name, "string")) for name in columns])
    batch: list[Row] = []

    def flush() -> None:
        writer.write_table(pyarrow.Table.from_pylist(batch, schema))
        batch.clear()

    def write(rows: Iterable[Row]) -> None:
        for row in rows:
            batch.append(_typed(row, columns))
            if len(batch) == _BATCH:
                flush()

    with pyarrow.parquet.ParquetWriter(file, schema) as writer:
        yield write
        if batch:
            flush()


def _read_parquet(path: Path) -> Iterator[Row]:
    import pyarrow.parquet

    for batch in pyarrow.parquet.ParquetFile(path).iter_batches(_BATCH):
        yield from batch.to_pylist()
