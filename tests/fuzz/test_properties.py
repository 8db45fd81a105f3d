"""The seeded profile that CI runs, and a planted fault for each property to show that it bites."""

from dataclasses import replace
from fractions import Fraction as F

import pytest

from tailproof import payoffs
from tailproof._exact import depth, engines
from tailproof._exact.evidence import Hedge, Witness
from tailproof._fuzz.campaign import Campaign
from tailproof._fuzz.properties import PROPERTIES
from tailproof._fuzz.strategies import KINDS, quote_sets
from tailproof._fuzz.subject import Subject
from tailproof._verify import certified, checker
from tests.fuzz.examples import FORCED_ATOM, TWO_PUTS, subject
from tests.shared import points

LAW = points([(0, "1/50"), ("0.95", "0.8"), ("4/3", "0.18")])


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_every_property_holds(kind):
    """A few examples meet every property, and more meet each at its usual share."""
    strategy = quote_sets(kind, budgets=True, support_caps=True, payoffs=True)
    everything = [replace(each, percent=100) for each in PROPERTIES.values()]
    thorough = Campaign(strategy, everything)
    assert list(thorough.run(4, 0)) == []
    assert thorough.tally.trials == dict.fromkeys(PROPERTIES, 4)
    assert list(Campaign(strategy, list(PROPERTIES.values())).run(60, 1)) == []


def faults(name, tried):
    return [fault for salt in range(12) if (fault := PROPERTIES[name].fault(tried, salt))]


def forged(honest, monkeypatch, **changes):
    """The subject as it would be if an engine erred and the checker let it pass."""
    solution = replace(honest.proved.solution, **changes)
    monkeypatch.setattr(certified, "accepted", lambda document: document)
    with monkeypatch.context() as patch:
        patch.setattr(engines, "solve", lambda *_: solution)
        tried = Subject(honest.example)
        assert tried.proved.solution is solution
    return tried


def moved(vertices, step):
    return tuple((p, loss + step) for p, loss in vertices)


@pytest.mark.parametrize("name", PROPERTIES)
def test_an_honest_answer_passes(name):
    assert PROPERTIES[name].fault(subject(TWO_PUTS, law=LAW), 0) is None


@pytest.mark.parametrize(
    ("name", "step", "words"),
    [
        ("soundness", "1/100", "left out"),
        ("sharpness", "1e-5", "away"),
        ("refutation", "1e-5", ""),
        ("agreement", "1e-50", "other vertices"),
        ("wedge", "1e-50", "outside the wedge"),
        ("interior", "1e-50", "smaller"),
        ("true-claims", "1e-50", "false"),
        ("more-quotes", "1e-50", "enlarges"),
        ("narrower-spreads", "1e-50", "enlarges"),
        ("smaller-budget", "1e-50", "enlarges"),
        ("order", "1e-50", "changes"),
        ("currency", "1e-50", "changes"),
        ("parity", "1e-50", "changes"),
    ],
)
def test_a_region_that_is_slightly_off_is_caught(name, step, words, monkeypatch):
    honest = subject(TWO_PUTS, law=LAW)
    tried = forged(honest, monkeypatch, vertices=moved(honest.vertices, F(step)))
    assert any(words in fault for fault in faults(name, tried))


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("payoff-duality", "does not cost"),
        ("payoff-sharpness", "comes near"),
        ("payoff-agreement", "another range"),
        ("rows-and-ranges", ""),
    ],
)
def test_a_payoffs_range_that_is_slightly_off_is_caught(name, words):
    if name == "payoff-agreement":
        pytest.importorskip("cdd.gmp")
    tried = subject(TWO_PUTS, law=LAW)
    upper = tried.priced.upper
    vars(tried)["priced"] = tried.priced._replace(
        upper=replace(upper, bound=upper.bound + F("1e-9"))
    )
    assert any(words in fault for fault in faults(name, tried))


def test_a_hedge_that_misses_a_payoffs_jump_is_caught():
    tried = subject(TWO_PUTS, law=LAW)
    assert tried.priced
    vars(tried)["payoff"] = tried.payoff + payoffs.at_or_below(85) - payoffs.below(85)
    assert "falls short at 85" in PROPERTIES["payoff-duality"].fault(tried, 0)


def test_a_wrong_engine_fails_certification(monkeypatch):
    honest = subject(TWO_PUTS).proved.solution
    monkeypatch.setattr(engines, "solve", lambda *_: replace(honest, hedges=honest.hedges[::-1]))
    assert "hedge.target" in PROPERTIES["certified"].fault(subject(TWO_PUTS), 0)


def test_the_system_passed_off_as_the_truth_is_caught(monkeypatch):
    system = subject(FORCED_ATOM, budget=0).proved.solution
    anchor = Witness(points([("0.9", "1/2"), ("1.1", "1/2")]))
    tried = forged(subject(FORCED_ATOM), monkeypatch, **{**vars(system), "anchor": anchor})
    assert "does not fit" in faults("sharpness", tried)[0]
    assert faults("true-claims", tried)


def test_a_region_too_small_for_a_positive_margin_is_caught(monkeypatch):
    honest = subject(TWO_PUTS)
    tried = forged(honest, monkeypatch, vertices=honest.vertices[:3])
    assert "the regions differ" in faults("interior", tried)[0]


def test_a_hedge_that_needs_its_exclusion_is_caught_without_it(monkeypatch):
    honest = subject(FORCED_ATOM)
    assert PROPERTIES["domination"].fault(honest, 0) is None
    bare = forged(honest, monkeypatch, exclusions=())
    assert "falls short" in PROPERTIES["domination"].fault(bare, 0)
    paid = forged(honest, monkeypatch, exclusions=(Hedge((F(0), F(0)), cash=F(1)),))
    assert "not free" in PROPERTIES["domination"].fault(paid, 0)


def test_a_wrong_area_is_caught(monkeypatch):
    real = depth.area
    monkeypatch.setattr(depth, "area", lambda polygon, p0: real(polygon[1:], p0))
    assert "the area is not" in PROPERTIES["integration"].fault(subject(TWO_PUTS), 0)


def test_a_checker_that_skips_a_rule_is_caught(monkeypatch):
    monkeypatch.setitem(checker.PROVERS, checker.Region, lambda setting, claim: None)
    assert any("is accepted" in fault for fault in faults("mutation", subject(TWO_PUTS)))


def test_a_checker_that_trusts_a_shape_is_caught(monkeypatch):
    monkeypatch.setattr(checker, "rows_of", lambda rows, *_: rows)
    assert any("Error" in fault for fault in faults("arbitrary-json", subject(TWO_PUTS)))
