"""Each vendor's layout, filled with the synthetic market, must give that market back."""

import datetime
from fractions import Fraction

import pytest

from tailproof._exact.errors import InputError
from tailproof.tables.symbols import contract
from tests.tailproof.chains.market import (
    BARE,
    DATE,
    EXPIRY,
    PUTS,
    long,
    options,
    quotes,
    read,
    rows,
    said,
    wide,
)

DX = "QUOTE_READTIME QUOTE_DATE UNDERLYING_LAST EXPIRE_DATE C_SIZE C_BID C_ASK STRIKE P_BID P_ASK"
DX_ROW = (
    "2021-03-17 16:00, 2021-03-17, 97, 2022-03-17, 1 x 2, {c.bid}, {c.ask}, {k}, {p.bid}, {p.ask}"
)
CBOE = "Last Sale,Net,Bid,Ask,Vol,Open Int"
CBOE_ROW = "SPXW{c.occ},0,0,{c.bid},{c.ask},3,0,{k}.00,SPXW{p.occ},0,0,{p.bid},{p.ask},3,0"
DATASHOP = long(
    "underlying_symbol,quote_date,root,expiration,strike,option_type,trade_volume,bid_size_1545,"
    "bid_1545,ask_1545,underlying_bid_1545,underlying_ask_1545,bid_eod,ask_eod",
    "^SPX,2021-03-17,SPXW,2022-03-17,{k},{s},1,9,{bid},{ask},96,98,0,{ask}",
)
SIDE_BY_SIDE = "{c.bid},{c.ask},{k},{p.bid},{p.ask}"
PUTS_FIRST = "{p.bid},{p.ask},{k},{c.bid},{c.ask}"
NAMED, UNDATED, NAMELESS = (DATE, EXPIRY, "SPXW"), (None, EXPIRY, "SPXW"), (None, None, None)

