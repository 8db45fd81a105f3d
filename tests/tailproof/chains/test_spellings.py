"""Each spelling gives the clean file's result or, where it is ambiguous, names the cause."""

import datetime
import struct
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tailproof._exact.errors import InputError
from tailproof.tables.decimals import float32_originals, number
from tests.tailproof.chains.market import (
    BARE,
    DATE,
    DATED,
    EXPIRY,
    long,
    options,
    quotes,
    read,
    rows,
    said,
)

ACCENTED = long("type,strike,bid,ask,note", "{side},{k},{bid},{ask},déjà")
GROUPED = long("type;strike;bid;ask", "{side};{k:,};{bid:,};{ask:,}", scale=100)


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850"]
)
def test_an_encoding_is_recognised(encoding):
    assert read(ACCENTED.encode(encoding)).section.quotes == quotes()


@pytest.mark.parametrize(
    "text",
    [
        BARE.replace("\n", "\r\n"),
        BARE.replace("\n", "\r"),
        BARE.replace("\n", ",\n\n,,,\n"),
        BARE.replace(",", "\t"),
        BARE.replace(",", "|"),
        BARE.replace(",", "   "),
        BARE.upper().replace(",", " , "),
        "sep=;\n" + BARE.replace(",", ";").replace(".", ","),
        "Options, all\n# by strike\n" + BARE + "#put,90,0,1\nTotal,1400,9,9\nPage 1 of 1",
        BARE.replace("put,70", "\ufefftype,strike,bid,ask\nput,70"),
        long('"Type","Strike (USD)","Bid ($)","Ask ($)"', '"{side}","{k}","${bid}","{ask} USD"'),
        long("type,strike,bid,ask", "{side},{k:e},{bid:e},+{ask}000"),
        long("type,strike,bid,ask", '{side},"=""{k}""",\'{bid},\xa0{ask}'),
    ],
)
def test_a_spelling_gives_the_clean_result(text):
    assert read(text).section == read(BARE).section


@pytest.mark.parametrize("marks", [",.", ".,", " ,", "\u202f,", "'."])
def test_thousands_separators_are_told_from_decimal_marks(marks):
    assert read(GROUPED.translate(str.maketrans(",.", marks))).section.quotes == quotes(100)


def test_the_decimal_mark_is_decided_by_the_whole_file():
    text = "type;strike;bid;ask\n" + "put;1.250;1;2\n" * 500
    with pytest.raises(InputError, match=r"'1\.250' on line 2.*--decimal-mark"):
        read(text, forward=1300)
    assert read(text, forward=2, decimal_mark="point").section.quotes[0].strike == Fraction(5, 4)
    assert read(text + "put;1.300;2;2,5\n", forward=1300).section.quotes[0].strike == 1250


@pytest.mark.parametrize("mark", ["", "-", "--", ".", "N/A", "#N/A N/A", "#DIV/0!", "NaN", "null"])
def test_a_missing_ask_is_no_offer_and_a_missing_bid_is_zero(mark):
    loaded = read(f"{BARE}put,65,{mark},0.3\nput,66,0.1,{mark}\n")
    assert set(loaded.section.quotes) - set(quotes()) == {("put", 65, 0, Fraction("0.3"))}
    assert loaded.dropped == {"with no offer (ask 0 or blank)": 1}
    assert "a blank bid beside an ask is read as 0" in said(loaded)


def test_a_decimal_means_exactly_that_decimal():
    text = "type,strike,bid,ask\nput,90,1/3,1.00000000000000000000001\n"
    assert read(text, forward=100).section.quotes[0][2:] == (
        Fraction(1, 3),
        1 + Fraction(1, 10**23),
    )


def widened(value):
    return struct.unpack("f", struct.pack("f", float(value)))[0]


@pytest.mark.parametrize("digits", [10, 15, 17])
def test_float32_noise_is_undone_and_reported(digits):
    lines = [
        f"{o.s},{o.k},{widened(o.bid):.{digits}g},{widened(o.ask):.{digits}g}\n" for o in options()
    ]
    loaded = read("type,strike,bid,ask\n" + "".join(lines))
    assert loaded.section.quotes == quotes()
    assert "float32 noise is undone" in said(loaded)


