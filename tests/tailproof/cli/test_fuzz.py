"""`tailproof fuzz`, as a user runs it."""

import json
import shlex
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from tailproof._exact import engines
from tailproof.cli import fuzz
from tailproof.cli.main import main
from tests.shared import ROOT

SOLVERS = ROOT / "examples" / "solvers"
PYTHON = shlex.quote(sys.executable)
FINDING = {
    "format": "tailproof-finding",
    "version": 1,
    "property": "soundness",
    "message": "",
    "salt": 0,
    "problem": {"forward": "100", "discount": "1", "threshold": "0.9", "quotes": []},
    "law": [["1", "1"]],
}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*words):
        code = main(["fuzz", *map(str, words)])
        out, err = capsys.readouterr()
        assert "Traceback" not in err
        return code, json.loads(out) if "--json" in words and out else out, err

    return run


def target(name):
    return "--target", f"{SOLVERS / name}.py:solve"


def test_a_clean_campaign_repeats_and_leaves_nothing_behind(run):
    code, result, _ = run("--examples", 15, "--seed", 3, "--json")
    assert (code, result["examples"], result["seed"], result["findings"]) == (0, 15, 3, [])
    assert result["trials"]["sharpness"] == sum(result["kinds"].values()) == 15
    assert run("--examples", 15, "--seed", 3, "--json")[1] == result
    assert "No finding in 2 examples" in run("--examples", 2)[1]
    assert not list(Path().iterdir())


def test_our_own_fault_exits_3_and_replays_until_it_is_mended(run, monkeypatch):
    real = engines.solve

    def faulty(problem, engine, progress):
        solution = real(problem, engine, progress)
        wrong = engine == "simplex" and problem.budget is None and len(problem.section.quotes) > 1
        return replace(solution, anchor=None) if wrong else solution

    with monkeypatch.context() as patch:
        patch.setattr(engines, "solve", faulty)
        code, result, _ = run("--examples", 20, "--kind", "calls-with-puts", "--json")
        [finding] = result["findings"]
        assert (code, finding["property"], len(finding["problem"]["quotes"])) == (3, "agreement", 2)
        assert run("--replay", finding["file"], "--json")[:2] == (3, {"findings": [finding]})
    code, out, _ = run("--replay", finding["file"])
    assert (code, "now passes" in out) == (0, True)


def test_a_broken_answer_is_one_finding_and_not_one_to_each_property(run, monkeypatch):
    monkeypatch.setattr(engines, "solve", lambda *_: 1 / 0)
    code, result, _ = run("--examples", 20, "--json")
    assert (code, [x["property"] for x in result["findings"]]) == (3, ["certified"])


@pytest.mark.parametrize("bug", ["no_threshold_atom", "capped_tail", "price_grid", "mid_prices"])
def test_a_planted_bug_is_caught_on_one_quote(run, bug):
    code, result, _ = run(*target(bug), "--examples", 200, "--json")
    [finding] = result["findings"]
    assert (code, len(finding["problem"]["quotes"])) == (1, 1)
    assert finding["message"].startswith("wrong")
    assert run("--replay", finding["file"], *target(bug))[0] == 1
    assert run("--replay", finding["file"], *target("correct"))[0] == 0
    assert "add --target or --command" in run("--replay", finding["file"])[2]


def test_the_correct_solver_passes_and_what_it_skips_is_counted(run):
    code, result, _ = run(*target("correct"), "--examples", 300, "--budgets", "--json")
    assert (code, result["findings"]) == (0, [])
    assert 0 < result["skipped"] == 300 - result["trials"]["solver"]


def test_a_command_is_judged_as_a_function_is(run):
    command = f"{PYTHON} {shlex.quote(str(SOLVERS / 'correct.py'))}"
    assert run("--command", command, "--examples", 2, "--timeout", 60)[0] == 0


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("sh -c 'echo boom >&2; exit 4'", "crash: exit code 4: boom"),
        ("sleep 30", "time-out: no answer within 0.1 s"),
        ("echo '[[0, NaN]]'", "malformed"),
        ("printf '\\033[2J'", "malformed"),
    ],
)
def test_a_failure_to_answer_is_a_finding_whose_replay_line_works(run, command, words):
    timeout = 0.1 if "sleep" in command else 60
    code, out, _ = run("--command", command, "--timeout", timeout, "--findings", "a b/c")
    assert code == 1 and words in out and "\033" not in out
    [line] = [line for line in out.splitlines() if "Replay it: tailproof fuzz " in line]
    code, out, _ = run(*shlex.split(line)[4:])
    assert code == 1 and words in out


def test_a_solver_that_skips_everything_has_not_passed(run):
    code, _, err = run("--command", """echo '{"status": "unsupported"}'""", "--examples", 3)
    assert (code, "nothing was tested" in err) == (2, True)


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        (["--examples", 0], "1 or more"),
        (["--kind", "lockd"], "choose from"),
        (["--tolerance", "1e-3"], "add --target or --command"),
        (["--target", "nowhere:solve"], "cannot load"),
        (["--command", "cat", "--tolerance", "-1"], "tolerance"),
        (["--command", "cat", "--target", "a:b"], "not allowed"),
        (["--findings", ROOT / "README.md" / "x"], "cannot save"),
        (["--replay", "absent.json"], "absent.json"),
        (["--replay", "absent.json", "--seed", 0], "leave it out"),
    ],
)
def test_bad_usage(run, words, reason):
    code, out, err = run(*words)
    assert (code, out, reason in err) == (2, "", True)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"format": "tailproof-certificate"}, "format"),
        ({"version": 3}, "version is 3"),
        ({"share": "0.1"}, "unknown field"),
        ({"version": 2, "share": "2"}, "its share is 2"),
        ({"version": 2, "payoff": [["swap", "1", "1"]]}, "swap"),
        ({"version": 2, "question": "speed"}, "speed"),
        ({"property": "speed"}, "speed"),
        ({"salt": "1"}, "salt"),
        ({"command": "echo"}, "unknown field"),
        ({"problem": []}, "problem"),
        ({"law": [["1"]]}, "law"),
        ({"law": [["2", "1"]]}, "does not fit"),
    ],
)
def test_a_bad_file_is_refused(run, change, reason):
    Path("f.json").write_text(json.dumps(FINDING | change))
    code, _, err = run("--replay", "f.json")
    assert (code, "cannot replay f.json" in err, reason in err) == (2, True, True)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_replaying_needs_no_hypothesis_but_a_campaign_does(run, monkeypatch, encoding):
    monkeypatch.setattr(fuzz, "find_spec", lambda _: None)
    Path("f.json").write_text(json.dumps(FINDING), encoding=encoding)
    assert run("--replay", "f.json")[0] == 0
    code, _, err = run()
    assert (code, "'fuzz' extra" in err) == (2, True)
