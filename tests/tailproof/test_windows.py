"""What differs on Windows, simulated: quoting, open files and trees of processes."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tailproof._exact.errors import InputError
from tailproof._verify.solvers import calling
from tailproof.cli.main import main
from tailproof.files import write_atomically
from tests.release import surface

STUDY = ["study", *surface.STUDY.split()]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    surface.lay_out(tmp_path)
    monkeypatch.chdir(tmp_path)


def hold_open(name, patch):
    """As Excel does: the file can be neither renamed, replaced nor removed."""

    def guarded(operation):
        def attempt(*paths, **options):
            if any(Path(path).name == name for path in paths):
                raise PermissionError(13, "Access is denied")
            return operation(*paths, **options)

        return attempt

    for operation in ("rename", "replace", "unlink"):
        patch.setattr(os, operation, guarded(getattr(os, operation)))


def contents(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def test_writing_over_an_open_file_keeps_old_and_new(monkeypatch):
    Path("out").mkdir()
    write_atomically("out/table.csv", "old")
    hold_open("table.csv", monkeypatch)
    for text in ("new", "newer"):
        with pytest.raises(InputError, match=r"Excel.*table\.new\d\.csv"):
            write_atomically("out/table.csv", text)
    assert {path.name: text for path, text in contents("out").items()} == {
        "table.csv": b"old",
        "table.new1.csv": b"new",
        "table.new2.csv": b"newer",
    }


@pytest.mark.parametrize("table", ["cases.csv", "sections.csv"])
def test_a_rerun_with_a_table_open_loses_nothing(table, monkeypatch, capsys):
    before, rerun = contents("study"), [*STUDY, "--p0", "1e-3"]
    with monkeypatch.context() as patch:
        hold_open(table, patch)
        assert main(rerun) == 2
    assert f"{table} (Access is denied): another program" in capsys.readouterr().err
    assert contents("study") == before
    assert main(rerun) == 0


def test_a_command_keeps_its_backslashes_and_loses_its_quotes(monkeypatch):
    monkeypatch.setattr(calling, "_ON_WINDOWS", True)
    echo = "import json, sys; print(json.dumps(sys.argv[1:]))"
    command = rf'''"{sys.executable}" -c "{echo}" "C:\My Files\a.py" C:\O'Neil\#1 --in="D:\b c"'''
    words = calling.CommandSolver(command)({})
    assert words == [r"C:\My Files\a.py", r"C:\O'Neil\#1", r"--in=D:\b c"]


def test_a_late_solvers_tree_is_ended_while_it_lives(monkeypatch):
    asked = []

    def taskkill(words, **_):
        os.kill(int(words[-1]), 0)  # Raises if the parent has already gone.
        asked.append(words[:-1])

    monkeypatch.setattr(calling, "_ON_WINDOWS", True)
    monkeypatch.setattr(subprocess, "run", taskkill)
    command = f'"{sys.executable}" -c "import time; time.sleep(60)"'
    with pytest.raises(calling.SolverError, match="no answer within"):
        calling.CommandSolver(command, timeout=0.2)({})
    assert asked == [["taskkill", "/F", "/T", "/PID"]]
