"""The stored certificates: each valid one is accepted, and each forgery fails its own rule."""

import json
import re
import subprocess
import sys
from functools import cache

import jsonschema
import pytest

import tailproof
from tests.shared import ROOT
from tests.verify.checker import examples_v2

CORPUS = ROOT / "certificates"
STORE = CORPUS / "v1"
CHECKER = ROOT / "verify" / "checker.py"
SPECIFICATION = (ROOT / "docs" / "certificate-format.md").read_text()
FORGED = sorted(CORPUS.glob("v*/forged/*.json"))
REFUSALS = {"format", "version", "limit"}


@cache
def schema(version, name):
    text = (CORPUS / version / f"{name}.schema.json").read_text()
    return jsonschema.Draft202012Validator(json.loads(text))


def has_the_shape(document, version):
    is_evidence = document["format"] == "tailproof-evidence"
    return schema(version, "evidence" if is_evidence else "certificate").is_valid(document)


def name_of(path):
    return f"{path.parent.parent.name}/{path.stem}"


def rule_of(path):
    return path.stem.partition("--")[0]


def rules_of_the_checker():
    source = CHECKER.read_text()
    named = set(re.findall(r'(?:Rejected|Refused)\(\s*"([\w.]+)"', source))
    return (named | set(re.findall(r'"((?:hedge|anchor|polygon)\.\w+)"', source))) - {"usage"}


def run_bare(*arguments):
    command = [sys.executable, "-I", "-S", CHECKER, *arguments]
    return subprocess.run(command, capture_output=True, text=True)


def test_every_rule_has_a_forgery():
    assert {rule_of(path) for path in FORGED} == rules_of_the_checker()


def test_every_rule_is_specified():
    assert not [rule for rule in rules_of_the_checker() if f"`{rule}`" not in SPECIFICATION]


def test_the_specifications_example_is_valid():
    [example] = re.findall(r"```json\n(.*?)```", SPECIFICATION, re.DOTALL)
    assert tailproof.check(example).valid


@pytest.mark.parametrize("path", FORGED, ids=name_of)
def test_a_forgery_fails_for_its_own_reason(path):
    result = tailproof.check(path)
    assert (result.valid, result.rule) == (False, rule_of(path))
    assert result.refused == (result.rule in REFUSALS)


@pytest.mark.parametrize("path", FORGED, ids=name_of)
def test_the_schema_turns_down_just_the_refusals(path):
    beyond_a_schema = path.stem == "format--duplicate-key"
    in_shape = rule_of(path) not in REFUSALS or beyond_a_schema
    assert has_the_shape(json.loads(path.read_text()), path.parent.parent.name) == in_shape


@pytest.mark.parametrize("path", sorted(CORPUS.glob("v*/valid/*.json")), ids=name_of)
def test_a_valid_certificate_is_accepted_and_matches_the_schema(path):
    assert tailproof.check(path).valid
    assert has_the_shape(json.loads(path.read_text()), path.parent.parent.name)


@pytest.mark.parametrize("name", examples_v2.VALID)
def test_a_derived_certificate_matches_the_schema(name):
    assert has_the_shape(examples_v2.VALID[name], "v2")


def test_the_checker_runs_alone_on_a_bare_python(tmp_path):
    region = tailproof.frontier(tailproof.CrossSection([("put", 80, 1, 2)], 100), "0.9")
    (tmp_path / "c.json").write_text(json.dumps(region.certificate))
    valid = run_bare(tmp_path / "c.json")
    assert (valid.returncode, valid.stdout[:6]) == (0, "VALID:")
    assert run_bare(STORE / "forged" / "anchor.present--none.json").returncode == 1
    assert run_bare(STORE / "forged" / "format--exponent.json").returncode == 2
    assert run_bare(tmp_path / "absent.json").returncode == 2
    assert run_bare().returncode == 2
