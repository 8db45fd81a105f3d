"""Contracts, filters and the faults of real files, through the API and `inspect`."""

import datetime
import io
import json
import subprocess
import sys
from dataclasses import fields

import pytest

import tailproof
from tailproof._exact.errors import InputError
from tailproof.chains.options import ChainKeywords, ChainOptions
from tailproof.cli.main import main
from tests.shared import ROOT
from tests.tailproof.chains.market import BARE, DATE, DATED, PUTS, long, quotes, read, rows, said

NO_OFFER = "with no offer (ask 0 or blank)"


def marked(column, *values, year=2021):
    """The market once for each value of one more column."""
    row = f"{year}-03-17,{year + 1}-03-17,{{s}},{{k}},{{bid}},{{ask}},"
    body = "".join(rows(long("", row + value)) for value in values)
    return f"date,expiry,type,strike,bid,ask,{column}\n{body}"


@pytest.mark.parametrize(
    ("text", "listed", "choice"),
    [
        (marked("root", "SPX", "SPXW"), "SPX, SPXW", "spxw"),
        (marked("secid,am_settlement", "108105,1", "108105,0"), "SPX, SPXW", "SPX"),
        (marked("am_settlement", "1", "0"), "AM, PM", "SPXW"),
        (marked("ticker,am_settlement", "NDX,1", "NDX,0"), "NDX-AM, NDX-PM", "NDX-PM"),
        (marked("ticker", "SPY", "SYK", year=2008), "SPY, SYK", "SPY"),
        (marked("root,ticker", "SXB,SPX", "BSZ,SPX", year=2008), "BSZ, SPX", "SPX"),
    ],
)
def test_different_contracts_are_never_merged(text, listed, choice):
    with pytest.raises(InputError, match=f"--root +{listed}"):
        read(text)
    assert read(text, root=choice).section.quotes == quotes()


@pytest.mark.parametrize(
    "text",
    [
        marked("root", "SXB", "SPQ", year=2008),
        marked("root,underlying_symbol", "SXB,^SPX", "SPQ,^SPX", year=2008),
        marked("symbol", "SXB.AB", "SPQ.AB", year=2008),
    ],
)
def test_the_roots_of_spx_before_2010_are_one_contract(text):
    loaded = read(text)
    assert (loaded.root, len(loaded.section.quotes)) == ("SPX", 28)
    assert "SPQ, SXB are read as one contract" in said(loaded)


def test_repeated_strikes_stay_apart_with_a_notice():
    loaded = read(DATED + rows(DATED))
    assert loaded.section.quotes == tuple(sorted(quotes() * 2))
    assert "14 quotes repeat a side and strike" in said(loaded)


def test_a_choice_is_listed_or_made_by_the_nearest_term():
    text = DATED + rows(DATED.replace("2022-03-17", "2022-03-27"))
    with pytest.raises(InputError, match="--expiry 2022-03-17, 2022-03-27"):
        read(text)
    with pytest.raises(InputError, match=r"(?s)no quotes are dated 2021-03-18.*2021-03-17"):
        read(text, date="2021-03-18")
    assert [read(text, days=days).days for days in (0, 370, 371)] == [365, 365, 375]


def test_flags_supply_the_name_that_a_file_lacks():
    loaded = read(BARE, date=DATE, days=30, root="^spx")
    assert loaded.section.labels == {"date": "2021-03-17", "expiry": "2021-04-16", "root": "SPX"}
    with pytest.raises(InputError, match="give --date"):
        read(long("expiry,type,strike,bid,ask", "20220317,{s},{k},{bid},{ask}"), days=30)


def test_a_weekend_stamp_means_friday_s_quotes():
    text = "Date: March 21 2021\n" + BARE
    assert read(text).date == datetime.date(2021, 3, 19)
    assert "a weekend" in said(read(text))
    assert read(text, date=DATE).date == DATE
    with pytest.raises(InputError, match="expired on 2021-03-19"):
        read(text, expiry="2021-03-19")


def test_each_filter_counts_what_it_drops():
    faulty = ["P,75,1,0,1", "P,76,0,0,1", "P,77,3,2,1", "P,0,1,2,1", "P,78,-2,2,1", ",79,1,2,1"]
    untraded = ["P,61,0,1,0", "P,62,0,1,"]
    text = long("type,strike,bid,ask,volume", "{s},{k},{bid},{ask},{k}")
    text += "\n".join(faulty + untraded)
    loaded = read(text)
    assert loaded.section.quotes == quotes()
    assert loaded.dropped == {
        NO_OFFER: 2,
        "crossed (bid above ask)": 1,
        "with no positive strike": 1,
        "with a negative price": 1,
        "with no side": 1,
        "with too little volume": 2,
    }
    assert [len(read(text, min_volume=n).section.quotes) for n in (0, 120)] == [16, 4]


