"""The protocol for outside solvers: its messages, its verdicts and its processes."""

import json
import shlex
import sys
import time
from fractions import Fraction as F
from pathlib import Path

import numpy as np
import pytest

from tailproof._exact.errors import InputError
from tailproof._exact.problem import pose
from tailproof._exact.quotes import CrossSection
from tailproof._verify.solvers import (
    CommandSolver,
    FunctionSolver,
    judge,
    problem_data,
    read_problem,
    read_tolerance,
    solver_input,
    trial,
)
from tailproof._verify.solvers.judging import farthest


def posed(quotes, **options):
    return pose(CrossSection(quotes, forward=100), "0.9", **options)


# A put at K holds L from 0.09 to 0.18, and the wedge L <= 0.9 p does the rest.
BAND = posed([("put", 90, 9, 18)])
CORNERS = [[0.1, 0.09], [1, 0.09], [1, 0.18], [0.2, 0.18]]
CROSSED = posed([("put", 90, 3, 4), ("put", 100, 1, 2)])
PYTHON = shlex.quote(sys.executable)


def test_a_solver_gets_floats_and_the_exact_strings():
    given = solver_input(posed([("call", 110, "1/3", "0.5")], support_cap=2))
    assert json.loads(json.dumps(given)) == given
    assert (given["format"], given["version"]) == ("tailproof-problem", 1)
    assert given["quotes"] == [["call", 110.0, 1 / 3, 0.5]]
    assert (given["support_cap"], given["budget"], given["weights"]) == (2.0, None, [1.0])
    assert given["exact"]["quotes"] == [["call", "110", "1/3", "0.5"]]


def test_a_problem_survives_its_data():
    section = CrossSection([("put", 90, "1/3", 1)], "99.5", "0.99", weights=["1/7"])
    problem = pose(section, "6/7", budget="1e-4", support_cap=3)
    assert read_problem(json.loads(json.dumps(problem_data(problem)))) == problem


@pytest.mark.parametrize(
    "change", [{"quotes": 3}, {"extra": 1}, {"weights": "1"}, {"labels": []}, {"forward": None}]
)
def test_bad_problem_data_is_an_input_error(change):
    with pytest.raises(InputError, match=next(iter(change))):
        read_problem(problem_data(BAND) | change)


@pytest.mark.parametrize(
    ("reply", "outcome"),
    [
        (CORNERS, "right"),
        (np.array(CORNERS), "right"),
        ({"vertices": [*CORNERS[::-1], [0.5, 0.1]], "seconds": 2}, "right"),
        ({"vertices": [[str(p), F(str(loss))] for p, loss in CORNERS]}, "right"),
        ([[p + 9e-7, loss - 9e-7] for p, loss in CORNERS], "right"),
        ([[p + 2e-6, loss] for p, loss in CORNERS], "wrong"),
        (CORNERS[:3], "wrong"),
        ([*CORNERS, [0.1, 0.18]], "wrong"),
        ({"probability_range": [0.1, 1]}, "right"),
        ({"probability_range": [1, 0.1]}, "wrong"),
        ({"probability_range": [0.1, 1], "loss_range": [0.09, 0.17]}, "wrong"),
        ({"vertices": CORNERS, "loss_range": [1e-300, 0.18]}, "wrong"),
        ({"status": "arbitrage"}, "wrong"),
        ([], "wrong"),
        ({"status": "unsupported"}, "skipped"),
        (None, "malformed"),
        ({}, "malformed"),
        ({"status": "optimal", "vertices": CORNERS}, "malformed"),
        ({"status": "arbitrage", "vertices": CORNERS}, "malformed"),
        ([[float("nan"), 0]], "malformed"),
        ([[True, 0]], "malformed"),
        ([[0, 0, 0]], "malformed"),
    ],
)
def test_verdicts(reply, outcome):
    verdict = judge(BAND, reply)
    assert verdict.outcome == outcome
    assert verdict.failed == (outcome in ("wrong", "malformed"))


def test_messages_say_which_way_and_how_far():
    assert judge(BAND, [*CORNERS, [1, 0.2]]).message == (
        "too wide: its (p, L) = (1, 0.2) is outside the region by 0.02"
    )
    assert judge(BAND, [[0.1, 0.09], [1, 0.09]]).message == (
        "too narrow: it misses the vertex (p, L) = (1, 0.18) by 0.09"
    )


def test_distance_is_in_the_larger_coordinate():
    diagonal = ((F(0), F(0)), (F(2), F(2)))
    assert farthest(((F(0), F(2)),), diagonal)[0] == 1
    assert farthest(((F(5), F(3)),), diagonal)[0] == 3


