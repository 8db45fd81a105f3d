"""What reading gives: a cross section with its provenance, or the reason why there is none."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field

from tailproof._exact.quotes import CrossSection, listed_contracts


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

    @property
    def passed(self) -> int:
        """How many of the file's contracts pass the filters."""
        return len(listed_contracts(self.section)) + len(self.section.set_aside)


@dataclass(frozen=True, kw_only=True)
class Unusable:
    """A cross section of a panel that cannot be used, and how far its quotes got."""

    date: datetime.date | None
    expiry: datetime.date | None
    root: str | None
    reason: str
    dropped: Mapping[str, int] = field(default_factory=dict)
    notices: tuple[str, ...] = ()
