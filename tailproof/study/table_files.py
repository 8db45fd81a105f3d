"""Rows as a CSV or Parquet file, and a file against the rows that it should hold."""

import csv
import datetime
import io
import re
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any, BinaryIO, Literal, TypeAlias

from tailproof._exact.numbers import Rounding, decimal
from tailproof.files import atomic_file
from tailproof.plain_text import plain

Format: TypeAlias = Literal["csv", "parquet"]
Row: TypeAlias = dict[str, Any]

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


def write_table(path: Path, columns: list[str], rows: Iterator[Row]) -> None:
    write = _write_parquet if path.suffix == ".parquet" else _write_csv
    with atomic_file(path) as file:
        write(file, columns, rows)


def differing_row(path: Path, columns: list[str], rows: Iterator[Row]) -> int | None:
    """The number of the first row of the file that is not the one given, if there is any."""
    parquet = path.suffix == ".parquet"
    found = _read_parquet(path) if parquet else _read_csv(path)
    expected = (_typed(row, columns) if parquet else _texts(row, columns) for row in rows)
    pairs = enumerate(zip_longest(found, expected), 1)
    return next((number for number, (written, given) in pairs if written != given), None)


def short(number: str | Fraction | None, rounding: Rounding = "nearest") -> str | None:
    return None if number is None else decimal(Fraction(number), _DIGITS, rounding)


def _texts(row: Row, columns: list[str]) -> dict[str, str]:
    return {name: _text(row[name], name) for name in columns}


def _text(value: object, column: str) -> str:
    """A CSV cell. An apostrophe keeps a spreadsheet from running text as a formula."""
    if value is None or column in _KIND_OF:
        return "" if value is None else str(value).lower()
    return _FORMULA.sub("'", plain(str(value)).replace("\n", " "))


def _write_csv(file: BinaryIO, columns: list[str], rows: Iterable[Row]) -> None:
    text = io.TextIOWrapper(file, encoding="utf-8", newline="")
    writer = csv.DictWriter(text, columns, lineterminator="\n")
    writer.writeheader()
    writer.writerows(_texts(row, columns) for row in rows)
    text.detach()


def _read_csv(path: Path) -> Iterator[Row]:
    with path.open(encoding="utf-8", errors="replace", newline="") as file:
        yield from csv.DictReader(file)


def _typed(row: Row, columns: list[str]) -> Row:
    readers: dict[str | None, Any] = {"float64": float, "date32": datetime.date.fromisoformat}
    kinds = {name: readers.get(_KIND_OF.get(name)) for name in columns}
    return {n: read(row[n]) if read and row[n] is not None else row[n] for n, read in kinds.items()}


def _write_parquet(file: BinaryIO, columns: list[str], rows: Iterator[Row]) -> None:
    import pyarrow
    import pyarrow.parquet

    schema = pyarrow.schema([(name, _KIND_OF.get(name, "string")) for name in columns])
    with pyarrow.parquet.ParquetWriter(file, schema) as writer:
        while batch := [_typed(row, columns) for row in islice(rows, _BATCH)]:
            writer.write_table(pyarrow.Table.from_pylist(batch, schema))


def _read_parquet(path: Path) -> Iterator[Row]:
    import pyarrow.parquet

    for batch in pyarrow.parquet.ParquetFile(path).iter_batches(_BATCH):
        yield from batch.to_pylist()
