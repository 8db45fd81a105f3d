"""No pass that a number has not earned, and no refutation that rests on the wrong premise."""

import json
import re
from fractions import Fraction as F
from pathlib import Path

import pytest

import tailproof
from tests.shared import ROOT
from tests.tailproof.claims import lognormal as law
from tests.tailproof.claims.two_puts import FLAGS, VERTICES, audited, finding


@pytest.mark.parametrize(
    "claim",
    [
        {"claim": "p", "upper": "58.75"},
        {"claim": "p", "lower": "-0.10"},
        {"claim": "p", "value": 12},
        {"claim": "L", "upper": "4.5"},
        {"claim": "depth", "upper": "0.950"},
        {"claim": "area ratio", "upper": "61"},
        {"claim": "scenario", "probability": 20, "loss": "0.02", "value": "no"},
        {"claim": "outer", "points": [(0, 0), (60, 0), (60, 5), (0, 5)]},
    ],
)
def test_a_number_outside_what_its_quantity_can_be(claim):
    found = finding(**claim)
    assert (found.verdict, "is never" in found.reason) == ("not audited", True)


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ({"claim": "loss", "upper": "0.04"}, "not audited"),  # It is 0.045.
        ({"claim": "loss", "upper": "4%"}, "not audited"),
        ({"claim": "loss", "upper": "0.05"}, "agrees"),  # As far off, on the safe side.
        ({"claim": "loss", "upper": "0.04", "tolerance": "0.005"}, "agrees"),
        ({"claim": "p", "upper": "0.587"}, "agrees"),
        ({"claim": "p", "value": "0.0"}, "not audited"),  # It is at least 0.0125.
        ({"claim": "p", "value": "0.6"}, "possible"),  # That is 2% beyond 0.5875.
        (
            {"claim": "hedge", "put": 1, "positions": [("put", 100, 1)], "upper": "0.1"},
            "conservative",
        ),
        (
            {"claim": "outer", "points": [("0.0", "0.0"), ("0.6", "0.0"), ("0.3", "0.0")]},
            "not audited",
        ),
        ({"claim": "scenario", "probability": "0.6", "loss": "0.01"}, "refuted"),
    ],
)
def test_rounding_excuses_at_most_a_twentieth_on_the_unsafe_side(claim, verdict):
    assert finding(**claim).verdict == verdict


@pytest.fixture
def chain(command):
    Path("chain.csv").write_text(law.HEADER + law.chain())


# The wing starts at 70.5, so only the other puts show how little can lie at or below 60.
@pytest.mark.parametrize(
    ("claim", "on_the_wing", "on_all"),
    [("p upper=0.50%", 1, 0), ("scenario probability=0.004 loss=0.0004", 0, 1)],
)
def test_a_verdict_that_flips_on_the_other_quotes_is_asked_about(
    chain, findings, claim, on_the_wing, on_all
):
    asked = [*law.FLAGS, "--threshold", "0.6", "--claim", claim]
    code, [found] = findings(*asked)
    assert (code, "--quotes otm" in found["reason"]) == (2, True)
    assert [findings(*asked, "--quotes", x)[0] for x in ("wing", "otm")] == [on_the_wing, on_all]


def test_a_subset_is_never_called_every_quote(chain, command):
    code, out = command("audit", *law.FLAGS, "--threshold", "0.9", "--claim", "p upper=1.00%")
    assert (code, "every quote" in out, "the 6 quotes in use" in out) == (1, False, True)


@pytest.mark.parametrize(
    ("claim", "code"),
    [
        ("probability level=90 value=95.0%", 1),
        ("probability level=90 value=20.0%", 2),
        ("probability lower=15.0% upper=25.0%", 2),
        ("probability upper=95.0%", 0),
    ],
)
def test_american_quotes_refute_an_estimate_and_never_a_narrower_range(command, claim, code):
    american = [
        "--exercise",
        "american",
        "--threshold",
        "0.9",
        "--forward",
        100,
        "--discount",
        "0.99",
    ]
    got, out = command("audit", "puts.csv", *american, "--claim", claim)
    assert (got, "OUTER BOUND" in out) == (code, True)
    assert code == 1 or "too low" not in out


def test_an_audit_carries_its_cross_sections_caveats(command):
    chain = ROOT / "examples" / "synthetic_chain.csv"  # Parity puts its forward at 5000.
    asked = "audit", chain, "--forward", 5100, "--threshold", "0.9", "--claim", "p upper=90.0%"
    code, out = command(*asked, "--junit", "j.xml", "--report", "a.html")
    assert (code, "CAVEAT [forward]" in out, "PASSED, subject to 1 caveat" in out) == (
        0,
        True,
        True,
    )
    assert "CAVEAT [forward]" in Path("j.xml").read_text()
    assert "Caveat (forward)" in Path("a.html").read_text()
    assert json.loads(command(*asked, "--json")[1])["caveats"][0]["code"] == "forward"
    assert command(*asked, "--strict") == (2, "")


def test_the_summary_ranks_errors_by_size(command):
    claims = ["p upper=0.587499976", "loss upper=0.02700", "p lower=0.01300"]
    out = command("audit", "puts.csv", *FLAGS, *(f"--claim={x}" for x in claims))[1]
    summary = out[out.index("The largest refuted errors") :]
    assert re.findall(r"^  (\S+)  .* bound on", summary, re.MULTILINE) == ["40%", "4%", "4.09e-8"]


def test_a_listed_point_inside_an_outer_polygon_does_it_no_harm():
    result = audited({"claim": "outer", "points": [*VERTICES, (F(1, 5), F(1, 50))]})
    assert (result.counts, tailproof.check(result.evidence).valid) == ({"exact": 1}, True)


def test_a_flag_does_not_move_a_row_to_another_day(chain, findings):
    Path("claims.csv").write_text("expiry,claim,level,value\n2025-06-20,probability,90,26%\n")
    code, [found] = findings("claims.csv", *law.FLAGS, "--expiry", "2025-05-28")
    assert (code, "leave out --expiry" in found["reason"]) == (2, True)


def test_an_estimate_that_the_quotes_in_use_barely_bind_has_a_caveat(chain, command):
    asked = "audit", *law.FLAGS, "--claim", "probability level=60 value=0.10%"
    code, out = command(*asked, "--quotes", "wing")
    assert (code, "CAVEAT [left-out] the level 60 lies outside" in out) == (0, True)
    assert "CAVEAT [left-out]" not in command(*asked)[1]
