"""The Python checker gives the verdicts of the one that is proved sound."""

import json
from collections import Counter
from random import Random

import pytest

from tailproof._verify import checker
from tests.shared import ROOT
from tests.verify.checker import changes_v2, examples, examples_v2, test_reading, test_rules
from tests.verify.checker import fresh as boundary
from tests.verify.checker.documents import changed
from tests.verify.checker.test_work_saved import FALSE_CLAIMS
from tests.verify.formal import drawn, fresh
from tests.verify.formal.both import agreed, extracted_verdict, needs_build, python_verdict

pytestmark = needs_build

STORE = ROOT / "certificates"
VALID, FORGED = (sorted(STORE.glob(f"v*/{folder}/**/*.json")) for folder in ("valid", "forged"))
DERIVED = [*examples.VALID.values(), *examples_v2.VALID.values()]


def name_of(path):
    return str(path.relative_to(STORE))


def agree_on_mutants(document, chance, count):
    """The exit codes that the mutants get."""
    return [agreed(data, name).code for name, data in fresh.some_mutants(document, chance, count)]


@pytest.mark.parametrize("path", VALID, ids=name_of)
def test_both_accept_the_corpus_and_agree_on_its_mutants(path):
    assert agreed(path.read_bytes()).code == 0
    agree_on_mutants(json.loads(path.read_bytes()), Random(path.name), 8)


@pytest.mark.parametrize("path", FORGED, ids=name_of)
def test_both_turn_down_a_forgery(path):
    if path.name.startswith("limit"):  # Each checker sets its own limits.
        assert python_verdict(path.read_bytes()) == (2, "limit")
    else:
        assert agreed(path.read_bytes()).code != 0


@pytest.mark.parametrize("table", [test_rules, changes_v2], ids=["version 1", "version 2"])
def test_both_agree_on_each_side_of_each_rule(table):
    for name, (base, changes) in table.STILL_VALID.items():
        assert agreed(changed(base, changes), name).code == 0
    for base, changes, rule, _ in table.BROKEN:
        assert agreed(changed(base, changes), rule).code == 1


@pytest.mark.parametrize("name", FALSE_CLAIMS)
def test_both_reject_what_a_wrong_saving_of_work_would_accept(name):
    assert agreed(FALSE_CLAIMS[name][0], name).code == 1


def test_both_refuse_another_shape():
    documents = [changed(*case) for case in changes_v2.MISSHAPEN]
    documents += [changed(examples.BOUND, changes) for changes in test_reading.MISSHAPEN]
    for document in [*documents, *(text for text, _ in test_reading.NOT_CERTIFICATES)]:
        assert extracted_verdict(document) == (2, "format"), document


def test_both_agree_on_every_verdict_of_a_report_a_polygon_and_a_finding():
    documents = changes_v2.with_every_verdict()
    assert {agreed(document).code for document in documents} == {0, 1}


def test_both_agree_on_mutants_of_every_kind_of_claim():
    chance, codes = Random(1), Counter()
    for document in DERIVED:
        assert agreed(document).code == 0
        codes.update(agree_on_mutants(document, chance, 40))
    assert min(codes[code] for code in (0, 1, 2)) > 100, codes


@pytest.mark.parametrize("family", drawn.FAMILIES, ids=lambda family: family.__name__)
def test_both_agree_on_certificates_drawn_at_random(family):
    chance = Random(1)
    codes = Counter(agreed(family(chance)).code for _ in range(600))
    assert min(codes[0], codes[1]) > 60, codes


@pytest.mark.parametrize("family", boundary.FAMILIES, ids=lambda family: family.__name__)
def test_both_agree_a_hair_from_the_boundary_of_each_rule(family):
    codes = Counter(agreed(document).code for document in boundary.drawn(family, Random(2), 30))
    assert min(codes[0], codes[1]) > 10, codes


def test_a_rule_that_the_python_checker_lost_would_be_noticed(monkeypatch):
    monkeypatch.setattr(checker, "check_carriers", lambda *_: None)
    with pytest.raises(AssertionError, match=r"code=0.*anchor\."):
        test_both_agree_on_certificates_drawn_at_random(drawn.approach)


@pytest.mark.slow
@pytest.mark.parametrize("question", fresh.QUESTIONS, ids=lambda question: question.__name__)
def test_both_accept_fresh_certificates_and_agree_on_their_mutants(question):
    chance, codes = Random(1), Counter()
    for example in fresh.examples(100)[-fresh.QUESTIONS[question] :]:
        for certificate in question(example, chance):
            assert agreed(certificate).code == 0
            codes.update(agree_on_mutants(certificate, chance, 3))
    assert codes[1] > codes.total() / 5, codes
