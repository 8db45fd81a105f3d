"""`study --check` on studies that someone has edited, carelessly or with the tables made to fit."""

import json
import random
import shutil
import zipfile
from fractions import Fraction

import pytest

from tailproof._exact.problem import Problem
from tailproof._exact.quotes import CrossSection
from tailproof._verify.certified import prove_region
from tailproof.study import tidy
from tailproof.study.store import Store, checksum
from tailproof.study.summary import Summary
from tests.shared import SHARED, needs_shared
from tests.tailproof.study.panels import chain, studied
from tests.tailproof.study.test_recheck import check, edit

WEEK, FOLDER = "proofs/2024-W02.zip", "2024-01-10_2024-01-24"
STRIKES = range(72, 112, 4)
FLAGS = "--horizons", "short", "--min-strikes", "5", "--threshold", "0.9"
CHECKS = "--robustness", "forward-up,doubled-spread,p0-high,calls"


@pytest.fixture(scope="module")
def honest(tmp_path_factory):
    stale = chain(7, 14, strikes=STRIKES, changed={88: (7.45, 7.55)})
    weeks = chain(0, 14, strikes=STRIKES), stale
    return studied(tmp_path_factory.mktemp("honest"), *weeks, flags=(*FLAGS, *CHECKS))


@pytest.fixture
def folder(honest, tmp_path):
    return shutil.copytree(honest, tmp_path / "study")


def cover_up(folder):
    """Make the tables, the summary and the checksum fit whatever the archives now say."""
    store = Store(folder)
    manifest = store.manifest()
    summary = Summary(manifest)
    for result in store.results(manifest["periods"]):
        summary.add(result)
    manifest |= {"summary": summary.as_json(), **summary.premises()}
    with tidy.writing(store, manifest) as tabulate:
        for period in manifest["periods"]:
            tabulate(period, *store.results([period]))
    store.finish(manifest | {"checksum": checksum(manifest)})


def cases(members, specification=None):
    found = members["result.json"]["cases"]
    return [case for case in found if specification in (None, case["heading"]["specification"])]


def repeat_a_case(members):
    members["result.json"]["cases"].append(cases(members)[0])


def drop_a_check(members):
    members["result.json"]["cases"].remove(cases(members, "p0-high")[0])


def call_it_ambiguous(members):
    members["result.json"]["cases"] = cases(members, "main")
    cases(members)[0]["heading"]["ambiguous"] = True


def pass_the_main_proofs_off_as_a_check(members):
    for stem in "margin", "K0.9_wing":
        copy = json.loads(json.dumps(members[f"{FOLDER}/main_{stem}.json"]))
        copy["problem"]["labels"]["specification"] = "doubled-spread"
        members[f"{FOLDER}/doubled-spread_{stem}.json"] = copy


def caveat_one_proof(members):
    members[f"{FOLDER}/main_K0.9_pair.json"]["problem"]["labels"]["caveat:units"] = "in cents"


def prove_again(name, **changes):
    def change(members):
        problem = members[f"{FOLDER}/{name}.json"]["problem"]
        quotes = problem["quotes"][changes.get("skip", 0) :]
        section = CrossSection(quotes, problem["forward"], 1, labels=problem["labels"])
        posed = Problem(section, Fraction(9, 10), changes.get("budget"), changes.get("cap"))
        members[f"{FOLDER}/{name}.json"] = prove_region(posed).certificate

    return change


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (repeat_a_case, "has 6 cases, and the design gives 5"),
        (caveat_one_proof, "other caveats"),
        (drop_a_check, "lacks its p0-high cases"),
        (call_it_ambiguous, "lacks its forward-up cases"),
        (pass_the_main_proofs_off_as_a_check, "other quotes"),
        (prove_again("main_K0.9_pair", cap=Fraction(2)), "its support_cap is 2"),
        (prove_again("main_K0.9_local8", budget=Fraction(0)), "its budget is 0"),
        (prove_again("calls_K0.9_all", skip=1), "other quotes"),
        (lambda members: cases(members)[0]["heading"].update(p0="0.05"), "has p0 0.05"),
        (lambda members: members.update(spare=members[f"{FOLDER}/main_margin.json"]), "no case"),
    ],
)
def test_valid_proofs_of_other_problems_are_rejected(folder, capsys, change, said):
    edit(folder / WEEK, change)
    cover_up(folder)
    assert check(folder) == 1
    assert said in capsys.readouterr().out


