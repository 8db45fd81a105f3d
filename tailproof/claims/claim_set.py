"""What readers hand to the judge: a problem, the claims about it, and what had to be assumed."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from tailproof._exact.errors import InputError
from tailproof._exact.evidence import Point, Progress, quiet
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import CrossSection
from tailproof._verify.audit.claims import Claim, Unread
from tailproof._verify.audit.facts import Solver
from tailproof._verify.audit.fitted_table import TableFit
from tailproof._verify.audit.mistakes import Setting
from tailproof.claims.reported_unit import AS_JUDGED, ReportedUnit


class Stated(NamedTuple):
    """A claim, where it was read, and its number as written there, if it has just one.

    `title` and `label` are the user's own words for it, and `kind` is that of its row. It is
    `rounded` if its digits gave its tolerance, and `converted` if it is no longer in the unit in
    which it was written, to which `unit` leads back. `parts` says where each member of a joint
    claim was read.
    """

    claim: Claim
    place: str
    written: str = ""
    title: str = ""
    label: str = ""
    kind: str = ""
    rounded: bool = False
    converted: bool = False
    parts: tuple[str, ...] = ()
    unit: ReportedUnit = AS_JUDGED


class Group(NamedTuple):
    """Point estimates from one model. If that is only `presumed`, a conflict refutes nothing."""

    name: str
    members: list[Stated]
    presumed: bool = False


@dataclass
class ClaimSet:
    """Without a problem, each claim is `Unread`.

    `fuller` are the quote sets to try as well, where the user chose none.
    """

    name: str
    claims: list[Stated]
    problem: Problem | None = None
    setting: Setting | None = None
    notes: list[str] = field(default_factory=list)
    solver: Solver = field(default_factory=Solver)
    has_threshold: bool = True
    gamma: int = 0
    groups: list[Group] = field(default_factory=list)
    fuller: tuple[CrossSection, ...] = ()
    tables: list[TableFit] = field(default_factory=list)

    @property
    def has_region(self) -> bool:
        """Whether the claims are about a risk-neutral crash frontier."""
        return self.has_threshold and not self.gamma


@dataclass(frozen=True, kw_only=True)
class Given:
    """What the caller supplies beside the files. `settings` override those of a claims file."""

    settings: Mapping[str, Any] = field(default_factory=dict)
    tolerance: Fraction | None = None
    direction: Point | None = None
    p0: Fraction | None = None
    strike_count: int | None = None
    base: str | None = None
    together: bool = False
    headings: Mapping[str, str] = field(default_factory=dict)
    claims_sheet: str | None = None
    progress: Progress = quiet
    used: set[str] = field(default_factory=set)
    """The readers add the name of each of these that has had a bearing on a claim."""

    @property
    def unused(self) -> list[str]:
        named = "direction", "p0", "strike_count", "base", "together", "headings", "claims_sheet"
        stated = [name for name in named if getattr(self, name)]
        stated += [name for name in ("threshold", "level") if name in self.settings]
        return [name for name in stated if name not in self.used]

    @property
    def mark(self) -> str | None:
        """The decimal mark, for a table that does not show its own."""
        return self.settings.get("decimal_mark")


def unaudited(name: str, reason: str, places: Iterable[str] = ("",)) -> ClaimSet:
    return ClaimSet(name, [Stated(Unread(reason), place) for place in places])


def attempt(place: str, read: Callable[[], Iterable[Stated]], **names: Any) -> list[Stated]:
    """What `read` finds, or else why it is not audited: one bad claim does not stop the rest."""
    try:
        return list(read())
    except InputError as error:
        return [Stated(Unread(str(error)), place, **names)]
