"""The page of `tailproof audit`, and one audit as a notebook's output."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

from markupsafe import Markup

from exact.certificate import certificate_text
from exact.closed_form import ClosedForm
from tailproof.auditing.results import VERDICTS, Audit, Finding, HedgeCheck
from tailproof.portfolio import Portfolio
from tailproof.report.claims import given
from tailproof.report.download import Download
from tailproof.report.drawing import picture
from tailproof.report.notebook import fragment_name
from tailproof.report.overlay import audit_figure
from tailproof.report.page import Row, render
from tailproof.report.proof import verified
from tailproof.report.region_view import RegionView, region_view
from tailproof.wording import counted, figure, status_note, trades

TONES = {"refuted": "no", "not audited": "caution", "conservative": "caution"}

_MOST_DRAWN = 12  # audits to a page, the worst first
_MOST_REFUTATIONS = 6  # to an audit
_DIGITS = 10


@dataclass(frozen=True)
class AuditView:
    """One audit for audit_parts.html. Ids begin with `anchor`; only a `full` one has pictures."""

    audit: Audit
    anchor: str
    full: bool = True

    @cached_property
    def findings(self) -> list[Finding]:
        return sorted(self.audit.findings, key=lambda finding: VERDICTS.index(finding.verdict))

    @cached_property
    def region(self) -> RegionView | None:
        return region_view(self.audit.region)

    @property
    def status(self) -> str:
        return "none" if self.audit.region is None else self.audit.region.status

    @property
    def verdict(self) -> tuple[str, str]:
        return _verdict([self.audit])

    @property
    def notes(self) -> list[str]:
        region = self.audit.region
        return [] if region is None or region.status == "sharp" else [status_note(region)]

    def assumed(self) -> list[Row]:
        region = self.audit.region
        terms = [] if region is None else given(verified(region.certificate))
        return terms + [("note", note) for note in self.audit.notes]

    def picture(self) -> Markup:
        description = f"The reported claims over the {self.status} region"
        return picture(partial(audit_figure, self.audit), self.anchor, description)

    def rows(self) -> list[Row]:
        """(verdict, claim, reported, exact, error, reason), worst first."""
        return [
            (
                f.verdict,
                f.claim + (f" ({f.place})" if f.place else ""),
                f.reported,
                _exact(f),
                "" if f.error is None else figure(f.error, 3),
                f.reason,
            )
            for f in self.findings
        ]

    def tones(self) -> list[str]:
        return [TONES.get(finding.verdict, "") for finding in self.findings]

    def hedge_rows(self) -> list[Row]:
        return [(f.claim, *_hedge_cells(f.hedge)) for f in self.findings if f.hedge is not None]

    def refutations(self) -> list[Finding]:
        proved = [f for f in self.findings if f.point and (f.distribution or f.portfolio)]
        return proved[:_MOST_REFUTATIONS]

    def point(self, finding: Finding) -> str:
        return "p = {}, L = {}".format(*(figure(x, _DIGITS) for x in finding.point or ()))

    def atoms(self, finding: Finding) -> list[Row]:
        assert self.audit.region is not None
        forward = self.audit.region.section.forward
        return [(figure(x * forward), figure(mass)) for x, mass in finding.distribution or ()]

    def trades(self, portfolio: Portfolio) -> list[Row]:
        assert self.audit.region is not None
        return [*trades(portfolio, self.audit.region.section.forward)] or [("hold nothing",)]

    def downloads(self) -> list[tuple[str, Download]]:
        """(what it proves, the file) for the region, and for each refutation that is shown."""
        if self.audit.region is None:
            return []
        documents = {"region": ("the truth", self.audit.region.certificate)}
        for number, finding in enumerate(self.refutations(), 1):
            if finding.certificate is not None:
                documents[f"refutation-{number}"] = finding.claim, finding.certificate
        return [
            (subject, Download(f"{self.anchor}-{name}.json", certificate_text(document).encode()))
            for name, (subject, document) in documents.items()
        ]


def audit_page(audits: Sequence[Audit], *, evidence: str | None = None) -> str:
    """One page for all these audits. `evidence` is the text of their evidence file, to carry along.

    Without it, the page carries the certificates of the regions and refutations that it shows.
    """
    worst_first = sorted(range(len(audits)), key=lambda index: _rank(audits[index]))
    full = set(worst_first[:_MOST_DRAWN])
    return render(
        "audit.html",
        verdict=_verdict(audits),
        relaxed=sum(x.region is not None and x.region.budget is not None for x in audits),
        views=[AuditView(x, f"audit-{i + 1}", i in full) for i, x in enumerate(audits)],
        download=None if evidence is None else Download("evidence.json", evidence.encode()),
    )


def audit_fragment(audit: Audit) -> str:
    """One audit as a fragment of HTML, for a notebook."""
    vertices = None if audit.region is None else audit.region.vertices
    name = fragment_name(vertices, audit.points, audit.ranges, audit.polygons, audit.findings)
    return render("audit_fragment.html", view=AuditView(audit, name))


def _verdict(audits: Sequence[Audit]) -> tuple[str, str]:
    """A tone and a headline. Nothing passes unless something was audited."""
    counts: Counter[str] = sum((Counter(audit.counts) for audit in audits), Counter())
    listed = f"of {counted(counts.total(), 'claim')}, {_listed(counts)}"
    if counts["refuted"]:
        return "no", f"REFUTED: {listed}"
    if not audits or not all(audit.passed for audit in audits):
        return "caution", f"NOT FULLY AUDITED: {listed if counts else 'there are no claims'}"
    return "yes", f"PASSED: {listed}"


def _listed(counts: Mapping[str, int]) -> str:
    words = {name: "agree" if name == "agrees" and counts[name] > 1 else name for name in VERDICTS}
    return ", ".join(f"{counts[name]:,} {words[name]}" for name in VERDICTS if counts[name])


def _rank(audit: Audit) -> tuple[bool, int]:
    return audit.region is None, min(map(VERDICTS.index, audit.counts), default=0)


def _exact(finding: Finding) -> str:
    if isinstance(finding.exact, ClosedForm):
        return finding.exact.interval(_DIGITS)
    return "" if finding.exact is None else figure(finding.exact, _DIGITS)


def _hedge_cells(check: HedgeCheck) -> Row:
    """(valid, where it is worst, shortfall, tail slope, extra cash, extra X, what it proves)."""
    where = "" if check.state is None else "just above " * check.just_above + figure(check.state)
    slope = "capped" if check.tail_slope is None else figure(check.tail_slope, 3)
    repair = figure(check.extra_cash, 3), figure(check.extra_forward, 3)
    valid = "yes" if check.valid else "no"
    return valid, where, figure(check.shortfall, 3), slope, *repair, figure(check.bound, _DIGITS)
