"""A small table under a header, read whole, with every number kept to the digits shown."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief
from tailproof.tables.number_spelling import Cells, respell
from tailproof.tables.opening import opened
from tailproof.tables.source import Source, TableOptions
from tailproof.tables.table import Row

_HEAD_ROWS = 60
_PADDED = re.compile(r"-?\d+\.\d\d[1-9]0|-?\d+\.0")


class Layout(NamedTuple):
    """`names` gives each column of a header its name, and None for a row that is no header.

    `missing` is the error if no row is. A `ragged` row may stop short, as typed ones do.
    """

    names: Callable[[list[str]], list[str] | None]
    is_numeric: Callable[[str], bool]
    missing: str
    ragged: bool = False


class Headed(NamedTuple):
    """`above` are the rows before the header. `unit` is what a message calls a row."""

    names: list[str]
    rows: list[tuple[int, Cells]]
    above: list[Row]
    unit: str


def read_headed(
    source: Source, layout: Layout, mark: str | None = None, options: TableOptions | None = None
) -> Headed:
    """Numbers come back with a decimal point. A row that begins with # is a comment."""
    try:
        with opened(
            source,
            options or TableOptions(),
            is_header=lambda cells: layout.names(_stripped(cells)) is not None,
            as_shown=True,
        ) as table:
            rows = [(line, _stripped(cells)) for line, cells in table.rows]
            table.refuse_uncomputed()
    except InputError as error:
        raise InputError(re.sub("an option chain|the chain", "a table", str(error))) from None
    rows = [(line, cells) for line, cells in rows if any(cells) and not cells[0].startswith("#")]
    # A title such as "Value at risk" would do for a header, so rows of one cell are tried last.
    places = sorted(range(len(rows[:_HEAD_ROWS])), key=lambda at: not any(rows[at][1][1:]))
    heads = ((at, layout.names(rows[at][1])) for at in places)
    start, names = next((head for head in heads if head[1] is not None), (0, None))
    if names is None:
        raise InputError(layout.missing)
    if twice := [name for name, count in Counter(names).items() if name and count > 1]:
        raise InputError(f"there are two columns for {twice[0]}: keep one")
    while not names[-1]:
        names.pop()
    ragged = layout.ragged or table.delimiter is None
    body = [
        (line, _cells(f"{table.unit} {line}", cells, names, ragged))
        for line, cells in rows[start + 1 :]
        if cells != rows[start][1]
    ]
    numeric = list(filter(layout.is_numeric, names))
    if table.delimiter is None and "workbook" not in table.form:
        _unpad(body, numeric)
    mark = mark or ("point" if table.delimiter is None and not _has_comma(body, numeric) else None)
    respell(body, numeric, mark, sure_of_point=table.delimiter != ";")
    return Headed(names, body, rows[:start], table.unit)


def _stripped(cells: Sequence[str]) -> list[str]:
    return [cell.strip() for cell in cells]


def _has_comma(body: list[tuple[int, Cells]], numeric: Collection[str]) -> bool:
    return any("," in cells.get(name, "") for _, cells in body for name in numeric)


def _unpad(body: list[tuple[int, Cells]], numeric: Collection[str]) -> None:
    """A frame's float has no trailing zero of its own: one was added in making it text."""
    for _, cells in body:
        for name in numeric:
            if _PADDED.fullmatch(cells.get(name, "")):
                cells[name] = cells[name][:-1].removesuffix(".")


def _cells(place: str, cells: list[str], names: list[str], ragged: bool) -> Cells:
    """A first column with no heading may number the rows, as pandas has it."""
    if len(cells) < len(names) and not ragged:
        raise InputError(f"{place} has too few cells: the file seems cut short, so get it again")
    for column, cell in enumerate(cells):
        if cell and not any(names[column : column + 1]) and (column or not cell.isdigit()):
            raise InputError(
                f"{place} has {brief(cell)} in a column with no heading: give it one, "
                "or put quotation marks round a number that has a comma"
            )
    return {name: cell for name, cell in zip(names, cells, strict=False) if name}
