"""Each hard kind is really reached, as judged from its numbers and not from its label."""

import importlib.util
import os
import runpy
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction as F
from itertools import combinations

import pytest
from hypothesis import find, given, settings

import tailproof
from tailproof._fuzz import naive, oracle
from tailproof.strategies import KINDS, laws, quote_sets
from tests.fuzz.examples import drawn
from tests.shared import ROOT

HAIR = F(1, 10**6)
SEEDED = settings(derandomize=True, database=None, deadline=None)


def system(market):
    return oracle.region(replace(market, budget=F(0)))


def strikes(market):
    return [option.strike for option in market.options]


def offsets(market, example):
    return [abs(state - market.threshold) for state, _ in example.law]


def has_collinear_asks(market, _):
    asks = {(k, ask + (k - 1) * (kind == "call")) for kind, k, _, ask in market.options}
    triples = (three for three in combinations(asks, 3) if len({k for k, _ in three}) == 3)
    return any(naive.turn(*three) == 0 for three in triples)


def is_listed(_, example):
    quotes = example.section.quotes
    on_ticks = all((100 * q.bid).denominator == (100 * q.ask).denominator == 1 for q in quotes)
    return on_ticks and all(q.strike % 5 == 0 and q.bid < q.ask for q in quotes)


def is_barely_feasible(market, _):
    """Either a quote has no room at all, or tightening each by a thousandth leaves nothing."""
    return oracle.region(market) and oracle.margin(market) <= F(1, 1000)


PREDICATES = {
    "known-law": lambda m, e: e.law is not None,
    "coarse-lattice": lambda m, e: all((40 * x).denominator == 1 for o in m.options for x in o[1:]),
    "atom-at-threshold": lambda m, e: 0 in offsets(m, e),
    "atom-near-threshold": lambda m, e: HAIR in offsets(m, e),
    "strike-at-threshold": lambda m, e: m.threshold in strikes(m),
    "threshold-outside": lambda m, e: not min(strikes(m)) <= m.threshold <= max(strikes(m)),
    "locked": lambda m, e: any(o.bid == o.ask for o in m.options),
    "repeated": lambda m, e: len({o[:2] for o in m.options}) < len(m.options),
    "zero-bids": lambda m, e: any(o.bid == 0 for o in m.options),
    "calls-with-puts": lambda m, e: len({o[:2] for o in m.options}) > len(set(strikes(m))),
    "collinear-asks": has_collinear_asks,
    "far-tails": lambda m, e: e.law[-1][0] >= 10 and any(not 0.02 < k < 5 for k in strikes(m)),
    "forced-atom": lambda m, e: () != oracle.region(m) != system(m),
    "escaping-mean": lambda m, e: system(m) and not oracle.region(m),
    "barely-feasible": is_barely_feasible,
    "barely-infeasible": lambda m, e: 0 < oracle.least_slack(m) <= HAIR,
    "huge-denominators": lambda m, e: all(k.denominator > 10**9 for k in strikes(m)),
    "market": is_listed,
}


@pytest.mark.parametrize("kind", KINDS)
def test_every_example_of_a_kind_is_of_that_kind(kind):
    subjects = drawn(quote_sets(kind), 40)
    assert len(subjects) == 40
    for subject in subjects:
        market, example = subject.market, subject.example
        assert PREDICATES[kind](market, example), example
        assert example.law is None or naive.misfit(market, naive.Limit(example.law)) is None


def test_the_default_mix_has_every_kind_and_shape_and_no_option():
    subjects = drawn(quote_sets(), 500)
    assert {s.example.kind for s in subjects} == set(KINDS)
    assert {min(len(s.vertices), 6) for s in subjects} == set(range(7))
    assert {(s.market.budget, s.market.cap) for s in subjects} == {(None, None)}


def test_budgets_weights_and_caps_are_reached():
    subjects = drawn(quote_sets(budgets=True, support_caps=True), 500)
    assert {None, 0} < {s.market.budget for s in subjects}
    assert any(s.example.section.weights for s in subjects)
    assert any(s.market.cap and s.market.cap < max(strikes(s.market)) for s in subjects)
    assert any(s.market.cap and s.market.budget for s in subjects)


def test_a_cap_can_be_what_forces_an_atom():
    markets = [s.market for s in drawn(quote_sets("forced-atom", support_caps=True), 100)]
    assert any(
        oracle.region(m) != system(m) and oracle.region(free) == system(free)
        for m, free in ((m, replace(m, cap=None)) for m in markets if m.cap)
    )


@SEEDED
@given(laws())
def test_a_law_has_mass_one_and_mean_one(law):
    assert sum(mass for _, mass in law) == sum(state * mass for state, mass in law) == 1
    assert all(state >= 0 and mass > 0 for state, mass in law)


def test_examples_shrink_to_round_numbers_and_print_as_code():
    example = find(quote_sets(), lambda e: len(e.section.quotes) > 1, settings=SEEDED)
    assert (example.section.forward, example.section.discount) == (100, 1)
    assert all(x.denominator == 1 for quote in example.section.quotes for x in quote[1:])
    assert len(example.section.quotes) == 2
    assert repr(example).startswith("QuoteSet(CrossSection([('put', '100', '0', '1'), ")


def test_a_seed_fixes_the_examples_whatever_else_is_loaded(tmp_path):
    script = (
        "from tests.fuzz.examples import drawn; from tailproof._fuzz.strategies import quote_sets\n"
        "print([s.example for s in drawn(quote_sets(budgets=True), 60, seed=5)])"
    )
    environment = {**os.environ, "PYTHONPATH": str(ROOT), "PYTHONHASHSEED": "7", "CI": "true"}
    ran = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, env=environment, capture_output=True
    )
    here, other = ([s.example for s in drawn(quote_sets(budgets=True), 60, n)] for n in (5, 6))
    assert ran.stdout.decode().strip() == str(here) != str(other)
    assert not list(tmp_path.iterdir())


def test_an_unknown_kind_is_refused():
    with pytest.raises(tailproof.InputError, match="choose from known-law"):
        quote_sets("lockd")


def test_without_hypothesis_the_remedy_is_named(monkeypatch):
    real = importlib.util.find_spec
    monkeypatch.setattr(
        importlib.util, "find_spec", lambda x: None if x == "hypothesis" else real(x)
    )
    with pytest.raises(tailproof.InputError, match="'fuzz' extra"):
        runpy.run_path(str(ROOT / "tailproof" / "strategies.py"))