@settings(derandomize=True, database=None, deadline=None)
@given(st.integers(1, 999_999))
def test_any_price_in_cents_comes_back_from_float32(cents):
    noisy = [Fraction(f"{widened(Decimal(n) / 100):.15g}") for n in (cents, 5)]
    assert float32_originals(noisy).get(noisy[0], noisy[0]) == Fraction(cents, 100)


def test_long_decimals_that_are_not_noise_are_left_alone():
    assert float32_originals(map(Fraction, ["0.123456789012", "100.0078125", "1/3"])) == {}


@pytest.mark.parametrize(
    "text", ["1,25", "12,34.5", "1.2.3", "1_000", "٣", "1e999999999", "9" * 500]
)
def test_a_malformed_number_is_refused(text):
    with pytest.raises(InputError):
        number(text, "point")


def dated(date, expiry):
    return DATED.replace("2021-03-17", f'"{date}"').replace("2022-03-17", f'"{expiry}"')


@pytest.mark.parametrize(
    "form",
    [
        "%Y%m%d", "%Y%m%d.0", "%y%m%d", "%Y/%m/%d", "%m/%d/%Y", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%y",
        "%d-%b-%y", "%d%b%Y", "%B %dth, %Y", "%a %b %d %Y", "%d. März %Y", "%Y年%m月%d日",
        "%Y-%m-%dT16:00:00.000Z", "%Y-%m-%d 23:30:00-05:00", "%Y-%m-%d16:00", "%m/%d/%Y 4:00 PM",
    ],
)  # fmt: skip
def test_a_date_is_read_however_it_is_spelt(form):
    loaded = read(dated(DATE.strftime(form), EXPIRY.strftime(form)))
    assert (loaded.date, loaded.expiry, loaded.days) == (DATE, EXPIRY, 365)


@pytest.mark.parametrize(
    "cells", [(44272, 44637), (1615939200, 1647475200), (1615939200000, 1647475200000), (DATE, 365)]
)
def test_a_date_may_be_a_count(cells):
    loaded = read(dated(*cells))
    assert (loaded.date, loaded.expiry) == (DATE, EXPIRY)


def test_day_and_month_are_decided_by_the_whole_column():
    text = dated("01/02/2021", "03/04/2021")
    with pytest.raises(InputError, match=r"2021-01-02 \(--date-order mdy\) or 2021-02-01"):
        read(text)
    assert read(text, date_order="dmy").expiry == datetime.date(2021, 4, 3)
    assert read(text + rows(dated("01/02/2021", "13/04/2021")), days=0).days == 61
    assert read(text + rows(dated("01/02/2021", "04/13/2021")), expiry="2021-03-04").days == 61
    with pytest.raises(InputError, match="no order of day and month fits"):
        read(dated("13/01/2021", EXPIRY) + rows(dated("01/14/2021", EXPIRY)))


def test_a_symbol_settles_the_order_of_day_and_month():
    text = "symbol,expiry,bid,ask\nX210403P00090000,03/04/2021,1,2\n"
    assert read(text, forward=100).expiry == datetime.date(2021, 4, 3)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BARE + "put,65,about 1,2\n", "the bid on line 16 is 'about 1', which is not a number"),
        (BARE + "put,6S,1,2\n", "the strike on line 16"),
        (BARE + "put,1,250,1,2\n", "line 16 has 5 cells under 4 headings"),
        (BARE + 'put,65,"0,1",2\n', "does not fit a decimal point"),
        (BARE.replace("put,70", 'put,"70'), "quotation mark on line 9 is never closed"),
        (ACCENTED + "put,140,38.3,3", "line 16, the last.*cut short"),
        (dated("soon", EXPIRY), "the date on line 2 is 'soon'"),
        (dated(DATE, "2022-02-30"), "the expiry on line 2 is '2022-02-30'"),
    ],
)
def test_a_fault_is_named_with_its_line(text, message):
    with pytest.raises(InputError, match=message):
        read(text)
