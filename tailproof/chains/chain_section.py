"""What reading gives: a cross section with its provenance, or the reason why there is none."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field

from tailproof._exact.quotes import CrossSection


@dataclass(frozen=True, kw_only=True)
class ChainSection:
    """One cross section, with all that was assumed, applied and left out to make it."""

    section: CrossSection
    date: datetime.date | None
    expiry: datetime.date | None
    days: int | None
    root: str | None
    forward_source: str
    discount_source: str
    forward_estimated: bool
    filters: tuple[str, ...]
    dropped: Mapping[str, int]
    notices: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Unusable:
    """A cross section of a panel that cannot be used, and how far its quotes got."""

    date: datetime.date | None
    expiry: datetime.date | None
    root: str | None
    reason: str
    dropped: Mapping[str, int] = field(default_factory=dict)
    notices: tuple[str, ...] = ()
