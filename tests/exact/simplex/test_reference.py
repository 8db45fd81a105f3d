"""The reference cases, whose answers were found by other methods."""

import json
from fractions import Fraction as F

import pytest

import tailproof
from tailproof._exact.polygon import dot, sides, support
from tests.shared import SHARED, cases, needs_shared, points, section_of

EXPORT = "reported/hod-2018-02-05-2018-02-28-spxw-full-K090-relaxed.json"


def floats(listed):
    return [(F(p), F(loss)) for p, loss in listed]


def support_gaps(exact, approximate):
    """Exact less approximate support value, along the unit normals of the exact edges."""
    normals = [(a / max(abs(a), abs(b)), b / max(abs(a), abs(b))) for (a, b), _ in sides(exact)]
    return [dot(u, on) - support(approximate, u) for u, on in zip(normals, exact, strict=True)]


@pytest.mark.parametrize("case", cases("small", "market", "relaxed"))
def test_reference_regions(case):
    limits = {key: case.get(key) for key in ("budget", "support_cap")}
    region = tailproof.frontier(section_of(case), case["threshold"], engine="simplex", **limits)
    assert tailproof.check(region.certificate).valid
    for key in {"vertices", "system_vertices"} & case.keys():
        assert getattr(region, key) == points(case[key])
    if "float_vertices" in case:
        gaps = support_gaps(region.vertices, floats(case["float_vertices"]))
        assert max(map(abs, gaps)) < F(1, 10**7)


@needs_shared
def test_the_relaxed_export_is_solved_to_the_last_vertex():
    [export] = json.loads((SHARED / EXPORT).read_text())["frontiers"].values()
    quotes = [[q[key] for key in ("cp_flag", "strike", "bid", "ask")] for q in export["quotes"]]
    section = tailproof.CrossSection(quotes, export["forward"], export["discount"])
    region = tailproof.frontier(section, export["K"], budget=export["diagnostics"]["budget"])
    assert region.status == "relaxed" and tailproof.check(region.certificate).valid
    # The export stopped early, with an inner polygon that falls short and half-planes that hold.
    gaps = support_gaps(region.vertices, floats(export["inner"]))
    assert min(gaps) > -F(1, 10**9) and max(gaps) > F(1, 10**7)
    for a, b, bound in export["halfplanes"]:
        assert float(support(region.vertices, (F(a), F(b)))) == pytest.approx(bound, abs=1e-7)
    least = tailproof.feasibility(section).least_slack
    assert float(least) == pytest.approx(export["diagnostics"]["minimum_slack"], rel=1e-9)
