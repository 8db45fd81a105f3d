"""The checker agrees with one that was written from the specification alone."""

import json
from collections import Counter
from functools import cache
from random import Random

import pytest

from tailproof._fuzz import mutants
from tests.verify.checker import changes_v2, examples_v2, fresh, second_checker
from tests.verify.checker.documents import STORE, broken_rule, changed
from tests.verify.formal.fresh import some_mutants

VALID, FORGED = (sorted(STORE.parent.glob(f"v*/{name}/*.json")) for name in ("valid", "forged"))


def name_of(path):
    return f"{path.parts[-3]}-{path.stem}"


def accepted(document):
    """Whether both checkers accept it. They must not differ."""
    text = json.dumps(document)
    first, second = broken_rule(text), second_checker.broken_rule(text)
    assert (first is None) == (second is None), (first, second, text)
    return first is None


@pytest.mark.parametrize("path", VALID, ids=name_of)
def test_both_accept_the_corpus_and_agree_on_its_mutants(path):
    document, chance = json.loads(path.read_text()), Random(path.name)
    assert accepted(document)
    for _, mutant in some_mutants(document, chance, 15 if document["version"] == 1 else 5):
        accepted(mutant)
    if document["version"] == 1:
        for mutant in chance.choices(list(mutants.structure_mutants(document)), k=5):
            accepted(mutant.of(document))


@pytest.mark.parametrize("path", FORGED, ids=name_of)
def test_both_name_the_rule_that_a_forgery_breaks(path):
    rule = path.stem.partition("--")[0]
    assert broken_rule(path.read_text()) == second_checker.broken_rule(path.read_text()) == rule


def test_both_agree_on_each_side_of_each_rule_of_version_2():
    assert all(accepted(changed(*case)) for case in changes_v2.STILL_VALID.values())
    for base, changes, *_ in [*changes_v2.BROKEN, *changes_v2.MISSHAPEN]:
        assert not accepted(changed(base, changes))


def test_both_agree_on_every_verdict():
    assert {accepted(document) for document in changes_v2.with_every_verdict()} == {True, False}


def test_both_accept_the_derived_certificates_and_agree_on_their_mutants():
    chance, outcomes = Random(2), Counter()
    for document in examples_v2.VALID.values():
        assert accepted(document)
        outcomes.update(accepted(mutant) for _, mutant in some_mutants(document, chance, 30))
    assert min(outcomes[True], outcomes[False]) > 50, outcomes


@cache
def judged(family):
    """Fresh certificates, each with the second checker's verdict. A mutation campaign asks once."""
    texts = map(json.dumps, fresh.drawn(family, Random(1), 50))
    return [(text, second_checker.broken_rule(text)) for text in texts]


@pytest.mark.parametrize("family", fresh.FAMILIES, ids=lambda family: family.__name__)
def test_a_fresh_certificate_gets_the_verdict_of_the_second_checker(family):
    for text, rule in judged(family):
        assert (broken_rule(text) is None) == (rule is None), (rule, text)
    outcomes = Counter(rule is None for _, rule in judged(family))
    assert min(outcomes[True], outcomes[False]) > 25, outcomes
