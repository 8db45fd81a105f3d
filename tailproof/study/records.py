"""What a study keeps about each case and each cross section. Every field is plain JSON data."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, TypeAlias

from flint import fmpq

from tailproof._exact.certificate import Json
from tailproof._exact.quotes import Caveat

Span: TypeAlias = tuple[str, str]
"""Two decimals, rounded outward: the ends of a range, or an enclosure of one number."""

Standing: TypeAlias = Literal["interior", "boundary", "relaxed", "beyond budget"]
Outcome: TypeAlias = Literal["sampled", "ineligible", "unusable", "failed"]

MAIN = "main"
"""The name of the specification that changes nothing."""


@dataclass(frozen=True, kw_only=True)
class Heading:
    """What a case is about. Its certificates carry the first four as labels."""

    specification: str
    date: str
    expiry: str
    root: str | None
    days: int
    horizon: str
    ambiguous: bool
    p0: str


@dataclass(frozen=True, kw_only=True)
class Figures:
    """The region of one quote set. `gain` is that of the case's largest set over this one."""

    quote_set: str
    certificate: str
    status: Literal["sharp", "outer", "relaxed", "arbitrage"]
    quotes: int
    vertices: int
    probability: Span | None = None
    loss: Span | None = None
    depth: Span | None = None
    width: Span | None = None
    area: Span | None = None
    area_ratio: Span | None = None
    gain: Span | None = None


@dataclass(frozen=True, kw_only=True)
class Case:
    """A cross section at one threshold. `regions` runs from the smallest set to the largest.

    `evidence` names the certificates of its standing: the interior margin of feasible quotes, or
    the arbitrage and the least slack of the others.
    """

    heading: Heading
    threshold: str
    standing: Standing
    budget: str | None
    margin: str | None
    least_slack: str
    evidence: tuple[str, ...]
    regions: tuple[Figures, ...]
    caveats: tuple[Caveat, ...] = ()
    american: bool = False  # If so, its regions are outer bounds.

    @property
    def primary(self) -> bool:
        """In the paper's primary sample: strictly interior, and of one known contract."""
        heading = self.heading
        return (
            heading.specification == MAIN and self.standing == "interior" and not heading.ambiguous
        )


@dataclass(frozen=True, kw_only=True)
class Examined:
    """A cross section that the study looked at, and what became of it."""

    date: str | None
    expiry: str | None
    root: str | None
    outcome: Outcome
    reason: str = ""
    forward: str | None = None
    forward_source: str = ""
    discount: str | None = None
    discount_source: str = ""
    filters: str = ""
    dropped: str = ""
    notices: tuple[str, ...] = ()


@dataclass(frozen=True)
class Result:
    """All that one period gave."""

    cases: tuple[Case, ...]
    examined: tuple[Examined, ...]

    @property
    def failed(self) -> bool:
        return any(section.outcome == "failed" for section in self.examined)


def number(text: str) -> fmpq:
    """A stored decimal or fraction. This is several times quicker than making a Fraction."""
    return fmpq(text) if "/" in text else fmpq(*Decimal(text).as_integer_ratio())


def read_result(data: Json) -> Result:
    """The inverse of writing each record as the JSON of its fields."""
    examined = tuple(Examined(**_tuples(section)) for section in data["examined"])
    return Result(tuple(map(_read_case, data["cases"])), examined)


def _read_case(data: Json) -> Case:
    regions = tuple(Figures(**_tuples(region)) for region in data["regions"])
    caveats = tuple(Caveat(**caveat) for caveat in data.get("caveats", ()))
    parts: Json = {"heading": Heading(**data["heading"]), "regions": regions, "caveats": caveats}
    return Case(**_tuples(data) | parts)


def _tuples(data: Json) -> Json:
    return {key: tuple(x) if isinstance(x, list) else x for key, x in data.items()}
