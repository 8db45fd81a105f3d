"""Each entry of --columns, and each flag about a file, is followed, refused or remarked on."""

import io
import json
from fractions import Fraction

import pytest

from tailproof._exact.errors import InputError
from tailproof.chains.chain_file import raw_sections
from tailproof.chains.options import ChainOptions
from tailproof.tables.headings import NAMES
from tailproof.tables.symbols import contract
from tests.tailproof.chains.market import BARE, DATED, long, options, quotes, read, rows, said, wide

ROW = "{s},{k},{bid},{ask}"
SIDED = wide("strike,call_bid,call_ask,put_bid,put_ask,x", "{k},{c.bid},{c.ask},{p.bid},{p.ask},1")


def raw(text, **flags):
    [section] = raw_sections(io.StringIO(text), ChainOptions(**flags))
    return section


@pytest.mark.parametrize("role", sorted(NAMES.keys() - {"price", "strike", "bid", "ask", "symbol"}))
def test_every_role_can_be_named(role):
    text = long("x,type,strike,bid,ask", f"20220317,{ROW}")
    assert raw(text, columns={role: "x"}).spelling.headings[role] == "x"


def test_the_column_of_symbols_can_be_chosen_or_skipped():
    text = long("a,b,type,strike,bid,ask", "A{occ},B{occ}," + ROW)
    roots = [raw(text, columns=given).root for given in (None, "symbol=b", "symbol=_")]
    assert roots == ["A", "B", None]


def test_a_named_root_beats_the_symbols():
    assert raw(long("x,symbol,bid,ask", "MINE,A{occ},{bid},{ask}"), columns="root=x").root == "MINE"


def test_one_stamp_may_be_the_date_and_the_time():
    text = long("x,type,strike,bid,ask", f"2021-03-17 10:00,{ROW}")
    found = raw(text, columns="date=x,time=x")
    assert (str(found.date), found.texts("time")[0]) == ("2021-03-17", "2021-03-17 10:00")


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        (BARE, {"columns": "bid=bid,bid=ask"}, "two columns for 'bid'"),
        (BARE, {"columns": "bid=ask,ask=ask"}, "--columns price=ask and --spread"),
        (BARE, {"columns": "volume=bid,spot=bid"}, "both the volume and the spot"),
        (SIDED, {"columns": "bid=x"}, "bid=x cannot be followed.*call_bid"),
        (BARE, {"columns": "price=bid"}, "--spread 0.5"),
        (BARE, {"spread": "1"}, "this has bids or asks"),
        (BARE, {"spread": "-1"}, "0 or more"),
    ],
)
def test_what_cannot_be_followed_is_refused(text, flags, message):
    with pytest.raises(InputError, match=message):
        read(text, **flags)


@pytest.mark.parametrize(
    ("text", "flags", "notice"),
    [
        (BARE, {"sheet": "a"}, "--sheet a is not applied"),
        (BARE, {"snapshot": "15:45"}, "--snapshot 15:45 is not applied"),
        (DATED, {"timezone": "Asia/Tokyo"}, "--timezone is not applied"),
        (
            long("date,expiry,n,type,strike,bid,ask", f"2021-03-17,2022-03-17,9,{ROW}"),
            {"columns": "days=n"},
            "skipping days",
        ),
        (
            long("a,b,c,d,e", ROW + ",1"),
            {"columns": "type,strike,bid,ask,last"},
            "skipping last",
        ),
    ],
)
def test_what_has_no_bearing_is_remarked_on(text, flags, notice):
    found = read(text, **flags)
    assert found.section.quotes == quotes()
    assert notice in said(found)


@pytest.mark.parametrize(
    ("role", "headings"),
    [
        ("spot", "undPrice|Underlying Last Price|UndrlygPric|S0|index_close|OPT_UNDL_PX"),
        ("rate", "Risk-Free Rate (%)|rf|iRate|interest_rate_pct|rfr"),
        ("dividend_yield", "Dividend Yield|div_yield %|divRate|dividend"),
        ("style", "exercise_style|Exercise Type|OPT_EXER_TYP|American/European"),
        ("currency", "quote_currency|Currency|CCY|price unit"),
    ],
)
def test_market_columns_are_known_by_their_usual_names(role, headings):
    for heading in headings.split("|"):
        found = raw(long(f"{heading},type,strike,bid,ask", f"7,{ROW}"))
        assert (found.texts(role)[0], found.spelling.headings[role]) == ("7", heading)


def middle(option):
    return (option.bid + option.ask) / 2


def single(header, row):
    return "\n".join([header, *(row.format(p=middle(o), **vars(o)) for o in options())])


