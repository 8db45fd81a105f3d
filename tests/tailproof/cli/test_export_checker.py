"""`tailproof check --export-checker` hands over a checker that runs alone."""

import hashlib
import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from tailproof.cli.main import main
from tests.shared import ROOT

STORED = ROOT / "tests/release/stored"


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(("certificate", "code"), [("certificate.json", 0), ("forged.json", 1)])
def test_the_printed_command_works(certificate, code, capsys):
    assert main(["check", "--export-checker", "for audit/kit"]) == 0
    _, *words, _ = shlex.split(capsys.readouterr().out.split("To check a certificate: ")[1])
    assert subprocess.run([sys.executable, *words, STORED / certificate]).returncode == code


def test_it_writes_the_checker_its_specification_and_each_schema(capsys):
    assert main(["check", "--export-checker", "kit", "--json"]) == 0
    checker = (ROOT / "verify/checker.py").read_bytes()
    assert json.loads(capsys.readouterr().out)["sha256"] == hashlib.sha256(checker).hexdigest()
    assert Path("kit/checker.py").read_bytes() == checker
    schemas = {path.read_bytes() for path in ROOT.glob("certificates/*/*.schema.json")}
    assert {path.read_bytes() for path in Path("kit").glob("*.schema.json")} == schemas
    links = re.findall(r"\]\((\S+?)\)", Path("kit/certificate-format.md").read_text())
    assert links
    assert all(link.startswith("#") for link in links), "the specification must stand alone"


def test_it_may_be_repeated_but_replaces_no_other_file(capsys):
    assert [main(["check", "--export-checker", "."]) for _ in range(2)] == [0, 0]
    Path("checker.py").write_text("mine")
    assert main(["check", "--export-checker", "."]) == 2
    assert "exists and differs" in capsys.readouterr().err
    assert Path("checker.py").read_text() == "mine"


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ([], "name a certificate"),
        (["c.json", "--export-checker", "kit"], "takes no certificate"),
        (["--export-checker", "kit", "--explain"], "takes no --explain"),
        (["--export-checker", "kit", "--forward", "0"], "takes no --forward"),
        (["--export-checker", __file__], "is a file"),
    ],
)
def test_misuse_writes_nothing(words, complaint, capsys):
    assert main(["check", *words]) == 2
    assert complaint in capsys.readouterr().err
    assert not list(Path().iterdir())
