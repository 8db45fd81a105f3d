"""The quotes of a cross section as text: packed while they wait or travel, and read by column."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any, TypeAlias

Record: TypeAlias = tuple[Any, ...]
"""A quote's line, the side that the layout gives it, and its cell for each field."""

END_OF_CELL = b"\xff"
"""No UTF-8 text has this byte."""
_END_IN_LATIN = END_OF_CELL.decode("latin-1")


@dataclass(frozen=True, repr=False)
class Records:
    """The lines of some records, and all the rest of them in UTF-8, with each cell ended."""

    lines: "array[int]"
    packed: bytes

    def __len__(self) -> int:
        return len(self.lines)

    def __reduce__(self) -> tuple[Any, ...]:
        return Records, (self.lines, self.packed)

    @cached_property
    def columns(self) -> list[list[str]]:
        """The sides, and then the cells of each field."""
        if self.packed.replace(END_OF_CELL, b" ").isascii():
            cells = self.packed.decode("latin-1").split(_END_IN_LATIN)
        else:
            cells = [cell.decode(errors="replace") for cell in self.packed.split(END_OF_CELL)]
        cells.pop()
        width = len(cells) // len(self)
        return [cells[start::width] for start in range(width)]

    @property
    def sides(self) -> list[str]:
        return self.columns[0]

    def taken(self, places: Iterable[int]) -> "Records":
        records = list(zip(self.lines, *self.columns, strict=True))
        return packed([records[place] for place in places])


def packed(records: Sequence[Record]) -> Records:
    cells = [*chain.from_iterable(record[1:] for record in records), ""]
    if "".join(cells).isascii():
        data = _END_IN_LATIN.join(cells).encode("latin-1")
    else:
        data = END_OF_CELL.join(cell.encode(errors="replace") for cell in cells)
    return Records(array("q", [record[0] for record in records]), data)


def end_to_end(parts: Sequence[Records]) -> Records:
    lines = array("q", b"".join(part.lines for part in parts))
    return Records(lines, b"".join(part.packed for part in parts))