BY_STRIKE = list(zip(options()[:7], options()[7:], strict=True))
SINGLE_PRICES = {
    "cme": single("Strike,Type,Open,High,Low,Last,Settle", "{k},{side},1,1,1,1,{p}"),
    "nse": single("OptnTp,StrkPric,ClsPric,SttlmPric", "{s}E,{k},1,{p}"),
    "bars": single("ticker,open,close", "O:X{occ},1,{p}"),
    "named sides": "strike,call_settle,put_settle\n"
    + "\n".join(f"{c.k},{middle(c)},{middle(p)}" for c, p in BY_STRIKE),
    "halves": "Calls,,Puts\nSettle,Strike,Settle\n"
    + "\n".join(f"{middle(c)},{c.k},{middle(p)}" for c, p in BY_STRIKE),
    "json": json.dumps([{"type": o.s, "strike": o.k, "mid": str(middle(o))} for o in options()]),
}


@pytest.mark.parametrize("kind", SINGLE_PRICES)
def test_a_single_price_is_widened_by_the_declared_spread(kind):
    with pytest.raises(InputError, match="--spread"):
        read(SINGLE_PRICES[kind])
    assert read(SINGLE_PRICES[kind], spread="0.1").section.quotes == quotes()


def test_a_spread_may_be_a_share_and_no_bid_is_negative():
    text = "type,strike,bid,ask,x\nP,80,0,9,0.2\nP,90,0,9,2\nP,70,0,9,0\n"
    flags = {"columns": "price=x", "forward": 100}
    share, points = (read(text, spread=width, **flags).section.quotes for width in ("10%", 1))
    assert [quote[2:] for quote in share] == [
        (Fraction("0.19"), Fraction("0.21")),
        (Fraction("1.9"), Fraction("2.1")),
    ]
    assert [quote[2:] for quote in points] == [(0, Fraction("0.7")), (1.5, 2.5)]


@pytest.mark.parametrize(
    "text",
    [
        long("type,strike,bid,ask", f",{ROW}"),
        long("type,strike,bid,ask,", f",,{ROW},"),
        long("type,strike,bid,ask", f"1{{k}},{ROW}"),
        long(",type,strike,bid,ask", ROW),
        long("type,strike,bid,ask,note", f",{ROW},"),
        long("# type strike bid ask", ROW.replace(",", " ")),
        long("type,strike,bid,ask", f",{ROW}") + "type,strike,bid,ask\n",
    ],
    ids=["blank", "two blanks", "row names", "right", "blank note", "comment", "repeated"],
)
def test_a_header_beside_its_data_is_moved_over_it(text):
    assert read(text).section.quotes == quotes()


def test_a_stray_comma_is_not_taken_for_a_shift():
    with pytest.raises(InputError, match="5 cells under 4 headings"):
        read("type,strike,bid,ask\n" + rows(long("", "{s},1,{k:03},{bid},{ask}")))


@pytest.mark.parametrize(
    ("symbol", "strike"),
    [
        ("XRP_USDC-28JUN24-0d625-P", "0.625"),
        ("XRP_USDC-28JUN24-2d5-P", "2.5"),
        ("BTC-28JUN24-90000-P-USDT", "90000"),
        ("BTC-USD_UM-240628-90000-P", "90000"),
        ("DOGE_USDT-20240628-0.125-P", "0.125"),
        ("P-BTC-90000-280624", "90000"),
        ("ADA-20240628-0_45-P", "0.45"),
    ],
)
def test_coins_symbols_name_their_contracts(symbol, strike):
    named = contract(symbol)
    assert (str(named.expiry), named.side, named.strike) == ("2024-06-28", "put", Fraction(strike))


def test_json_under_unknown_keys_is_named_with_columns():
    listed = [{"n": "X" + o.occ, "geb": str(o.bid), "nach": str(o.ask)} for o in options()]
    text = json.dumps({"code": 0, "took": 3, "result": {"list": listed}})
    with pytest.raises(InputError, match=r"'geb', 'nach'.*--columns bid=HEADING"):
        read(text)
    assert read(text, columns="bid=geb,ask=nach").section.quotes == quotes()


@pytest.mark.parametrize(("inner", "other"), [("price", "size"), ("raw", "fmt")])
def test_a_price_in_json_may_be_an_object(inner, other):
    listed = [
        {
            "symbol": "BRK.B" + o.occ,
            **{key: {other: 1, inner: str(vars(o)[key])} for key in ("bid", "ask")},
        }
        for o in options()
    ]
    assert read(json.dumps(listed)).section.quotes == quotes()


def test_json_may_be_keyed_by_symbol():
    keyed = {"X" + o.occ: {"latestQuote": {"bp": str(o.bid), "ap": str(o.ask)}} for o in options()}
    assert read(json.dumps({"snapshots": keyed})).section.quotes == quotes()
