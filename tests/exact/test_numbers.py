from decimal import Decimal
from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import decimal, interval, proportion, rational, written

seeded = settings(derandomize=True, database=None, deadline=None)


@pytest.mark.parametrize(
    ("value", "meant"),
    [
        ("0.1", F(1, 10)),
        (" 17/20 ", F(17, 20)),
        ("-5e-5", F(-1, 20000)),
        (".5", F(1, 2)),
        (3, F(3)),
        (Decimal("4.10"), F(41, 10)),
        (F(1, 3), F(1, 3)),
        (0.1, F(1, 10)),
        (1e-7, F(1, 10**7)),
        (np.float64(0.1), F(1, 10)),
        (np.float32(0.1), F(1, 10)),
        (np.int32(7), F(7)),
    ],
)
def test_each_number_type_is_read_exactly(value, meant):
    read = rational(value, "x")
    assert (read, type(read), type(read.numerator)) == (meant, F, int)


@pytest.mark.parametrize(
    "value",
    [
        *("", "abc", "1/0", "1,5", "1_000", "\u0663", "1e999999999", "9" * 500, "__import__('os')"),
        *(float("nan"), float("inf"), Decimal("NaN"), None, True, 1j, [1], F(10**500)),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_what_is_no_number_is_named_in_the_error(value):
    with pytest.raises(InputError, match=r"^the bid "):
        rational(value, "the bid")


@pytest.mark.parametrize("text", ["5%", "5 %", "500bp", "500 BPS", "0.05", "1/20"])
def test_percent_and_basis_points(text):
    assert proportion(text, "p") == F(1, 20)


@seeded
@given(st.fractions())
def test_written_text_means_the_same_number(value):
    assert F(written(value)) == value


@seeded
@given(st.fractions(), st.integers(1, 30))
def test_printed_intervals_round_outward_by_less_than_a_last_digit(value, digits):
    low, high = map(F, interval(value, value, digits)[1:-1].split(", "))
    assert low <= value <= high
    assert high - low <= abs(value) * F(10) ** (1 - digits)


def test_a_number_too_long_for_str_still_prints():
    assert decimal(F(10**5000, 3), 3, "up") == "3.34e+4999"
    assert written(F(1, 10**5000)) == "0." + "0" * 4999 + "1"
    assert written(F(10**5000, 3)) == "1" + "0" * 5000 + "/3"
