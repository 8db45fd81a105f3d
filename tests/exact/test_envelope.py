"""The closed form, on derived cases and on the reference cases."""

from fractions import Fraction as F

import pytest

import tailproof
from tailproof._exact import envelope
from tailproof._exact.errors import InputError
from tailproof._exact.problem import pose
from tests.shared import cases, points, problem_of, section_of


def solved(quotes, **options):
    section = tailproof.CrossSection(quotes, forward=100)
    return tailproof.frontier(section, "0.9", engine="envelope", **options)


@pytest.mark.parametrize(
    ("quotes", "vertices"),
    [
        # No quotes: the wedge.
        ([], [(0, 0), (1, 0), (1, "9/10")]),
        # A put at K bounds L, and the wedge does the rest.
        ([("put", 90, 9, 18)], [("1/10", "9/100"), (1, "9/100"), (1, "9/50"), ("1/5", "9/50")]),
        # Locked there, it leaves a segment.
        ([("put", 90, 9, 9)], [("1/10", "9/100"), (1, "9/100")]),
        # A free put above K leaves no crash.
        ([("put", 95, 0, 0)], [(0, 0)]),
        # The floor is the line through the origin and the bid at 80. The roof is the two asks.
        (
            [("put", 80, 1, 2), ("put", 100, 6, 7)],
            [("1/80", "9/800"), ("47/80", "9/800"), ("1/4", "9/200"), ("1/40", "9/400")],
        ),
        # The same, with the second put quoted as a call.
        (
            [("put", 80, 1, 2), ("call", 100, 6, 7)],
            [("1/80", "9/800"), ("47/80", "9/800"), ("1/4", "9/200"), ("1/40", "9/400")],
        ),
    ],
)
def test_regions_worked_by_hand(quotes, vertices):
    region = solved(quotes)
    assert region.status == "sharp"
    assert region.vertices == region.system_vertices == points(vertices)


def test_a_cap_bounds_the_probability():
    # On [0, 2] with mean 1, P(2) = 1, so L + p (2 - K) <= 1.
    assert solved([], support_cap=2).vertices == points([(0, 0), ("10/11", 0), ("1/2", "9/20")])


def test_the_papers_cap_row_lets_p_reach_one_when_no_strike_is_above_the_threshold():
    region = solved([], support_cap=2)
    assert region.system_vertices == points([(0, 0), (1, 0), (1, "9/20"), ("1/2", "9/20")])


def test_a_forced_atom_makes_the_truth_smaller_than_the_system():
    region = solved([("put", 90, 0, 0), ("put", 100, 5, 5), ("put", 110, 10, 10)])
    assert (region.status, region.vertices) == ("sharp", ((F(1, 2), 0),))
    assert region.system_vertices == ((0, 0), (F(1, 2), 0))
    assert [portfolio.cost for portfolio in region.exclusions] == [0]


def test_a_feasible_system_may_have_no_measure():
    region = solved([("call", 110, 1, 1), ("call", 120, 1, 1)])
    assert (region.status, region.vertices) == ("arbitrage", ())
    assert region.system_vertices


@pytest.mark.parametrize(
    ("quotes", "traded", "profit"),
    [
        ([("put", 120, 0, 19)], 1, 1),  # Below its intrinsic value.
        ([("call", 80, 0, 17)], 1, 3),
        ([("put", 50, 52, 53)], 1, 2),  # Above its strike.
        ([("put", 90, 1, 2), ("put", 90, 3, 4)], 2, 1),
        ([("put", 90, 1, 2), ("call", 90, 15, 16)], 2, 3),  # Against parity.
        ([("put", 90, 1, 2), ("put", 95, 9, 10)], 2, 2),  # A slope above 1.
        ([("put", 80, 0, 1), ("put", 90, 5, 6), ("put", 100, 6, 7)], 3, 1),  # A butterfly.
    ],
)
def test_arbitrages_name_their_quotes_and_profit(quotes, traded, profit):
    region = solved(quotes)
    [portfolio] = region.hedges
    assert (region.status, len(portfolio.legs), -portfolio.cost) == ("arbitrage", traded, profit)


@pytest.mark.parametrize(
    ("quotes", "margin"),
    [
        ([("put", 90, 1, 2)], F(1, 2)),
        ([("put", 90, 1, 3), ("put", 90, 2, 4)], F(1, 4)),  # 2 + 2 eta <= 3 - 2 eta
        ([("put", 90, 1, 2), ("put", 90, 2, 3)], 0),
        ([("put", 90, 1, 1), ("put", 100, 5, 9)], 0),
    ],
)
def test_the_interior_margin(quotes, margin):
    assert tailproof.feasibility(tailproof.CrossSection(quotes, 100)).interior_margin == margin


def test_a_positive_budget_is_refused_with_the_remedy():
    with pytest.raises(InputError, match="simplex"):
        envelope.solve(pose(tailproof.CrossSection([], 100), "0.9", budget="1e-5"))


def has_closed_form(parameter):
    [case] = parameter.values
    return case is None or envelope.applies(problem_of(case))


@pytest.mark.parametrize("case", [*filter(has_closed_form, cases("small", "market", "relaxed"))])
def test_reference_regions(case):
    limits = {key: case.get(key) for key in ("budget", "support_cap")}
    region = tailproof.frontier(section_of(case), case["threshold"], engine="envelope", **limits)
    assert region.system_vertices == points(case["system_vertices"])
    assert tailproof.check(region.certificate).valid
    if "vertices" in case:
        assert region.vertices == points(case["vertices"])
    if "known" in case:
        assert region.contains(*case["known"])
    for name, form in (("area", region.area()), ("area_ratio", region.area_ratio())):
        if case.get(name) is not None:
            listed = F(case[name])
            assert all(abs(end - listed) <= listed / 10**25 for end in form.enclosure(30))
