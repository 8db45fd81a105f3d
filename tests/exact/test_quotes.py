import pickle
from fractions import Fraction as F

import numpy as np
import pytest

from tailproof._exact.errors import InputError
from tailproof._exact.problem import pose
from tailproof._exact.quotes import CrossSection, as_quoted, slack_weights, subset


def test_strikes_are_divided_by_the_forward_and_prices_by_the_discounted_forward():
    section = CrossSection([("put", 180, 8, 16)], forward=200, discount="0.8")
    assert pose(section, "0.5").bands == ((F(9, 10), F(1, 20), F(1, 10)),)


def test_a_call_becomes_a_put_by_parity():
    # P = C + k - 1, and the call is worth 24 / 160 to 32 / 160.
    section = CrossSection([("call", 180, 24, 32)], forward=200, discount="0.8")
    assert pose(section, "0.5").bands == ((F(9, 10), F(1, 20), F(1, 10)),)


def test_quotes_at_one_strike_stay_apart_and_share_its_weight():
    section = CrossSection([("put", 90, 1, 2), ("C", 90, 11, 13), ("P", 80, 0, 1)], 100)
    assert [quote.type for quote in section.quotes] == ["put", "call", "put"]
    assert slack_weights(section) == (F(1, 4), F(1, 4), F(1, 2))
    assert pose(section, "0.85").nodes == (0, F(4, 5), F(17, 20), F(9, 10))


def test_a_subset_inherits_weights_only_when_asked():
    section = CrossSection([("put", k, 1, 2) for k in (70, 80, 90, 100)], 100)
    assert slack_weights(subset(section, [0, 1])) == (F(1, 2), F(1, 2))
    assert slack_weights(subset(section, [0, 1], inherit=True)) == (F(1, 4), F(1, 4))


def test_the_cap_ends_the_nodes():
    section = CrossSection([("call", 110, 0, 1), ("call", 300, 0, 1)], 100)
    assert pose(section, "0.9", support_cap=2).nodes == (0, F(9, 10), F(11, 10), 2)


def test_decimals_keep_their_spelling():
    section = CrossSection([("put", np.int64(90), "4.10", 4.4)], 100)
    assert as_quoted(section) == (("put", "90", "4.10", "4.4"),)


def test_a_section_survives_pickling():
    section = CrossSection([("put", 90, 1, 2)], 100, labels={"date": "2026-01-02"})
    copy = pickle.loads(pickle.dumps(section))
    assert (copy, copy.labels) == (section, section.labels)


@pytest.mark.parametrize(
    ("quotes", "terms", "message"),
    [
        ([("put", 90, 2, 1)], {}, r"quote 0 \(put 90\) has its bid 2 above its ask 1"),
        ([("put", 90, 1, 2), ("straddle", 90, 1, 2)], {}, "the type of quote 1"),
        ([("put", 0, 1, 2)], {}, "the strike of quote 0 is 0"),
        ([("put", 90, -1, 2)], {}, "the bid of quote 0 is -1"),
        ([("put", 90, 1, float("nan"))], {}, "the ask of quote 0"),
        ([("put", 90, 1)], {}, r"give \(type, strike, bid, ask\)"),
        ("chain.csv", {}, "read_chain"),
        (None, {}, "give a list"),
        ([], {"forward": 0}, "forward is 0"),
        ([], {"discount": -1}, "discount is -1"),
        ([("put", 90, 1, 2)], {"weights": [1, 1]}, "2 weights for 1 quotes"),
    ],
)
def test_bad_quotes_are_named(quotes, terms, message):
    with pytest.raises(InputError, match=message):
        CrossSection(quotes, **{"forward": 100, **terms})


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"threshold": 90}, "fraction of the forward"),
        ({"threshold": 0}, "strictly between"),
        ({"threshold": "0.9", "budget": -1}, "budget is -1"),
        ({"threshold": "0.9", "support_cap": 1}, "support cap is 1"),
    ],
)
def test_bad_problems_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        pose(CrossSection([], 100), **arguments)
