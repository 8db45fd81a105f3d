"""The arithmetic of payoffs, their tables, and their spelling."""

from fractions import Fraction

import numpy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tailproof import InputError, payoffs
from tailproof._exact.payoffs.payoff import KINDS, Payoff, value_at, values_along
from tailproof._exact.payoffs.spelling import parse_payoff, parse_row
from tailproof._fuzz import naive

STATES = [Fraction(step, 2) for step in range(9)]
LINEAR = st.lists(
    st.tuples(st.sampled_from(KINDS), st.integers(0, 3), st.integers(-3, 3)), max_size=4
)
quick = settings(max_examples=60, derandomize=True, database=None, deadline=None)


def by_definition(legs, state):
    return sum(amount * naive.payoff(kind, level, state) for kind, level, amount in legs)


@quick
@given(LINEAR, LINEAR)
def test_arithmetic_is_that_of_what_is_paid(first, second):
    g, h, square = Payoff(first), Payoff(second), payoffs.forward() ** 2
    for x in STATES:
        a, b = by_definition(first, x), by_definition(second, x)
        assert ((g + h)(x), (g - h)(x), (3 - g / 2)(x)) == (a + b, a - b, 3 - Fraction(a) / 2)
        assert ((g * h)(x), (square * g)(x)) == (a * b, x * x * a)
    assert g + h == Payoff(first + second)


@quick
@given(LINEAR, LINEAR)
def test_one_pass_gives_each_value_and_limit_and_the_text_reads_back(first, second):
    product = Payoff(first) * Payoff(second)
    points = [(x, side) for x in STATES for side in (-1, 0, 1)]
    assert list(values_along(product, points)) == [value_at(product, *point) for point in points]
    assert list(map(parse_payoff(str(product), "it"), STATES)) == list(map(product, STATES))


def test_numbers_are_read_exactly():
    assert numpy.float64(0.1) * payoffs.put("4400.5") == Payoff([("put", "8801/2", "1/10")])
    assert (payoffs.forward(100) + payoffs.cash(3))(90) == -7


def test_a_table_is_joined_and_extended_by_straight_lines():
    joined = payoffs.table([(10, 5), (20, 0), (30, 0), (30, 2), (30, 7), (40, 8)])
    states = 0, 15, 29, 30, 31, 60
    assert list(map(joined, states)) == [10, Fraction(5, 2), 0, 2, Fraction(71, 10), 10]


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: payoffs.put(-1), "0 or more"),
        (lambda: payoffs.below(float("nan")), "finite number"),
        (lambda: payoffs.put(1) * "x", "factor of a payoff"),
        (lambda: payoffs.put(1) / 0, "divisor"),
        (lambda: payoffs.forward() ** 3 * payoffs.put(1), "degree 4"),
        (lambda: payoffs.forward() ** 0.5, "whole number"),
        (lambda: Payoff([("swap", 1, 1)]), "choose from put"),
        (lambda: Payoff(("put", 1, 1)), "a leg is 'put'"),
        (lambda: Payoff(3), "list of"),
        (lambda: payoffs.table([(2, 0), (1, 0)]), "rising order"),
        (lambda: payoffs.table([(1, 0), (1, 5), (2, 5)]), "give three"),
        (lambda: payoffs.table([(1, 0)]), "fewer than two"),
        (lambda: payoffs.table([]), "fewer than two"),
        (lambda: payoffs.table("payoff.csv"), "list of"),
        (lambda: parse_row("5% <= below(1) <= 2%", "it"), "low first"),
        (lambda: parse_row("below(1) < 2%", "it"), "<=, >= or ="),
        (lambda: parse_row("2% <= below(1)", "it"), "payoff first"),
    ],
)
def test_bad_input_names_its_remedy(make, reason):
    with pytest.raises(InputError, match=reason):
        make()


@pytest.mark.parametrize(
    "text",
    ["", "put", "put(4,400)", "put(1) call(2)", "put 1 2", "* put(1)", "put(1) +", "exit()", "S^"],
)
def test_text_with_no_one_reading_is_refused(text):
    with pytest.raises(InputError, match="cannot be read"):
        parse_payoff(text, "--legs")
