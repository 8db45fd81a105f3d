"""The manual's examples and notebook run, its links lead somewhere, and its site builds.

In a `console` block each `$ ` line is run by bash. It must exit 0, or N if its output ends in
`(exit code N)`, and must print the other lines shown, where `...` stands for anything. A `pycon`
block is a doctest, and a block with a `title` is saved as that file. A page's blocks run in order,
in a scratch folder with copies of what they may read.
"""

import doctest
import importlib
import os
import pkgutil
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbclient
import nbformat
import pytest
from traitlets.config import Config

import tailproof
from tailproof.cli.main import COMMANDS, main
from tests.shared import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md")), *ROOT.glob("certificates/*.md")]
BLOCK = re.compile(r'^```(console|pycon|\w+ title=".*?")\n(.*?)^```', re.DOTALL | re.MULTILINE)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
FLAG = re.compile(r"--[a-z][\w-]*")
DOCTEST_OPTIONS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda p: str(p.relative_to(ROOT)))


def run_console(block):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for command, shown in COMMAND.findall(block):
        ran = subprocess.run(
            ["bash", "-o", "pipefail", "-c", command],
            env={**os.environ, "PATH": path},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=300,
        )
        printed = ran.stdout + ran.stderr
        output, _, code = shown.partition("(exit code ")
        assert ran.returncode == int(code.rstrip(")\n") or 0), f"{command}\n{printed}"
        for line in output.splitlines():
            pattern = ".*".join(re.escape(" ".join(part.split())) for part in line.split("..."))
            assert re.search(pattern, " ".join(printed.split())), f"{command}\n{line}\n{printed}"


def run_pycon(block, names, page):
    example = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
    report = []
    runner = doctest.DocTestRunner(optionflags=DOCTEST_OPTIONS)
    assert not runner.run(example, out=report.append, clear_globs=False).failed, "".join(report)
    names.update(example.globs)


@pytest.mark.slow
@each_page
def test_examples_run(page, tmp_path, monkeypatch):
    blocks = BLOCK.findall(page.read_text())
    if not blocks:
        pytest.skip("the page has no example")
    for folder in ("examples", "certificates", "verify"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    names = {}
    for kind, block in blocks:
        if kind == "console":
            run_console(block)
        elif kind == "pycon":
            run_pycon(block, names, page)
        else:
            Path(kind.split('"')[1]).write_text(block)


@pytest.mark.slow
def test_the_notebook_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(ROOT / "examples", tmp_path / "examples"))
    notebook = nbformat.read("tour.ipynb", as_version=4)
    without_ports = Config({"KernelManager": {"transport": "ipc"}})
    nbclient.execute(notebook, timeout=300, config=without_ports)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert not [output.text for output in outputs if output.get("name") == "stderr"]
    assert any("<svg" in output.get("data", {}).get("text/html", "") for output in outputs)


@pytest.mark.slow
def test_the_site_builds_with_every_public_name_and_needs_no_other_site(tmp_path):
    """The build is strict, so a broken link or anchor fails it, as does a page left out."""
    command = [sys.executable, "-m", "sphinx", "-W", "--quiet", ROOT / "docs", tmp_path]
    built = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert built.returncode == 0, built.stderr
    reference = (tmp_path / "reference.html").read_text()
    assert set(tailproof.__all__) <= set(
        re.findall(r'id="(?:module-)?tailproof\.(\w+)"', reference)
    )
    assert "--drop-conflicts" in (tmp_path / "flags.html").read_text()
    assert '"shortfal"' in (tmp_path / "searchindex.js").read_text()
    for page in tmp_path.rglob("*.html"):
        assert not re.findall(r'<(?:script|link|img)[^>]*="(?:https?:)?//', page.read_text()), page


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading).lower().replace(" ", "-") for heading in headings}


@each_page
def test_links_lead_somewhere(page):
    """As the pages are read in a clone, and not on the site."""
    prose = re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)
    broken = []
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)(?:#([^)\s]*))?\)", prose):
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{name}#{anchor}")
    assert not broken


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text()
    unlisted = {page.name for page in ROOT.glob("docs/*.md") if f"docs/{page.name}" not in readme}
    assert unlisted == {"index.md"}


def test_the_flags_that_the_manual_names_exist(capsys):
    for name in COMMANDS:
        main([name, "--help"])
    offered = set(FLAG.findall(capsys.readouterr().out))
    quoted = [words for page in PAGES for words in re.findall(r"`--[^`]*`", page.read_text())]
    named = set(FLAG.findall(" ".join(quoted)))
    assert len(named) > 40
    assert named <= offered


def test_the_papers_table_names_code_and_tests_that_exist():
    page = (ROOT / "docs/internals/paper.md").read_text()
    cited = re.findall(r"`(\w+/[\w/.]*)(?:::(\w+))?`", page)
    assert len(cited) > 50
    for path, name in cited:
        assert (ROOT / path).exists(), path
        assert not name or f"def {name}(" in (ROOT / path).read_text(), name


def modules_with_examples():
    for module in pkgutil.walk_packages([str(ROOT / "tailproof")], "tailproof."):
        path = ROOT / module.name.replace(".", "/")
        source = path / "__init__.py" if module.ispkg else path.with_suffix(".py")
        if ">>> " in source.read_text():
            yield module.name


@pytest.mark.parametrize("name", sorted(modules_with_examples()))
def test_docstring_examples_run(name):
    result = doctest.testmod(importlib.import_module(name), optionflags=DOCTEST_OPTIONS)
    assert result.attempted
    assert not result.failed