LAYOUTS = {
    "optionmetrics": (
        long(
            "secid,date,symbol,exdate,last_date,cp_flag,strike_price,best_bid,best_offer,volume,"
            "am_settlement,ss_flag,forward_price,root,ticker,exercise_style",
            "108105,17MAR2021,SPXW 220317{s}{k}000,17MAR2022,01JAN2021,{s},{k}000,{bid},{ask},5,"
            "0,0,,,SPX,E",
        ),
        NAMED,
    ),
    "optionmetrics, divided already": (
        long("exdate,cp_flag,strike_price,best_bid,best_offer", "20220317,{s},{k},{bid},{ask}"),
        (None, EXPIRY, None),
    ),
    "optionmetrics, with a column added": (
        long("cp_flag,strike_price,best_bid,best_offer,strike", "{s},{k}000,{bid},{ask},{k}"),
        NAMELESS,
    ),
    "optionmetrics, with serial numbers for symbols": (
        long(
            "secid,symbol,exdate,cp_flag,strike_price,best_bid,best_offer",
            "108105,0A{k:03X}.{k:X},20220317,{s},{k}000,{bid},{ask}",
        ),
        (None, EXPIRY, "SPX"),
    ),
    "optionmetrics, from its own database": (
        long(
            "SecurityID,Date,Symbol,Strike,Expiration,CallPut,BestBid,BestOffer",
            "108105,2021-03-17 00:00:00.000,SPXW 220317{s}{k}000,{k}000,2022-03-17,{s},{bid},{ask}",
        ),
        NAMED,
    ),
    "refinitiv": (
        long("PUTCALLIND,STRIKE_PRC,EXPIR_DATE,CF_BID,CF_ASK", "{side},{k},2022-03-17,{bid},{ask}"),
        (None, EXPIRY, None),
    ),
    "tradier, whose trade date is the last trade's": (
        long(
            "symbol,trade_date,bid_date,bid,ask",
            "SPXW{occ},1{k:03}000000000,2021-03-17,{bid},{ask}",
        ),
        NAMED,
    ),
    "cboe, 2011": (
        wide(
            f"SPX (S&P 500 INDEX),97,+1,\nMar 17 2021 @ 14:03 ET,\nCalls,{CBOE},Puts,{CBOE},",
            "22 Mar {k}.00 (SPXW2217C{k}-E),0,0,{c.bid},{c.ask},3,0,"
            "22 Mar {k}.00 (SPXW2217O{k}-E),0,0,{p.bid},{p.ask},3,0,",
        ),
        NAMED,
    ),
    "cboe, 2020": (
        wide(
            "^SPX (Standard & Poors 500 Index),97,-1\n"
            "Mar 17 2021 @ 18:24 ET,Bid,96.5,Ask,97.5,Size,1x1,Vol,\n"
            f"Expiration Date,Calls,{CBOE},Strike,Puts,{CBOE}",
            "03/17/2022," + CBOE_ROW,
        ),
        NAMED,
    ),
    "cboe, 2022": (
        wide(
            '\nS&P 500 INDEX,Last: 97,Change: -1\n"Date: March 17, 2021 at 4:15 PM EDT",Bid: 96\n'
            f"Expiration Date,Calls,{CBOE},Strike,Puts,{CBOE}",
            "Thu Mar 17 2022," + CBOE_ROW,
        ),
        NAMED,
    ),
    "datashop": (DATASHOP, NAMED),
    "deltaneutral": (
        long(
            "underlying,underlying_last, exchange,optionroot,optionext,type,expiration,quotedate,"
            "strike,last,bid,ask,volume",
            "SPX,97,W,SPXW{occ},,{side},03/17/2022,03/17/2021,{k},0,{bid},{ask},1",
        ),
        NAMED,
    ),
    "deltaneutral, level 2": (
        long(
            "UnderlyingSymbol,UnderlyingPrice,OptionSymbol,OptionExt,Type,Expiration,DataDate,"
            "Strike,Bid,Ask",
            "SPX,97,SPXW{occ},,{side},3/17/2022,3/17/2021 04:00:00 PM,{k},{bid},{ask}",
        ),
        NAMED,
    ),
    "deltaneutral, with no header": (
        rows(long("", "SPX,97,*,SPXW{occ},,{side},03/17/2022,03/17/2021,{k},0,{bid},{ask},1,0,0")),
        NAMED,
    ),
    "optionmetrics, under labels": (
        long(
            'Expiration Date of the Option,"C=Call, P=Put",Strike Price of the Option Times 1000,'
            "Highest Closing Bid Across All Exchanges,Lowest  Closing Ask Across All Exchanges",
            "2022-03-17,{s},{k}000,{bid},{ask}",
        ),
        (None, EXPIRY, None),
    ),
    "barchart, with sides on the strikes": (
        long("Strike,Exp Date,Bid,Ask,Volume", "{k}.00{s},2022-03-17 (w),{bid},{ask},1.2K"),
        (None, EXPIRY, None),
    ),
    "bloomberg, with short tickers": (
        wide(
            "Ticker,Bid,Ask,Ticker,Bid,Ask\nMar-22 (365d); CSize 100; IFwd 100",
            "SPX 3 C{k},{c.bid},{c.ask},SPX 3 P{k},{p.bid},{p.ask}",
        ),
        (None, None, "SPX"),
    ),
    "nasdaq": (
        wide("Exp. Date,Bid,Ask,Strike,Bid,Ask\nMarch 17 2022", "Mar 17," + SIDE_BY_SIDE),
        (None, EXPIRY, None),
    ),
    "saved by r": (
        "type strike bid ask\n"
        + "".join(f"{n} {o.s} {o.k} {o.bid} {o.ask}\n" for n, o in enumerate(options(), 1)),
        NAMELESS,
    ),
    "sides in brackets": (
        wide("Bid (Call),Ask (Call),Strike,Bid (Put),Ask (Put)", SIDE_BY_SIDE),
        NAMELESS,
    ),
    "ivolatility": (
        long(
            "symbol,date,stock_price_close,option_symbol,expiration,strike,call/put,ask,bid",
            "SPX,03/17/2021,97,SPXW  {occ},03/17/2022,{k}.0,{s},{ask},{bid}",
        ),
        NAMED,
    ),
    "optionsdx": (wide(DX.replace(" ", ","), DX_ROW), (DATE, EXPIRY, None)),
    "optionsdx, in brackets": (wide(f"[{DX.replace(' ', '], [')}]", DX_ROW), (DATE, EXPIRY, None)),
    "orats": (
        wide(
            "ticker,tradeDate,expirDate,strike,callBidPrice,callAskPrice,pBidPx,pAskPx",
            "SPXW,2021-03-17,2022-03-17,{k},{c.bid},{c.ask},{p.bid},{p.ask}",
        ),
        NAMED,
    ),
    "yfinance": (
        long(
            ",contractSymbol,lastTradeDate,strike,lastPrice,bid,ask,volume",
            "0,SPXW{occ},2021-01-04 15:00:00+00:00,{k}.0,1,{bid},{ask},2.0",
        ),
        UNDATED,
    ),
    "symbols alone": (long("id,bid,ask", "O:SPXW{occ},{bid},{ask}"), UNDATED),
    "barchart": (
        long(
            'Symbol,Symbol,Strike,Bid,Midpoint,Ask,Type,"Exp Date",Time',
            "$SPX|20220317|{k}.00W{s},$SPX,{k}.00,{bid},1,{ask},{side},03/17/22,01/04/21",
        )
        + '"Downloaded from Barchart.com as of 03-17-2021 12:34pm CDT"\n',
        NAMED,
    ),
    "nse": (
        wide(
            "CALLS,,PUTS\n,VOLUME,BID QTY,BID,ASK,ASK QTY,STRIKE,BID QTY,BID,ASK,ASK QTY,VOLUME,",
            ',"1,07,458",7,{c.bid},{c.ask},7,{k}.00,7,{p.bid},{p.ask},7,"4,469",',
        ),
        NAMELESS,
    ),
    "bloomberg": (
        wide(
            "Calls\nStrike,Ticker,Bid,Ask,Volm,Strike,Ticker,Bid,Ask,Volm\n17-Mar-22 (365d); R 4.1",
            "{k},SPXW 3/17/22 C{k},{c.bid},{c.ask},1,{k},SPXW 3/17/22 P{k},{p.bid},{p.ask},1",
        ),
        UNDATED,
    ),
    "puts on the left": (wide("Puts,,,,Calls\nBid,Ask,Strike,Bid,Ask", PUTS_FIRST), NAMELESS),
    "puts on the left, unlabelled": (wide("Bid,Ask,Strike,Bid,Ask", PUTS_FIRST), NAMELESS),
    "saved again by pandas": (wide("Bid,Ask,Strike,Bid.1,Ask.1", SIDE_BY_SIDE), NAMELESS),
    "a merged heading": (wide("Calls,,Strike,Puts,\nBid,Ask,,Bid,Ask", SIDE_BY_SIDE), NAMELESS),
    "sides as codes": (BARE.replace("call", "1").replace("put", "-1"), NAMELESS),
    "no header": (rows(wide("", "{k}\t{c.bid}\t{c.ask}\t{p.bid}\t{p.ask}")), NAMELESS),
    "volatility as vol": (long("cp,k,bid,ask,vol", "{s},{k},{bid},{ask},12.5%"), NAMELESS),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_layout_gives_the_market_and_its_name(layout):
    text, name = LAYOUTS[layout]
    loaded = read(text)
    assert loaded.section.quotes == quotes()
    assert (loaded.date, loaded.expiry, loaded.root) == name
    assert abs(loaded.section.forward - 100) < Fraction(1, 1000)


def test_calls_and_puts_may_stand_in_blocks_under_titles():
    blocks = [
        f"{side.title()}s for March\nStrike,Bid,Ask\n"
        + "".join(f"{o.k},{o.bid},{o.ask}\n" for o in options() if o.side == side)
        for side in ("call", "put")
    ]
    assert read("\n".join(blocks)).section.quotes == quotes()


def test_a_line_of_text_gives_the_block_under_it_an_expiry_and_a_forward():
    body = rows(wide("", SIDE_BY_SIDE))
    text = f"Bid,Ask,Strike,Bid,Ask\n17-Mar-22 (365d); R 0; FF 101\n{body}17-Jun-22 (457d)\n{body}"
    first, second = read(text, days=360), read(text, expiry="2022-06-17")
    assert (first.expiry, first.section.forward, first.section.discount) == (EXPIRY, 101, 1)
    assert (second.days, second.section.forward) == (457, 100)


def test_of_two_snapshots_one_is_chosen_and_named():
    assert "15:45 and eod: using 15:45" in said(read(DATASHOP))
    close = read(DATASHOP, snapshot="EOD")
    assert {quote.bid for quote in close.section.quotes} == {0}
    assert close.section.labels["snapshot"] == "eod"
    with pytest.raises(InputError, match="15:45 and eod"):
        read(DATASHOP, snapshot="12:00")


def test_snapshots_in_rows_are_never_merged():
    header, row = "quote_datetime,type,strike,bid,ask", "2021-03-17 {0},{{s}},{{k}},{1},{{ask}}"
    text = long(header, row.format("15:45", "{bid}")) + rows(long("", row.format("9:45", 0)))
    last = read(text)
    assert (last.section.quotes, last.dropped) == (quotes(), {"from another snapshot": 14})
    assert "2 snapshots from 09:45 to 15:45" in said(last)
    assert {quote.bid for quote in read(text, snapshot="0945").section.quotes} == {0}
    with pytest.raises(InputError, match="only 15:45"):
        read(long(header, row.format("15:45", "{bid}")), snapshot="10:00")


def test_prices_in_the_coin_are_converted_at_the_forward():
    lines = [
        f"BTC-17MAR22-{o.k}00-{o.s},{1615982400000 + o.k},10000,{o.bid / 100},{o.ask / 100}\n"
        for o in options()
    ]
    text = "instrument_name,timestamp,underlying_price,bid_price,ask_price\n" + "".join(lines)
    loaded = read(text)
    assert (loaded.section.quotes, loaded.date, loaded.root) == (quotes(100), DATE, "BTC")
    assert (loaded.section.forward, loaded.section.discount) == (10000, 1)
    unpriced = text.replace("underlying_price", "other")
    puts = "".join(line for line in unpriced.splitlines(keepends=True) if "-C," not in line)
    with pytest.raises(InputError, match=r"prices are in BTC.*--forward"):
        read(puts)
    dollars = long("symbol,bid,ask", "BTC-17MAR22-{k}-{s},{bid},{ask}", scale=100)
    assert read(dollars).section.quotes == quotes(100)


@pytest.mark.parametrize(
    ("symbol", "root", "expiry", "side", "strike"),
    [
        ("SPXW  201218P03300000", "SPXW", "2020-12-18", "put", "3300"),
        ("aapl1201218c00092860", "AAPL1", "2020-12-18", "call", "92.86"),
        (".SPY201218P330.5", "SPY", "2020-12-18", "put", "330.5"),
        ("2018 Dec 21 2700.00 (SPX1821L2700)", "SPX", "2018-12-21", "call", "2700"),
        ("08 Oct 900.00 (SXB VT-E)", "SXB", "2008-10-18", "put", "900"),
        ("08 Oct 900.00 (JXB JT-E)", "JXB", "2008-10-10", "call", "900"),
        ("07 Jun 900.00 (SZQ RT-E)", "SZQ", "2007-06-29", "put", "900"),
        ("SPX US 12/19/25 P200 Index", "SPX", "2025-12-19", "put", "200"),
        ("ETH_USDC-5JUN20-250-C", "ETH_USDC", "2020-06-05", "call", "250"),
        ("BTC-USD-200522-9250-P", "BTC", "2020-05-22", "put", "9250"),
        ("SPXW 12/18/2020 3300.00 P", "SPXW", "2020-12-18", "put", "3300"),
        ("SPXW_121820P3300", "SPXW", "2020-12-18", "put", "3300"),
    ],
)
def test_a_symbol_names_its_contract(symbol, root, expiry, side, strike):
    named = contract(symbol)
    assert named[:3] == (root, datetime.date.fromisoformat(expiry), side)
    assert named.strike == Fraction(strike)


@pytest.mark.parametrize("text", ["SPX", "SPXW201318P03300000", "BRK.B", "2020-12-18"])
def test_other_text_is_no_symbol(text):
    assert contract(text) is None


FOREIGN = long("Art,Basis,Kauf,Verkauf", "{side},{k},{bid},{ask}")


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        (FOREIGN, "type,strike,bid,ask"),
        (FOREIGN, "type=Art, strike=basis, bid=Kauf, ask=4"),
        (FOREIGN, {"Art": "type", "Basis": "strike", "Kauf": "bid", "Verkauf": "ask"}),
        (rows(long("", "x,{s},{k},{bid},{ask}")), ["_", "type", "strike", "bid", "ask"]),
        (rows(long("", "x,{s},{k},{bid},{ask}")), "type=2,strike=3,bid=4,ask=5"),
        (long("type,strike,bid,ask", "{s},{k},{ask},{bid}"), "bid=ask,ask=bid"),
        (long("type,strike,bid,ask,volume", "{s},{k},{bid},{ask},0"), "volume=_"),
    ],
)
def test_columns_supplies_what_the_header_lacks(text, columns):
    assert read(text, columns=columns).section.quotes == quotes()