def test_quotes_with_a_blank_name_are_reported():
    loaded = read(DATED + "2021-03-17,,put,65,0,1\n")
    assert loaded.section.quotes == quotes()
    assert "quotes with no expiry are left out: 1, from line 16" in said(loaded)


def test_strikes_from_before_a_split_are_dropped():
    old = "".join(f"put,{strike},1,2\n" for strike in (700, 800, 900))
    loaded = read(BARE + old)
    assert loaded.section.quotes == quotes()
    assert loaded.dropped == {"with strikes from before a split": 3}
    assert "before a split" in said(read(marked("spot", "25")))
    assert "after a split" in said(read(long("id,strike,bid,ask", "X{occ},{k}0,{bid}e1,{ask}e1")))
    assert read(marked("ss_flag", "0", "1")).dropped == {"with a special settlement": 14}


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        (long("type,strike,bid,ask", "{s},{k},0,0") + "P,9,1,2", {}, "14 of the 15.*after hours"),
        (long("type,strike,bid,ask", "{s},{k},{ask},{bid}"), {}, "columns are swapped"),
        (marked("volume", "0"), {}, "--min-volume 0"),
        (DATED.replace("2022", "2020"), {}, "14 contracts expired on 2020-03-17"),
        (PUTS, {"forward": 25}, "from before a split"),
        (PUTS, {"forward": 10**5}, "nowhere near the forward"),
        (DATED, {"date": "01/02/2021"}, "--date is '01/02/2021'"),
        (DATED, {"days": -1}, "--days"),
        (DATED, {"side": "both"}, "--side"),
        (DATED, {"encoding": "klingon"}, "--encoding"),
    ],
)
def test_a_market_that_cannot_be_used_is_an_error(text, flags, message):
    with pytest.raises(InputError, match=message):
        read(text, **flags)


@pytest.mark.parametrize(
    ("column", "value", "warned"),
    [("style", "A", True), ("root", "AAPL", True), ("root", "SPXW", False), ("style", "E", False)],
)
def test_american_exercise_is_warned_of(column, value, warned):
    assert ("as if European" in said(read(marked(column, value)))) == warned


def test_read_chain_warns_of_estimates_and_faults():
    with pytest.warns(UserWarning) as caught:
        section = tailproof.read_chain(io.StringIO(DATED + "20210317,20220317,put,75,1,0\n"))
    texts = [str(warning.message) for warning in caught]
    assert section.quotes == quotes()
    assert NO_OFFER in texts[0]
    assert texts[1].startswith("the forward is 100: estimated from put-call parity")
    assert {warning.filename for warning in caught} == {__file__}


@pytest.mark.filterwarnings("error")
def test_read_chain_is_quiet_when_all_is_given_and_takes_every_option():
    assert tailproof.read_chain(io.StringIO(DATED), forward=100, discount=0.96).forward == 100
    assert ChainKeywords.__annotations__ == {f.name: f.type for f in fields(ChainOptions)}
    with pytest.raises(TypeError, match=r"read_chain.*'fwd'"):
        tailproof.read_chain(io.StringIO(DATED), fwd=100)


def test_inspect_shows_what_was_understood(tmp_path, capsys):
    path = tmp_path / "chain.csv"
    path.write_text(marked("root", "SPX", "\x1b[2J") + "2021-03-17,2020-01-17,P,90,1,2,SPX\n")
    assert main(["inspect", str(path), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["layout"], found["columns"]["ask"]) == ("long", [{"column": 6, "heading": "ask"}])
    assert (found["quotes"], found["kept"], found["dropped"]) == (29, 28, {"expired": 1})
    assert [section["forward"] for section in found["sections"]] == [None, "100", "100"]
    assert main(["inspect", str(path)]) == 0
    text = capsys.readouterr().out
    assert "\x1b" not in text
    assert all(words in text for words in ("2020-01-17, 2022-03-17", "expired", "put-call parity"))


def test_reading_a_csv_imports_no_heavy_library():
    code = (
        "import sys, tailproof; tailproof.read_chain('examples/synthetic_chain.csv');"
        "print(*{'numpy', 'pandas', 'openpyxl', 'pyarrow', 'sympy'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, check=True)
    assert done.stdout.strip() == b""
