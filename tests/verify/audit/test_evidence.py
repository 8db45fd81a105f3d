"""`check` believes no field of an audit's evidence."""

import json
from pathlib import Path

import pytest

import tailproof
from tests.tailproof.claims.two_puts import audited, export
from tests.verify.checker.documents import changed

CLAIMS = [
    {"claim": "probability", "upper": "50.0%"},
    {"claim": "loss", "upper": "0.045"},
    {"claim": "scenario", "probability": "50.0%", "depth": "8.0%"},
    {"claim": "eta*", "value": "0.5"},
]
EVIDENCE = audited(CLAIMS).evidence
STORED = Path(__file__).with_name("evidence_v1.json")
FIRST = json.loads(STORED.read_text())


def test_honest_evidence_is_valid():
    assert "2 exact, 2 refuted" in tailproof.check(audited(CLAIMS).evidence).message
    assert tailproof.check(tailproof.audit(export())[0].evidence).valid


def test_stored_evidence_of_version_1_opens():
    assert "2 exact, 2 refuted" in tailproof.check(STORED).message


FORGERIES = [
    ("findings.0.verdict", "agrees", "evidence.verdict"),
    ("findings.1.claim.figure.0", "0.04", "evidence.verdict"),
    ("findings.0.point", ["0.5", "0.04"], "evidence.point"),
    ("findings.1.point", ["0.5", "0.04"], "evidence.point"),
    ("findings.0.point", ["0.51", "0.012"], "evidence.missing"),
    ("problems.0.threshold", "0.85", "evidence.missing"),
    ("problems.0.quotes.0.3", "3", "evidence.missing"),
    ("findings", [], "evidence.empty"),
    ("findings.0.claim.figure.1", "-1", "format"),
    ("version", 3, "version"),
]


@pytest.mark.parametrize(
    ("path", "value", "rule"),
    [
        *FORGERIES,
        ("findings.0.claim.figure.1", "1", "evidence.verdict"),
        ("findings.0.point", None, "evidence.point"),
        ("certificates", FIRST["certificates"][:-1], "evidence.missing"),
        ("certificates", FIRST["certificates"] * 2, "evidence.unused"),
        ("findings.0.problem", 1, "format"),
    ],
)
def test_each_forgery_of_version_1_is_turned_down_for_its_own_reason(path, value, rule):
    assert tailproof.check(changed(FIRST, {path: value})).rule == rule


@pytest.mark.parametrize(
    ("path", "value", "rule"),
    [
        *(forgery for forgery in FORGERIES if forgery[1] != ["0.5", "0.04"]),
        ("findings.1.point", ["0.5", "0.04"], "evidence.point"),
        ("findings.1.claim.figure.1", "1", "evidence.verdict"),
        ("findings.1.claim.direction", ["1", "0"], "evidence.verdict"),
        ("findings.1.proved", [], "evidence.verdict"),
        ("findings.1.proved", EVIDENCE["findings"][3]["proved"], "evidence.verdict"),
        ("findings.1.verdict", "possible", "evidence.verdict"),
        ("findings.2.claim.holds", False, "evidence.verdict"),
        ("problems.0.budget", "0.01", "evidence.missing"),
        ("certificates", EVIDENCE["certificates"][:-1], "evidence.missing"),
    ],
)
def test_each_forgery_of_version_2_is_turned_down_for_its_own_reason(path, value, rule):
    assert tailproof.check(changed(EVIDENCE, {path: value})).rule == rule


@pytest.mark.parametrize(
    ("document", "path"),
    [(FIRST, "claim.vertices.1.0"), (EVIDENCE, "claim.claims.0.upper")],
    ids=["1", "2"],
)
def test_a_forged_certificate_inside_is_named(document, path):
    result = tailproof.check(changed(document, {f"certificates.0.{path}": "1/2"}))
    assert (result.valid, "certificates[0]" in result.message) == (False, True)


def paths(data, path=()):
    keys = data if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else ()
    for key in keys:
        yield (*path, key)
        yield from paths(data[key], (*path, key))


@pytest.mark.parametrize("junk", [{"a": 1}, [[[]]], 1.5])
def test_junk_in_any_field_is_turned_down_cleanly(junk):
    hedge = {"claim": "hedge", "digital": 1, "positions": [("put", 100, 10)], "upper": 1}
    polygon = {"claim": "inner", "points": [(0.2, 0.02)]}
    document = audited([*CLAIMS, hedge, polygon]).evidence
    for path in paths(document):
        if path[0] != "certificates" or len(path) < 3:
            assert not tailproof.check(changed(document, {".".join(map(str, path)): junk})).valid, (
                path
            )
