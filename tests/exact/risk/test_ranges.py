"""The closed forms and the searches: against each other, cddlib, and derived cases."""

import random
from fractions import Fraction as F

import pytest

from tailproof import payoffs
from tailproof._exact.envelope.curves import Bend
from tailproof._exact.evidence import quiet
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import PayoffWitness
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.payoffs.rows import Mean, Quantile, Row, TailMean
from tailproof._exact.quotes import CrossSection
from tailproof._exact.risk import tail_mean_search
from tailproof._exact.risk.closed_form import _apart
from tailproof._exact.risk.searches import Searches
from tailproof._exact.risk.system import System
from tailproof._exact.risk.values import GAP
from tailproof._verify.certified_risk import prove_ranges
from tailproof._verify.golden_risk import overlap
from tests.exact.risk.problems import bounds, constraints_at, questions_at
from tests.shared import cases, section_of

BUDGETS = F(0), F(1, 1000), F(1, 50)


def market(*quotes, **premises):
    return Constraints(CrossSection(quotes, 100), **premises)


def stated(ends):
    return [(end.bound, end.reached) for end in ends]


@pytest.mark.parametrize("case", cases("payoffs"))
def test_the_shared_cases(case):
    if "alpha" not in case:
        pytest.skip("this case has no quantile")
    share, constraints = F(case["alpha"]), Constraints(section_of(case))
    proved = prove_ranges(constraints, [Quantile(share), TailMean(share)])
    known = [tuple(map(F, case[key])) for key in ("quantile_range", "tail_mean_range")]
    assert bounds(proved.ranges) == known
    if case["name"].endswith("0"):  # The searches take some thirty times as long.
        searched = prove_ranges(constraints, [Quantile(share), TailMean(share)], simplex=True)
        assert bounds(searched.ranges)[0] == known[0] and overlap(proved, searched)


def test_the_closed_forms_are_exact_and_accepted_on_hard_problems():
    seen = set()
    for seed in range(500):
        constraints = constraints_at(seed)
        proved = prove_ranges(constraints, *questions_at(seed, constraints))
        ends = [end for both in proved.ranges + proved.band for end in both]
        gaps = [end.bound - end.reached for end in ends]
        assert not any(gaps[:1] + gaps[2:])
        assert all(0 <= gap <= GAP * constraints.section.forward for gap in gaps)
        seen.add((bool(proved.arbitrage), bool(proved.exclusions), any(gaps)))
    assert len(seen) == 6


@pytest.mark.parametrize("seed", range(45))
def test_the_searches_find_what_the_closed_forms_do(seed):
    constraints = constraints_at(seed)
    asked = questions_at(seed, constraints)
    closed, searched = (prove_ranges(constraints, *asked, simplex=x) for x in (False, True))
    assert bounds(closed.ranges[:1] + closed.band) == bounds(searched.ranges[:1] + searched.band)
    assert overlap(closed, searched)


@pytest.mark.parametrize(
    "premises",
    [{}, {"budgets": BUDGETS}, {"given": True}, {"budgets": BUDGETS, "given": True}],
    ids=["plain", "budget", "given", "both"],
)
def test_cddlib_bears_out_every_end(premises):
    pytest.importorskip("cdd.gmp")
    from tailproof._exact.projection.tail_risk import disputed

    answered = 0
    for seed in range(200):
        constraints = constraints_at(seed, **premises)
        if len(constraints.section.quotes) <= 4 and answered < 6:
            quantities, levels = questions_at(seed, constraints)
            proved = prove_ranges(constraints, quantities, levels[:2])
            assert not list(disputed(constraints, quantities, levels[:2], proved))
            answered += bool(proved.ranges)
    assert answered == 6


def test_cddlib_disputes_the_ranges_of_other_quotes():
    pytest.importorskip("cdd.gmp")
    from tailproof._exact.projection.tail_risk import disputed

    asked = [Quantile(F(1, 10)), TailMean(F(1, 10))], [F(90)]
    narrow, wide = market(("put", 100, 6, 7)), market(("put", 100, 5, 8))
    for true, other in (narrow, wide), (wide, narrow):
        assert len(list(disputed(true, *asked, prove_ranges(other, *asked)))) == 3


