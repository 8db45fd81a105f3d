"""Audits for other programs: JSON, and JUnit XML for a CI server."""

from collections.abc import Sequence
from dataclasses import asdict
from fractions import Fraction
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from tailproof._exact.certificate import Json
from tailproof._exact.closed_form import ClosedForm
from tailproof._exact.numbers import decimal
from tailproof._verify.audit.fitted_table import TableFit
from tailproof.api.audit_results import Audit, Finding
from tailproof.api.region import Region
from tailproof.plain_text import plain
from tailproof.render import json_values
from tailproof.render.audit.summary import caveats, outcome, own_labels, refutation, totals
from tailproof.render.audit.text import block_lines
from tailproof.render.json_values import Marked, quoted

FORMAT, VERSION = "tailproof-audit", 1

_JUNIT = {"refuted": "failure", "not audited": "error"}
"""A claim that was not audited is an error, not a skip, which most servers would show as green."""


def as_json(audits: Sequence[Audit]) -> Json:
    head = {"format": FORMAT, "version": VERSION, "status": outcome(audits)}
    each = [{**audit_data(audit), "caveats": audit.caveats} for audit in audits]
    whole = {"counts": totals(audits), "caveats": caveats(audits), "audits": each}
    return {**head, **json_values.as_json(whole)}


def audit_data(audit: Audit) -> Json:
    section = audit.section
    return {
        "name": audit.name,
        "labels": own_labels(audit),
        "status": outcome([audit]),
        "quotes_used": section and len(section.quotes),
        "forward": section and quoted(section.forward),
        "discount": section and quoted(section.discount),
        "budget": audit.budget,
        "support_cap": audit.support_cap,
        "gamma": audit.gamma,
        "region": None if audit.region is None else _region(audit.region),
        "findings": list(map(_finding, audit.findings)),
        "tables": list(map(_table, audit.tables)),
        "causes": audit.causes,
        "notes": audit.notes,
    }


def _region(region: Region) -> Json:
    return {
        "status": region.status,
        "threshold": region.threshold,
        "forward": quoted(region.section.forward),
        "discount": quoted(region.section.discount),
        "quotes_used": len(region.section.quotes),
        "budget": region.budget,
        "support_cap": region.support_cap,
        "vertices": region.vertices,
    }


def _finding(finding: Finding) -> Json:
    exact, irrational = finding.exact, isinstance(finding.exact, ClosedForm)
    names = "claim", "place", "label", "verdict", "confirmed", "reported"
    shown = "point", "distribution", "portfolio", "worth", "conflict"
    return {
        **{key: getattr(finding, key) for key in names},
        "exact": None if irrational else exact,
        "enclosure": json_values.enclosed(exact) if isinstance(exact, ClosedForm) else None,
        "exact_range": json_values.span(finding.exact_range),
        "error": _rounded(finding.error) if irrational else finding.error,
        "size": _rounded(finding.size),
        "tolerance": finding.tolerance,
        "safe": finding.safe,
        "reason": finding.reason,
        "hedge": finding.hedge and asdict(finding.hedge),
        **{key: getattr(finding, key) for key in shown},
    }


def _table(fit: TableFit) -> Json:
    mispriced = [
        {"quote": miss.quote, "price": _rounded(miss.price), "spreads": _rounded(miss.spreads)}
        for miss in fit.mispriced
    ]
    sums = {"mass": _rounded(fit.mass), "negative_at": fit.negative, "mean": _rounded(fit.mean)}
    return {**sums, "quotes_priced": fit.priced, "mispriced": mispriced}


def _rounded(value: Fraction | None) -> Marked | None:
    return None if value is None else Marked(value, text=decimal(value, 12))


def as_junit(audits: Sequence[Audit]) -> str:
    """A suite to an audit, and a test to a claim."""
    root = Element("testsuites", _tally("tailproof audit", audits))
    for audit in audits:
        suite = SubElement(root, "testsuite", _tally(audit.name, [audit]))
        for finding in audit.findings:
            _case(suite, audit, finding)
        doubts = (f"CAVEAT [{caveat.code}] {caveat.message}" for caveat in audit.caveats)
        lines = [*doubts, *audit.causes, *audit.notes]
        SubElement(suite, "system-out").text = plain("\n".join(lines))
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


def _tally(name: str, audits: Sequence[Audit]) -> dict[str, str]:
    counts = totals(audits)
    faults = {f"{tag}s": str(counts[verdict]) for verdict, tag in _JUNIT.items()}
    return {"name": plain(name), "tests": str(sum(counts.values())), **faults, "skipped": "0"}


def _case(suite: Element, audit: Audit, finding: Finding) -> None:
    name = ": ".join(filter(None, [finding.place, finding.claim]))
    case = SubElement(suite, "testcase", classname=plain(audit.name), name=plain(name))
    lines = [f"{finding.verdict}: {finding.reported}".rstrip(": "), finding.reason]
    if block := refutation(finding, audit):
        lines += block_lines(block)
    tag = _JUNIT.get(finding.verdict)
    about = {"type": finding.verdict, "message": plain(finding.reason)} if tag else {}
    SubElement(case, tag or "system-out", about).text = plain("\n".join(lines))
