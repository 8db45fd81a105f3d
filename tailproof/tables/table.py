"""What every file format is reduced to: numbered rows of text."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

Row: TypeAlias = tuple[int, list[str]]
"""A row's number, counted from 1, and its cells."""


@dataclass(frozen=True)
class Table:
    """`form` describes the format in words. Only delimited text has a `delimiter`."""

    form: str
    rows: Iterator[Row]
    delimiter: str | None = None

    @property
    def unit(self) -> str:
        """What messages call a row."""
        return "line" if self.delimiter else "row"