@pytest.mark.parametrize(
    ("periods", "said"),
    [
        (["2024-W02", "2024-W02", "2024-W03"], "repeats a period"),
        (["2024-W02"], "is left out of the study"),
        (["2024-W02", "2024-W03", "2024-W04"], "belong to another period"),
    ],
)
def test_a_week_counts_once(folder, capsys, periods, said):
    if "2024-W04" in periods:
        shutil.copy(folder / WEEK, folder / "proofs/2024-W04.zip")
    Store(folder).finish(Store(folder).manifest() | {"periods": periods})
    cover_up(folder)
    assert check(folder) == 1
    assert said in capsys.readouterr().out


@needs_shared
@pytest.mark.parametrize(("name", "code"), [("honest", 0), ("p0", 1), ("cap", 1), ("robust", 1)])
def test_the_studies_that_the_release_passed(name, code):
    assert check(SHARED / f"faults/verdicts/study_{name}") == code


def alter(data, chance):
    """Change, drop or repeat one entry, at any depth."""
    while True:
        key = chance.choice(list(data) if isinstance(data, dict) else range(len(data)))
        value = data[key]
        if not (value and isinstance(value, dict | list)) or chance.random() < 0.1:
            break
        data = value
    how = chance.random()
    if how < 0.15:
        del data[key]
    elif how < 0.3 and isinstance(data, list):
        data.insert(key, value)
    elif isinstance(value, int):
        data[key] = not value if isinstance(value, bool) else value + 1
    elif isinstance(value, str) and how < 0.8:
        data[key] = value[:-1] + chance.choice("1379".replace(value[-1:] or " ", ""))
    else:
        data[key] = chance.choice([x for x in (None, "1/2", "main", [], 3) if x != value])


def edit_at_random(folder, chance):
    kind = chance.choice(["manifest", "result", "problem", "certificate", "table"])
    if kind == "manifest":
        alter(manifest := Store(folder).manifest(), chance)
        Store(folder).finish(manifest)
    elif kind == "table":
        path = folder / chance.choice(["cases.csv", "sections.csv"])
        table = [line.split(",") for line in path.read_text().splitlines()]
        alter(table, chance)
        lines = (",".join(map(str, row)) if isinstance(row, list) else str(row) for row in table)
        path.write_text("\n".join(lines) + "\n")
    else:
        path = chance.choice(sorted(folder.glob("proofs/*.zip")))
        with zipfile.ZipFile(path) as archive:
            name = "result.json" if kind == "result" else chance.choice(archive.namelist()[1:])
        edit(
            path,
            lambda all: alter(all[name]["problem"] if kind == "problem" else all[name], chance),
        )


@pytest.mark.parametrize("seed", range(4))
def test_after_any_single_edit_it_is_rejected_or_prints_the_truth(honest, tmp_path, capsys, seed):
    """The truth is what the study printed before anyone touched it."""
    capsys.readouterr()
    assert check(honest, "--json") == 0
    truth, chance, rejected = json.loads(capsys.readouterr().out), random.Random(seed), 0
    for trial in range(30):
        folder = shutil.copytree(honest, tmp_path / str(trial))
        edit_at_random(folder, chance)
        code, printed = check(folder, "--json"), capsys.readouterr().out
        assert code in (0, 1, 2), trial
        rejected += code != 0
        assert code or json.loads(printed).items() <= truth.items(), trial
    assert rejected > 20
