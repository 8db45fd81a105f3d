"""Containers and sources, and the limits on their size."""

import bz2
import gzip
import io
import json
import lzma
import pickle
import random
import sys
import tracemalloc

import pandas
import polars
import pytest

import tailproof
from tailproof._exact import certificate
from tailproof._exact.errors import InputError
from tailproof.chains.chain_file import raw_sections
from tailproof.chains.layout import batch_scanning, spool
from tailproof.chains.options import ChainOptions
from tailproof.chains.reading import load, prepare
from tailproof.tables import delimited, limits
from tests.tailproof.chains.market import (
    BARE,
    DATE,
    DATED,
    EXPIRY,
    load_all,
    options,
    quotes,
    read,
    rows,
)
from tests.tailproof.tables.containers import workbook, zipped

CLEAN = read(DATED)
FRAME = pandas.read_csv(io.StringIO(DATED), parse_dates=["date", "expiry"])


SHEET = [["date", "expiry", "type", "strike", "bid", "ask"]] + [
    [DATE, EXPIRY, o.side, o.k, float(o.bid), float(o.ask)] for o in options()
]
FILES = {
    "gzip": lambda: gzip.compress(DATED.encode()),
    "bzip2": lambda: bz2.compress(DATED.encode()),
    "xz": lambda: lzma.compress(DATED.encode()),
    "zip": lambda: zipped(chain=DATED, README="About this file"),
    "xlsx": lambda: workbook(notes=[["About"]], chain=SHEET),
    "xlsx in a zip": lambda: zipped(chain=workbook(chain=SHEET)),
    "parquet": FRAME.to_parquet,
    "json lines": lambda: FRAME.to_json(orient="records", lines=True, date_format="iso"),
    **{
        f"json {orient}": lambda orient=orient: FRAME.to_json(orient=orient, date_format="iso")
        for orient in ("records", "columns", "index", "split", "table")
    },
}


@pytest.mark.parametrize("kind", FILES)
def test_a_format_is_told_by_its_content(kind, tmp_path):
    content = FILES[kind]()
    (tmp_path / "chain.txt").write_bytes(content.encode() if isinstance(content, str) else content)
    assert load(tmp_path / "chain.txt", ChainOptions()) == read(content) == CLEAN


@pytest.mark.parametrize(
    "source",
    [
        FRAME,
        FRAME.set_index(["date", "strike"]),
        FRAME.astype({"bid": "float32", "ask": "float32"}),
        FRAME.convert_dtypes(),
        polars.from_pandas(FRAME),
        polars.from_pandas(FRAME).to_arrow(),
        io.StringIO(DATED),
    ],
    ids=["pandas", "indexed", "float32", "nullable", "polars", "arrow", "text"],
)
def test_a_frame_or_an_open_file_is_a_source(source):
    loaded = load(source, ChainOptions())
    assert (loaded.section, loaded.section.labels) == (CLEAN.section, CLEAN.section.labels)


def test_a_dash_is_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(FILES["gzip"]())))
    assert load("-", ChainOptions()) == CLEAN


def priced(option, /, **more):
    return {"bid": float(option.bid), "ask": float(option.ask), **more}


CALLS, PUTS = options()[:7], options()[7:]
BY_STRIKE = [
    {"strikePrice": c.k, "expiryDate": "17-Mar-2022", "CE": priced(c), "PE": priced(p)}
    for c, p in zip(CALLS, PUTS, strict=True)
]
DOCUMENTS = {
    "cboe": {
        "timestamp": "2021-03-17 16:15:00",
        "data": {
            "bid": 96,
            "ask": 98,
            "options": [priced(o, option="X" + o.occ) for o in options()],
        },
    },
    "yahoo": {
        "expirationDate": 1647475200,
        "calls": [priced(o, strike=o.k) for o in CALLS],
        "puts": [priced(o, strike=o.k) for o in PUTS],
    },
    "nse": {"records": {"data": BY_STRIKE}, "filtered": {"data": BY_STRIKE}},
    "nested parts": [
        {"details": {"ticker": "O:X" + o.occ}, "last_quote": priced(o)} for o in options()
    ],
    "bare quotes": {
        "expiry": "2022-03-17",
        "quotes": [[o.side, str(o.k), str(o.bid), str(o.ask)] for o in options()],
    },
}


@pytest.mark.parametrize("kind", DOCUMENTS)
def test_json_records_are_found_wherever_they_are_nested(kind):
    loaded = read(json.dumps(DOCUMENTS[kind]))
    assert (loaded.section.quotes, loaded.expiry) == (quotes(), EXPIRY)


@pytest.mark.parametrize("content", [zipped(a=BARE, b=DATED), workbook(a=SHEET[:3], b=SHEET)])
def test_of_several_tables_the_user_chooses(content):
    with pytest.raises(InputError, match=r"--sheet \('a', 'b'\)"):
        read(content)
    assert read(content, sheet="b") == CLEAN


