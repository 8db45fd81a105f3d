"""`tailproof export`, as an auditor would use it."""

import json
import os
import subprocess
import sys
from fractions import Fraction

import pytest

from tailproof.cli.main import main
from tests.exact.outside_solvers import cbc, glpk, optimum
from tests.shared import ROOT

CHAIN = ROOT / "examples" / "synthetic_chain.csv"
PROBLEM = [str(CHAIN), "--threshold", "0.9", "--rate", "0.04", "--quotes", "local8"]


@pytest.mark.parametrize("name", ["system.lp", "system.mps", "system.ine"])
@pytest.mark.parametrize("options", [[], ["--support-cap", "1.5"]])
def test_an_outside_solver_finds_the_upper_bound(name, options, tmp_path, capsys):
    asked = [*PROBLEM, *options, "--digital", "-1/2", "--put", "10"]
    assert main(["bound", *asked, "--json"]) == 0
    upper = Fraction(json.loads(capsys.readouterr().out)["upper"])
    assert main(["export", *asked, "--output", str(tmp_path / name)]) == 0
    printed = capsys.readouterr()
    assert printed.out == ""
    scale = -2 if name == "system.mps" else 2
    assert f"divide the optimum by {scale}" in printed.err
    assert optimum(tmp_path / name) == scale * upper


@pytest.mark.parametrize("solver", [cbc, glpk])
@pytest.mark.parametrize(("name", "scale"), [("system.lp", 1), ("system.mps", -1)])
@pytest.mark.parametrize("options", [[], ["--budget", "1e-4"], ["--quotes", "wing"]])
def test_float_solvers_find_the_same_end(solver, name, scale, options, tmp_path, capsys):
    asked = [*PROBLEM, *options, "--digital", "1"]
    assert main(["bound", *asked, "--json"]) == 0
    upper = Fraction(json.loads(capsys.readouterr().out)["upper"])
    assert main(["export", *asked, "--output", str(tmp_path / name)]) == 0
    assert solver(tmp_path / name) / scale == pytest.approx(float(upper), abs=1e-6)


@pytest.mark.parametrize(
    ("options", "mark"),
    [
        ([], "Maximize\n support: +1 p +0 L\n"),
        (["--put", "-1"], "Maximize\n support: +0 p -1 L\n"),
        (["--budget", "1e-4"], "\n budget: "),
        (["--format", "mps", "--output", "-"], "\nENDATA\n"),
    ],
)
def test_standard_output_holds_the_program_alone(options, mark, capsys):
    assert main(["export", *PROBLEM, *options]) == 0
    printed = capsys.readouterr()
    assert mark in printed.out
    assert printed.out.splitlines()[-1] in ("End", "ENDATA")
    assert "forward" in printed.err.lower()


@pytest.mark.parametrize("options", [["system.INE"], ["system.txt", "--format", "ine"]])
def test_the_format_comes_from_the_suffix_or_the_flag(options, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["export", *PROBLEM, "--output", *options]) == 0
    assert "H-representation" in (tmp_path / options[0]).read_text()


def test_every_run_writes_the_same_bytes():
    command = [sys.executable, "-m", "tailproof", "export", *PROBLEM, "--budget", "1e-4"]
    first, second = (
        subprocess.check_output(command, cwd=ROOT, env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in "12"
    )
    assert first == second != b""


@pytest.mark.parametrize(("strike", "warned"), [(90, True), (91, False)])
def test_the_cap_rows_blind_spot_is_pointed_out(strike, warned, tmp_path, capsys):
    chain = tmp_path / "chain.csv"
    chain.write_text(f"type,strike,bid,ask,volume\nput,{strike},1,2,5\n")
    given = ["--forward", "100", "--discount", "1", "--support-cap", "2"]
    assert main(["export", str(chain), "--threshold", "0.9", *given]) == 0
    assert ("reaches p = 1" in capsys.readouterr().err) == warned


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (["--output", "system.txt"], "names no format: end it in .lp, .mps, .ine"),
        (["--output", "system.lp", "--format", "mps"], "disagrees with the name"),
        (["--output", "absent/system.lp"], "there is no folder"),
        (["--output", "system.lp", "--put", "lots"], "--put is 'lots'"),
    ],
)
def test_unusable_requests_write_nothing(options, complaint, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["export", *PROBLEM, *options]) == 2
    assert complaint in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_the_chain_is_never_overwritten(tmp_path):
    copy = tmp_path / "chain.csv"
    copy.write_bytes(CHAIN.read_bytes())
    assert main(["export", str(copy), *PROBLEM[1:], "--output", str(copy), "--format", "lp"]) == 2
    assert copy.read_bytes() == CHAIN.read_bytes()
