"""The physical frontier, against closed forms, a fine grid, and the definition."""

import json
from fractions import Fraction as F

import pytest

import tailproof
from benchmarks.cases import synthetic
from tailproof import CrossSection, InputError, physical_frontier
from tailproof._exact import polygon
from tailproof._exact.polynomial import float_search, outline
from tailproof._fuzz.polynomial_properties import physical_point
from tests.shared import cases, section_of

ONE_PUT = CrossSection([("put", 1, "1/20", "1/20")], forward=1)
WING = CrossSection([("put", 80, 1, 2), ("put", 100, 6, 7), ("call", 110, 2, 3)], forward=100)
REAL = [x for x in cases("payoffs") if x.values[0] is None or "physical_inner" in x.values[0]]


def assert_enclosed(region, gap=F(1, 10**6), area_gap=F(1, 100)):
    assert tailproof.check(json.loads(json.dumps(region.certificate))).valid
    for name in "probability", "loss", "depth":
        (low, high), (least, most) = (getattr(region, f"{name}_{x}") for x in ("range", "reached"))
        assert 0 <= least - low <= gap * (most - least)
        assert 0 <= high - most <= gap * (most - least)
    assert all(polygon.contains(region.outer, vertex) for vertex in region.inner)
    assert outline.area(region.outer) <= (1 + area_gap) * outline.area(region.inner)


def test_the_closed_form_is_enclosed_to_nine_places():
    """The greatest loss is (11/10 - 2 sqrt(1/10)) / 20, so (11/10 - 20 l)**2 is 2/5 there."""
    region = physical_frontier(ONE_PUT, "0.9", gamma=1, gap="1e-9")
    reached, bound = region.loss_reached[1], region.loss_range[1]
    assert (F(11, 10) - 20 * bound) ** 2 < F(2, 5) < (F(11, 10) - 20 * reached) ** 2
    assert bound - reached < F(1, 10**9)
    assert region.probability_range == region.probability_reached == (0, F(9, 20))
    assert region.depth_range == (0, F(9, 10))
    assert_enclosed(region, F(1, 10**9))


@pytest.mark.parametrize("gamma", [1, 2])
@pytest.mark.parametrize("case", REAL)
def test_real_wings_hold_the_fine_grid_closely(case, gamma):
    region = physical_frontier(section_of(case), case["threshold"], gamma=gamma, support_cap=5)
    ranges = region.probability_range, region.loss_range
    for (low, high), (least, most) in zip(ranges, case["physical_inner"][str(gamma)], strict=True):
        assert -1e-8 * most <= least - low < 2e-4 * most
        assert -1e-8 * most <= high - most < 2e-4 * most
    assert_enclosed(region)


def test_the_probability_at_gamma_1_is_exact():
    region = physical_frontier(WING, "0.9")
    neutral = tailproof.frontier(WING, "0.9", support_cap=5).vertices
    chances = [F(9, 10) * p - loss for p, loss in neutral]
    assert region.probability_range == region.probability_reached == (min(chances), max(chances))
    assert region.risk_neutral.vertices == neutral


@pytest.mark.parametrize("gamma", [1, 2])
def test_each_vertex_has_a_distribution_and_each_edge_a_free_hedge(gamma):
    region = physical_frontier(WING, level=90, gamma=gamma)
    assert_enclosed(region)
    assert len(region.hedges) == len(region.outer)
    assert all(hedge.cost <= 0 for hedge in region.hedges)
    for vertex, atoms in zip(region.inner, region.distributions, strict=True):
        assert sum(mass for _, mass in atoms) == 1
        assert sum(level * mass for level, mass in atoms) == 100
        assert physical_point([(x / 100, mass) for x, mass in atoms], F(9, 10), gamma) == vertex


def test_floats_that_lie_change_nothing_that_is_proved(monkeypatch):
    honest = physical_frontier(WING, "0.9", gamma=2, area_gap="20%")
    solve = float_search.FloatSearch._solve

    def skewed(search, target):
        solved = solve(search, target)
        return solved and (solved[0] * 1.01, solved[1] * 0.9)

    monkeypatch.setattr(float_search.FloatSearch, "_solve", skewed)
    region = physical_frontier(WING, "0.9", gamma=2, area_gap="20%")
    assert_enclosed(region, area_gap=F(1, 5))
    assert region.loss_reached[1] <= honest.loss_range[1]
    assert honest.loss_reached[1] <= region.loss_range[1]


def test_locked_quotes_that_force_an_atom():
    """Half the mass is at 90 and none between there and 110, so q is 9/20 and nothing is lost."""
    forced = CrossSection([("put", 90, 0, 0), ("put", 100, 5, 5), ("put", 110, 10, 10)], 100)
    region = physical_frontier(forced, "0.9")
    assert region.inner == region.outer == ((F(9, 20), 0),)
    assert region.exclusions and region.depth_range == (0, 0)


def test_floats_that_fail_after_a_locked_quote_was_rounded():
    quotes = [
        ("call", "1.45", "1617/8500", "325083/1700000"),
        ("put", "2.15", "13002/10625", "2098833/1700000"),
        ("call", "2.85", "0", "0.00099"),
        ("put", "0.6", "152163/850000", "152163/850000"),
    ]
    assert_enclosed(physical_frontier(CrossSection(quotes, 1, "0.99"), "0.05", gamma=2))


def test_no_crash_has_no_depth():
    region = physical_frontier(CrossSection([("put", 95, 0, 0)], 100), "0.9", gamma=2)
    assert (region.outer, region.depth_range) == (((0, 0),), None)
    assert region.plot() is not None and "no crash" in region._repr_html_()


def test_without_a_cap_both_lower_bounds_are_0_at_gamma_2():
    region = physical_frontier(WING, "0.9", gamma=2, support_cap=None, area_gap="20%")
    assert (region.probability_range[0], region.loss_range[0]) == (0, 0)
    assert_enclosed(region, area_gap=F(1, 5))


@pytest.mark.parametrize(
    "quotes",
    [
        [("put", 90, 3, 4), ("put", 100, 1, 2)],
        [("call", 110, 1, 1), ("call", 120, 1, 1)],
        [("call", 600, 1, 2)],
    ],
    ids=["crossed", "only a limit fits", "beyond the cap"],
)
def test_inconsistent_quotes_give_the_arbitrage(quotes):
    region = physical_frontier(CrossSection(quotes, 100), "0.9", gamma=2)
    assert (region.status, region.outer, region.loss_range) == ("arbitrage", (), None)
    assert region.arbitrage.cost < 0 and tailproof.check(region.certificate).valid
    assert region.to_dict()["probability_range"] is None


def test_a_budget_widens_the_ranges():
    section = synthetic(12).section
    sharp, relaxed = (physical_frontier(section, "0.9", budget=b) for b in (None, "1e-4"))
    assert relaxed.status == "relaxed"
    assert relaxed.loss_reached[0] < sharp.loss_range[0] < sharp.loss_range[1]
    assert sharp.loss_range[1] < relaxed.loss_reached[1]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"gamma": 0}, "risk-neutral"),
        ({"gamma": "1.5"}, "1 or 2"),
        ({"gamma": True}, "gamma is True"),
        ({"gap": 0}, "gap is 0"),
        ({"area_gap": 1}, "area gap is 1"),
        ({"support_cap": 1}, "above 1"),
        ({"level": 90}, "give one"),
        ({"gamma": 2, "support_cap": None, "budget": "0.01"}, "give a support cap"),
    ],
)
def test_bad_arguments(options, words):
    with pytest.raises(InputError, match=words):
        physical_frontier(WING, "0.9", **options)
