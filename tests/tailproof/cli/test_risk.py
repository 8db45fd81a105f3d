import json
from fractions import Fraction as F
from pathlib import Path

import pytest

from tailproof.cli.main import main
from tests.shared import ROOT

TWO_PUTS = "type,strike,bid,ask\nput,80,1,2\nput,100,6,7\n"
RISK = ["risk", "puts.csv", "--forward", "100", "--discount", "1"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("puts.csv").write_text(TWO_PUTS)


def answer(capsys, *words, code=0):
    assert main([*RISK, *words, "--json"]) == code
    return json.loads(capsys.readouterr().out)


def test_var_and_shortfall_from_the_forward_or_the_spot(capsys):
    found = answer(capsys, "--tail", "10%", "--certificate", "proof.json")
    assert found["var_range"] == ["20/9", "40"] and found["assumed"]["quote_set"] == "otm"
    assert found["expected_shortfall_range"] == ["1320/79", "40"]
    assert found == answer(capsys, "--confidence", "0.9")
    from_spot = answer(capsys, "--tail", "10%", "--base", "spot", "--spot", "99")
    assert from_spot["var_range"] == ["11/9", "39"]
    assert main(["check", "proof.json"]) == 0


def test_a_short_position_loses_in_the_upper_tail(capsys):
    found = answer(capsys, "--position", "short", "--support-cap", "2")
    assert found["side"] == "upper" and found["var_range"][1] == "100"


def test_the_text_says_what_is_sharp(capsys):
    assert main([*RISK, "--tail", "2%"]) == 0
    text = " ".join(capsys.readouterr().out.split())
    assert "has a quantile within" in text and "beyond the strikes" in text
    assert main([*RISK, "--tail", "10%", "--support-cap", "2"]) == 0
    assert "is a quantile of a real distribution" in " ".join(capsys.readouterr().out.split())
    assert main([*RISK, "--tail", "10%", "--budget", "0.002"]) == 0
    assert "RELAXED" in (text := capsys.readouterr().out) and "may be too wide" not in text
    # On these quotes the greatest tail mean has a smooth peak, which is only enclosed.
    rows = (
        f"put,{k},{(k - 50) ** 2 / 200},{(k - 50) ** 2 / 200 + 0.5}\n" for k in range(60, 120, 10)
    )
    Path("puts.csv").write_text("".join(["type,strike,bid,ask\n", *rows]))
    assert main([*RISK, "--tail", "30%", "--budget", "0.002"]) == 0
    assert "may be too wide" in capsys.readouterr().out


def test_a_view_narrows_the_range_or_is_refuted(capsys):
    found = answer(capsys, "--tail", "10%", "--given", "at_or_below(90) >= 11%")
    assert F(found["quantile_range"][1]) == 90
    assert answer(capsys, "--given", "put(80) >= 3", code=1)["status"] == "arbitrage"


@pytest.mark.parametrize(("chance", "code"), [("30%", 0), ("0,31", 1)])
def test_a_curve_is_drawn_over_the_band_and_judged(capsys, chance, code):
    Path("cdf.csv").write_text(f"Level;CDF\n80;{chance}\n100;0,5\n")
    pictures = ["--plot", "band.svg", "--report", "risk.html"]
    found = answer(capsys, "--curve", "cdf.csv", "--band", "10", *pictures, code=code)
    assert [point["outside"] for point in found["curve"]] == [bool(code), False]
    assert len(found["band"]) == 12 and "your curve" in Path("band.svg").read_text()
    page = Path("risk.html").read_text(encoding="utf-8")
    assert ("DOES NOT FIT" in page) == bool(code) and "cdf.csv" in page


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--tail", "5"], "--tail is 5"),
        (["--level", "95"], "--tail is 95"),
        (["--tail", "1%", "--confidence", "99%"], "not allowed with"),
        (["--tail", "99%", "--strict"], "the tail's share is 1%"),
        (["--base", "spot"], "give --spot"),
        (["--band", "0"], "--band is 0"),
        (["--curve", "puts.csv"], "head one column 'level' and one other 'probability'"),
        (["--curve", "mine.svg", "--plot", "mine.svg"], "mine.svg"),
    ],
)
def test_bad_flags_exit_2(capsys, words, message):
    Path("mine.svg").write_text("level,cdf\n80,0.1\n")
    assert main([*RISK, *words]) == 2
    assert message in capsys.readouterr().err


def test_quotes_left_out_are_a_caveat_whose_advice_works(capsys):
    command = ["risk", str(ROOT / "examples" / "synthetic_chain.csv"), "--position", "short"]
    assert main([*command, "--quotes", "wing", "--json"]) == 0
    [caveat] = json.loads(capsys.readouterr().out)["caveats"]
    flags = caveat["message"].split("With ")[1].split(",")[0].replace(" and ", " ").split()
    assert caveat["code"] == "left-out" and main([*command, *flags, "--json"]) == 0
    lowest = F(json.loads(capsys.readouterr().out)["quantile_range"][0])
    assert f"the quantile is [{int(lowest)}," in caveat["message"]


def test_a_golden_file_is_recorded_and_held(capsys):
    answer(capsys, "--band", "3", "--certificate", "proof.json")
    assert main(["golden", "folder", "--record", "proof.json"]) == 0
    assert "envelope" in capsys.readouterr().out and main(["golden", "folder"]) == 0


@pytest.mark.parametrize(("function", "code"), [("solve", 0), ("on_a_grid", 1)])
def test_fuzz_holds_a_var_solver_to_the_exact_answer(capsys, function, code):
    pytest.importorskip("hypothesis")
    target = f"{ROOT / 'examples' / 'solvers' / 'var_range.py'}:{function}"
    assert main(["fuzz", "--question", "var", "--target", target, "--examples", "5"]) == code
    assert ("its quantile_range is" in capsys.readouterr().out) == bool(code)
