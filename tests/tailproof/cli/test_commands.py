"""frontier, bound, scenario, feasibility and check, as a user runs them."""

import json
from fractions import Fraction as F

import pytest

from tailproof._exact import envelope
from tailproof.cli.main import COMMANDS, main
from tests.shared import ROOT, SHARED, needs_shared

HEADER = "type,strike,bid,ask\n"
TERMS = ["--forward", "100", "--discount", "1", "--threshold", "0.9"]
VERTICES = [["1/80", "9/800"], ["47/80", "9/800"], ["1/4", "9/200"], ["1/40", "9/400"]]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command in a folder with three chains. Gives (exit code, stdout, stderr)."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "puts.csv").write_text(HEADER + "put,80,1,2\nput,100,6,7\n")
    (tmp_path / "crossed.csv").write_text(HEADER + "put,90,3,4\nput,100,1,2\n")
    (tmp_path / "atom.csv").write_text(HEADER + "put,90,0.9,0.9\nput,95,3,3\nput,100,5.1,5.1\n")

    def run(*words):
        code = main([str(word) for word in words])
        out, err = capsys.readouterr()
        assert "Traceback" not in err
        return code, " ".join(out.split()), err

    return run


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(run, command):
    code, out, _ = run(command, "--help")
    assert (code, f"usage: tailproof {command}" in out) == (0, True)


def test_json_is_one_value_and_the_certificate_checks(run, tmp_path):
    code, out, _ = run("frontier", "puts.csv", *TERMS, "--json", "--certificate", "c.json")
    answer = json.loads(out)
    assert (code, answer["status"], answer["vertices"]) == (0, "sharp", VERTICES)
    assert json.loads((tmp_path / "c.json").read_text())["claim"]["vertices"] == VERTICES
    code, out, _ = run("check", "c.json", "--json")
    assert (code, json.loads(out)["valid"]) == (0, True)


def test_the_text_rounds_outward_and_says_what_was_assumed(run):
    _, out, _ = run("frontier", "puts.csv", *TERMS)
    assert "depth L/p [0.0191489, 0.9] [1.91489, 90] index points" in out  # 9/470 = 0.01914893...
    assert "100 put 6 7 ask" in out
    assert "Assumed" in out


def test_a_certificate_has_the_same_bytes_wherever_the_chain_lies(run, tmp_path):
    (tmp_path / "renamed.csv").write_bytes((tmp_path / "puts.csv").read_bytes())
    run("frontier", "puts.csv", *TERMS, "--certificate", "a.json")
    run("frontier", tmp_path / "renamed.csv", *TERMS, "--certificate", "b.json")
    assert (tmp_path / "a.json").read_bytes() == (tmp_path / "b.json").read_bytes()


@pytest.mark.parametrize(
    "question", [["frontier"], ["bound", "--put", "1"], ["scenario", "--probability", "5%"]]
)
def test_an_arbitrage_is_a_proved_no(run, question):
    code, out, _ = run(*question, "crossed.csv", *TERMS, "--certificate", "c.json")
    assert (code, "brings in 1.2 index points" in out) == (1, True)
    assert run("check", "c.json")[0] == 0


@pytest.mark.parametrize(
    "question", [["frontier"], ["bound", "--put", "1"], ["scenario", "--probability", "2%"]]
)
def test_a_relaxed_result_says_so_everywhere(run, question):
    words = [*question, "crossed.csv", *TERMS, "--budget", "min", "--certificate", "c.json"]
    for code, out, _ in (run(*words), run(*words, "--json"), run("check", "c.json")):
        assert (code, "relaxed" in out, "sharp" in out.lower()) == (0, True, False)


def test_the_output_says_when_the_papers_region_is_larger(run):
    answer = json.loads(run("frontier", "atom.csv", *TERMS, "--json")[1])
    assert answer["vertices"] == [["21/50", "9/1000"]]
    assert answer["system_vertices"] == [["1/100", "9/1000"], ["21/50", "9/1000"]]
    assert "larger" in run("frontier", "atom.csv", *TERMS)[1]


def test_all_engines_agree(run):
    pytest.importorskip("cdd.gmp")
    answer = json.loads(run("frontier", "puts.csv", *TERMS, "--engine", "all", "--json")[1])
    assert (answer["engines"], answer["vertices"]) == (["envelope", "simplex", "cdd"], VERTICES)


def test_bound(run):
    code, out, _ = run("bound", "puts.csv", *TERMS, "--digital", "1", "--put", "-10", "--json")
    answer = json.loads(out)
    assert (code, answer["lower"], answer["upper"]) == (0, "-1/5", "19/40")
    assert F(answer["upper_hedge"]["cost"]) == F(95, 2)


