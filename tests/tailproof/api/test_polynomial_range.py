"""Ranges of curved payoffs, against values that are derived in comments."""

from fractions import Fraction as F
from math import inf

import pytest

import tailproof
from tailproof import CrossSection, InputError, price_range
from tailproof.payoffs import at_or_below, below, call, forward, put

MOVE = forward(100)
NO_QUOTES = CrossSection([], forward=100)
ONE_PUT = CrossSection([("put", 100, 5, 5)], forward=100)


def assert_encloses(result, low, high):
    assert tailproof.check(result.certificate).valid
    assert result.lower <= low <= result.reached[0] and result.reached[1] <= high <= result.upper
    assert result.gap <= F(1, 10**6)


def test_variance_with_no_quotes():
    """All at the forward, or all at 0 and at the cap."""
    result = price_range(NO_QUOTES, MOVE**2, support_cap=3)
    assert (result.lower, result.upper, result.gap) == (0, 100 * 200, 0)


def test_variance_is_at_least_the_square_of_the_straddle():
    """E |S - F| is 10. Mass at 0 and at the cap of 200 gives the most: 100 times that."""
    result = price_range(ONE_PUT, MOVE**2, support_cap=2)
    assert_encloses(result, 100, 1000)
    assert result.upper == result.upper_hedge.cost == 1000
    assert result.lower == -result.lower_hedge.cost


@pytest.mark.parametrize(
    ("payoff", "ends", "word"),
    [(MOVE**2, (100, inf), "upper"), (-(MOVE**2), (-inf, -100), "lower")],
)
def test_an_infinite_end_is_said_to_be(payoff, ends, word):
    result = price_range(ONE_PUT, payoff)
    assert_encloses(result, *ends)
    assert getattr(result, f"{word}_hedge") is None
    data = result.to_dict()
    assert abs(data[word]) == inf and f"The {word} end is infinite" in data["infinite"]
    assert abs(tailproof.to_frame(result)[word][0]) == inf


def test_a_worthless_call_acts_as_a_cap():
    section = CrossSection([*ONE_PUT.quotes, ("call", 200, 0, 0)], forward=100)
    result = price_range(section, MOVE**2)
    assert result.upper == 1000 and result.exclusions
    with pytest.raises(InputError, match="or a support cap"):
        price_range(section, MOVE**2, budget=0)
    assert price_range(section, MOVE**2, budget=0, support_cap=5).upper == 1000


def test_the_third_moment_with_a_cap():
    """On [0, 200], x**3 for x = S - F lies under the line through x = 100 that touches at -50."""
    assert_encloses(price_range(NO_QUOTES, MOVE**3, support_cap=2), -250_000, 250_000)


def test_a_curved_payoff_with_a_straight_tail_needs_no_cap():
    """The put's square is greatest with its mass at 0, and least with all of it near 95."""
    assert_encloses(price_range(ONE_PUT, put(100) ** 2 + call(100)), 30, 505)


def test_a_given_row_is_kept_and_can_be_at_fault():
    """A chance of 1/5 below the forward puts the two means at 75 and 106.25."""
    view = [(below(100), "1/5", "1/5")]
    assert_encloses(price_range(ONE_PUT, MOVE**2, given=view), F(625, 4), inf)
    result = price_range(ONE_PUT, MOVE**2, given=[(at_or_below(50), "0.2", None)])
    assert (result.status, result.lower) == ("arbitrage", None) and result.arbitrage.rows


def test_a_budget_lets_the_put_cheapen():
    """A slack of 0.01 forwards brings the put to 4."""
    result = price_range(ONE_PUT, MOVE**2, budget="0.01", support_cap=2)
    assert result.status == "relaxed"
    assert_encloses(result, 64, 1200)


def test_a_gap_far_beyond_floats():
    result = price_range(ONE_PUT, MOVE**2 + MOVE**3 / 100, support_cap=2, gap="1e-20")
    assert result.gap <= F(1, 10**20)
