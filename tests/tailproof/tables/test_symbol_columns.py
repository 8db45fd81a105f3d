"""A column of symbols, read by their shared opening, says what each says alone."""

from fractions import Fraction

import pytest

from tailproof.tables.memo import Memo
from tailproof.tables.symbols import contract, sides_and_strikes

OPENINGS = "SPXW  201218", "O:SPXW201218", ".SPXW201218", "SPXW_121820", "SPX 12 ", "SPX201318", ""
ENDINGS = "P03300000", "C3300", "P12.5", "C123456789", "p3300", "P", "X3300", "P3300 Index", ""


@pytest.mark.parametrize("opening", OPENINGS)
def test_a_column_agrees_with_its_symbols(opening):
    for count in range(1, len(ENDINGS) + 1):
        symbols = [opening + ending for ending in ENDINGS[:count]]
        alone = [(c.side, c.strike) if c else (None, None) for c in map(contract, symbols)]
        assert list(zip(*sides_and_strikes(symbols), strict=True)) == alone


def test_eight_digits_are_thousandths_only_in_the_occ_form():
    assert sides_and_strikes(["SPX201218P03300500"]) == (["put"], [Fraction("3300.5")])
    assert sides_and_strikes([".SPX201218P03300500"]) == (["put"], [3300500])


def test_a_memo_stays_within_its_size():
    squares = Memo(lambda n: n * n, most=3)
    assert squares.each([1, 2, 3, 4, 2]) == [1, 4, 9, 16, 4]
    assert len(squares) <= 3
