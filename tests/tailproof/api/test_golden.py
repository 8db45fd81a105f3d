"""`tailproof golden`, the corpus, and the pytest plugin."""

import json
import shutil
import subprocess
import sys
from collections import Counter

import pytest

import tailproof
from tailproof._verify import checker, golden
from tailproof.api.golden import corpus
from tailproof.cli.main import main

VALID = corpus() / "v1" / "valid"
TERMS = ["--threshold", "0.9", "--forward", "100", "--discount", "1"]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run `golden` beside a folder g that holds one certificate. Gives (exit code, output)."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g").mkdir()
    shutil.copy(VALID / "region-two-puts.json", tmp_path / "g" / "a.json")
    (tmp_path / "puts.csv").write_text("type,strike,bid,ask\nput,80,1,2\nput,100,6,8\n")
    return lambda *words: (main(["golden", *map(str, words)]), "".join(capsys.readouterr()))


def edit(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new))


def test_the_corpus_covers_every_claim():
    claims = [json.loads(path.read_text())["claim"] for path in VALID.iterdir()]
    kinds = Counter(claim.get("verdict", claim["kind"]) for claim in claims)
    assert len(claims) >= 60
    assert set(kinds) == {*checker.CRASH_CLAIMS, *checker.WORDS["verdict"]} - {"scenario"}


@pytest.mark.parametrize("path", sorted(VALID.iterdir()), ids=lambda path: path.stem)
def test_two_engines_confirm_each_case(path):
    pytest.importorskip("cdd.gmp")
    assert len(golden.confirm(json.loads(path.read_text()))) >= 2


@pytest.mark.parametrize("engine", ["auto", "simplex"])
def test_the_corpus_is_reproduced(run, engine):
    count = len([*corpus().glob("v*/*/*.json")])
    assert run("--engine", engine) == (0, f"{count} ok\n")


def test_another_proof_and_another_spelling_are_no_failure(run, tmp_path):
    path = tmp_path / "g" / "a.json"
    edit(path, '["1/4","9/200"]', '["0.25","18/400"]')
    edit(path, '{"target":["-9/10","1"]', '{"target":["-9","10"]')
    before = path.read_bytes()
    assert run("g", "--update") == (0, "1 ok\n")
    assert path.read_bytes() == before


def test_a_changed_problem_fails_with_a_diff_and_is_updated_only_when_asked(run, tmp_path):
    path = tmp_path / "g" / "a.json"
    edit(path, '"6","7"', '"6","8"')
    before = path.read_bytes()
    code, out = run("g")
    # The floor stays at 9/800, and meets the new ask at p = (8/100 - 9/800) / (1/10).
    assert (code, '-   ["47/80","9/800"]' in out, '+   ["11/16","9/800"]' in out) == (1, True, True)
    assert path.read_bytes() == before
    assert run("g", "--update")[0] == 0
    assert json.loads(path.read_text())["claim"]["vertices"][1] == ["11/16", "9/800"]
    assert run("g") == (0, "1 ok\n")


def test_a_valid_file_fails_when_the_engines_find_something_else(run, monkeypatch):
    other = tailproof.frontier(tailproof.CrossSection([], 100), "0.9").certificate
    monkeypatch.setattr("tailproof.api.golden.reproduce", lambda *_, **__: other)
    code, out = run("g")
    assert (code, "not what its problem gives" in out) == (1, True)


def test_a_broken_proof_of_a_true_claim_fails(run, tmp_path):
    edit(tmp_path / "g" / "a.json", '"escape":"7/100"', '"escape":"0"')
    code, out = run("g", "--json")
    [row] = json.loads(out)["files"]
    assert (code, row["verdict"], "[witness.mean]" in row["detail"]) == (1, "failed", True)


def test_a_forgery_must_fail_its_own_rule(run, tmp_path):
    (tmp_path / "g" / "forged").mkdir()
    shutil.copy(tmp_path / "g" / "a.json", tmp_path / "g" / "forged" / "hedge.tail--honest.json")
    code, out = run("g", "--update")
    assert (code, "must fail the rule hedge.tail, and is accepted" in out) == (1, True)


def test_an_unreadable_file_is_reported_and_kept_and_the_rest_are_checked(run, tmp_path):
    (tmp_path / "g" / "b.json").write_text("<<<<<<< HEAD")
    code, out = run("g", "--update")
    assert (code, out.splitlines()[-1]) == (2, "1 ok, 1 unreadable")
    assert (tmp_path / "g" / "b.json").read_text() == "<<<<<<< HEAD"


def test_recording_never_overwrites_unasked(run, tmp_path):
    words = ["g/a.json", "--record", "puts.csv", *TERMS]
    code, out = run(*words)
    assert (code, '+   ["put","100","6","8"]' in out) == (1, True)
    assert '"6","7"' in (tmp_path / "g" / "a.json").read_text()
    assert run(*words, "--update")[0] == 0
    assert run(*words) == (0, "1 ok\n")


