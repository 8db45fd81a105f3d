"""Where a table may come from, and what a user may say about opening it."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol, TypeAlias


class Frame(Protocol):
    """A pandas or polars data frame, or a pyarrow table."""

    @property
    def columns(self) -> Any: ...


class Readable(Protocol):
    """An open file, text or binary."""

    def read(self, size: int = ..., /) -> Any: ...


OneSource: TypeAlias = str | os.PathLike[str] | Readable | Frame
Source: TypeAlias = OneSource | Sequence[OneSource]
"""Several sources are read as one, as when the calls are in one file and the puts in another."""


@dataclass(frozen=True, kw_only=True)
class TableOptions:
    """`sheet` names a workbook's sheet, or an archive's member."""

    sheet: str | None = None
    encoding: str | None = None


class Reading(NamedTuple):
    """A user's options, with what the reader of a kind of table adds. See `opening.opened`."""

    is_header: Callable[[list[str]], bool]
    sheet: str | None = None
    encoding: str | None = None
    as_shown: bool = False
