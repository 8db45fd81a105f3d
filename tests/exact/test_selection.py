from itertools import pairwise

import pytest

from tailproof._exact.errors import InputError
from tailproof._exact.quotes import Caveat, CrossSection, slack_weights, with_caveats
from tailproof._exact.selection import NESTING, select


def puts(*strikes):
    return CrossSection([("put", strike, 0, 99) for strike in strikes], forward=100)


def strikes(section, name, threshold="0.9"):
    return [quote.strike for quote in select(section, name, threshold=threshold).quotes]


def test_the_wing_is_decided_beyond_double_precision():
    # 100 exp(-0.35) = 70.46880897187134343548..., and 100 exp(0.05) = 105.12710963760240396975...
    low, high = "70.468808971871343435", "105.127109637602403969"
    section = puts(low + "4", low + "5", high + "7", high + "8")
    assert select(section).quotes == section.quotes[1:3]


@pytest.mark.parametrize(
    ("listed", "pair"),
    [
        ((80, 88, 89, 99), [89, 99]),  # One on each side, though 88 is nearer than 99.
        ((85, 90, 92), [90, 92]),  # K is a strike: it and its nearest neighbour.
        ((85, 90, 95), [85, 90]),  # The tie goes to the lower.
        ((91, 93, 95), [91, 93]),  # All on one side: the two nearest.
        ((75, 80, 85), [80, 85]),
        ((60, 95, 96), [95, 96]),  # 60 is outside the wing.
    ],
)
def test_the_pair(listed, pair):
    assert strikes(puts(*listed), "pair") == pair


def test_the_local_eight_keeps_the_pair_and_fills_by_distance():
    assert strikes(puts(*range(80, 90), 104), "local8") == [*range(83, 90), 104]
    assert strikes(puts(*range(80, 101)), "local8") == [*range(86, 94)]  # 86 ties with 94.


def test_a_chosen_strike_brings_every_put_at_it_and_no_call():
    section = CrossSection([("put", 89, 1, 3), ("call", 89, 9, 19), ("put", 89, 2, 4)], 100)
    assert select(section, "pair", threshold="0.9").quotes == section.quotes[::2]


def test_the_sets_are_nested_and_the_small_ones_keep_the_wings_weights():
    rows = [(kind, strike, 0, 99) for strike in range(50, 121, 2) for kind in ("put", "call")]
    sets = [select(CrossSection(rows, 100), name, threshold="0.9") for name in NESTING]
    assert [len(section.quotes) for section in sets] == [2, 8, 17, 36, 72]
    assert all(set(small.quotes) < set(large.quotes) for small, large in pairwise(sets))
    assert set(slack_weights(sets[0])) == set(slack_weights(sets[2]))


def test_errors():
    with pytest.raises(InputError, match="give a threshold"):
        select(puts(90), "pair")
    with pytest.raises(InputError, match="choose from wing"):
        select(puts(90), "itm")


def test_otm_keeps_each_side_up_to_the_forward():
    rows = [(side, strike, 0, 20) for side in ("put", "call") for strike in (90, 100, 110)]
    chosen = select(CrossSection(rows, 100), "otm").quotes
    assert [q[:2] for q in chosen] == [("put", 90), ("put", 100), ("call", 100), ("call", 110)]


def test_caveats_and_spot_survive_selection_and_do_not_affect_equality():
    plain = CrossSection([("put", k, 0, 9) for k in (60, 85, 95)], 100, spot=99)
    doubted = with_caveats(plain, Caveat("forward", "thin"), Caveat("forward", "thin"))
    pair = select(doubted, "pair", threshold="0.9")
    assert (plain.caveats, doubted) == ((), plain)
    assert (pair.caveats, pair.spot) == ((Caveat("forward", "thin"),), 99)
