"""Forward and discount: each source, their order, and what is said of them."""

import io
import math
from fractions import Fraction

import pytest

from tailproof import frontier
from tailproof._exact.errors import InputError
from tests.tailproof.chains.market import BARE, DATED, PUTS, long, read, said

CURVE = "date,days,rate\n20210316,300,3\n20210316,430,5\n20210101,365,9\n"
FORWARDS = (
    "secid,date,expiration,AMSettlement,ForwardPrice\n"
    "108105,20210317,20220317,1,100.02\n108105,20210317,20220317,0,100.03\n"
)


def carry(text, **flags):
    section = read(text, **flags).section
    return section.forward, section.discount


def with_column(name, value, text=DATED):
    header, _, body = text.partition("\n")
    return f"{header},{name}\n" + body.replace("\n", f",{value}\n")


def to_8_digits(value):
    return Fraction(f"{value:.8g}")


def test_parity_recovers_both_and_says_so():
    loaded = read(DATED)
    assert carry(DATED) == (100, Fraction("0.96"))
    assert loaded.forward_estimated
    assert "put-call parity" in loaded.forward_source
    assert "put-call parity" in loaded.discount_source


def test_a_stale_quote_moves_neither_estimate():
    stale = DATED.replace("call,70,29.35,29.45", "call,70,35,35.01")
    assert stale != DATED
    assert carry(stale) == (100, Fraction("0.96"))
    assert "no forward fits every strike" in read(stale).forward_source


def test_the_forward_moves_inside_what_parity_allows_at_every_strike():
    # The strikes allow [99, 101], [99, 101] and [100.4, 100.6], so the median of 100 will not do.
    text = (
        "strike,call_bid,call_ask,put_bid,put_ask\n"
        "90,12,13,2,3\n110,2,3,12,13\n100,6.45,6.55,5.95,6.05\n"
    )
    assert carry(text, discount=1) == (Fraction("100.5"), 1)


def test_the_forward_moves_to_where_no_other_arbitrage_is_left():
    # Parity allows [98, 102]. But the 50 call, bid at 51.2, costs at most F - 50 + 0.1 by way of
    # the 60 put, so F >= 101.1.
    text = "type,strike,bid,ask\ncall,100,5,7\nput,100,5,7\ncall,50,51.2,53\nput,60,0,0.12\n"
    loaded = read(text, discount=1)
    assert Fraction("101.1") <= loaded.section.forward < 102
    assert frontier(loaded.section, "0.9").status == "sharp"
    assert "moved" in loaded.forward_source


@pytest.mark.parametrize("rate", ["4%", "0.04", 0.04, "400bp"])
def test_a_rate_is_continuous_over_365_days(rate):
    assert carry(DATED, rate=rate)[1] == to_8_digits(math.exp(-0.04))


def test_given_values_are_kept_exactly():
    loaded = read(with_column("forward", 99), forward="301/3", discount="0.123456789012")
    assert (loaded.section.forward, loaded.forward_source) == (Fraction(301, 3), "given")
    assert (loaded.section.discount, loaded.forward_estimated) == (
        Fraction("0.123456789012"),
        False,
    )


def test_a_spot_is_carried_at_the_rate_less_the_yield():
    expected = to_8_digits(97 * math.exp(-0.01) / 0.96)
    assert carry(PUTS, spot=97, discount="0.96", dividend_yield="1%")[0] == expected
    in_file = with_column("spot", 97, PUTS)
    assert carry(in_file, discount="0.96", dividend_yield="1%")[0] == expected
    assert carry(in_file, discount="0.97")[0] == 100
    assert "with no dividends" in said(read(in_file))


def test_the_file_s_forward_comes_before_parity_and_is_held_against_it():
    close, far = read(with_column("forward", "100.01")), read(with_column("forward", 103))
    assert (close.section.forward, close.forward_estimated) == (Fraction("100.01"), False)
    assert (far.section.forward, far.forward_estimated) == (103, True)
    assert "outside the [99.8958, 100.105] that put-call parity allows" in said(far)
    assert carry(with_column("forward", 103), forward="parity")[0] == 100
    assert carry(with_column("discount", "0.95"))[1] == Fraction("0.95")


@pytest.mark.parametrize("rate", ["4", "4%", "0.04"])
def test_the_file_s_rate_may_be_in_percent(rate):
    assert carry(with_column("rate", rate))[1] == to_8_digits(math.exp(-0.04))


def test_a_small_rate_is_settled_by_parity_or_else_reported():
    assert carry(with_column("rate", "0.5"))[1] == to_8_digits(math.exp(-0.005))
    assert "give --rate 0.5%" in said(read(with_column("rate", "0.5", PUTS), forward=100))


def test_a_zero_curve_is_interpolated_from_its_latest_date():
    loaded = read(DATED, zero_curve=io.StringIO(CURVE))
    assert loaded.section.discount == to_8_digits(math.exp(-0.04))
    assert "the zero curve of 2021-03-16" in loaded.discount_source
    beyond = carry(BARE, date="2021-03-16", days=730, zero_curve=io.StringIO(CURVE))
    assert beyond[1] == to_8_digits(math.exp(-0.1))


@pytest.mark.parametrize(("root", "forward"), [("SPX", "100.02"), ("SPXW", "100.03")])
def test_a_forward_file_is_matched_by_settlement(root, forward):
    assert carry(DATED, root=root, forward_file=io.StringIO(FORWARDS))[0] == Fraction(forward)


def test_a_discount_that_nothing_gives_is_one_with_a_notice():
    loaded = read(PUTS, forward=100)
    assert loaded.section.discount == 1
    assert "give --rate or --discount" in said(loaded)


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        (PUTS, {}, "give --forward, or --spot"),
        (BARE, {"rate": "4%"}, "needs the time to expiry"),
        (DATED, {"rate": 4}, "0.04 or 4%"),
        (DATED, {"forward": 0}, "--forward is 0"),
        (DATED, {"discount": 1, "rate": 0}, "--discount and --rate exclude each other"),
        (DATED, {"dividend_yield": "1%"}, "give --spot"),
        (DATED, {"forward_file": io.StringIO(FORWARDS)}, "100.02 and 100.03.*--root"),
        (BARE, {"forward_file": io.StringIO(FORWARDS)}, "has nothing for"),
        (DATED, {"zero_curve": io.StringIO(CURVE.replace("2021", "2019"))}, "no rates for 2021"),
        (DATED, {"zero_curve": io.StringIO(BARE)}, "--zero-curve: give a table"),
        (long("type,strike,bid,ask", "{s},{k}000,{bid},{ask}"), {}, "--strike-divisor"),
        (BARE.replace("call", "P").replace("put", "C"), {}, "the sides are swapped"),
    ],
)
def test_what_is_lacking_or_absurd_names_its_flag(text, flags, message):
    with pytest.raises(InputError, match=message):
        read(text, **flags)
