"""Snapshots, roots, underlyings and expiries stay apart, however a file tells them apart."""

import io
import json

import pytest

from tailproof._exact.errors import InputError
from tailproof.chains.chain_file import raw_sections
from tailproof.chains.options import ChainOptions
from tests.tailproof.chains.market import BARE, long, options, quotes, read, rows, said

STALE, FRESH = "{s},{k},0,{ask}", "{s},{k},{bid},{ask}"


def twice(heading, first, second):
    """Each contract with no bid under the first mark, and with its true bid under the second."""
    header = f"{heading},type,strike,bid,ask"
    return long(header, f"{first},{STALE}") + rows(long("", f"{second},{FRESH}"))


def codes(found):
    return [caveat.code for caveat in found.section.caveats]


def sections(text, **flags):
    return list(raw_sections(io.StringIO(text), ChainOptions(**flags)))


@pytest.mark.parametrize(
    ("heading", "early", "late"),
    [
        ("ms_of_day", "35100000", "56700000"),
        ("seconds_of_day", "35100", "56700"),
        ("time", "945", "1545"),
        ("time", "094500", "154500"),
        ("time", "0.40625", "0.65625"),
        ("time", "9:45 AM", "3:45 PM"),
        ("QUOTE_TIME_HOURS", "9.75", "15.75"),
        ("date", "2021-03-17 09:45", "2021-03-17 15:45"),
        ("date", "44272.40625", "44272.65625"),
        ("ts_recv", "1615974300000000000", "1615995900000000000"),
        ("updated_at", "2021-03-17T09:45:00.5Z", "2021-03-17T15:45:00.5Z"),
        ("Zeit", "09:45", "15:45"),
        ("t", "1615974300000", "1615995900000"),
        ("fetched", "20210317094500", "20210317154500"),
    ],
)
def test_snapshots_are_told_apart_in_any_spelling(heading, early, late):
    text = twice(heading, early, late)
    assert read(text).section.quotes == quotes()
    assert "2 snapshots from 09:45 to 15:45" in said(read(text))
    assert {quote.bid for quote in read(text, snapshot="9:45").section.quotes} == {0}


def test_snapshots_may_have_names_in_place_of_times():
    text = twice("lauf", "open", "close")
    assert read(text, columns="time=lauf").section.quotes == quotes()
    first = read(text, columns="time=lauf", snapshot="Open")
    assert {quote.bid for quote in first.section.quotes} == {0}


def test_of_stamps_on_several_days_the_quote_dates_are_taken():
    text = twice("fetched", "2021-03-16 16:00", "2021-03-17 10:00")
    assert read(text).section.quotes == quotes()
    assert {quote.bid for quote in read(text, date="2021-03-16").section.quotes} == {0}


def test_a_sweep_that_takes_some_seconds_is_one_snapshot():
    lines = ["time,type,strike,bid,ask"]
    for hour, row, listed in (("10", STALE, options()[3:]), ("15", FRESH, options())):
        lines += [f"{hour}:00:{i:02},{row.format(**vars(o))}" for i, o in enumerate(listed)]
    assert read("\n".join(lines)).section.quotes == quotes()
    assert len(read("\n".join(lines), snapshot="10:00").section.quotes) == 11


def test_a_second_snapshot_of_a_few_contracts_is_not_merged():
    few = "".join(f"15:00,{STALE.format(**vars(o))}\n" for o in options()[7:11])
    text = long("time,type,strike,bid,ask", f"10:00,{FRESH}") + few
    last = read(text, forward=100)
    assert (len(last.section.quotes), "snapshot" in codes(last)) == (4, True)
    assert read(text, snapshot="10:00").section.quotes == quotes()


def test_calls_and_puts_fetched_hours_apart_raise_a_caveat():
    text = long("time,type,strike,bid,ask", "{side}," + FRESH)
    assert "snapshot" in codes(read(text.replace("call,", "10:00,").replace("put,", "15:00,")))
    assert "snapshot" not in codes(read(text.replace("call,", "10:00,").replace("put,", "10:01,")))


def test_a_list_of_snapshots_in_json_is_told_apart():
    def listed(bid):
        return [{"type": o.s, "strike": o.k, "bid": bid(o), "ask": str(o.ask)} for o in options()]

    document = [
        {"time": "15:45", "options": listed(lambda o: str(o.bid))},
        {"time": "09:45", "options": listed(lambda o: 0)},
    ]
    assert read(json.dumps(document)).section.quotes == quotes()