def test_with_no_quotes_the_bounds_are_markovs():
    quantities = [Quantile(F(1, 5)), TailMean(F(1, 5)), TailMean(F(1, 5), "upper")]
    proved = prove_ranges(market(), quantities, [F(50), F(200)])
    assert bounds(proved.ranges) == [(0, 125), (0, 100), (100, 500)]
    assert bounds(proved.band) == [(0, 1), (F(1, 2), 1)]


@pytest.mark.parametrize("simplex", [False, True])
def test_a_quantile_that_needs_mean_at_infinity_is_approached_and_not_attained(simplex):
    """Half the mass at 0 and half at 198 leaves 1 of the mean for the call, and no mass for it."""
    proved = prove_ranges(market(("call", 200, 1, 2)), [Quantile(F(1, 2))], simplex=simplex)
    upper = proved.ranges[0][1]
    assert upper.bound == 198 and 0 < 198 - upper.reached <= 100 * GAP


@pytest.mark.parametrize("simplex", [False, True])
def test_without_the_interior_condition_an_atom_is_forced(simplex):
    line = market(("put", 90, 0, 0), ("put", 100, 5, 5), ("put", 110, 10, 10))
    asked = [Quantile(F(1, 4)), Quantile(F(1, 2))], [F(90)]
    proved = prove_ranges(line, *asked, simplex=simplex)
    assert [stated(ends) for ends in proved.ranges] == [[(90, 90)] * 2, [(90, 90), (110, 110)]]
    assert bounds(proved.band) == [(F(1, 2), F(1, 2))]


def test_under_a_budget_only_limits_may_fit():
    flat_calls = market(("call", 110, 1, 1), ("call", 120, 1, 1), budget=F(0))
    [(lower, upper)] = prove_ranges(flat_calls, [Quantile(F(1, 2))]).ranges
    assert lower.reached is upper.reached is None and upper.bound == 110


@pytest.mark.parametrize("budget", [None, F(0)])
def test_a_quantile_is_about_real_distributions_even_where_limits_go_further(budget):
    """Little mass is at or below 80, and none between 80 and 90 but for a limit just above 80."""
    between = Row(Mean(payoffs.call(80) * payoffs.below(90)), None, F(0))
    given = Row(Mean(payoffs.at_or_below(80)), None, F(1, 10)), between
    [(lower, _)] = prove_ranges(market(given=given, budget=budget), [Quantile(F(1, 4))]).ranges
    assert lower.bound == lower.reached == 90


def test_a_given_row_can_make_a_quantile_jump():
    """With just a tenth at or below 80, the quantile may be up to 1000/9. With more it is not."""
    for least, end in (F(1, 10), F(1000, 9)), (F(1001, 10000), 80):
        given = (Row(Mean(payoffs.at_or_below(80)), least, None),)
        assert bounds(prove_ranges(market(given=given), [Quantile(F(1, 10))]).ranges) == [(0, end)]


@pytest.mark.parametrize("seed", range(30))
def test_under_a_budget_a_tail_mean_is_enclosed_within_the_gap(seed):
    constraints = constraints_at(seed, budgets=BUDGETS[1:])
    for lower, upper in prove_ranges(constraints, [TailMean(F(1, 4))]).ranges:
        assert lower.bound == lower.reached
        assert 0 <= upper.bound - upper.reached <= GAP * constraints.section.forward


def test_a_thin_upper_tail_keeps_the_gap_though_it_magnifies_the_rest():
    relaxed = market(("put", 80, 1, 2), ("put", 100, 6, 7), budget=F(1, 500))
    [(lower, _)] = prove_ranges(relaxed, [TailMean(F(1, 10**6), "upper")]).ranges
    assert 0 < lower.reached - lower.bound <= 100 * GAP


