"""The two kinds of file that claims come in, with every number kept to the digits written."""

import csv
import json
import re
from collections import Counter
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any, NamedTuple

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief
from tailproof.tables.json_text import Decoder
from tailproof.tables.number_spelling import Cells, respell
from tailproof.tables.opening import opened
from tailproof.tables.source import TableOptions
from tailproof.tables.table import Row

_HEAD_ROWS = 60
_MOST_BYTES = 256 * 2**20


class Layout(NamedTuple):
    """A table is known by its `key` column. `heading` gives a column its name in the rows."""

    key: str
    heading: Callable[[str], str]
    numeric: Collection[str]
    ragged: bool = False  # Whether a row may stop short, as typed ones do.


def read_json(path: Path) -> Any:
    with path.open("rb") as file:
        data = file.read(_MOST_BYTES + 1)
    if len(data) > _MOST_BYTES:
        raise InputError(f"the file is past the limit of {_MOST_BYTES >> 20} MiB: split it")
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:  # A legacy code page. They all agree on what an audit reads.
        text = data.decode("cp1252", "replace")
    return Decoder(_distinct, "the JSON nests too deeply to be claims or an export").decode(text)


def _distinct(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        [(twice, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the key {brief(twice)} stands twice in one object: keep one")
    return found


def read_table(path: Path, layout: Layout, mark: str | None = None) -> list[tuple[int, Cells]]:
    """Each row under the header, with its line. Numbers come back with a decimal point."""
    rows, delimiter = _split(path, layout)
    (_, header), *body = rows
    names = [layout.heading(cell) for cell in header]
    if twice := [name for name, count in Counter(names).items() if name and count > 1]:
        raise InputError(f"there are two columns for {twice[0]}: keep one")
    while not names[-1]:
        names.pop()
    table = [
        (line, _cells(line, cells, names, layout))
        for line, cells in body
        if any(cells) and cells != header and not cells[0].startswith("#")
    ]
    respell(table, layout.numeric, mark, sure_of_point=delimiter != ";")
    return table


def _split(path: Path, layout: Layout) -> tuple[list[Row], str]:
    """The rows from the header on. The delimiter is sniffed for chains, so the header has a say."""
    try:
        with opened(path, TableOptions()) as table:
            sniffed = table.delimiter
            rows = list(table.rows) if sniffed else []
    except InputError as error:
        raise InputError(re.sub("an option chain|the chain", "a table", str(error))) from None
    if sniffed is None:
        raise InputError(
            f"this is a {table.form}: save it as CSV, which keeps the digits that it shows, "
            "or end the name of a JSON file in .json"
        )
    for delimiter in dict.fromkeys([sniffed, ",", ";", "\t"]):
        head = _resplit(rows[:_HEAD_ROWS], sniffed, delimiter)
        for start, (_, cells) in enumerate(head):
            if layout.key in map(layout.heading, cells) and _known(cells, layout) > 1:
                return _resplit(rows[start:], sniffed, delimiter), delimiter
    raise InputError(
        f"no header with a column '{layout.key}' and its numbers was found: this is neither a "
        "claims table nor part of a crashfrontier export. A chain goes after --chain"
    )


def _known(cells: list[str], layout: Layout) -> int:
    return len({layout.key, *layout.numeric} & set(map(layout.heading, cells)))


def _resplit(rows: list[Row], sniffed: str, delimiter: str) -> list[Row]:
    if delimiter != sniffed:
        lines = ((line, " ".join(sniffed.join(cells).splitlines())) for line, cells in rows)
        try:
            rows = [(n, next(csv.reader([text], delimiter=delimiter), [])) for n, text in lines]
        except csv.Error:
            return []
    return [(line, [cell.strip() for cell in cells]) for line, cells in rows]


def _cells(line: int, cells: list[str], names: list[str], layout: Layout) -> Cells:
    """A first column with no heading may number the rows, as pandas has it."""
    if len(cells) < len(names) and not layout.ragged:
        raise InputError(
            f"line {line} has too few cells: the file seems cut short, so get it again"
        )
    for column, cell in enumerate(cells):
        if cell and not any(names[column : column + 1]) and (column or not cell.isdigit()):
            raise InputError(
                f"line {line} has {brief(cell)} in a column with no heading: give it one, "
                "or put quotation marks round a number that has a comma"
            )
    return {name: cell for name, cell in zip(names, cells, strict=False) if name}
