"""`study --check`, on a study stored in version 1 of the format, which must always open.

Never regenerate stored_v1. It came of `chain(0, 14)` and a week with a stale quote, both synthetic.
"""

import json
import shutil
import zipfile
from pathlib import Path

import pytest

from tailproof.cli.main import main

STORED = Path(__file__).with_name("stored_v1")
SHARP, RELAXED = "proofs/2024-W02.zip", "proofs/2024-W03.zip"
WING = "2024-01-10_2024-01-24/main_K0.9_wing.json"


@pytest.fixture
def folder(tmp_path):
    return Path(shutil.copytree(STORED, tmp_path / "study"))


def check(folder, *flags):
    return main(["study", "--check", str(folder), *flags])


def edit(path, change):
    """Apply `change` to the archive's members, as JSON data by name."""
    with zipfile.ZipFile(path) as archive:
        members = {name: json.loads(archive.read(name)) for name in archive.namelist()}
    change(members)
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, json.dumps(data))


def case(members):
    return members["result.json"]["cases"][0]


def test_the_stored_study_opens_and_is_valid(capsys):
    assert check(STORED) == 0
    text = capsys.readouterr().out
    assert text.startswith("VALID")
    assert "2 cases on 2 dates" in text
    assert check(STORED, "--json") == 0
    printed = json.loads(capsys.readouterr().out)
    assert (printed["valid"], printed["summary"]["counts"]["relaxed"]) == (True, 1)


def widen(members):
    members[WING]["claim"]["vertices"][0][0] = "0"


def test_workers_find_the_same_faults_in_the_same_order(folder, capsys):
    assert check(folder, "--jobs", "2") == 0
    edit(folder / SHARP, widen)
    edit(folder / RELAXED, misreport)
    capsys.readouterr()
    assert check(folder, "--json", "--jobs", "1") == 1
    alone = capsys.readouterr().out
    assert all(Path(name).name in alone for name in (SHARP, RELAXED))
    assert check(folder, "--json", "--jobs", "2") == 1
    assert capsys.readouterr().out == alone
    (folder / RELAXED).write_bytes(b"no archive")
    assert check(folder, "--jobs", "2") == 2
    assert "missing or damaged" in capsys.readouterr().err


def misreport(members):
    case(members)["regions"][-1]["area_ratio"] = ["0.1", "0.1"]


def redate(members):
    case(members)["heading"]["date"] = "2024-01-09"


def pass_the_eight_off_as_the_pair(members):
    pair, eight, _ = case(members)["regions"]
    pair.update(eight, quote_set="pair")


def hide_the_arbitrage(members):
    del case(members)["evidence"][0]


def call_it_interior(members):
    case(members)["standing"] = "interior"


@pytest.mark.parametrize(
    ("archive", "change", "said"),
    [
        (SHARP, widen, "breaks the rule"),
        (SHARP, lambda members: members.pop(WING), "missing or invalid"),
        (SHARP, misreport, "not what its certificates give"),
        (SHARP, redate, "not about the case"),
        (SHARP, pass_the_eight_off_as_the_pair, "not what its certificates give"),
        (RELAXED, hide_the_arbitrage, "not what its certificates give"),
        (RELAXED, call_it_interior, "not what its certificates give"),
        (RELAXED, lambda members: members["result.json"]["cases"].clear(), "has no cases"),
    ],
)
def test_an_altered_archive_is_invalid(folder, capsys, archive, change, said):
    edit(folder / archive, change)
    assert check(folder) == 1
    assert said in capsys.readouterr().out


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        ("cases.csv", "wing,relaxed", "wing,sharp", "row 7 of"),
        ("sections.csv", "sampled", "ineligible", "row 1 of"),
        ("study.json", '"relaxed": 1', '"relaxed": 0', "the summary"),
        ("study.json", '"budget": "0.00005"', '"budget": "0"', "not about the case"),
    ],
)
def test_an_altered_table_is_invalid(folder, capsys, name, old, new, said):
    (folder / name).write_text((folder / name).read_text().replace(old, new))
    assert check(folder, "--json") == 1
    printed = json.loads(capsys.readouterr().out)
    assert not printed["valid"]
    assert said in printed["faults"][0]


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('"version": 1', '"version": 2', "newer tailproof"),
        ('"tailproof-study"', '"other"', "not part of a study"),
        ('"files"', '"flies"', 'lacks "files"'),
        ('"seed"', '"sead"', "damaged"),
        ("2024-W03", "2024-W04", "missing or damaged"),
        ("{", "[", "not JSON"),
    ],
)
def test_a_manifest_that_cannot_be_read_is_refused(folder, capsys, old, new, said):
    path = folder / "study.json"
    path.write_text(path.read_text().replace(old, new))
    assert check(folder) == 2
    assert said in capsys.readouterr().err


def test_an_archive_of_a_later_version_is_refused(folder, capsys):
    edit(folder / SHARP, lambda members: members["result.json"].update(version=2))
    assert check(folder) == 2
    assert "newer tailproof" in capsys.readouterr().err


def test_an_unfinished_study_is_not_valid(folder, capsys):
    (folder / "study.json").unlink()
    assert check(folder) == 2
    assert "no finished study" in capsys.readouterr().err
