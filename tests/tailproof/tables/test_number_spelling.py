"""A claimed number keeps its value and its last digit, however it was typed."""

import pytest

from tailproof._exact.errors import InputError
from tailproof.tables.number_spelling import respell


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("\uff10\uff0e\uff19\uff10", "0.90"),
        ("\uff10\uff0c\uff19\uff10", "0.90"),
        ("\uff11\uff0f\uff13", "\uff11\uff0f\uff13"),
        ("0.041 250", "0.041250"),
        ("0.04\u200b10", "0.0410"),
        ("4.10e\u22122", "0.0410"),
        ("$1,250.50", "1250.50"),
        ("4,10 %", "4.10%"),
    ],
    ids=ascii,
)
def test_a_spelling_keeps_the_last_digit(typed, plain):
    cells = {"value": typed}
    respell([(2, cells)], ["value"], None, sure_of_point=True)
    assert cells == {"value": plain}


@pytest.mark.parametrize("typed", ["1,250", "\uff11\uff0c\uff12\uff15\uff10"], ids=ascii)
def test_a_comma_with_two_readings_is_refused(typed):
    with pytest.raises(InputError, match="--decimal-mark"):
        respell(
            [(2, {"value": typed}), (3, {"value": "\u20ac7"})], ["value"], None, sure_of_point=True
        )
