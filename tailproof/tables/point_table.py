"""Points from a table of two named columns: a level, and a value there."""

import re
from collections.abc import Collection, Mapping
from fractions import Fraction
from typing import TypeAlias

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief, proportion, rational
from tailproof.tables.headings import bare
from tailproof.tables.number_spelling import respell
from tailproof.tables.opening import opened
from tailproof.tables.source import OneSource, TableOptions

Columns: TypeAlias = Mapping[str, Collection[str]]
"""The name of the level's column and then of the value's, each with the headings it may have."""

_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]?$)")
"""A spreadsheet's #N/A or #REF! is a level that is missing, and no comment."""


def read_points(
    source: OneSource, columns: Columns, decimal_mark: str | None, *, percent: bool = False
) -> list[tuple[Fraction, Fraction]]:
    """In the table's order. With `percent`, a value may be spelt in percent or basis points."""
    first, second = columns
    read_value = proportion if percent else rational
    with opened(
        source, TableOptions(), is_header=lambda cells: bool(_places(cells, columns))
    ) as table:
        rows = [(number, [cell.strip() for cell in cells]) for number, cells in table.rows]
        table.refuse_uncomputed()
    start = next((at for at, (_, cells) in enumerate(rows) if _places(cells, columns)), None)
    if start is None:
        raise InputError(f"no header was found: head one column '{first}' and one other '{second}'")
    (_, header), points = rows[start], []
    places = _places(header, columns)
    for number, cells in rows[start + 1 :]:
        if any(cells) and cells != header and not _COMMENT.match(cells[0]):
            if any(cells[len(header) :]):
                raise InputError(
                    f"{table.unit} {number} has more cells than the header ({brief(cells)}): "
                    "put quotation marks round a number that has a comma"
                )
            padded = cells + [""] * len(header)
            points.append((number, {name: padded[place] for name, place in places.items()}))
    respell(points, places, decimal_mark, sure_of_point=table.delimiter != ";")
    return [
        (
            rational(cells[first], f"the {first} on {table.unit} {number}"),
            read_value(cells[second], f"the {second} on {table.unit} {number}"),
        )
        for number, cells in points
    ]


def _places(cells: list[str], columns: Columns) -> dict[str, int]:
    """Where each column is, if this row heads just one as each."""
    found = {
        name: [place for place, cell in enumerate(cells) if bare(cell) in headings]
        for name, headings in columns.items()
    }
    once = all(len(places) == 1 for places in found.values())
    return {name: places[0] for name, places in found.items()} if once else {}
