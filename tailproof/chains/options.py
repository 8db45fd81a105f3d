"""What a user may say about a chain file: which part, at what forward, and how it is spelt."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias, TypedDict

from tailproof._exact.numbers import Number
from tailproof.tables.source import Source, TableOptions

Columns: TypeAlias = str | Sequence[str] | Mapping[str, str]


@dataclass(frozen=True, kw_only=True)
class ChainOptions(TableOptions):
    """Each field is the command-line flag of the same name, and each may be left out."""

    date: str | datetime.date | None = None
    expiry: str | datetime.date | None = None
    days: int | None = None
    root: str | None = None
    snapshot: str | None = None
    min_volume: Number | None = None
    drop_conflicts: bool | None = None

    forward: Number | None = None
    forward_file: Source | None = None
    spot: Number | None = None
    dividend_yield: Number | None = None
    discount: Number | None = None
    rate: Number | None = None
    zero_curve: Source | None = None
    exercise: str | None = None

    columns: Columns | None = None
    side: str | None = None
    decimal_mark: str | None = None
    date_order: str | None = None
    strike_divisor: Number | None = None
    price_unit: Number | None = None
    spread: Number | None = None
    timezone: str | None = None


class ChainKeywords(TypedDict, total=False):
    """The fields of ChainOptions, as keyword arguments."""

    date: str | datetime.date | None
    expiry: str | datetime.date | None
    days: int | None
    root: str | None
    snapshot: str | None
    min_volume: Number | None
    drop_conflicts: bool | None

    forward: Number | None
    forward_file: Source | None
    spot: Number | None
    dividend_yield: Number | None
    discount: Number | None
    rate: Number | None
    zero_curve: Source | None
    exercise: str | None

    columns: Columns | None
    side: str | None
    sheet: str | None
    encoding: str | None
    decimal_mark: str | None
    date_order: str | None
    strike_divisor: Number | None
    price_unit: Number | None
    spread: Number | None
    timezone: str | None


def check_keywords(function: str, keywords: Mapping[str, Any]) -> None:
    """Python's own error for a misspelt keyword, which `**options` would let through."""
    if unknown := keywords.keys() - ChainKeywords.__annotations__.keys():
        raise TypeError(f"{function}() got an unexpected keyword argument {min(unknown)!r}")
