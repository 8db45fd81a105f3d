"""What every file format is reduced to: numbered rows of text."""

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief

if TYPE_CHECKING:
    from tailproof.tables.batches import Batch
    from tailproof.tables.frame_batches import RowGroup

Row: TypeAlias = tuple[int, list[str]]
"""A row's number, counted from 1, and its cells."""


class Formula(NamedTuple):
    """A workbook's formula, in a column counted from 0, at an address such as E2."""

    column: int
    address: str
    text: str


class Wanted(NamedTuple):
    """What a reader needs of a large table: these columns, and any beyond the header's `width`.

    A row group that `is_needless` is put off, and never read if the others prove to be enough.
    """

    columns: frozenset[int]
    width: int
    is_needless: "Callable[[RowGroup], bool]"
    is_enough: Callable[[], bool]


Stretch: TypeAlias = "Batch | Iterator[Row]"
"""Some rows of a table: in columns where they are regular, and otherwise one by one."""


class Table(NamedTuple):
    """`form` describes the format in words. Only delimited text has a `delimiter`.

    `name` is that of the sheet, member or object, where a file can hold several. `notices` name
    the options that had no bearing. `serial_offset` is the days to add to a date's serial number.
    `uncomputed` is complete once the rows have been read.

    `rest` is a faster way through a table that may be large. Given the number of the last row
    that was taken from `rows`, it gives all that follow.
    """

    form: str
    rows: Iterator[Row]
    delimiter: str | None = None
    name: str = ""
    notices: tuple[str, ...] = ()
    serial_offset: int = 0
    uncomputed: Sequence[Formula] = ()
    rest: Callable[[int, Wanted], Iterator[Stretch]] | None = None

    @property
    def unit(self) -> str:
        """What messages call a row."""
        return "line" if self.delimiter else "row"

    def refuse_uncomputed(self, columns: Collection[int] | None = None) -> None:
        """A formula with no stored value would pass for a blank, in these columns or in any."""
        found = [cell for cell in self.uncomputed if columns is None or cell.column in columns]
        if found:
            named = ", ".join(f"{cell.address} {brief(cell.text)}" for cell in found[:3])
            more = f" and {len(found) - 3:,} more" if found[3:] else ""
            raise InputError(
                f"the workbook has formulas with no stored value ({named}{more}): open it in a "
                "spreadsheet, recalculate and save it, or write values in place of the formulas"
            )
