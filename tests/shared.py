"""Access to the reference data in ../shared, which is not part of the project."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

from tailproof._exact.problem import pose
from tailproof._exact.quotes import CrossSection

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"
WHY_SKIPPED = "../shared is absent: it holds vendor quotes, which the project cannot ship"

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason=WHY_SKIPPED)


def cases(*names):
    """Parameters for the cases in ../shared/cases/NAME.jsonl, or one that skips."""
    if not SHARED.is_dir():
        return [pytest.param(None, marks=needs_shared, id="no-shared")]
    texts = [(SHARED / "cases" / f"{name}.jsonl").read_text() for name in names]
    rows = [json.loads(line) for text in texts for line in text.splitlines()]
    return [pytest.param(row, id=row["name"]) for row in rows]


def section_of(case):
    return CrossSection(case["quotes"], case["forward"], case["discount"])


def problem_of(case):
    return pose(
        section_of(case),
        case["threshold"],
        budget=case.get("budget"),
        support_cap=case.get("support_cap"),
    )


def points(listed):
    """A case's vertices as Fractions; null is the empty set."""
    return tuple((Fraction(p), Fraction(loss)) for p, loss in listed or ())
