"""The page of `tailproof audit`, and one audit as a notebook's output."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import takewhile

from markupsafe import Markup

from tailproof._exact.certificate import certificate_text, problem_data
from tailproof._exact.errors import InternalError
from tailproof.api.audit_results import Audit, Finding, HedgeCheck, evidence_of
from tailproof.api.check import check
from tailproof.plain_text import figure
from tailproof.render.audit import summary
from tailproof.render.audit.figure import audit_figure
from tailproof.render.describe.blocks import portfolio_block
from tailproof.render.description import Block, Row
from tailproof.render.html.download import Download
from tailproof.render.html.page import render
from tailproof.render.html.result import fragment_name
from tailproof.render.html.statement import terms as stated
from tailproof.render.origin import Origin
from tailproof.render.plots.drawing import picture
from tailproof.render.plots.region import RegionView, region_view

TONES = {"refuted": "no", "not audited": "caution", "conservative": "caution"}

_MOST_DRAWN = 12  # audits to a page, the worst first
_MOST_REFUTATIONS = 6  # to an audit
_MOST_LABELS = 6  # to a heading
_DIGITS = 10


@dataclass(frozen=True)
class AuditView:
    """One audit for audit_parts.html. Ids begin with `anchor`; only a `full` one has pictures."""

    audit: Audit
    anchor: str
    full: bool = True

    @cached_property
    def findings(self) -> list[Finding]:
        return summary.ranked(self.audit.findings)

    @property
    def title(self) -> str:
        labels = summary.own_labels(self.audit)
        more = ", ..." * (len(labels) > _MOST_LABELS)
        return self.audit.name + f" ({', '.join(labels[:_MOST_LABELS])}{more})" * bool(labels)

    @cached_property
    def region(self) -> RegionView | None:
        region = self.audit.region
        return region_view(region) if region and region.vertices else None

    @property
    def status(self) -> str:
        return "none" if self.audit.region is None else self.audit.region.status

    @property
    def verdict(self) -> tuple[str, str]:
        return summary.tone([self.audit]), summary.headline([self.audit])

    @property
    def notes(self) -> list[str]:
        return summary.provisos(self.audit)

    @property
    def is_drawn(self) -> bool:
        return self.full and summary.is_drawable(self.audit)

    def assumed(self) -> list[Row]:
        audit, terms = self.audit, []
        if audit.section is not None:
            threshold = audit.region.threshold if audit.region else None
            terms = stated(
                problem_data(audit.section, audit.budget, audit.support_cap, False, threshold)
            )
        notes: list[Row] = []
        for note in self.audit.notes:  # "forward: ..." replaces the bare term.
            topic, _, text = note.partition(": ")
            notes.append((topic, text) if text and topic.isalpha() else ("note", note))
        return [term for term in terms if term[0] not in {note[0] for note in notes}] + notes

    def picture(self) -> Markup:
        description = "The reported claims over what the quotes allow"
        return picture(partial(audit_figure, self.audit), self.anchor, description)

    def rows(self) -> list[Row]:
        """(verdict, claim, reported, off by, reason). The reason gives the exact value."""
        return [
            (f.verdict, _named(f), f.reported, summary.size_text(f), f.reason)
            for f in self.findings
        ]

    def tones(self) -> list[str]:
        return [TONES.get(finding.verdict, "") for finding in self.findings]

    def hedge_rows(self) -> list[Row]:
        return [(f.claim, *_hedge_cells(f.hedge)) for f in self.findings if f.hedge is not None]

    def refutations(self) -> list[Block]:
        blocks = ((f, summary.refutation(f, self.audit)) for f in self.findings)
        found = [replace(block, heading=f"Refuted: {_named(f)}") for f, block in blocks if block]
        return found[:_MOST_REFUTATIONS]

    def tables(self) -> list[Block]:
        section = self.audit.section
        return [summary.table_block(fit, section.forward) for fit in self.audit.tables if section]

    def arbitrage(self) -> Block:
        assert self.audit.region is not None
        text = "The quotes leave no region to draw. This portfolio is an arbitrage:"
        return portfolio_block(text, self.audit.region.hedges[0], self.audit.region.section.forward)


def _named(finding: Finding) -> str:
    return finding.claim + f" ({finding.place})" * bool(finding.place)


def audit_page(
    audits: Sequence[Audit], *, evidence: str | None = None, origin: Origin | None = None
) -> str:
    """One page for all these audits, the worst first, which carries their evidence.

    If that has been written to a file, give its text as `evidence`, so that the two are the same.
    """
    audits = _without_folder(audits)
    evidence = evidence or _evidence(audits)
    audits = sorted(audits, key=lambda audit: min(map(summary.rank, audit.findings)))
    return render(
        "audit.html",
        origin=origin,
        verdict=(summary.tone(audits), summary.headline(audits)),
        caveats=summary.caveats(audits),
        largest=summary.largest(audits),
        relaxed=sum(audit.budget is not None for audit in audits),
        areas=sum(
            f.verdict != "not audited" and not f.confirmed for x in audits for f in x.findings
        ),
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


def _hedge_cells(check: HedgeCheck) -> Row:
    """(valid, where it is worst, shortfall, tail slope, extra cash, extra X, what it proves)."""
    where = "" if check.state is None else "just above " * check.just_above + figure(check.state)
    slope = "capped" if check.tail_slope is None else figure(check.tail_slope, 3)
    repair = figure(check.extra_cash, 3), figure(check.extra_forward, 3)
    valid = "yes" if check.valid else "no"
    return valid, where, figure(check.shortfall, 3), slope, *repair, figure(check.bound, _DIGITS)
