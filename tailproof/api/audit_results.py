"""What an audit returns."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from tailproof._exact.closed_form import ClosedForm
from tailproof._exact.evidence import Point
from tailproof._exact.quotes import Caveat, CrossSection
from tailproof._verify.audit.case import Case
from tailproof._verify.audit.claims import Unread
from tailproof._verify.audit.evidence import evidence
from tailproof._verify.audit.fitted_table import TableFit
from tailproof._verify.audit.verdicts import Verdict
from tailproof.api.portfolio import Portfolio
from tailproof.api.region import Region
from tailproof.api.result import Result
from tailproof.claims.reported_unit import AS_JUDGED, ReportedUnit

VERDICTS = ("refuted", "not audited", "conservative", "possible", "agrees", "exact")
"""Worst first."""


@dataclass(frozen=True, kw_only=True)
class HedgeCheck:
    """How someone else's hedge stands up. Amounts are normalised: X = S / F, prices over D F.

    `shortfall` is the most that it pays below its target at a cell's end, and `state` is that X
    (just above it if `just_above`); they are 0 and None if there is no such end. `tail_slope` is
    its payoff's slope beyond the last strike, and None under a cap. Adding `extra_cash`, and
    `extra_forward` of the payoff X, is the cheapest way to make it valid. It then proves `bound`.
    """

    valid: bool
    state: Fraction | None
    just_above: bool
    shortfall: Fraction
    tail_slope: Fraction | None
    extra_cash: Fraction
    extra_forward: Fraction
    bound: Fraction


@dataclass(frozen=True, kw_only=True)
class Finding:
    """One claim and its verdict.

    `claim` names it, `place` says where it was read, and `reported` is its number as written.
    `error` is reported less exact; for a point or a polygon it is the distance, in the larger of
    p and L, and is positive outward. Against an irrational `exact` it is good to 30 digits. `safe`
    says whether a bound errs to the safe side, and is None where there is no such side. `reason`
    says all this in a sentence or two. `size` is the error as a share of the exact value, and
    `confirmed` says that the checker itself reached the verdict, as it does for all but areas.

    An estimate has a `value`, and its quantity an `exact_range`, in which None is infinite. There,
    and in `exact` and `error`, a VaR or a shortfall is the level in index points that it comes to.

    A refutation has its `certificate`, and as a rule either a `distribution` of (X, mass) atoms
    that fits the quotes, or a `portfolio` whose target the reported numbers make `worth` more
    today than it costs. On the crash frontier it has a `point`, as (p, L). `conflict` names the
    rows of a joint claim that cannot all hold.
    """

    claim: str
    verdict: Verdict
    reason: str
    place: str = ""
    label: str = ""
    reported: str = ""
    exact: Fraction | ClosedForm | None = None
    value: Fraction | None = None
    exact_range: tuple[Fraction | None, Fraction | None] | None = None
    error: Fraction | None = None
    size: Fraction | None = None
    tolerance: Fraction | None = None
    safe: bool | None = None
    confirmed: bool = False
    conflict: tuple[str, ...] = ()
    hedge: HedgeCheck | None = field(default=None, repr=False)
    point: Point | None = field(default=None, repr=False)
    distribution: tuple[tuple[Fraction, Fraction], ...] | None = field(default=None, repr=False)
    portfolio: Portfolio | None = field(default=None, repr=False)
    worth: Fraction | None = field(default=None, repr=False)
    certificate: dict[str, Any] | None = field(default=None, repr=False)
    _unit: ReportedUnit = field(default=AS_JUDGED, repr=False, compare=False)


@dataclass(frozen=True, kw_only=True, repr=False)
class Audit(Result):
    """The findings on one problem: one cross section, threshold, budget and cap.

    `name` is the file, and the record if it has several. `section` holds the quotes in use, and is
    None if nothing could be audited. `region` is the risk-neutral crash frontier, where claims are
    about one. `notes` say what was assumed or inferred, and `causes` are the usual mistakes that
    would explain the claims that failed. `tables` says how each fitted table prices the quotes.

    The rest is what was reported, for drawing. `points` are (p, L). `ranges` maps "probability",
    "loss" and "depth" to (lower, upper), either of which may be None. `polygons` pairs "inner",
    "outer" or "vertices" with the points as they were listed.
    """

    name: str
    findings: tuple[Finding, ...]
    region: Region | None = None
    section: CrossSection | None = None
    gamma: int = 0
    caveats: tuple[Caveat, ...] = ()
    tables: tuple[TableFit, ...] = ()
    notes: tuple[str, ...] = ()
    causes: tuple[str, ...] = ()
    points: tuple[Point, ...] = ()
    ranges: dict[str, tuple[Fraction | None, Fraction | None]] = field(default_factory=dict)
    polygons: tuple[tuple[str, tuple[Point, ...]], ...] = ()
    _case: Case | list[Unread] = field(default_factory=list, compare=False)

    @property
    def evidence(self) -> dict[str, Any]:
        """The claims, verdicts and certificates, as plain JSON data for `tailproof.check`."""
        return evidence_of([self])

    @property
    def budget(self) -> Fraction | None:
        return self._case.problem.budget if isinstance(self._case, Case) else None

    @property
    def support_cap(self) -> Fraction | None:
        return self._case.problem.cap if isinstance(self._case, Case) else None

    @property
    def counts(self) -> dict[str, int]:
        """How many findings have each verdict, worst first. A verdict that none has is left out."""
        verdicts = [str(finding.verdict) for finding in self.findings]
        return {verdict: verdicts.count(verdict) for verdict in VERDICTS if verdict in verdicts}

    @property
    def passed(self) -> bool:
        """Whether every claim was audited, and none is refuted."""
        return bool(self.findings) and not {"refuted", "not audited"} & set(self.counts)

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        counts = ", ".join(f"{count} {verdict}" for verdict, count in self.counts.items())
        return f"<Audit of {self.name!r}: {counts}>"

    def _repr_html_(self) -> str:
        from tailproof.render.audit.page import audit_fragment

        return audit_fragment(self)


def evidence_of(audits: Iterable[Audit]) -> dict[str, Any]:
    return evidence((audit.name, audit._case) for audit in audits)
