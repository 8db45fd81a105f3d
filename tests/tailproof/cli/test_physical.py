"""`frontier --gamma`, and `bound` on a curved payoff."""

import json
from fractions import Fraction as F

import pytest

from tailproof.cli.main import main

CHAIN = "type,strike,bid,ask\nput,80,1,2\nput,100,6,7\ncall,110,2,3\n"
PRICES = {75: 0, 80: 0.3, 85: 0.8, 90: 1.4, 95: 2.6, 100: 4.5}
TIGHT_WING = "".join(f"put,{strike},{bid},{bid + 0.01:.2f}\n" for strike, bid in PRICES.items())


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "chain.csv").write_text(CHAIN)

    def run(command, *words):
        code = main([command, "chain.csv", "--forward", "100", "--discount", "1", *words])
        printed = capsys.readouterr()
        return code, printed.out if code < 2 else printed.err

    return run


def test_the_utility_and_the_cap_are_stated_beside_the_risk_neutral_region(run, tmp_path):
    files = "--report", "page.html", "--certificate", "proof.json"
    code, text = run("frontier", "--threshold", "0.9", "--gamma", "2", *files)
    assert code == 0
    for shown in text, (tmp_path / "page.html").read_text():
        words = " ".join(shown.split())
        assert "rest on a declared utility" in words and "at most at 5 forwards" in words
        assert "risk-neutral" in words
    assert main(["check", "proof.json"]) == 0


@pytest.mark.parametrize(("flag", "cap"), [("3", "3"), ("none", None)])
def test_json_has_both_polygons_and_the_cap(run, flag, cap):
    _, text = run("frontier", "--level", "90", "--gamma", "1", "--support-cap", flag, "--json")
    data = json.loads(text)
    assert (data["gamma"], data["support_cap"], data["assumed"]["support_cap"]) == (1, cap, cap)
    assert data["inner"] and data["outer"] and F(data["area_gap"]) <= F(1, 100)
    chances = [F(9, 10) * F(p) - F(loss) for p, loss in data["risk_neutral"]["vertices"]]
    assert list(map(F, data["probability_range"])) == [min(chances), max(chances)]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--gamma", "3"], "1 or 2"),
        (["--gamma", "1", "--gains"], "--gains"),
        (["--gamma", "1", "--rally"], "--rally"),
        (["--gamma", "1", "--engine", "cdd"], "--engine"),
        (["--gap", "1e-3"], "give --gamma"),
        (["--area-gap", "5%"], "--area-gap"),
    ],
)
def test_no_flag_is_ignored(run, words, message):
    code, text = run("frontier", "--threshold", "0.9", *words)
    assert code == 2 and message in text


def test_an_infinite_end_has_a_reason_whose_remedy_works(run):
    variance = "--legs", "S^2 - 200 S + 10000"
    code, text = run("bound", *variance, "--report", "page.html")
    assert code == 0 and "The upper end is infinite" in text
    assert json.loads(run("bound", *variance, "--json")[1])["upper"] == "inf"
    capped = json.loads(run("bound", *variance, "--support-cap", "2", "--json")[1])
    assert capped["infinite"] is None and 0 < F(capped["lower"]) < F(capped["upper"])


@pytest.mark.parametrize(
    "question",
    [
        ("frontier", "--threshold", "0.9", "--gamma", "2"),
        ("bound", "--legs", "S^2", "--support-cap", "5"),
    ],
)
def test_quotes_left_out_are_a_caveat_whose_advice_works(run, tmp_path, question):
    """A cheap call far out shuts the upper tail, which a put wing leaves open."""
    (tmp_path / "chain.csv").write_text("type,strike,bid,ask\n" + TIGHT_WING + "call,120,0,0.01\n")
    question = *question, "--exercise", "european"
    code, text = run(*question, "--quotes", "wing", "--strict")
    assert code == 2 and "[left-out]" in text and "--quotes otm" in text
    assert run(*question, "--quotes", "otm", "--strict")[0] == 0
