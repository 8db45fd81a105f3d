"""The public functions, on one small market whose region is worked out in test_envelope.py."""

import json
import subprocess
import sys
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction as F

import numpy as np
import pytest

import tailproof
from tailproof._exact import envelope
from tailproof._exact.problem import Problem
from tailproof._verify.certified import prove_region

QUOTES = [("put", 80, 1, 2), ("put", 100, 6, 7)]
SECTION = tailproof.CrossSection(QUOTES, forward=100)
REGION = tailproof.frontier(SECTION, "0.9")
LEVELS = [F(level, 2) for level in range(500)]


def option(kind, strike, level):
    return max(strike - level if kind == "put" else level - strike, 0)


def pays(portfolio, level):
    options = sum(leg.quantity * option(*leg.quote[:2], level) for leg in portfolio.legs)
    return options + portfolio.forwards * (level - 100) + portfolio.cash


def owes(portfolio, level):
    return portfolio.digital * 100 * (level <= 90) + portfolio.put * option("put", 90, level)


def test_every_public_name_resolves():
    assert all(getattr(tailproof, name) for name in tailproof.__all__)
    assert not hasattr(tailproof, "fronteir")


def test_the_main_job_imports_nothing_heavy():
    code = (
        "import sys, tailproof; tailproof.frontier(tailproof.CrossSection([], 1), 0.9);"
        "print(*{'numpy', 'sympy', 'matplotlib', 'highspy', 'jinja2'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == ""


@pytest.mark.parametrize("name", ["exact", "verify", "fuzz"])
def test_a_script_may_have_the_name_of_one_of_our_folders(tmp_path, name):
    script = tmp_path / f"{name}.py"
    script.write_text("import tailproof.strategies; print(tailproof.check({}).valid)")
    assert subprocess.check_output([sys.executable, script], text=True) == "False\n"


@pytest.mark.parametrize("threshold", [0.9, Decimal("0.90"), F(9, 10), np.float32(0.9), "90%"])
def test_any_spelling_gives_the_same_certificate(threshold):
    assert tailproof.frontier(SECTION, threshold).certificate == REGION.certificate


def test_what_a_region_tells():
    assert REGION.probability_range == (F(1, 80), F(47, 80))
    assert REGION.loss_range == (F(9, 800), F(9, 200))
    assert REGION.depth_range == (F(9, 470), F(9, 10))
    assert REGION.depth_range_at("25%") == (F(9, 200), F(9, 50))
    assert REGION.depth_range_at("90%") is None
    binding = [(quote.strike, side) for quote, side in REGION.binding_quotes]
    assert binding == [(80, "ask"), (80, "bid"), (100, "ask")]
    assert {type(number) for vertex in REGION.vertices for number in vertex} == {F}


def test_a_certificate_is_plain_json_and_is_checked_from_wherever_it_is(tmp_path):
    text = json.dumps(REGION.certificate)
    assert json.loads(text) == REGION.certificate
    (tmp_path / "c.json").write_text(text)
    sources = REGION.certificate, text, text.encode(), tmp_path / "c.json", str(tmp_path / "c.json")
    assert all(tailproof.check(source).valid for source in sources)


@pytest.mark.parametrize("source", [None, 3, [], {}, "{", b"\xff", "absent.json", "nul\0"])
def test_check_refuses_and_never_raises(source):
    result = tailproof.check(source)
    assert (bool(result), result.valid, result.refused) == (False, False, True)


@pytest.mark.parametrize(
    ("digital", "put", "lower", "upper"),
    [(1, 0, F(1, 80), F(47, 80)), (0, -2, F(-9, 100), F(-9, 400)), (1, -10, F(-1, 5), F(19, 40))],
)
def test_a_bound_is_hedged_in_tradable_terms(digital, put, lower, upper):
    bound = tailproof.bound(REGION, digital=digital, put=put)
    assert (bound.lower, bound.upper) == (lower, upper)
    for hedge, value in ((bound.upper_hedge, upper), (bound.lower_hedge, -lower)):
        assert all(pays(hedge, level) >= owes(hedge, level) for level in LEVELS)
        premium = sum(leg.quantity * leg.price for leg in hedge.legs)
        assert hedge.cost == premium + hedge.cash == 100 * value
    assert (bound.upper_hedge.digital, bound.lower_hedge.put) == (digital, -put)


@pytest.mark.parametrize(
    ("p", "loss"), [("1/5", "1/50"), ("1/4", "9/200"), ("1/50", "0.012"), ("1/2", "0.015")]
)
def test_a_possible_scenario_comes_with_a_distribution_that_fits(p, loss):
    scenario = tailproof.scenario(REGION, probability=p, loss=loss)
    assert scenario.verdict == "possible"

    def expect(payoff):
        return sum(mass * payoff(100 * x) for x, mass in scenario.distribution)

    assert (expect(lambda level: 1), expect(lambda level: level)) == (1, 100)
    assert expect(lambda level: level <= 90) == F(p)
    assert expect(lambda level: option("put", 90, level)) == 100 * F(loss)
    for kind, strike, bid, ask in QUOTES:
        assert bid <= expect(lambda level, k=kind, s=strike: option(k, s, level)) <= ask


def test_an_impossible_scenario_comes_with_a_portfolio_that_undercuts_it():
    scenario = tailproof.scenario(REGION, probability="50%", depth="8%")
    hedge = scenario.portfolio
    assert (scenario.verdict, scenario.distribution) == ("impossible", None)
    assert all(pays(hedge, level) >= owes(hedge, level) for level in LEVELS)
    assert hedge.cost < 100 * (hedge.digital * F(1, 2) + hedge.put * F(1, 25))


def test_a_scenario_may_be_possible_only_as_a_limit():
    # p = 1 puts all mass at or below K, so the mean of 1 has to come from infinity.
    free = tailproof.frontier(tailproof.CrossSection([], 100), "0.9")
    scenario = tailproof.scenario(free, probability=1, depth="0.1")
    assert scenario.verdict == "limit"
    assert "only as a limit" in tailproof.check(scenario.certificate).message


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"probability": 5}, "give 0 to 1"),
        ({"probability": "5%", "depth": 300}, "not index points"),
        ({"probability": "5%", "depth": "5%", "loss": "1%"}, "give one"),
        ({"probability": 0, "depth": "5%"}, "has no depth"),
    ],
)
def test_bad_scenarios_are_named(arguments, message):
    with pytest.raises(tailproof.InputError, match=message):
        tailproof.scenario(REGION, **arguments)


