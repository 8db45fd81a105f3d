"""Profiles, against a law whose values are known and against the single questions."""

import csv
import datetime
import json
from fractions import Fraction

import pytest

import tailproof
from tailproof import payoffs
from tailproof.cli.main import main
from tailproof.render.study.time_axis import TimeAxis
from tests.tailproof.study.panels import AT_100, chain, day, written

MARKET = {"forward": 100, "discount": 1}
FEW = range(72, 105, 4)


@pytest.fixture
def panel(tmp_path):
    """Two sound sections, one with an arbitrage, and one that has expired."""
    stale = chain(7, 14, strikes=FEW, changed={88: (7.45, 7.55)})
    sound = chain(0, 14, strikes=FEW), chain(0, 45, strikes=FEW)
    return written(tmp_path, stale, *sound, chain(14, -1, strikes=FEW))


def run(panel, *flags):
    output = panel.parent / "out"
    words = ["profile", panel, "--output", output, "--jobs", "1", *AT_100, *flags]
    return main(list(map(str, words)))


def table(panel):
    with (panel.parent / "out/profile.csv").open(newline="") as file:
        return list(csv.DictReader(file))


# The index is uniform on [50, 150].
@pytest.mark.parametrize(
    ("flags", "truths"),
    [
        (["--threshold", "0.9"], {"probability": 0.4, "loss": 0.08, "depth": 0.2}),
        (["--level", "90", "--gamma", "1"], {"probability": 0.28}),
        (["--tail", "30%"], {"quantile": 80, "tail_mean": 65, "var": 20, "expected_shortfall": 35}),
        (["--legs", "put(90) - put(80)"], {"price": 3.5}),
    ],
)
def test_each_question_holds_the_truth_and_has_a_proof_to_a_row(panel, flags, truths):
    assert run(panel, *flags) == 0
    rows = table(panel)
    assert [row["status"] for row in rows] == ["sharp", "sharp", "arbitrage", "unusable"]
    assert [bool(row["reason"]) for row in rows] == [False, False, True, True]
    for name, truth in truths.items():
        low, high = (float(rows[0][f"{name}_{end}"]) for end in ("lower", "upper"))
        assert 0.6 * truth < low <= truth <= high < 1.4 * truth
    for row in rows[:3]:
        proof = json.loads((panel.parent / "out" / row["certificate"]).read_text())
        assert tailproof.check(proof).valid
        assert proof["problem"]["labels"]["expiry"] == row["expiry"]


def test_the_advice_on_an_arbitrage_works(panel):
    one = "--threshold", "0.9", "--date", day(7)
    assert run(panel, *one) == 1
    assert run(panel, *one, "--budget", "min") == 0
    assert table(panel)[0]["status"] == "relaxed"
    assert run(panel, *one, "--drop-conflicts") == 0
    assert table(panel)[0]["caveats"].startswith("[repaired]")


def test_caveats_reach_every_output(panel, capsys):
    page = panel.parent / "page.html"
    assert run(panel, "--threshold", "0.6", "--strict") == 2
    assert not (panel.parent / "out/profile.csv").exists()
    assert run(panel, "--threshold", "0.6", "--json", "--report", page) == 0
    printed = json.loads(capsys.readouterr().out)
    assert [caveat["code"] for caveat in printed["caveats"]] == ["left-out"]
    assert printed["rows"][0]["certificate"] == table(panel)[0]["certificate"]
    assert "Caveat (left-out)" in page.read_text()
    assert "<svg" in page.read_text()
    with pytest.raises(tailproof.InputError, match="strict=True"):
        tailproof.profile(panel, "0.6", strict=True, **MARKET)


def test_the_function_agrees_with_the_single_question(panel):
    found = tailproof.profile(panel, "0.8:0.9:0.05", date=day(0), days=14, **MARKET)
    section = tailproof.read_chain(panel, date=day(0), days=14, **MARKET)
    assert found.across == "threshold"
    assert [row.threshold for row in found] == [Fraction(n, 20) for n in (16, 17, 18)]
    for row in found:
        region = tailproof.frontier(tailproof.select(section), row.threshold)
        assert row.ranges["probability"] == region.probability_range
        assert row.certificate == region.certificate
    assert tailproof.profile(section, [0.8, "0.85", "0.9"]).rows[1].ranges == found.rows[1].ranges


def test_a_frame_and_a_chart_have_the_failures_too(panel):
    pytest.importorskip("pandas")
    found = tailproof.profile(panel, level=[90, 120], **MARKET)
    frame = tailproof.to_frame(found)
    assert list(frame["status"][:2]) == ["sharp", "unusable"]
    assert "not below the forward" in frame["reason"][1]
    assert "drop_conflicts=True" in frame["reason"][4]
    assert frame["probability_lower"][0] <= found.rows[0].ranges["probability"][0]
    assert (found.across, len(found.plot().axes)) == ("date", 3)


def test_an_infinite_end(panel):
    assert run(panel, "--legs", "S^2", "--date", day(0), "--plot", panel.parent / "x.svg") == 0
    assert table(panel)[0]["price_upper"] == "inf"


@pytest.mark.slow
def test_workers_change_no_row(panel):
    asked = {"payoff": payoffs.below(90), **MARKET}
    assert tailproof.profile(panel, jobs=2, **asked) == tailproof.profile(panel, **asked)


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ([], "one question"),
        (["--threshold", "0.9", "--tail", "5%"], "one question"),
        (["--tail", "5%", "--gamma", "1"], "--gamma is for a crash"),
        (["--threshold", "0.9", "--position", "short"], "only a tail"),
        (["--threshold", "0.9:0.8:0.05"], "first:last:step"),
        (["--threshold", "90"], "fraction of the forward"),
        (["--tail", "5%", "--quotes", "pair"], "choose from"),
        (["--legs", "put(90)", "--across", "threshold"], "no threshold"),
        (["--level", "120"], "no row has bounds"),
    ],
)
def test_refusals(panel, capsys, flags, said):
    assert run(panel, *flags) == 2
    assert said in capsys.readouterr().err


def test_a_gap_of_years_takes_little_of_a_time_axis():
    dates = [datetime.date(year, 1, n) for year in (2011, 2018) for n in range(1, 11)]
    time = TimeAxis(dates)
    assert time.places[dates[9]] - time.places[dates[0]] == 9
    assert 0 < time.places[dates[10]] - time.places[dates[9]] < time.length / 4
