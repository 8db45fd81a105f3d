"""--report and --plot, as a user gives them."""

import hashlib
import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import tailproof
from tailproof.cli import problem_options
from tailproof.cli.main import main
from tests.shared import ROOT
from tests.tailproof.render.reading import STORE, Page

PUTS = "type,strike,bid,ask\nput,80,1,2\nput,100,6,7\n"
TERMS = ["--forward", "100", "--discount", "1", "--threshold", "0.9"]
CERTIFICATE = STORE / "valid" / "margin-two-puts.json"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("puts.csv").write_text(PUTS + "put,70,0.5,0.6\n")
    Path("crossed.csv").write_text("type,strike,bid,ask\nput,90,3,4\nput,100,1,2\n")


def written(name="r.html"):
    return Page(Path(name).read_text(encoding="utf-8"))


def run_apart(code, *words, **environment):
    """Run the command in a new Python, followed by this code."""
    program = f"import sys; from tailproof.cli.main import main; main(sys.argv[1:]); {code}"
    environment = os.environ | {"PYTHONPATH": str(ROOT), **environment}
    done = subprocess.run(
        [sys.executable, "-c", program, *words], env=environment, capture_output=True, check=True
    )
    return done.stdout.decode().splitlines()[-1]


@pytest.mark.slow
def test_the_frontier_page_is_complete_and_the_same_on_every_run(tmp_path, capsys):
    terms = [*TERMS, "--quotes", "puts"]
    outputs = ["--report", "r.html", "--plot", "r.svg", "--certificate", "c.json"]
    assert main(["frontier", "puts.csv", *terms, *outputs, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["gains"] == {}
    page = written()
    parts = "sharp", "Assumed", "Nested quote sets", "Record", "Appendix", "Download", "Hedges"
    places = [page.text.index(part) for part in parts]
    assert places == sorted(places)
    assert page.carried() == Path("c.json").read_bytes()
    # The pair is the 80 and 100 puts, whose p runs from 1/80 to 47/80.
    assert ["put pair", "[0.0125, 0.5875]"] in [row[:2] for row in page.rows]
    (tmp_path / "elsewhere").mkdir()
    moved = Path("puts.csv").rename(tmp_path / "elsewhere" / "puts.csv")
    again = ["--report", "again.html", "--plot", "again.svg"]
    run_apart("", "frontier", str(moved), *terms, *again, PYTHONHASHSEED="7")
    for suffix in ".html", ".svg":
        assert Path(f"again{suffix}").read_bytes() == Path(f"r{suffix}").read_bytes()


@pytest.mark.parametrize("piped", [False, True])
def test_a_page_records_its_input_its_command_and_the_version(monkeypatch, tmp_path, piped):
    content = Path("crossed.csv").read_bytes()
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
    source, name = ("-", "standard input") if piped else (tmp_path / "crossed.csv", "crossed.csv")
    assert main(["feasibility", str(source), "--report=r.html", *TERMS]) == 1
    assert (
        f"input {name} SHA-256 {hashlib.sha256(content).hexdigest()} "
        f"command tailproof feasibility {Path(source).name} {' '.join(TERMS)} "
        f"version tailproof {tailproof.__version__}"
    ) in written().text


def test_an_arbitrage_gets_its_page_and_its_plot():
    assert main(["frontier", "crossed.csv", *TERMS, "--report", "r.html", "--plot", "p.svg"]) == 1
    assert written().text.startswith("No answer: the quotes admit an arbitrage ARBITRAGE")
    assert "this portfolio is an arbitrage" in Path("p.svg").read_text()


@pytest.mark.parametrize(
    ("outputs", "complaint"),
    [
        ("--report r.pdf", "must end in .html"),
        ("--plot p.gif", "must end in .png or .svg or .pdf"),
        ("--plot absent/p.png", "there is no folder"),
        ("--report r.html --certificate absent/c.json", "there is no folder"),
        ("--report folder.html", "is a folder"),
        ("--report soft.html", "would overwrite the input"),
        ("--plot hard.svg", "would overwrite the input"),
        ("--certificate r.html --report ./r.html", "would overwrite the output of --certificate"),
    ],
)
def test_a_bad_output_is_refused_before_the_solve(monkeypatch, capsys, outputs, complaint):
    Path("folder.html").mkdir()
    Path("soft.html").symlink_to("puts.csv")
    Path("hard.svg").hardlink_to("puts.csv")
    monkeypatch.setattr(problem_options, "load", lambda *_: pytest.fail("it began to read"))
    assert main(["frontier", "puts.csv", *TERMS, *outputs.split()]) == 2
    assert complaint in capsys.readouterr().err


def test_check_overwrites_neither_the_certificate_nor_the_chain():
    Path("in.html").write_text(PUTS)
    assert main(["check", "in.html", "--report", "in.html"]) == 2
    for flag in "--against", "--forward-file", "--zero-curve":
        assert main(["check", str(CERTIFICATE), flag, "in.html", "--report", "in.html"]) == 2
    assert Path("in.html").read_text() == PUTS


def test_check_carries_the_very_bytes_that_it_read(monkeypatch):
    content = CERTIFICATE.read_bytes().replace(b"\n", b" \r\n")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
    assert main(["check", "-", "--report", "r.html"]) == 0
    assert written().carried() == content


def test_an_unreadable_certificate_replaces_a_stale_page():
    Path("r.html").write_text("VALID")
    assert main(["check", "absent.json", "--report", "r.html"]) == 2
    assert written().text.startswith("Certificate check: refused")
    assert "absent.json SHA-256 none: it cannot be read" in written().text


def test_a_proof_about_another_market_is_not_shown_as_valid():
    assert main(["check", str(CERTIFICATE), "--against", "crossed.csv", "--report", "r.html"]) == 1
    assert "INVALID: this file proves nothing of this market" in written().text
    assert ["put", "80", "1", "2"] in written().rows
    assert main(["check", str(CERTIFICATE), "--against", "puts.csv", "--report", "r.html"]) == 0
    assert "2 of the certificate's 2 quotes left out 1 quote of the file" in written().text


@pytest.mark.parametrize("words", [["frontier", "puts.csv", *TERMS], ["check", str(CERTIFICATE)]])
def test_without_a_report_nothing_of_it_is_imported(words):
    code = "print({'matplotlib', 'jinja2', 'tailproof.render.html'} & set(sys.modules))"
    assert run_apart(code, *words) == "set()"
