"""Where a table may come from, and what a user may say about opening it."""

import os
from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias


class Frame(Protocol):
    """A pandas or polars data frame, or a pyarrow table."""

    @property
    def columns(self) -> Any: ...


class Readable(Protocol):
    """An open file, text or binary."""

    def read(self, size: int = ..., /) -> Any: ...


Source: TypeAlias = str | os.PathLike[str] | Readable | Frame


@dataclass(frozen=True, kw_only=True)
class TableOptions:
    """`sheet` names a workbook's sheet, or an archive's member."""

    sheet: str | None = None
    encoding: str | None = None
