"""Every mutant of a certificate of each claim is turned down, or is true."""

from fractions import Fraction as F
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tailproof._fuzz.forgery import accepts, survives
from tailproof._fuzz.mutants import Mutant, field_mutants, places, structure_mutants
from tailproof._fuzz.subject import Violation
from tailproof._verify import checker
from tailproof._verify.certified import prove_bound, prove_scenario
from tests.fuzz.examples import CROSSED, ESCAPING_MEAN, FORCED_ATOM, TWO_PUTS, subject


def scenario(quotes, p, loss):
    return prove_scenario(subject(quotes).proved, (F(p), F(loss))).certificate


CERTIFICATES = {
    "region": lambda: subject(TWO_PUTS).proved.certificate,
    "segment": lambda: subject([("call", 90, 19, 19)]).proved.certificate,
    "forced atom": lambda: subject(FORCED_ATOM).proved.certificate,
    "system": lambda: subject(FORCED_ATOM, budget=0).proved.certificate,
    "budget and cap": lambda: subject(TWO_PUTS[:1], budget="0.001", cap=2).proved.certificate,
    "arbitrage": lambda: subject(CROSSED).proved.certificate,
    "no measure": lambda: subject(ESCAPING_MEAN).proved.certificate,
    "bound": lambda: prove_bound(subject(TWO_PUTS).proved, (F(1), F(-5))).certificate,
    "possible": lambda: scenario(TWO_PUTS, "0.2", "0.02"),
    "impossible": lambda: scenario(TWO_PUTS, "0.1", "0.05"),
    "limit": lambda: scenario(TWO_PUTS[:1], 1, "0.05"),
    "margin": lambda: subject([("put", 90, 1, 3), ("put", 90, 2, 4)]).certificate(
        "margin", Random()
    ),
    "slack": lambda: subject(CROSSED).certificate("slack", Random()),
}

SCALARS = (
    st.none() | st.booleans() | st.integers() | st.floats() | st.text() | st.fractions().map(str)
)
JSON = st.recursive(
    SCALARS, lambda inner: st.lists(inner) | st.dictionaries(st.text(), inner), max_leaves=8
)


def every_mutant(document):
    fields = [mutant for place in places(document) for mutant in field_mutants(*place)]
    return [*structure_mutants(document), *fields]


@pytest.mark.slow
@pytest.mark.parametrize("name", CERTIFICATES)
def test_every_mutant_is_turned_down_or_true(name):
    document = CERTIFICATES[name]()
    assert survives(document, Mutant("unchanged", []))
    mutants = every_mutant(document)
    assert sum(survives(document, mutant) for mutant in mutants) < len(mutants) / 2
    assert document == CERTIFICATES[name]()


def test_every_field_is_changed():
    document = CERTIFICATES["region"]()
    for path, value in places(document):
        mutants = [mutant.of(document) for mutant in field_mutants(path, value)]
        assert mutants and document not in mutants


@pytest.mark.parametrize(
    ("name", "rule"),
    [
        ("second edge dropped", "hedge.target"),
        ("wound twice", "polygon.order"),
        ("all lists empty", "polygon.empty"),
        ("quote 0: sides swapped", "problem"),
        ("hedge 0 sold", "hedge.target"),
        ("witness 0: negative mass", "witness.sign"),
        ("no anchor", "anchor.present"),
    ],
)
def test_a_change_of_structure_meets_its_rule(name, rule):
    document = CERTIFICATES["region"]()
    [mutant] = [mutant for mutant in structure_mutants(document) if mutant.name == name]
    with pytest.raises(checker.Rejected) as caught:
        checker.verify(mutant.of(document))
    assert caught.value.args[0] == rule


@pytest.mark.parametrize(
    ("rule", "name"),
    [
        ("check_hedge", "region"),
        ("check_fit", "possible"),
        ("check_approached", "system"),
        ("refute", "impossible"),
    ],
)
def test_the_mutants_expose_a_checker_without_one_rule(rule, name, monkeypatch):
    document = CERTIFICATES[name]()
    monkeypatch.setattr(checker, rule, lambda *_: None)
    with pytest.raises(Violation, match="is accepted"):
        for mutant in every_mutant(document):
            survives(document, mutant)


@settings(max_examples=200, derandomize=True, database=None, deadline=None)
@given(JSON, st.randoms(use_true_random=False))
def test_arbitrary_json_is_refused_cleanly(value, chance):
    with pytest.raises(checker.Refused):
        checker.verify(value)
    assert not accepts(value)
    document = CERTIFICATES["region"]()
    path, _ = chance.choice(list(places(document)))
    survives(document, Mutant("arbitrary JSON", [(path, value)]))