def test_an_arbitrage_must_be_found_unless_rounding_hides_it():
    assert judge(CROSSED, {"status": "arbitrage"}).outcome == "right"
    assert judge(CROSSED, CORNERS).outcome == "wrong"
    barely = posed([("put", 90, 0, 9), ("put", 90, 9 + F(1, 10**20), 18)])
    segment = [[0.1, 0.09], [1, 0.09]]
    assert judge(barely, segment).outcome == judge(barely, []).outcome == "right"
    assert judge(barely, CORNERS).outcome == "wrong"
    assert judge(barely, {"loss_range": [0.09, 0.09]}).outcome == "right"
    assert judge(barely, {"loss_range": [0.5, 0]}).outcome == "wrong"
    assert judge(barely, segment, tolerance=F(0)).outcome == "wrong"


def test_the_papers_projection_passes_unless_the_tolerance_is_zero():
    forced = posed([("put", 90, 0, 0), ("put", 100, 5, 5), ("put", 110, 10, 10)])
    system, truth = [[0, 0], [0.5, 0]], [[0.5, 0]]
    assert judge(forced, system).outcome == judge(forced, truth).outcome == "right"
    assert judge(forced, system, tolerance=F(0)).outcome == "wrong"
    assert judge(forced, truth, tolerance=F(0)).outcome == "right"


@pytest.mark.parametrize("tolerance", ["-1e-6", "1", "nan"])
def test_a_tolerance_that_means_nothing_is_refused(tolerance):
    with pytest.raises(InputError, match="tolerance"):
        read_tolerance(tolerance)


def test_a_plain_function_is_a_solver():
    assert trial(lambda problem: CORNERS, BAND).outcome == "right"
    assert trial(lambda problem: problem["strike"], BAND).message == "KeyError: 'strike'"


MOODY = f"""
import os, sys, time
from fractions import Fraction

def solve(problem):
    print("chatter")
    mood = problem["quotes"][0][3]
    if mood == 10: raise ValueError("no")
    if mood == 11: os._exit(7)
    if mood == 12: time.sleep(60)
    if mood == 13: sys.exit(0)
    if mood == 14: return object()
    return [[Fraction(str(p)), loss] for p, loss in {CORNERS}]
"""


@pytest.mark.parametrize("target", ["moody:solve", "moody.py:solve"])
def test_a_function_is_called_again_after_each_way_of_failing(target, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("moody.py").write_text(MOODY)
    failures = {
        10: ("crash", "ValueError: no (moody.py, line 8)"),
        11: ("crash", "exit code 7"),
        12: ("time-out", "within 0.2 s"),
        13: ("crash", "SystemExit"),
        14: ("malformed", "object"),
    }
    with FunctionSolver(target) as solver:
        for ask, (outcome, words) in failures.items():
            solver.timeout = 0.2 if outcome == "time-out" else 60
            verdict = trial(solver, posed([("put", 90, 9, ask)]))
            assert verdict.outcome == outcome and words in verdict.message
            solver.timeout = 60
            assert trial(solver, BAND).outcome == "right"


@pytest.mark.parametrize(
    ("target", "words"),
    [
        ("json", "module:function"),
        ("no_such_module:solve", "ModuleNotFoundError"),
        ("no_such_file.py:solve", "FileNotFoundError"),
        ("json:nothing", "AttributeError"),
        ("math:pi", "not a function"),
    ],
)
def test_a_target_that_does_not_load_is_an_input_error(target, words):
    with pytest.raises(InputError, match=words):
        FunctionSolver(target)


@pytest.mark.parametrize(
    ("code", "outcome", "words"),
    [
        (
            f"import json; assert json.loads(input())['forward'] == 100; print({CORNERS})",
            "right",
            "",
        ),
        ("print('solving'); print([])", "malformed", "solving"),
        ("pass", "malformed", "one JSON value"),
        (f"print({CORNERS}); 1 / 0", "crash", "exit code 1: ZeroDivisionError"),
    ],
)
def test_commands(code, outcome, words):
    verdict = trial(CommandSolver(f"{PYTHON} -c {shlex.quote(code)}", timeout=60), BAND)
    assert verdict.outcome == outcome and words in verdict.message


def test_a_time_out_ends_the_commands_children_too(tmp_path):
    trace = tmp_path / "trace"
    script = f"(sleep 1; touch {shlex.quote(str(trace))}) & sleep 60"
    verdict = trial(CommandSolver(f"sh -c {shlex.quote(script)}", timeout=0.1), BAND)
    time.sleep(1.2)
    assert verdict.outcome == "time-out"
    assert not trace.exists()


@pytest.mark.parametrize("command", ["", "no-such-program --json", "sh 'unclosed"])
def test_a_command_that_cannot_run_is_an_input_error(command):
    with pytest.raises(InputError, match="command"):
        CommandSolver(command)


@pytest.mark.parametrize("seconds", [0, -1, float("nan"), float("inf")])
def test_a_time_out_must_be_a_time(seconds):
    with pytest.raises(InputError, match="time-out"):
        CommandSolver("sh", timeout=seconds)