def test_recording_a_chain_or_a_certificate_into_a_new_folder(run, tmp_path):
    assert "confirmed by envelope, simplex" in run("new", "--record", "puts.csv", *TERMS)[1]
    assert run("new", "--record", VALID / "bound-put.json")[0] == 0
    names = sorted(path.name for path in (tmp_path / "new").iterdir())
    assert names == ["bound-put.json", "puts-wing-K0.9.json"]


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["absent"], "does not exist"),
        (["empty"], "nothing to check"),
        (["--update"], "name the folder"),
        (["g", "--record", "puts.csv"], "give --threshold"),
        (["g", "--record", corpus() / "v1/forged/anchor.present--none.json"], "not a valid"),
        (["g", "--threshold", "0.9"], "goes with --record"),
    ],
)
def test_unusable_input(run, tmp_path, words, said):
    (tmp_path / "empty").mkdir()
    code, out = run(*words)
    assert (code, said in out) == (2, True)


PROJECT = """
import sys
import pytest

@pytest.mark.tailproof_golden("g")
def test_files(tailproof_case):
    tailproof_case.verify()

@pytest.mark.tailproof_golden("g/a.json")
@pytest.mark.parametrize("top", [0.045, 0.044])
def test_solver(tailproof_case, top):
    tailproof_case.verify_solver(lambda problem: {"loss_range": [0.01125, top]})
"""


def pytest_in(folder, source):
    (folder / "test_it.py").write_text(source)
    command = [sys.executable, "-m", "pytest", "-q", "-rf", "--strict-markers"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


@pytest.mark.slow
def test_the_plugin_fails_a_bad_file_and_a_wrong_solver(run, tmp_path):
    shutil.copy(corpus() / "v1/forged/anchor.present--none.json", tmp_path / "g" / "b.json")
    out = pytest_in(tmp_path, PROJECT).stdout
    assert "2 failed, 2 passed" in out
    assert "[anchor.present]" in out
    assert "but the exact range is [0.01125, 0.045]" in out


@pytest.mark.slow
def test_the_plugin_takes_no_missing_folder_for_a_pass(tmp_path):
    ran = pytest_in(tmp_path, PROJECT)
    assert (ran.returncode, "does not exist" in ran.stdout) == (2, True)


@pytest.mark.slow
def test_the_plugin_imports_nothing_until_it_is_used(tmp_path):
    source = """
import sys
def test_modules():
    ours = {name for name in sys.modules if name.split(".")[0] in ("tailproof", "exact", "verify")}
    assert ours == {"tailproof", "tailproof.locations", "tailproof.pytest_plugin"}
"""
    assert pytest_in(tmp_path, source).returncode == 0


def test_a_linked_folder_is_searched_and_a_loop_ends(run, tmp_path):
    (tmp_path / "elsewhere").mkdir()
    forged = corpus() / "v1" / "forged" / "hedge.cost--vertex-cut-off.json"
    shutil.copy(forged, tmp_path / "elsewhere" / "b.json")
    (tmp_path / "g" / "linked").symlink_to(tmp_path / "elsewhere")
    (tmp_path / "g" / "loop").symlink_to(tmp_path / "g")
    code, out = run("g")
    assert (code, out.endswith("1 ok, 1 failed\n")) == (1, True)


def test_a_hidden_folder_is_named_and_naming_it_checks_it(run, tmp_path):
    shutil.copytree(tmp_path / "g", tmp_path / "g" / ".old")
    (tmp_path / "g" / ".empty").mkdir()
    assert run("g") == (
        0,
        "SKIPPED g/.old is hidden, so it was not checked: name it to check it\n1 ok\n",
    )
    assert json.loads(run("g", "--json")[1])["skipped"] == ["g/.old"]
    assert run("g", "g/.old") == (0, "2 ok\n")


def test_a_folder_that_cannot_be_searched_is_an_error(run, tmp_path, monkeypatch):
    (tmp_path / "g" / "gone").symlink_to(tmp_path / "unmounted")
    code, out = run("g")
    assert (code, "g/gone is a link that leads nowhere" in out) == (2, True)
    (tmp_path / "g" / "gone").unlink()
    (tmp_path / "g" / "locked").mkdir()
    listing = type(tmp_path).iterdir

    def denied(folder):  # Permissions would not stop a test that runs as root.
        if folder.name == "locked":
            raise PermissionError(13, "Permission denied")
        return listing(folder)

    monkeypatch.setattr(type(tmp_path), "iterdir", denied)
    code, out = run("g")
    assert (code, "cannot search the folder g/locked" in out) == (2, True)


@pytest.mark.parametrize("words", [["g"], ["h", "--record", "g/a.json"]])
def test_a_flag_about_a_chain_is_refused_without_one(run, words):
    code, out = run(*words, "--budget", "1")
    assert (code, "--budget goes with --record CHAIN" in out) == (2, True)