def test_a_side_that_the_file_lacks_comes_from_the_flag_or_the_prices():
    text = PUTS.replace("type,", "").replace("put,", "")
    inferred = read(text, forward=100)
    assert inferred.section.quotes == quotes()[7:]
    assert "these are puts" in said(inferred)
    assert read("strike,bid,ask\n90,1,2\n", forward=100, side="call").section.quotes[0][0] == "call"
    with pytest.raises(InputError, match="these are not calls"):
        read(text, forward=100, side="call")


OUT_OF_THE_MONEY = [o for o in options() if (o.side == "put") == (o.k <= 110)]


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        (FOREIGN, {}, "--columns strike=HEADING,bid=HEADING,ask=HEADING"),
        (FOREIGN, {"columns": "type,strike,bid"}, "names 3 columns, and the file has 4"),
        (FOREIGN, {"columns": "bid=Bud"}, "no column is headed 'Bud'"),
        (FOREIGN, {"columns": "bud=Kauf"}, "no role 'bud'"),
        (FOREIGN, {"columns": "bid=Kauf,ask"}, "for all, or for none"),
        (rows(BARE), {}, "no header.*--columns _,_,_,_"),
        ("type,strike,last\nput,90,1\n", {}, "'last' is a single price.*--spread"),
        ("type,strike,bid,bid,ask\nput,90,1,2,3\n", {}, "2 bid and 1 ask columns"),
        ("strike,bid,ask\n90,1,2\n", {}, "--side put or --side call"),
        (BARE.replace("type", "x").replace("put", "").replace("call", ""), {}, "--side"),
        (
            "strike,bid,ask\n" + "".join(f"{o.k},{o.bid},{o.ask}\n" for o in OUT_OF_THE_MONEY),
            {},
            "--side",
        ),
        (BARE + "future,90,1,2\n", {}, "the type on line 16 is 'future'"),
        (BARE + "strike,type,ask,bid\n", {}, "line 16 starts a table with other columns"),
        (long("id,type,bid,ask", "X{occ},put,{bid},{ask}"), {}, "line 2 is marked put"),
        (
            long("id,strike,bid,ask", "X{occ},{k},{bid},{ask}").replace(",80,", ",8,"),
            {},
            "the strike on line 3 is '8', which is not that of its symbol",
        ),
        ("date,days,rate\n20210317,7,0.1\n", {}, "give it as --zero-curve"),
        ("type,strike,bid,ask\n", {}, "a header but no quotes"),
    ],
)
def test_what_cannot_be_understood_names_its_remedy(text, flags, message):
    with pytest.raises(InputError, match=message):
        read(text, **flags)
