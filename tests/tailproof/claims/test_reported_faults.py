"""Inputs on which the first release gave a verdict that it had not earned, or none."""

import json
import subprocess
import sys
from fractions import Fraction as F
from pathlib import Path

import pytest

import tailproof
from tests.shared import ROOT, SHARED, needs_shared
from tests.tailproof.claims.two_puts import FLAGS

FAULTS = SHARED / "faults" / "verdicts"
SPX = ["--chain", SHARED / "chains" / "cboe_new_spx_2022-06-10.csv", "--root", "SPX"]
SPX += ["--date", "2022-06-10", "--expiry", "2022-09-16"]
PUTS = ["--chain", "puts.csv", *FLAGS]

FALLING = "claim,threshold,probability,loss\n"
FALLING += "scenario,0.897855,23.00%,2.0600%\nscenario,0.9,18.00%,2.1000%\n"


def verdicts(found):
    return [finding["verdict"] for finding in found]


@needs_shared
def test_a_percent_or_points_is_not_audited_and_the_advice_works(findings):
    claims = ["probability upper=5", "loss upper=40", "probability lower=0.2 upper=0.2"]
    claims += ["probability upper=5%", "loss upper=40 unit=points"]
    code, found = findings(*SPX, "--threshold", 0.9, *(f"--claim={x}" for x in claims))
    assert (code, verdicts(found)) == (1, ["not audited"] * 4 + ["refuted"] * 2)
    assert "write 5%" in found[0]["reason"]
    assert "unit=points" in found[1]["reason"]
    assert all("too few digits" in finding["reason"] for finding in found[2:4])


@needs_shared
def test_a_bound_that_only_the_wing_refutes_is_asked_about(findings):
    claim = [*SPX, "--threshold", 0.6, "--claim", "probability upper=2.50%"]
    code, [found] = findings(*claim)
    assert (code, found["distribution"], "--quotes puts" in found["reason"]) == (2, None, True)
    code, [found] = findings(*claim, "--quotes", "puts")
    assert (code, float(F(found["exact"]))) == (0, pytest.approx(0.0176, abs=1e-4))


@needs_shared
def test_two_scenarios_that_make_the_cdf_fall(findings):
    Path("falling.csv").write_text(FALLING)
    for flags, code, verdict in ([], 2, "not audited"), (["--together"], 1, "refuted"):
        got, found = findings("falling.csv", *SPX, *flags)
        [joint] = (finding for finding in found if finding["claim"] != "scenario")
        assert (got, joint["verdict"], joint["conflict"]) == (code, verdict, ["line 2", "line 3"])
        assert verdicts(found).count("exact") == 2


@needs_shared
def test_a_desks_table_as_it_stands(findings):
    code, found = findings(FAULTS / "desk.csv", *SPX[:4], "--evidence", "e.json")
    assert (code, verdicts(found)) == (1, ["possible"] * 5 + ["refuted", "not audited", "possible"])
    known = [(0.1667, 0.2418), (0.0492, 0.0952), (0.0151, 0.0482)]
    known += [(2868.5, 3128.1), (2868.5, 3128.1), (2507.7, 2530.5)]
    for finding, span in zip(found, known, strict=False):
        ends = [float(F(end)) for end in finding["exact_range"]]
        assert ends == pytest.approx(span, abs=5e-5 if span[1] < 1 else 0.05)
    assert "2503.57" in found[5]["reason"]
    assert F(found[5]["portfolio"]["cost"]) < F(found[5]["worth"])
    alone = [sys.executable, "-I", "-S", ROOT / "verify" / "checker.py", "e.json"]
    printed = subprocess.run(alone, capture_output=True, text=True, check=True).stdout
    assert "finding 5: refuted" in printed
    assert "is 0.1908, with tolerance 0.00005" in printed
    assert "NOT CONFIRMED" not in printed


@needs_shared
def test_a_desks_cdf(findings):
    code, found = findings(FAULTS / "desk_cdf.csv", *SPX)
    assert (code, verdicts(found)) == (0, ["possible"])


@pytest.mark.parametrize("tolerance", [[], ["--tolerance", "0.001"]])
def test_under_a_budget_a_limit_is_no_possible_scenario(findings, tolerance):
    # The three locked puts lie on a line of slope 1/2, so each distribution has p = 1/2.
    Path("forced.csv").write_text("type,strike,bid,ask\nput,90,1,1\nput,95,3.5,3.5\nput,100,6,6\n")
    claim = ["--claim", "scenario probability=1/10 loss=1/100", "--budget", "min"]
    code, [found] = findings("forced.csv", *FLAGS, *claim, *tolerance)
    assert (code, found["verdict"], "no real one" in found["reason"]) == (1, "refuted", True)


@pytest.mark.parametrize("heading", ["label", "Desk", "model"])
@pytest.mark.parametrize("order", [range(7), [3, 0, 4, 1, 5, 2, 6]], ids=["in turn", "mixed"])
def test_two_desks_polygons_stay_apart(findings, heading, order):
    points = ["A,0,0", "A,1/10,0", "A,1/10,1/100", "B,0,0", "B,1,0", "B,1,1/10", "B,0,1/10"]
    lines = [f"claim,{heading},probability,loss", *(f"outer,desk {points[i]}" for i in order)]
    Path("outers.csv").write_text("\n".join(lines))
    code, found = findings("outers.csv", *PUTS)
    by_size = {finding["reported"]: finding["verdict"] for finding in found}
    assert (code, by_size) == (1, {"3 points": "refuted", "4 points": "conservative"})


@pytest.mark.parametrize("above", ["probability,0.001", "VaR 95%,3%", "loss,12 bp", "Spot,98"])
def test_a_row_above_the_headings_is_not_passed_over(findings, above):
    Path("above.csv").write_text(f"{above}\nclaim,upper\nprobability,1\n")
    code, found = findings("above.csv", *PUTS)
    assert (code, verdicts(found)) == (2, ["not audited", "conservative"])
    assert "above the headings" in found[0]["reason"]
    Path("above.csv").write_text(f"# {above}\nclaim,upper\nprobability,1\n")
    assert findings("above.csv", *PUTS)[0] == 0


@needs_shared
def test_edited_evidence_of_version_1_shows_the_edit():
    p0 = json.loads((FAULTS / "evidence_p0.json").read_text())["findings"][0]["claim"]["p0"]
    assert f"p0 {p0}" in tailproof.check(FAULTS / "evidence_p0.json").message
    hedge = tailproof.check(FAULTS / "evidence_hedge.json").message
    assert "stated bound 0.001, the bound's tolerance 1." in hedge


@needs_shared
def test_evidence_with_a_very_long_p0_raises_nothing():
    result = tailproof.check(FAULTS / "evidence_long_p0.json")
    assert (result.valid, result.refused) == (False, True)


def test_a_hedges_bound_is_shown_with_its_own_tolerance():
    positions = [("put", 100, 10), ("put", 80, "-11.25")]
    claim = {"claim": "hedge", "digital": 1, "positions": positions, "upper": "0.59"}
    section = tailproof.CrossSection([("put", 80, 1, 2), ("put", 100, 6, 7)], 100)
    [[found]] = (audit.findings for audit in tailproof.audit(claim, section, threshold="0.9"))
    assert (found.verdict, "within its tolerance of 0.005" in found.reason) == ("agrees", True)
