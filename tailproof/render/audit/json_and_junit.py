"""Audits for other programs: JSON, and JUnit XML for a CI server."""

from collections.abc import Sequence
from dataclasses import asdict
from fractions import Fraction
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from tailproof._exact.certificate import Json, pairs
from tailproof._exact.closed_form import ClosedForm
from tailproof._exact.numbers import decimal, written
from tailproof.api.audit_results import Audit, Finding
from tailproof.api.region import Region
from tailproof.plain_text import plain
from tailproof.render import json_values
from tailproof.render.audit.text import counterexample, outcome, totals

FORMAT, VERSION = "tailproof-audit", 1

_DIGITS = 30
_JUNIT = {"refuted": "failure", "not audited": "error"}
"""A claim that was not audited is an error, not a skip, which most servers would show as green."""


def as_json(audits: Sequence[Audit]) -> Json:
    head = {"format": FORMAT, "version": VERSION, "status": outcome(audits)}
    return {**head, "counts": totals(audits), "audits": list(map(_audit, audits))}


def _audit(audit: Audit) -> Json:
    return {
        "name": audit.name,
        "status": outcome([audit]),
        "region": None if audit.region is None else _region(audit.region),
        "findings": list(map(_finding, audit.findings)),
        "causes": list(audit.causes),
        "notes": list(audit.notes),
    }


def _region(region: Region) -> Json:
    return {
        "status": region.status,
        "threshold": str(region.threshold),
        "forward": written(region.section.forward),
        "discount": written(region.section.discount),
        "quotes_used": len(region.section.quotes),
        "budget": json_values.as_json(region.budget),
        "support_cap": json_values.as_json(region.support_cap),
        "vertices": pairs(region.vertices),
    }


def _finding(finding: Finding) -> Json:
    exact, error = finding.exact, json_values.as_json(finding.error)
    enclosure = None
    if isinstance(exact, ClosedForm):
        low, high = exact.enclosure(_DIGITS + 10)
        exact, enclosure = None, [decimal(low, _DIGITS, "down"), decimal(high, _DIGITS, "up")]
        error = None if finding.error is None else decimal(finding.error, 12)
    return {
        **{key: getattr(finding, key) for key in ("claim", "place", "verdict", "reported")},
        "exact": json_values.as_json(exact),
        "enclosure": enclosure,
        "error": error,
        "tolerance": json_values.as_json(finding.tolerance),
        "safe": finding.safe,
        "reason": finding.reason,
        "hedge": finding.hedge and {key: _text(x) for key, x in asdict(finding.hedge).items()},
        "point": finding.point and pairs([finding.point])[0],
        "distribution": finding.distribution and pairs(finding.distribution),
        "portfolio": json_values.as_json(finding.portfolio),
    }


def _text(value: Any) -> Any:
    return str(value) if isinstance(value, Fraction) else value


def as_junit(audits: Sequence[Audit]) -> str:
    """A suite to an audit, and a test to a claim."""
    root = Element("testsuites", _tally("tailproof audit", audits))
    for audit in audits:
        suite = SubElement(root, "testsuite", _tally(audit.name, [audit]))
        for finding in audit.findings:
            _case(suite, audit, finding)
        SubElement(suite, "system-out").text = plain("\n".join([*audit.causes, *audit.notes]))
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
    if finding.point and audit.region is not None:
        lines += counterexample(finding, audit.region)
    tag = _JUNIT.get(finding.verdict)
    about = {"type": finding.verdict, "message": plain(finding.reason)} if tag else {}
    SubElement(case, tag or "system-out", about).text = plain("\n".join(lines))