def test_the_gap_widens_rather_than_the_search_running_on(monkeypatch):
    relaxed = constraints_at(20, budgets=BUDGETS[1:])  # Its peak is smooth, so takes many pieces.
    fine = prove_ranges(relaxed, [TailMean(F(1, 10))]).ranges[0][1]
    monkeypatch.setattr(tail_mean_search, "_MOST_PIECES", 1)
    rough = prove_ranges(relaxed, [TailMean(F(1, 10))]).ranges[0][1]
    assert len(rough.pieces) < len(fine.pieces)
    assert rough.reached <= fine.bound and fine.reached <= rough.bound


def test_atoms_are_drawn_together_within_a_cell_and_across_no_jump():
    quotes, third = [("put", strike, 0, 20) for strike in (80, 100, 120)], F(1, 3)
    witness = PayoffWitness(((80, third), (100, third), (120, third)))

    def drawn(given=(), excluded=()):
        system = System(market(*quotes, given=given), Payoff(excluded), quiet)
        return [found.atoms for found in system.drawn_together(witness, F(100))]

    left, right = ((90, 2 * third), (120, third)), ((80, third), (110, 2 * third))
    assert drawn() == [left, right]
    assert drawn((Row(Mean(payoffs.below(100)), None, third),)) == [right]
    assert drawn((Row(Mean(payoffs.at_or_below(100)), None, 2 * third),)) == [left]
    assert drawn(excluded=[("above", 80, 1), ("at_or_above", 100, -1)]) == [right]


def test_a_greatest_tail_mean_inside_a_cell_is_reached_exactly():
    """The floor is 0 up to 260/3, where the line through the two locked puts leaves it."""
    locked = market(("put", 90, 1, 1), ("put", 100, 4, 4))
    [(_, upper)] = prove_ranges(locked, [TailMean(F(1, 10))], simplex=True).ranges
    assert upper.bound == upper.reached == F(260, 3)


def test_bends_of_a_band_join_the_first_group_that_is_free():
    reaches = [(0, 3), (1, 2), (1, 2), (4, 5), (6, 7), (7, 8)]
    bends = [Bend(0, 0, left, 0, right, 0) for left, right in reaches]
    assert _apart(bends) == [[0, 3, 4], [1, 5], [2]]


@pytest.mark.parametrize(
    ("seed", "budget"),
    [(seed, F(1, 100)) for seed in range(12)] + [(seed, None) for seed in (0, 1, 2, 3, 10, 11)],
)
def test_pooled_quotes_move_no_end_and_their_hedges_are_accepted(seed, budget, monkeypatch):
    """Puts and calls, some at one strike so that weights differ, and some beyond the cap."""
    dice, quotes = random.Random(seed), []
    for strike in range(60, 140, 4):
        put = F((strike - 50) ** 2, 200) + F(dice.randint(-2, 2), 10)
        for kind in dice.choice([["put"], ["call"]] * 4 + [["put", "call"]]):
            bid = F(9, 10) * max(put + (100 - strike) * (kind == "call"), 0)
            quotes.append((kind, strike, bid, bid + F(1, 2)))
    view = (Row(Mean(payoffs.below(83)), F(3, 10), None),) if seed in (8, 10) else ()
    section, cap = CrossSection(quotes, 100, "0.9"), dice.choice([None, F(2), F(13, 10)])
    constraints, share = Constraints(section, budget, cap, view), F(dice.randint(1, 19), 20)
    found = []
    for most in 8, 100:
        monkeypatch.setattr("tailproof._exact.risk.system.MOST_UNPOOLED", most)
        monkeypatch.setattr("tailproof._exact.risk.system.MOST_UNPOOLED_SHARP", most)
        assert (Searches(constraints, (), quiet).system.coarser is None) == (most == 100)
        found.append(prove_ranges(constraints, [Quantile(share), TailMean(share)], simplex=True))
    pooled, whole = (bounds(proved.ranges) for proved in found)
    assert pooled[0] == whole[0] and pooled[1][0] == whole[1][0] and overlap(*found)
