"""Sources whose cells have types: workbooks, Parquet files and data frames."""

import datetime
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import chain, islice
from typing import IO, Any

from tailproof._exact.errors import InputError, missing_extra
from tailproof._exact.numbers import brief
from tailproof.tables.headings import recognised
from tailproof.tables.table import Row, Table

_BATCH_ROWS = 20_000


def text_of(value: object) -> str:
    """A cell as text. A binary float becomes its shortest round-trip decimal."""
    if value is None:
        return ""
    if isinstance(value, float):
        text = str(value)
        return text + "0" if text[-4:-3] == "." else text  # 1.1250 cannot pass for 1,125.
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)


def only_part(names: Sequence[str], whole: str, parts: str) -> str:
    """The one sheet or member that could be the chain."""
    if len(names) != 1:
        listed = ", ".join(map(brief, names[:20])) or "none holds a table"
        raise InputError(f"{whole} has {len(names)} {parts}: choose with --sheet ({listed})")
    return names[0]


def workbook_table(file: IO[bytes], sheet: str | None, stack: ExitStack) -> Table:
    from openpyxl import load_workbook

    with _reading("workbook"), warnings.catch_warnings(action="ignore"):  # They are about styles.
        book = load_workbook(file, read_only=True, data_only=True)
        stack.callback(book.close)
        sheets: dict[str, Any] = {page.title: page for page in book.worksheets}
        for page in sheets.values():
            page.reset_dimensions()  # Some writers declare a smaller sheet than they fill.
        chains = [name for name, page in sheets.items() if _has_header(page)]
    if sheet is not None and sheet not in sheets:
        raise InputError(f"there is no sheet {brief(sheet)}: choose from {', '.join(sheets)}")
    name = sheet or only_part(chains or list(sheets), "the workbook", "sheets")
    return Table(f"xlsx workbook, sheet {brief(name)}", _numbered(sheets[name].values, "workbook"))


def _has_header(page: Any) -> bool:
    return any(recognised(map(text_of, row)) > 2 for row in islice(page.values, 60))


def parquet_table(file: IO[bytes]) -> Table:
    try:
        from pyarrow import parquet
    except ImportError:
        raise missing_extra("Reading Parquet", "parquet") from None
    with _reading("Parquet file"):
        stored = parquet.ParquetFile(file)
        rows = _arrow_rows(stored.schema_arrow.names, stored.iter_batches(_BATCH_ROWS))
    return Table("Parquet", _numbered(rows, "Parquet file"))


def frame_table(frame: Any) -> Table:
    """Frames are told apart by their methods, so that no library need be imported."""
    rows: Iterable[Iterable[object]]
    if hasattr(frame, "to_batches"):
        rows = _arrow_rows(frame.column_names, frame.to_batches(_BATCH_ROWS))
    elif hasattr(frame, "iter_rows"):
        rows = chain([frame.columns], frame.iter_rows())
    elif hasattr(frame, "itertuples"):
        if any(name is not None for name in frame.index.names):
            frame = frame.reset_index(allow_duplicates=True)
        names = [" ".join(map(str, n)) if isinstance(n, tuple) else n for n in frame.columns]
        rows = chain([names], frame.itertuples(index=False, name=None))
    else:
        raise InputError(
            f"the chain is a {type(frame).__name__}: give a pandas or polars DataFrame or a "
            "pyarrow Table, and collect a lazy frame first"
        )
    return Table("data frame", _numbered(rows, "data frame"))


def _arrow_rows(names: list[str], batches: Iterable[Any]) -> Iterator[Iterable[object]]:
    yield names
    for batch in batches:
        yield from zip(*(column.to_pylist() for column in batch.columns), strict=True)


def _numbered(rows: Iterable[Iterable[object]], what: str) -> Iterator[Row]:
    with _reading(what):
        for number, row in enumerate(rows, 1):
            yield number, [text_of(value) for value in row]


@contextmanager
def _reading(what: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # A damaged file fails in whichever parser lies underneath.
        raise InputError(
            f"the {what} cannot be read ({brief(str(error))}): save it again, or as CSV"
        ) from None
