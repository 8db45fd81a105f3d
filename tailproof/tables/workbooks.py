"""Excel workbooks, in the forms .xlsx and .xls."""

import io
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack
from functools import cache, partial
from itertools import islice
from typing import IO, Any

from tailproof._exact.errors import InputError, missing_extra
from tailproof._exact.numbers import brief
from tailproof.tables.cell_text import numbered, reading, shown_text, text_of
from tailproof.tables.parts import chosen_parts
from tailproof.tables.source import Reading
from tailproof.tables.table import Formula, Table

_TITLE_ROWS = 60
_DAYS_FROM_1900_TO_1904 = 1462


def xlsx_tables(file: IO[bytes], how: Reading, stack: ExitStack) -> list[Table]:
    from openpyxl import load_workbook

    @cache
    def book(*, values: bool) -> Any:
        """openpyxl gives a cell's formula or its stored value, so a formula takes two readings."""
        with warnings.catch_warnings(action="ignore"):  # They are about styles.
            loaded = load_workbook(file, read_only=True, data_only=values)
        stack.callback(loaded.close)
        for page in loaded.worksheets:
            page.reset_dimensions()  # Some writers declare a smaller sheet than they fill.
        return loaded

    def table(name: str) -> Table:
        uncomputed: list[Formula] = []
        cells = _stored_cells(lambda values: book(values=values)[name].rows, uncomputed)
        rows = ([_cell(c.value, c.number_format) for c in row] for row in cells)
        values = ([cell.value for cell in row] for row in cells)
        return Table(
            f"xlsx workbook, sheet {brief(name)}",
            numbered(rows if how.as_shown else values, "workbook"),
            name=name,
            serial_offset=_DAYS_FROM_1900_TO_1904 * (book(values=False).epoch.year == 1904),
            uncomputed=uncomputed,
        )

    with reading("workbook"):
        sheets = {page.title: page.values for page in book(values=False).worksheets}
        return [table(name) for name in _chosen(sheets, how)]


def _cell(value: object, number_format: str | None) -> str:
    return shown_text(value, number_format or "General")


def _stored_cells(
    rows: Callable[[bool], Iterator[Any]], uncomputed: list[Formula]
) -> Iterator[Iterable[Any]]:
    """Each row's cells with their stored values. Formulas that have none are noted.

    Some writers store 0 for every formula, so formulas that are all 0 have no value either.
    """
    stored: Iterator[Any] | None = None
    zeros: list[Formula] = []
    computed = False
    for before, row in enumerate(rows(False)):
        if stored is None and any(cell.data_type == "f" for cell in row):
            stored = islice(rows(True), before, None)
        values = row if stored is None else next(stored)
        for column, (cell, kept) in enumerate(zip(row, values, strict=True)):
            if cell.data_type != "f":
                continue
            text = str(getattr(cell.value, "text", cell.value))  # An array formula is an object.
            if kept.value is None and kept.data_type != "str":  # That type marks a result of "".
                uncomputed.append(Formula(column, cell.coordinate, text))
            elif kept.value != 0:
                computed = True
            elif not computed:
                zeros.append(Formula(column, cell.coordinate, text))
        yield values
    if not computed and len(zeros) > 1:
        uncomputed += zeros


def xls_tables(file: IO[bytes], how: Reading) -> list[Table]:
    try:
        import xlrd
    except ImportError:
        raise missing_extra("Reading .xls", "formats") from None

    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return moment if cell.value >= 1 else moment.time()
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype != xlrd.XL_CELL_NUMBER:
            return cell.value
        if how.as_shown:
            style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return _cell(cell.value, style and style.format_str)
        return int(cell.value) if cell.value.is_integer() else cell.value

    def rows(name: str) -> Iterator[Iterable[object]]:
        return (map(value, row) for row in book.sheet_by_name(name).get_rows())

    file.seek(0)
    try:
        book = xlrd.open_workbook(
            file_contents=file.read(), formatting_info=how.as_shown, logfile=io.StringIO()
        )
    except Exception as error:  # A password hides an .xlsx workbook in the same container.
        raise InputError(
            f"the file is a damaged .xls or a password-protected workbook ({brief(str(error))}): "
            "save it as plain .xlsx or CSV"
        ) from None
    table = partial(Table, serial_offset=_DAYS_FROM_1900_TO_1904 * book.datemode)
    with reading("workbook"):
        return [
            table(f"xls workbook, sheet {brief(name)}", numbered(rows(name), "workbook"), name=name)
            for name in _chosen({name: rows(name) for name in book.sheet_names()}, how)
        ]


def _chosen(sheets: Mapping[str, Iterable[Iterable[object]]], how: Reading) -> list[str]:
    headed = [
        name
        for name, rows in sheets.items()
        if any(
            how.is_header([text_of(value) for value in row]) for row in islice(rows, _TITLE_ROWS)
        )
    ]
    return chosen_parts(list(sheets), headed or list(sheets), how.sheet, "the workbook", "sheet")
