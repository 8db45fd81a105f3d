"""Calls in one table and puts in another."""

import io
from collections import namedtuple

import pandas
import pytest

from tailproof._exact.errors import InputError
from tailproof.chains.options import ChainOptions
from tailproof.chains.reading import load
from tailproof.cli.main import main
from tests.tailproof.chains.market import options, quotes, read, said
from tests.tailproof.tables.containers import workbook, zipped


def table(side, header="strike,bid,ask", row="{k},{bid},{ask}"):
    return "\n".join([header, *(row.format(**vars(o)) for o in options() if o.side == side)])


def cells(text):
    return [line.split(",") for line in text.splitlines()]


def joined(*texts, **flags):
    return load([io.StringIO(text) for text in texts], ChainOptions(**flags))


def test_two_files_take_their_sides_from_their_names(tmp_path):
    paths = [tmp_path / "SPX_puts.csv", tmp_path / "SPX_calls.csv"]
    paths[0].write_text(table("put"))
    paths[1].write_text(table("call", "ask;strike;bid", "{ask};{k};{bid}"))
    found = load(paths, ChainOptions())
    assert (found.section.quotes, found.section.forward) == (quotes(), 100)
    assert "names no sides" not in said(found)


def test_failing_names_the_prices_tell():
    found = joined(table("call"), table("put"))
    assert found.section.quotes == quotes()
    assert "'source 2' are puts" in said(found)


def test_the_tables_may_have_different_columns():
    calls = table("call", "type,strike,bid,ask,spot", "{s},{k},{bid},{ask},96")
    puts = table("put", "strike,put_bid,put_ask")
    assert joined(calls, puts).section.quotes == quotes()


def test_the_frames_of_yfinance_are_one_chain():
    calls, puts = (pandas.read_csv(io.StringIO(table(side))) for side in ("call", "put"))
    chain = namedtuple("Options", "calls puts underlying")(calls, puts, {"symbol": "X"})
    assert load(chain, ChainOptions()).section.quotes == quotes()


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        (workbook(About=[["x"]], Puts=cells(table("put")), Calls=cells(table("call"))), {}),
        (workbook(a=cells(table("put")), b=cells(table("call"))), {"sheet": "a,b"}),
        (zipped(**{"x/calls.csv": table("call"), "x/puts.csv": table("put")}), {}),
    ],
    ids=["sheets", "named sheets", "zip"],
)
def test_two_parts_of_one_file_are_one_chain(content, flags):
    assert read(content, **flags).section.quotes == quotes()


def marked(side, heading, value):
    return table(side, f"{heading},strike,bid,ask", value + ",{k},{bid},{ask}")


@pytest.mark.parametrize(
    ("calls", "puts", "message"),
    [
        (table("call"), table("put") + "\n140,x,2", "the bid on line 9 of source 2"),
        (table("call"), "strike,bid\n1,2", "source 2: no column is headed ask"),
        (marked("call", "expiry", "20220317"), marked("put", "expiry", "20220318"), "never merged"),
        (marked("call", "root", "SPX"), marked("put", "root", "SPXW"), "never merged"),
        (marked("call", "root,secid", "A,1"), marked("put", "root,secid", "A,2"), "never merged"),
        (marked("call", "expiry", "20220317"), table("put"), "add --expiry"),
        (marked("call", "volume", "1"), table("put"), "--columns volume=_"),
    ],
)
def test_tables_that_do_not_belong_together_are_refused(calls, puts, message):
    with pytest.raises(InputError, match=message):
        joined(calls, puts)


def test_the_remedies_for_unlike_tables_work():
    calls = marked("call", "expiry,volume", "20220317,1")
    found = joined(calls, table("put"), expiry="2022-03-17", columns="volume=_")
    assert found.section.quotes == quotes()


def test_a_study_joins_files_that_differ_only_in_their_side(tmp_path):
    """Neither file gives a forward alone: parity needs both."""
    paths = [tmp_path / f"{side}s_march.csv" for side in ("call", "put")]
    for path, side in zip(paths, ("call", "put"), strict=True):
        path.write_text(marked(side, "date,expiry", "2021-03-17,2021-04-16"))
    flags = "--horizons", "medium", "--min-strikes", "2", "--jobs", "1", "--discount", "0.96"
    assert main(["study", *map(str, paths), "--output", str(tmp_path / "out"), *flags]) == 0
    sections = pandas.read_csv(tmp_path / "out" / "sections.csv")
    assert list(sections.forward) == [100]
