"""The quotes of a cross section as text, held by column."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, TypeAlias

Record: TypeAlias = tuple[Any, ...]
"""A quote's line, the side that the layout gives it, and its cell for each field."""


@dataclass(frozen=True)
class Records:
    """The parts of a `Record`, each for all the quotes."""

    lines: "array[int]"
    sides: list[str]
    cells: list[list[str]]

    def __len__(self) -> int:
        return len(self.lines)

    def taken(self, places: Sequence[int]) -> "Records":
        sides, *cells = ([column[p] for p in places] for column in (self.sides, *self.cells))
        return Records(array("q", [self.lines[place] for place in places]), sides, cells)


def by_column(records: Iterable[Record]) -> Records:
    """One record or more."""
    lines, sides, *cells = map(list, zip(*records, strict=True))
    return Records(array("q", lines), sides, cells)


def end_to_end(parts: Sequence[Records]) -> Records:
    if len(parts) == 1:
        return parts[0]
    columns = zip(*((part.lines, part.sides, *part.cells) for part in parts), strict=True)
    lines, sides, *cells = (list(chain(*pieces)) for pieces in columns)
    return Records(array("q", lines), sides, cells)