@pytest.mark.parametrize(
    ("heading", "first", "second", "names"),
    [
        ("chain_symbol", "ABC1", "ABC", ["ABC", "ABC1"]),
        ("Option Root", "SPX", "SPXW", ["SPX", "SPXW"]),
        ("stock", "KO", "PEP", ["KO", "PEP"]),
        ("product", "OES", "EW3", ["EW3", "OES"]),
        ("underlying,symbol", "SPX,SPX", "SPX,SPXW", ["SPX", "SPXW"]),
        ("root,underlying", "ES,ESH2", "ES,ESM2", ["ESH2", "ESM2"]),
        ("root,secid", "A,101", "A,102", ["A-101", "A-102"]),
        ("root,multiplier", "ABC,10", "ABC,100.0", ["ABC-X10", "ABC-X100"]),
        ("root,symbol", "ABC1,ABC{occ}", "ABC,ABC{occ}", ["ABC", "ABC1"]),
        ("root,settlement", "NDX,AM", "NDX,PM", ["NDX-AM", "NDX-PM"]),
    ],
)
def test_contracts_are_told_apart_by_any_column(heading, first, second, names):
    text = twice(heading, first, second)
    with pytest.raises(InputError, match=f"--root +{', '.join(names)}$"):
        read(text)
    assert [len(read(text, root=name).section.quotes) for name in names] == [14, 14]


@pytest.mark.parametrize(
    ("header", "row"),
    [("root,ticker", "ABC,#{s}{k}X"), ("root,name", "ABC,Acme {side}"), ("root,index", "ABC,{k}")],
)
def test_a_column_about_single_contracts_splits_nothing(header, row):
    assert read(long(f"{header},type,strike,bid,ask", f"{row},{FRESH}")).section.quotes == quotes()


def test_each_section_knows_its_underlying():
    assert [raw.underlying for raw in sections(twice("root", "SPXW", "RUT"))] == ["RUT", "SPX"]
    assert sections(BARE)[0].underlying is None


def test_two_expiries_under_one_in_the_column_are_kept_apart():
    text = twice("expiry,symbol", "2022-03-17,X220318{s}{k}", "2022-03-17,X{occ}")
    assert [str(raw.expiry) for raw in sections(text)] == ["2022-03-17", "2022-03-18"]
    assert read(text, expiry="2022-03-17").section.quotes == quotes()
    assert "expiry" in codes(read(text, expiry="2022-03-18"))


def test_a_saturday_in_an_old_symbol_is_no_difference():
    found = read(long("expiry,symbol,bid,ask", "2011-01-21,SPX110122{s}{k},{bid},{ask}"))
    assert (str(found.expiry), "expiry" in codes(found)) == ("2011-01-21", False)


def dated(root, date, expiry, **flags):
    text = long("root,date,expiry,type,strike,bid,ask", f"{root},{date},{expiry},{FRESH}")
    found = read(text, **flags)
    return str(found.date), str(found.expiry), "dates" in codes(found)


@pytest.mark.parametrize(
    ("root", "date", "expiry"),
    [
        ("SPX", "2021-03-18T01:30:00Z", "2022-03-18T01:00:00+00:00"),
        ("SPX", "1616031000", "1647475200"),
        ("SPX", "2021-03-17T23:30:00Z", "2022-03-17T04:00:00Z"),
        ("ZZZ", "2021-03-17T21:30:00-04:00", "2022-03-17T20:00:00Z"),
        ("NIFTY", "2021-03-17T03:50:00Z", "2022-03-16T18:30:00Z"),
        ("XJO", "2021-03-16T23:15:00Z", "2022-03-17T01:00:00Z"),
        ("BTC", "2021-03-17T01:00:00Z", "2022-03-17T08:00:00Z"),
    ],
)
def test_a_stamp_in_utc_gets_its_markets_day(root, date, expiry):
    assert dated(root, date, expiry) == ("2021-03-17", "2022-03-17", False)


def test_an_unknown_market_near_midnight_asks_for_its_zone():
    stamps = "ZZZ", "2021-03-18T01:30:00Z", "2022-03-17T23:00:00Z"
    assert dated(*stamps) == ("2021-03-18", "2022-03-17", True)
    assert dated(*stamps, timezone="America/New_York") == ("2021-03-17", "2022-03-17", False)
    assert dated(*stamps, timezone="Europe/Berlin") == ("2021-03-18", "2022-03-18", False)
    assert dated("ZZZ", "2021-03-17", "2022-03-19T01:00:00Z") == ("2021-03-17", "2022-03-18", False)
    with pytest.raises(InputError, match="America/New_York"):
        dated(*stamps, timezone="Mars")


def test_snapshots_either_side_of_midnight_in_utc_are_of_one_day():
    text = twice("root,timestamp", "SPX,2021-03-17T19:45:00Z", "SPX,2021-03-18T00:15:00Z")
    assert read(text, date="2021-03-17").section.quotes == quotes()
    first = read(text, timezone="America/New_York", snapshot="15:45")
    assert {quote.bid for quote in first.section.quotes} == {0}
