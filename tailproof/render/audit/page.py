"""The page of `tailproof audit`, and one audit as a notebook's output."""

import os
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import takewhile

from markupsafe import Markup

from tailproof._exact.certificate import certificate_text
from tailproof._exact.errors import InternalError
from tailproof.api.audit_results import VERDICTS, Audit, Finding, HedgeCheck, evidence_of
from tailproof.api.check import check
from tailproof.api.portfolio import Portfolio
from tailproof.plain_text import counted, figure
from tailproof.render.audit.figure import audit_figure
from tailproof.render.description import Row
from tailproof.render.html.download import Download
from tailproof.render.html.page import render
from tailproof.render.html.result import fragment_name
from tailproof.render.html.statement import given
from tailproof.render.plots.drawing import picture
from tailproof.render.plots.region import RegionView, region_view
from tailproof.render.proof import verified
from tailproof.render.wording import status_note, trades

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
        region = self.audit.region
        return region_view(region) if region and region.vertices else None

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
        notes: list[Row] = []
        for note in self.audit.notes:  # "forward: ..." replaces the bare term.
            topic, _, text = note.partition(": ")
            notes.append((topic, text) if text and topic.isalpha() else ("note", note))
        return [term for term in terms if term[0] not in {note[0] for note in notes}] + notes

    def picture(self) -> Markup:
        description = f"The reported claims over the {self.status} region"
        return picture(partial(audit_figure, self.audit), self.anchor, description)

    def rows(self) -> list[Row]:
        """(verdict, claim, reported, reason). The reason gives the exact value and the error."""
        return [
            (f.verdict, f.claim + f" ({f.place})" * bool(f.place), f.reported, f.reason)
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


def audit_page(audits: Sequence[Audit], *, evidence: str | None = None) -> str:
    """One page for all these audits, the worst first, which carries their evidence.

    If that has been written to a file, give its text as `evidence`, so that the two are the same.
    """
    audits = _without_folder(audits)
    evidence = evidence or _evidence(audits)
    audits = sorted(audits, key=_rank)
    return render(
        "audit.html",
        verdict=_verdict(audits),
        relaxed=sum(x.region is not None and x.region.budget is not None for x in audits),
        views=[AuditView(x, f"audit-{i + 1}", i < _MOST_DRAWN) for i, x in enumerate(audits)],
        download=None if evidence is None else Download("evidence.json", evidence.encode()),
    )


def audit_fragment(audit: Audit) -> str:
    """One audit as a fragment of HTML, for a notebook."""
    vertices = None if audit.region is None else audit.region.vertices
    name = fragment_name(vertices, audit.points, audit.ranges, audit.polygons, audit.findings)
    return render("audit_fragment.html", view=AuditView(audit, name))


def _evidence(audits: Sequence[Audit]) -> str | None:
    """The checked evidence. There is none if nothing was audited, or it is too large to check."""
    text = certificate_text(evidence_of(audits))
    result = check(text)
    if not result.valid and result.rule not in ("evidence.empty", "limit"):
        raise InternalError(f"our own evidence was turned down [{result.rule}]: {result.message}")
    return text if result.valid else None


def _without_folder(audits: Sequence[Audit]) -> list[Audit]:
    """The audits without the folder that they share, which is no part of the result."""
    paths = [audit.name.partition(": ")[0].split(os.sep)[:-1] for audit in audits]  # noqa: PTH206
    shared = takewhile(lambda names: len(set(names)) == 1, zip(*paths, strict=False))
    folder = "".join(names[0] + os.sep for names in shared)

    def cut(text: str) -> str:
        return text.replace(folder, "") if len(folder) > 1 else text

    return [
        replace(
            audit,
            name=audit.name.removeprefix(folder),
            notes=tuple(map(cut, audit.notes)),
            findings=tuple(replace(f, reason=cut(f.reason)) for f in audit.findings),
        )
        for audit in audits
    ]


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


def _rank(audit: Audit) -> int:
    return min(map(VERDICTS.index, audit.counts), default=0)


def _hedge_cells(check: HedgeCheck) -> Row:
    """(valid, where it is worst, shortfall, tail slope, extra cash, extra X, what it proves)."""
    where = "" if check.state is None else "just above " * check.just_above + figure(check.state)
    slope = "capped" if check.tail_slope is None else figure(check.tail_slope, 3)
    repair = figure(check.extra_cash, 3), figure(check.extra_forward, 3)
    valid = "yes" if check.valid else "no"
    return valid, where, figure(check.shortfall, 3), slope, *repair, figure(check.bound, _DIGITS)
