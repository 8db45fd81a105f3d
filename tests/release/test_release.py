"""A program written against release 144908a keeps working, and the files that it stored still open.

record.json says what that release did. Anything may be added, and messages may be reworded; nothing
may be removed, and no value may change. Mend the code, not the record.
"""

import json

import pytest

import tailproof
from tests.release import surface

RECORD = json.loads((surface.HERE / "record.json").read_text())

# Under these keys only the JSON type is promised.
PROSE = {"message", "reason", "detail", "notes", "notices", "filters", "file", "place", "tailproof"}
PROSE |= {"forward_source", "discount_source"}
ONE_OF_MANY_PROOFS = {"distribution", "point", "legs", "binding_quotes", "engines", "confirmed_by"}
FREE = PROSE | ONE_OF_MANY_PROOFS
# These commands also print what HiGHS or Hypothesis happened to do.
ALSO_FREE = {"crosscheck": {"float", "error", "points"}, "fuzz": {"kinds", "trials"}}
# Results that the release got wrong. A scenario is chosen, so its digits give it no tolerance.
CORRECTED = {
    f"audit claims.csv --chain chain.csv {surface.MARKET} --json": [
        "/json/audits/0/findings/6/tolerance: '1/2000' became '1/1000000000'"
    ]
}


def breaks(old, new, free=frozenset(), path=""):
    """Each place where `new` has lost or changed something of `old`."""
    if type(old) is not type(new):
        yield f"{path}: {old!r} became {new!r}"
    elif isinstance(old, dict):
        for key, value in old.items():
            if key not in new:
                yield f"{path}/{key} is gone"
            elif key not in free:
                yield from breaks(value, new[key], free, f"{path}/{key}")
            elif value is not None and type(value) is not type(new[key]):
                yield f"{path}/{key} is no longer a {type(value).__name__}"
    elif isinstance(old, list) and len(old) == len(new):
        for index, (before, after) in enumerate(zip(old, new, strict=True)):
            yield from breaks(before, after, free, f"{path}/{index}")
    elif old != new and not (path.endswith("/required") and old is True):  # A default is no break.
        yield f"{path}: {old!r} became {new!r}"


def newly_required(old, new):
    """The parameters that a call written for `old` would not supply."""
    added = new.get("parameters", {}).keys() - old.get("parameters", {}).keys()
    if "parameters" in old:
        yield from (name for name in added if new["parameters"][name].get("required"))
    for name, member in old.get("members", {}).items():
        yield from newly_required(member, new["members"][name])


@pytest.fixture
def folder(tmp_path, monkeypatch):
    surface.lay_out(tmp_path)
    monkeypatch.chdir(tmp_path)


def test_names_parameters_and_attributes():
    now = surface.names()
    assert list(breaks(RECORD["names"], now)) == []
    for name, old in RECORD["names"].items():
        assert list(newly_required(old, now[name])) == [], name


def test_values_in_python(folder):
    assert surface.values() == RECORD["values"]


def test_each_flag_for_reading_a_chain_is_a_keyword(folder):
    flags = {flag for flag in RECORD["flags"]["inspect"] if flag.startswith("--")} - {"--json"}
    options = dict.fromkeys(flag[2:].replace("-", "_") for flag in flags)
    options |= {"forward": 5000, "rate": "4%"}
    assert tailproof.read_chain("chain.csv", **options).forward == 5000
    assert tailproof.audit("claims.csv", "chain.csv", threshold=0.9, **options)[0].findings


@pytest.mark.parametrize("command", RECORD["flags"])
def test_flags_and_choices(command):
    assert set(RECORD["flags"][command]) - surface.help_words(command) == set()


@pytest.mark.parametrize("line", RECORD["commands"])
def test_json_and_exit_code(line, folder):
    free = FREE | ALSO_FREE.get(line.split()[0], set())
    changed = list(breaks(RECORD["commands"][line], surface.outcome(line), free))
    assert changed == CORRECTED.get(line, [])


@pytest.mark.parametrize(
    ("new", "broken"),
    [
        ({"p": ["1/2"], "message": "reworded", "caveats": []}, False),
        ({"p": ["1/3"], "message": "words"}, True),
        ({"p": ["1/2", "1"], "message": "words"}, True),
        ({"p": ["1/2"], "message": None}, True),
        ({"message": "words"}, True),
    ],
)
def test_the_guard_allows_only_additions(new, broken):
    assert any(breaks({"p": ["1/2"], "message": "words"}, new, FREE)) == broken