@pytest.mark.parametrize(
    ("words", "code", "said"),
    [
        (["25%", "--depth", "10%"], 0, "POSSIBLE"),
        (["25%", "--loss", "500bp"], 1, "IMPOSSIBLE"),
        (["25%"], 0, "depth [0.045, 0.18]"),
        (["75%"], 1, "must lie in [0.0125, 0.5875]"),
    ],
)
def test_scenario(run, words, code, said):
    ran = run("scenario", "puts.csv", *TERMS, "--certificate", "c.json", "--probability", *words)
    assert (ran[0], said in ran[1]) == (code, True)
    assert run("check", "c.json", "--explain")[0] == 0


def test_a_scenario_that_is_only_a_limit(run, tmp_path):
    (tmp_path / "one.csv").write_text(HEADER + "put,90,1,2\n")
    words = ["--probability", "1", "--loss", "0.015", "--certificate", "c.json"]
    code, out, _ = run("scenario", "one.csv", *TERMS, *words)
    assert (code, out.startswith("ONLY AS A LIMIT")) == (0, True)
    assert run("check", "c.json", "--explain")[0] == 0


def test_feasibility(run):
    code, out, _ = run("feasibility", "puts.csv", *TERMS, "--json")
    assert (code, json.loads(out)["interior_margin"]) == (0, "1/2")
    code, out, _ = run("feasibility", "crossed.csv", *TERMS)
    assert (code, "90 put bid 3 1.8" in out) == (1, True)


def test_against_finds_an_invented_quote_and_one_left_out(run, tmp_path):
    run("frontier", "puts.csv", *TERMS, "--certificate", "c.json")
    (tmp_path / "mine.csv").write_text(HEADER + "put,80,1.00,2.00\nput,100,6,7.5\n")
    code, out, _ = run("check", "c.json", "--against", "mine.csv", "--json")
    found = json.loads(out)["against"]
    assert (code, found["matched"]) == (1, 1)
    assert ([q["ask"] for q in found["not_in_file"]], found["left_out"][0]["ask"]) == (["7"], "7.5")
    assert run("check", "c.json", "--against", "puts.csv")[0] == 0
    assert run("check", "c.json", "--against", "puts.csv", "--discount", "0.99")[0] == 1


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("certificates/v1/forged/*.json")), ids=lambda path: path.stem
)
def test_explain_never_rescues_a_forgery(run, path):
    code, out, _ = run("check", path, "--explain", "--json")
    answer = json.loads(out)
    assert (code, answer["valid"]) == (2 if answer["refused"] else 1, False)
    if answer["rule"] in ("hedge.state", "hedge.jump", "hedge.tail"):
        assert not all(cell["holds"] for hedge in answer["hedges"] for cell in hedge["cells"])


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["frontier", "absent.csv", *TERMS], "absent.csv"),
        (["frontier", "puts.csv", *TERMS, "--threshold", "90"], "fraction of the forward"),
        (["frontier", "puts.csv", *TERMS, "--certificate", "no/c.json"], "there is no folder"),
        (["frontier", "puts.csv", *TERMS, "--certificate", "puts.csv"], "would overwrite"),
        (["frontier", "puts.csv", *TERMS, "--budget", "1", "--engine", "envelope"], "simplex"),
        (["frontier", "puts.csv", *TERMS, "--threshold", "\x1b[2J"], r"\x1b[2J"),
        (["bound", "puts.csv", *TERMS], "--digital"),
        (["check", "puts.csv"], "not JSON"),
        (["frontier", "puts.csv"], "--threshold"),
        ([], "COMMAND"),
    ],
)
def test_unusable_input_exits_2_with_its_cause(run, words, said):
    code, out, err = run(*words)
    assert (code, out, said in err) == (2, "", True)


@pytest.mark.parametrize(("fault", "code"), [(ZeroDivisionError, 3), (KeyboardInterrupt, 130)])
def test_no_exit_0_and_no_file_without_a_proof(run, monkeypatch, tmp_path, fault, code):
    def broken(*_, **__):
        raise fault

    monkeypatch.setattr(envelope, "solve", broken)
    assert run("frontier", "puts.csv", *TERMS, "--certificate", "c.json")[:2] == (code, "")
    assert not (tmp_path / "c.json").exists()


@needs_shared
def test_the_main_job_on_a_real_chain(run):
    chain = SHARED / "chains" / "om_spx_2020-12-01.csv"
    words = ["frontier", chain, "--threshold", "0.9", "--certificate", "c.json"]
    code, _, err = run(*words)
    assert (code, "2020-12-18" in err) == (2, True)  # Several expiries: they are listed.
    assert run(*words, "--expiry", "2020-12-18")[0] == 0
    assert run("check", "c.json", "--against", chain)[0] == 0
