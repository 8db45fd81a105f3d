"""The stored certificates: each valid one is accepted, and each forgery fails its own rule."""

import json
import re
import subprocess
import sys

import jsonschema
import pytest

import tailproof
from tests.shared import ROOT

STORE = ROOT / "certificates" / "v1"
CHECKER = ROOT / "verify" / "checker.py"
SPECIFICATION = (ROOT / "docs" / "certificate-format.md").read_text()
SCHEMA = jsonschema.Draft202012Validator(
    json.loads((STORE / "certificate.schema.json").read_text())
)
FORGED = sorted(STORE.glob("forged/*.json"))
REFUSALS = {"format", "version", "limit"}


def rule_of(path):
    return path.stem.partition("--")[0]


def rules_of_the_checker():
    source = CHECKER.read_text()
    named = set(re.findall(r'(?:Rejected|Refused)\("([\w.]+)"', source))
    return (named | set(re.findall(r'"(hedge\.\w+)"', source))) - {"usage"}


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


@pytest.mark.parametrize("path", FORGED, ids=lambda path: path.stem)
def test_a_forgery_fails_for_its_own_reason(path):
    result = tailproof.check(path)
    assert (result.valid, result.rule) == (False, rule_of(path))
    assert result.refused == (result.rule in REFUSALS)


@pytest.mark.parametrize("path", FORGED, ids=lambda path: path.stem)
def test_the_schema_turns_down_just_the_refusals(path):
    beyond_a_schema = path.stem == "format--duplicate-key"
    in_shape = rule_of(path) not in REFUSALS or beyond_a_schema
    assert SCHEMA.is_valid(json.loads(path.read_text())) == in_shape


@pytest.mark.parametrize("path", sorted(STORE.glob("valid/*.json")), ids=lambda path: path.stem)
def test_a_valid_certificate_is_accepted_and_matches_the_schema(path):
    assert tailproof.check(path).valid
    SCHEMA.validate(json.loads(path.read_text()))


def test_the_checker_runs_alone_on_a_bare_python(tmp_path):
    region = tailproof.frontier(tailproof.CrossSection([("put", 80, 1, 2)], 100), "0.9")
    (tmp_path / "c.json").write_text(json.dumps(region.certificate))
    valid = run_bare(tmp_path / "c.json")
    assert (valid.returncode, valid.stdout[:6]) == (0, "VALID:")
    assert run_bare(STORE / "forged" / "anchor.present--none.json").returncode == 1
    assert run_bare(STORE / "forged" / "format--exponent.json").returncode == 2
    assert run_bare(tmp_path / "absent.json").returncode == 2
    assert run_bare().returncode == 2