def test_the_least_repair_and_the_least_budget():
    # P(90) <= 0.9 P(100). Lowering the bid by 1.2 is cheaper than raising the ask by 4/3.
    crossed = tailproof.CrossSection([("put", 90, 3, 4), ("put", 100, 1, 2)], 100)
    found = tailproof.feasibility(crossed)
    assert (found.feasible, found.least_slack) == (False, F(6, 1000))
    assert found.repairs == (tailproof.Repair(crossed.quotes[0], "bid", F(9, 5)),)
    assert tailproof.frontier(crossed, "0.9").status == "arbitrage"
    assert tailproof.frontier(crossed, "0.9", budget="0.0059").status == "arbitrage"
    relaxed = tailproof.frontier(crossed, "0.9", budget="min")
    assert (relaxed.status, relaxed.budget) == ("relaxed", F(6, 1000))
    assert relaxed.vertices == ((F(1, 50), F(9, 500)),)


@pytest.mark.parametrize("digits", [2100, 4400])  # Past the checker's limit, and Python's too.
def test_a_proof_too_long_to_check_is_bad_input(digits):
    problem = Problem(SECTION, F(9, 10) + F(1, 3 * 10**digits))
    with pytest.raises(tailproof.InputError, match="round the quotes to fewer digits"):
        prove_region(problem)


def test_a_wrong_answer_from_an_engine_never_reaches_the_user(monkeypatch):
    solve = envelope.solve

    def one_vertex_off(problem, **options):
        solution = solve(problem, **options)
        (p, loss), *rest = solution.vertices
        return replace(solution, vertices=((p + F(1, 10**30), loss), *rest))

    monkeypatch.setattr(envelope, "solve", one_vertex_off)
    with pytest.raises(tailproof.InternalError, match="turned down our own proof"):
        tailproof.frontier(SECTION, "0.9")
