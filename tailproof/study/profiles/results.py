"""A profile, and its rows."""

import datetime
import json
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from tailproof._exact.quotes import Caveat
from tailproof.api.result import Result
from tailproof.study.caveats import CaveatTally
from tailproof.study.profiles.question import Question

Across: TypeAlias = Literal["threshold", "expiry", "date"]
Status: TypeAlias = Literal["sharp", "outer", "relaxed", "arbitrage", "unusable", "failed"]


@dataclass(frozen=True, kw_only=True)
class ProfileRow(Result):
    """One cross section at one `setting`: a threshold, a tail's share, or the payoff.

    `ranges` has the exact (lower, upper) of each quantity, in the units of the single question.
    A row with none has a `reason`. It is "unusable" if the input is at fault, and "failed" if
    tailproof is. Every other row has a certificate.
    """

    date: datetime.date | None
    expiry: datetime.date | None
    root: str | None
    setting: str
    status: Status
    reason: str = ""
    ranges: Mapping[str, tuple[Any, Any] | None]
    threshold: Fraction | None = None
    forward: Fraction | None = None
    forward_source: str = field(default="", repr=False)
    discount: Fraction | None = None
    discount_source: str = field(default="", repr=False)
    budget: Fraction | None = None
    quotes: int | None = None
    dropped: str = field(default="", repr=False)
    notices: tuple[str, ...] = field(default=(), repr=False)
    caveats: tuple[Caveat, ...] = ()
    _packed: bytes | None = field(default=None, repr=False)  # A long profile has many proofs.

    @property
    def days(self) -> int | None:
        return (self.expiry - self.date).days if self.date and self.expiry else None

    @property
    def certificate(self) -> dict[str, Any] | None:
        text = certificate_bytes(self)
        return None if text is None else dict(json.loads(text))


def certificate_bytes(row: ProfileRow) -> bytes | None:
    """The row's certificate as its file has it."""
    return None if row._packed is None else zlib.decompress(row._packed)


@dataclass(frozen=True, kw_only=True)
class Profile(Result):
    """The rows of one question, by date, expiry, root and setting. `across` is the chart's axis.

    Iterating gives the rows, so `tailproof.to_frame(profile)` is the tidy table.
    """

    rows: tuple[ProfileRow, ...] = field(repr=False)
    across: Across
    _question: Question = field(repr=False)

    @property
    def caveats(self) -> tuple[Caveat, ...]:
        """One of each code. The rows have them all."""
        tally = CaveatTally("row")
        for row in self.rows:
            tally.add(place_of(row), row.caveats)
        return tuple(tally.caveats())

    def __iter__(self) -> Iterator[ProfileRow]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)


def place_of(row: ProfileRow) -> str:
    dates = " to ".join(str(day) for day in (row.date, row.expiry) if day)
    return " ".join(filter(None, [row.root, dates])) or "the cross section"
