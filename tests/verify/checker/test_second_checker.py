"""The checker agrees with one that was written from the specification alone."""

import json
from functools import cache
from random import Random

import pytest

from tailproof._fuzz import mutants
from tests.verify.checker import second_checker
from tests.verify.checker.documents import STORE, broken_rule

VALID, FORGED = (sorted(STORE.glob(f"{folder}/*.json")) for folder in ("valid", "forged"))


@cache
def judged_mutants(path):
    """Twenty mutants, each with whether the second checker accepts it."""
    document, chance = json.loads(path.read_text()), Random(path.name)
    places = chance.sample(list(mutants.places(document)), 15)
    chosen = [chance.choice(list(mutants.field_mutants(*place))) for place in places]
    chosen += chance.choices(list(mutants.structure_mutants(document)), k=5)
    texts = [(mutant.name, json.dumps(mutant.of(document))) for mutant in chosen]
    return [(name, text, second_checker.broken_rule(text) is None) for name, text in texts]


@pytest.mark.parametrize("path", VALID, ids=lambda path: path.stem)
def test_both_accept_a_valid_certificate(path):
    assert broken_rule(path.read_text()) is second_checker.broken_rule(path.read_text()) is None


@pytest.mark.parametrize("path", FORGED, ids=lambda path: path.stem)
def test_both_name_the_rule_that_a_forgery_breaks(path):
    rule = path.stem.partition("--")[0]
    assert broken_rule(path.read_text()) == rule
    assert second_checker.broken_rule(path.read_text()) == (None if rule == "limit" else rule)


@pytest.mark.parametrize("path", VALID, ids=lambda path: path.stem)
def test_both_accept_the_same_mutants(path):
    for name, text, accepted in judged_mutants(path):
        assert (broken_rule(text) is None) == accepted, name
