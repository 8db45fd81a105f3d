"""`bound` on legs and tables, the rally, and golden files and fuzzing of version 2."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

from tailproof.cli.main import main
from tests.shared import ROOT

VALID = ROOT / "certificates" / "v2" / "valid"
SOLVER = ROOT / "examples" / "solvers" / "payoff_range.py"
CHAIN = "chain.csv", "--forward", "100", "--discount", "1", "--exercise", "european"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    rows = "put,80,1,2", "put,100,6,7", "call,110,2,3", "call,80,21,21.5"
    Path("chain.csv").write_text("\n".join(["type,strike,bid,ask", *rows]))

    def run(*words):
        return main(list(map(str, words))), *capsys.readouterr()

    return run


def bound(run, *words):
    code, out, _ = run("bound", *CHAIN, *words, "--json")
    data = json.loads(out)
    assert code == 0
    return Fraction(data["lower"]), Fraction(data["upper"])


def test_legs_and_tables_price_one_payoff_alike(run):
    """A spread of two quoted puts lies between bid less ask and ask less bid."""
    Path("t.csv").write_text("Level;Payoff\n0;20,0\n80;20\n100;0\n120;0\n")
    assert bound(run, "--legs", "put(100) - put(80)") == (4, 6)
    assert bound(run, "--leg", "put 100", "--leg", "-1 put 80") == (4, 6)
    assert bound(run, "--table", "t.csv") == (4, 6)
    assert bound(run, "--table", "t.csv", "--given", "put(80) >= 1.5") == (4, Fraction(11, 2))


def test_the_call_in_the_money_counts_only_when_asked_for(run):
    assert bound(run, "--legs", "put(80)") == (1, 2)
    assert bound(run, "--legs", "put(80)", "--quotes", "all") == (1, Fraction(3, 2))


@pytest.mark.parametrize(
    ("words", "code"),
    [
        (["bound", "--legs", "put(95) - 10 below(85)"], 0),
        (["bound", "--legs", "put(95)", "--given", "below(80) >= 90%"], 1),
        (["frontier", "--rally", "--threshold", "1.05"], 0),
        (["frontier", "--rally", "--level", "105", "--budget", "0.001"], 0),
    ],
)
def test_each_answer_has_a_certificate_and_a_report(run, words, code):
    outputs = "--certificate", "proof.json", "--report", "page.html"
    assert run(words[0], *CHAIN, *words[1:], *outputs)[0] == code
    assert run("check", "proof.json")[0] == 0
    assert "<svg" in Path("page.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        (["bound", "--legs", "put(90)", "--threshold", "0.9"], "own levels"),
        (["bound", "--legs", "put(90)", "--put", "0"], "--put is for a crash package"),
        (["bound", "--legs", "put(90)", "--quotes", "pair"], "--quotes otm"),
        (["bound", "--legs", "put(90)", "--engine", "cdd"], "leave out --engine"),
        (["bound", "--legs", "put(0.9)", "--strict"], "give 90"),
        (["bound", "--legs", "put(90)", "--given", "S^2 <= 1"], "degree 2"),
        (["bound", "--put", "1"], "--threshold"),
        (["bound", "--put", "1", "--threshold", "0.9", "--given", "S = 1"], "--given goes with"),
        (["bound", "--table", "chain.csv"], "--table chain.csv: no header"),
        (["bound", "--table", "t.csv"], "the value on line 3"),
        (["bound", "--table", "errors.csv"], "the level on line 4 is '#N/A'"),
        (["bound", "--table", "t.csv", "--certificate", "t.csv"], "t.csv"),
        (["frontier", "--rally", "--threshold", "1.1", "--gains"], "--gains"),
        (["frontier", "--rally", "--threshold", "0.9"], "rise of 10%"),
    ],
)
def test_no_flag_is_ignored(run, words, reason):
    Path("t.csv").write_text("level,value\n80,1\n90,\n")
    Path("errors.csv").write_text("level,value\n# a note\n80,1\n#N/A,5\n90,0\n")
    code, out, err = run(words[0], *CHAIN, *words[1:])
    assert (code, out) == (2, "") and reason in err


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("range-jumps-between-strikes", '"80","1","2"', '"80","1","2.5"'),
        ("region-two-tails", '"100","6","7"', '"100","6","8"'),
        ("scenario-possible-table", '"80","1","2"', '"80","5","6"'),
        ("arbitrage-given-rows", '"low":"0.9"', '"low":"0.1"'),
    ],
)
def test_a_golden_file_is_recorded_checked_and_updated(run, name, old, new):
    code, out, _ = run("golden", "g.json", "--record", VALID / f"{name}.json")
    assert code == 0 and "confirmed by simplex" in out
    assert run("golden", "g.json", "--engine", "all")[0] == 0
    Path("g.json").write_text(Path("g.json").read_text().replace(old, new))
    code, out, _ = run("golden", "g.json")
    assert code == 1 and "the claim is not what its problem gives" in out
    assert run("golden", "g.json", "--update")[0] == run("golden", "g.json")[0] == 0


def test_a_valid_claim_that_says_less_is_still_golden(run):
    document = json.loads((VALID / "range-no-quotes.json").read_text())
    document["claim"]["upper"] = {"bound": "2", "reached": "0.5"}
    Path("g.json").write_text(json.dumps(document))
    assert run("golden", "g.json")[:2] == (0, "1 ok\n")


def test_a_payoff_solver_is_caught_at_a_jump_and_the_finding_replays(run):
    pytest.importorskip("hypothesis")
    wrong, right = (("--target", f"{SOLVER}:{name}") for name in ("on_nodes_only", "solve"))
    code, out, _ = run("fuzz", "--question", "payoff", *wrong, "--json")
    [finding] = json.loads(out)["findings"]
    assert (code, finding["version"], finding["question"]) == (1, 2, "payoff")
    assert len(finding["payoff"]) == len(finding["problem"]["quotes"]) == 1
    assert run("fuzz", "--replay", finding["file"], *wrong)[0] == 1
    assert run("fuzz", "--replay", finding["file"], *right)[0] == 0
    assert run("fuzz", "--question", "payoff", *right, "--examples", 30)[0] == 0
