"""What readers hand to the judge: a problem, the claims about it, and what had to be assumed."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from tailproof._exact.errors import InputError
from tailproof._exact.evidence import Point, Progress, quiet
from tailproof._exact.problem import Problem
from tailproof._verify.audit.claims import Claim, Unread
from tailproof._verify.audit.facts import Solver
from tailproof._verify.audit.mistakes import Setting


class Stated(NamedTuple):
    """A claim, where it was read, and its number as written there, if it has just one."""

    claim: Claim
    place: str
    written: str = ""


@dataclass
class ClaimSet:
    """Without a problem, each claim is `Unread`."""

    name: str
    claims: list[Stated]
    problem: Problem | None = None
    setting: Setting | None = None
    notes: list[str] = field(default_factory=list)
    solver: Solver = field(default_factory=Solver)


@dataclass(frozen=True, kw_only=True)
class Given:
    """What the caller supplies beside the files. `settings` override those of a claims file."""

    settings: Mapping[str, Any] = field(default_factory=dict)
    tolerance: Fraction | None = None
    direction: Point | None = None
    p0: Fraction | None = None
    strike_count: int | None = None
    progress: Progress = quiet

    @property
    def mark(self) -> str | None:
        """The decimal mark, for a table that does not show its own."""
        return self.settings.get("decimal_mark")


def unaudited(name: str, reason: str, places: Iterable[str] = ("",)) -> ClaimSet:
    return ClaimSet(name, [Stated(Unread(reason), place) for place in places])


def attempt(place: str, read: Callable[[], Iterable[Stated]]) -> list[Stated]:
    """What `read` finds, or else why it is not audited: one bad claim does not stop the rest."""
    try:
        return list(read())
    except InputError as error:
        return [Stated(Unread(str(error)), place)]