REFUSED = {
    "empty": b" \n",
    "not text": bytes(range(256)) * 4,
    "web page": b"<!DOCTYPE html><html>",
    r"\.xls ": b"\xd0\xcf\x11\xe0" + bytes(99),
    "damaged or cut short": gzip.compress(DATED.encode())[:-20],
    "fetch or save it again": zipped(a=DATED)[:-20],
    "workbook cannot be read": zipped(**{"xl/workbook.xml": "<"}),
    "Parquet file cannot be read": b"PAR1 and no more",
    "JSON is broken at line 2": b'[{"bid": 1},\n]',
    "nested too deeply": b"[" * 100_000,
    "two values for 'ask'": b'[{"strike": 9, "bid": 1, "ask": 2, "ask": 3}]',
    "holds no quotes": b'{"error": "denied"}',
    "line 16 is longer than the limit": BARE + "9" * 10**6,
    "too many digits": BARE + "put,90,1,1e999999999\n",
    "unpacks past the limit": gzip.compress(BARE.encode() + (b" " * 9999 + b"\n") * 1000),
    "250 times its size": zipped(a=b"\n" * 10**7),
    "rows with no quote": gzip.compress((BARE + "x\n" * 21_000).encode()),
    "packed over 3 times": gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"x")))),
}


@pytest.mark.parametrize("message", REFUSED)
def test_an_unusable_file_is_refused_with_its_cause(message):
    with pytest.raises(InputError, match=message):
        read(REFUSED[message])


@pytest.mark.parametrize(
    ("source", "message"),
    [("absent.csv", "absent.csv"), (".", "cannot read"), (DATED * 9, "StringIO"), (7, "a path")],
    ids=["absent", "folder", "text", "number"],
)
def test_what_is_no_source_is_refused(source, message):
    with pytest.raises(InputError, match=message):
        load(source, ChainOptions())


@pytest.mark.parametrize("limit", ["SECTION_QUOTES", "SECTIONS", "JSON_CHARACTERS"])
def test_a_stated_limit_is_held(limit, monkeypatch):
    content = (
        pandas.concat([FRAME, FRAME.assign(date=EXPIRY)]).astype(str).to_json(orient="records")
    )
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(InputError, match="past the limit"):
        read(content, date=DATE)


@pytest.mark.parametrize("start", [BARE, '{"strike": 9, "ask": 1}\n' * 2])
def test_blank_lines_are_refused_long_before_their_end(start, monkeypatch):
    monkeypatch.setattr(limits, "BLANK_ROWS", 1000)
    source = io.BytesIO(start.encode() + b"\n \n" * 10**7)
    with pytest.raises(InputError, match="limit of 1,000 blank lines"):
        load(source, ChainOptions())
    assert source.tell() < 10**7


def panel(years):
    lines = [line for year in years for line in rows(DATED.replace("2021", str(year))).splitlines()]
    return DATED.splitlines()[0], lines


def test_a_shuffled_panel_comes_back_in_order_through_the_temporary_file(monkeypatch):
    monkeypatch.setattr(spool, "HELD_RECORDS", 9)
    header, lines = panel(range(2010, 2020))
    random.Random(0).shuffle(lines)
    text, flags = "\n".join([header, *lines]), ChainOptions()
    raws = [pickle.loads(pickle.dumps(raw)) for raw in raw_sections(io.StringIO(text), flags)]
    assert [raw.date.year for raw in raws] == list(range(2010, 2020))
    assert {prepare(raw, flags).section.quotes for raw in raws} == {quotes()}
    assert read(text, date="2015-03-17").section.quotes == quotes()


@pytest.mark.slow
@pytest.mark.parametrize("ragged", [False, True], ids=["in columns", "by rows"])
def test_memory_does_not_grow_with_the_rows(ragged, monkeypatch, tmp_path):
    monkeypatch.setattr(delimited, "LARGE_CHARACTERS", 20_000)
    monkeypatch.setattr(delimited, "STRETCH_CHARACTERS", 20_000)
    monkeypatch.setattr(batch_scanning, "HELD_BYTES", 20_000)
    monkeypatch.setattr(spool, "HELD_RECORDS", 500)
    header, lines = panel(range(1950, 2000))
    lines[::2] = [line + "," * ragged for line in lines[::2]]
    peaks = []
    for copies in (1, 15, 60):  # The first pays for imports, and the second fills the buffers.
        (tmp_path / "panel.csv").write_text("\n".join([header, *sorted(lines * copies)]))
        tracemalloc.start()
        count = sum(len(raw.rows) for raw in raw_sections(tmp_path / "panel.csv", ChainOptions()))
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        assert count == len(lines) * copies
    assert peaks[2] < 1.5 * peaks[1]


def test_one_bad_cross_section_does_not_stop_a_panel():
    text = DATED + "2021-03-18,2022-03-17,put,90,one,2\n"
    good, bad = load_all(io.StringIO(text))
    assert good == CLEAN
    assert "the bid on line 16" in bad.reason


def test_a_proof_too_large_to_check_is_refused_and_rounding_cures_it(monkeypatch):
    monkeypatch.setattr(certificate, "MOST_ATOMS", 2000)

    def frontier(digits):
        prices = {k: (k - 3000) ** 2 / 8000 for k in range(4400, 4600)}
        lines = [f"P,{k},{v - 0.6:.{digits}f},{v + 0.6:.{digits}f}" for k, v in prices.items()]
        found = read("\n".join(["type,strike,bid,ask", *lines]), forward=5000, discount=1)
        return tailproof.frontier(found.section, "0.9")

    with pytest.raises(InputError, match=r"over 2,000 atoms.*round the quotes"):
        frontier(8)
    assert frontier(1).status == "sharp"
