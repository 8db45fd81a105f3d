"""Patterns that reach the command unexpanded, as they do on Windows."""

import json
import shutil
from pathlib import Path

import pytest

from tailproof.cli.main import main
from tests.release import surface


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    surface.lay_out(tmp_path)
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("frontier two_p*.csv --forward 100 --discount 1 --threshold 0.9", 0),
        ("inspect ch??n.csv", 0),
        ("check cert*.json --against cha*.csv --forward 5000", 0),
        (f"audit cla*.csv --chain cha*.csv {surface.MARKET}", 1),
        ("fuzz --replay find*.json --target wrong_solver.py:solve", 1),
        ("golden kept --record cert*.json", 0),
        ("study " + surface.STUDY.replace("panel", "pan*"), 0),
    ],
)
def test_wildcards_are_expanded(line, code):
    assert main(line.split()) == code


def test_a_pattern_gives_every_match_in_order(capsys):
    Path("set [1]").mkdir()
    for name in "ba":
        shutil.copy("certificate.json", f"set [1]/{name}.json")
    assert main(["golden", "set [1]/*.json", "--json"]) == 0
    files = json.loads(capsys.readouterr().out)["files"]
    assert [Path(file["path"]).name for file in files] == ["a.json", "b.json"]


@pytest.mark.parametrize(
    ("pattern", "complaint"), [("f*.json", "matches 2 files"), ("z*.json", "No such file")]
)
def test_one_file_is_not_guessed(pattern, complaint, capsys):
    assert main(["check", pattern]) == 2
    assert complaint in capsys.readouterr().err
