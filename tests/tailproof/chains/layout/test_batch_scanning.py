"""A large table, read in columns, gives just what it gives when read row by row."""

import datetime
import io
import random
import subprocess
import sys

import pandas
import polars
import pytest

from tailproof._exact.errors import InputError
from tailproof.chains.chain_file import open_chain
from tailproof.chains.layout import batch_scanning, scanning
from tailproof.chains.options import ChainOptions
from tailproof.tables import delimited, frame_batches, frames
from tests.shared import ROOT, SHARED, needs_shared
from tests.tailproof.chains.market import options


def outcome(source, flags):
    """All that reading finds, lines and notices included, or the words of its refusal."""
    source = io.BytesIO(source) if isinstance(source, bytes) else source
    try:
        with open_chain(source, ChainOptions(**flags)) as chain:
            return [chain.raw(entry) for entry in chain.entries], chain.scans[0].text_rows
    except InputError as error:
        return str(error)


def both_ways(source, *, stretch=1200, head=20, **flags):
    """The outcome, once it is the same both ways, and how many rows came in batches."""
    sizes, gather = [], batch_scanning.BatchScan.gather
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(scanning, "HEAD_ROWS", head)
        patch.setattr(delimited, "LARGE_CHARACTERS", 1 << 27)
        patch.setattr(frames, "LARGE_ROWS", 1 << 27)
        by_rows = outcome(source, flags)
        patch.setattr(delimited, "LARGE_CHARACTERS", 1)
        patch.setattr(delimited, "STRETCH_CHARACTERS", stretch)
        patch.setattr(frames, "LARGE_ROWS", 0)
        patch.setattr(frame_batches, "_BATCH_ROWS", 50)
        patch.setattr(batch_scanning, "HELD_BYTES", 3 * stretch)
        patch.setattr(
            batch_scanning.BatchScan, "gather", lambda s, b: (sizes.append(b.size), gather(s, b))
        )
        assert outcome(source, flags) == by_rows
    return by_rows, sum(sizes)


DAYS = [datetime.date(2021, 3, 1) + datetime.timedelta(3 * n) for n in range(14)]
LAYOUTS = [
    ("date,expiry,type,strike,bid,ask,note", "{d},2022-03-17,{s},{k},{bid},{ask},x"),
    ("root,date,symbol,bid,ask,", "SPX,{d:%m/%d/%Y},SPXW{occ},{bid},{ask},"),
    ("instrument_name,timestamp,bid,ask", "BTC-17MAR22-{k}-{s},{d}T10:00:00Z,{bid},{ask}"),
    ("date,c_bid,c_ask,strike,p_bid,p_ask", "{d}, {bid}, {ask}, {k}, {bid}, {ask}"),
    ("name,date,type,strike,bid,ask", '"Acme, Inc.",{d},"{side}","1,{k:03}.0",{bid},{ask}'),
    ("type,strike,bid,ask,date", "{s},{k},1,2,{d},,"),
]
ODD_CELLS = [
    *("", " ", "-", "N/A", "#N/A", "# note", "Total", "sum", "Mean", "\xa0total", "é", "\t", " 7"),
    *("1,5", '"1,5"', '"1,250"', "1.5", '"', '""', '"a""b"', '"a"b', 'a"b', '"a\nb"', ' "a,b"'),
    *('" a"', "\x03", "\ufeff", "\0", "2021-13-45", "Expiry: 2022-06-17", "SPX220318P90", "\r"),
]


def odd_file(seed):
    chance = random.Random(seed)
    header, row = LAYOUTS[seed % len(LAYOUTS)]
    lines = [row.format(d=day, **vars(option)) for day in DAYS for option in options()]
    if chance.random() < 0.3:
        chance.shuffle(lines)
    for place in chance.sample(range(20, len(lines)), chance.randrange(4)):
        cells, blank = lines[place].split(","), "," * header.count(",")
        for _ in range(chance.choice([1, 1, 3])):
            cells[chance.choice([0, chance.randrange(len(cells))])] = chance.choice(ODD_CELLS)
        others = "", header, "Puts" + blank, "Expiry: 2022-06-17" + blank, blank, lines[place][:-5]
        lines[place] = ",".join(cells) if chance.random() < 0.6 else chance.choice(others)
    text = chance.choice(["\n", "\r\n", "\r"]).join([header, *lines, *[""] * chance.randrange(3)])
    return text.encode(chance.choice(["utf-8", "utf-8", "utf-16"]))


def test_odd_text_reads_the_same_in_columns():
    found = [
        both_ways(odd_file(seed), **{"date": DAYS[5]} if seed % 5 else {}) for seed in range(120)
    ]
    read = [batched for result, batched in found if not isinstance(result, str)]
    assert 60 < len(read) < 115  # Refusals are compared too.
    assert sum(read) > 100 * len(read)


@needs_shared
@pytest.mark.slow
def test_real_files_read_the_same_in_columns():
    paths = sorted((SHARED / "chains").glob("*.[cd][sa][vt]"))
    assert sum(both_ways(path, stretch=100_000, head=400)[1] for path in paths) > 60_000


def panel():
    frame = pandas.DataFrame(
        [
            (day, "X" + o.occ, o.side, o.k, float(o.bid), o.ask, [1])
            for day in DAYS
            for o in options()
        ],
        columns=["date", "symbol", "type", "strike", "bid", "ask", "nested"],
    ).astype({"type": "category"})
    frame.loc[100, "bid"] = None
    frame.loc[120, ["symbol", "strike", "bid", "ask"]] = None
    return frame


@pytest.mark.parametrize(
    "form",
    [
        lambda frame: frame,
        lambda frame: frame.astype({"bid": "float32", "date": "datetime64[ns]"}).set_index("date"),
        polars.from_pandas,
        lambda frame: frame.to_parquet(row_group_size=60),
        lambda frame: frame.to_parquet(),
    ],
    ids=["pandas", "typed", "polars", "row groups", "parquet"],
)
def test_typed_tables_read_the_same_in_columns(form):
    (sections, text_rows), batched = both_ways(form(panel()))
    assert (len(sections), text_rows, batched) == (14, 1, 14 * 14 - 19)


@pytest.mark.parametrize("spelling", [lambda d: d, str, lambda d: int(f"{d:%Y%m%d}")])
def test_parquet_reads_only_the_row_groups_of_the_date(spelling):
    frame = panel().dropna()
    content = frame.assign(date=frame.date.map(spelling)).to_parquet(row_group_size=28)
    assert 0 < both_ways(content, date=DAYS[9])[1] <= 2 * 28
    listing, batched = both_ways(content, date="2021-03-02")
    assert (str(DAYS[-1]) in listing, batched) == (True, len(frame) - 19)


def archive():
    """Three roots and three expiries, in row groups of one cross section each."""
    rows = [
        (day, expiry, root, f"{root:<6}{expiry:%y%m%d}{o.occ[6:]}", o.k, o.bid, o.ask)
        for root in ("RUT", "SPX", "SPXW")
        for day in DAYS[:2]
        for expiry in EXPIRIES
        for o in options()
    ]
    columns = ["date", "expiry", "root", "symbol", "strike", "bid", "ask"]
    return pandas.DataFrame(rows, columns=columns)


EXPIRIES = [datetime.date(2022, month, 17) for month in (3, 6, 11)]


@pytest.mark.parametrize("left_out", [[], ["symbol"], ["root", "expiry"]])
@pytest.mark.parametrize(
    ("flags", "sections"),
    [
        ({"expiry": EXPIRIES[2]}, 6),
        ({"root": "spx"}, 6),
        ({"root": "SPXW", "days": 400}, 6),
        ({"root": "SPXW", "expiry": EXPIRIES[1], "date": DAYS[1]}, 1),
    ],
)
def test_parquet_reads_only_the_row_groups_of_the_expiry_and_root(left_out, flags, sections):
    content = archive().drop(columns=left_out).to_parquet(row_group_size=14)
    found, batched = both_ways(content, head=15, **flags)
    assert found[0] and batched == 14 * sections


def test_parquet_looks_into_row_groups_that_mix_roots():
    frame = archive().sort_values("root", key=lambda roots: roots == "SPX", kind="stable")
    assert both_ways(frame.to_parquet(row_group_size=168), head=15, root="SPX")[1] == 84


@pytest.mark.parametrize(
    ("column", "rows", "value", "flags", "said"),
    [
        ("bid", [], "", {"root": "NDX"}, "RUT, SPX, SPXW"),
        ("bid", [], "", {"root": "SPX", "expiry": "2022-03-18"}, "2022-06-17, 2022-11-17"),
        ("expiry", [200], None, {"root": "RUT"}, "datetime.date(2022, 11, 17)"),
        ("date", [200], None, {"root": "RUT"}, "no date are left out: 1, from row 202"),
        # A quote under another expiry moves to its symbol's, and so do all those of its date.
        ("symbol", [100], "SPX   221117P00001000", {"expiry": EXPIRIES[2]}, "symbols are followed"),
        (
            "symbol",
            [100, *range(112, 126)],
            "SPX   221216P00001000",
            {"expiry": EXPIRIES[2]},
            "RUT",
        ),
    ],
)
def test_parquet_skips_nothing_that_bears_on_the_answer(column, rows, value, flags, said):
    frame = archive()
    frame.loc[rows, column] = value
    assert said in str(both_ways(frame.to_parquet(row_group_size=14), head=15, **flags)[0])


@pytest.mark.parametrize(
    ("column", "value"), [("date", "2020-01-02"), ("expiry", "2023-01-20"), ("root", "NDX")]
)
def test_parquet_does_not_name_blank_quotes_by_a_flag_that_matches_no_others(column, value):
    frame = archive().drop(columns="symbol")
    frame.loc[:13, column] = None
    refusal, _ = both_ways(frame.to_parquet(row_group_size=14), head=15, **{column: value})
    assert "Choose from" in refusal


def test_a_small_file_imports_neither_arrow_nor_numpy():
    program = (
        "import sys, tailproof; tailproof.read_chain('examples/synthetic_chain.csv');"
        "sys.exit(bool({'pyarrow', 'numpy'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-W", "ignore", "-c", program], cwd=ROOT).returncode == 0


def test_a_large_file_does_not_import_pandas(tmp_path):
    header, row = LAYOUTS[1]
    lines = [row.format(d=day, **vars(option)) for day in DAYS for option in options()]
    (tmp_path / "large.csv").write_text("\n".join([header, *lines * 300]))
    program = (
        "import sys; from tailproof.chains.chain_file import ChainOptions, raw_sections;"
        "list(raw_sections(sys.argv[1], ChainOptions()));"
        "sys.exit('pyarrow' not in sys.modules or 'pandas' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program, tmp_path / "large.csv"]).returncode == 0


def stamped(spell):
    """Each row has a stamp of its own, close to a midnight in UTC, New York or India."""
    chance, rows = random.Random(1), []
    for day in DAYS[:6]:
        for hour, minute in ((0, 0), (5, 0), (18, 30)):
            edge = datetime.datetime.combine(day, datetime.time(hour, minute), datetime.UTC)
            for o in options():
                pause = chance.choice([0, 0, 0.25, -0.25, chance.randrange(-9000, 9000) / 100])
                stamp = spell(edge + datetime.timedelta(seconds=pause))
                rows.append((stamp, "2022-03-17", o.side, o.k, o.bid, o.ask))
    return pandas.DataFrame(rows, columns=["timestamp", "expiry", "type", "strike", "bid", "ask"])


@pytest.mark.parametrize("zone", [None, "America/New_York", "Asia/Kolkata"])
@pytest.mark.parametrize(
    "spell",
    [
        lambda stamp: stamp,
        lambda stamp: stamp.isoformat(),
        lambda stamp: f"{stamp:%m/%d/%Y %I:%M:%S %p} UTC",
        lambda stamp: f"{stamp:%d%b%Y:%H:%M:%S.%f}Z",
        lambda stamp: f"{stamp:%Y-%m-%d %H:%M}",
        lambda stamp: int(stamp.timestamp()),
        lambda stamp: int(stamp.timestamp() * 1000),
    ],
    ids=["typed", "iso", "american", "sas", "minutes", "seconds", "milliseconds"],
)
def test_stamps_of_every_row_fall_on_the_same_days_in_columns(spell, zone):
    frame = stamped(spell)
    for source in (frame, frame.to_csv(index=False).encode()):
        (sections, _), batched = both_ways(source, stretch=5000, timezone=zone)
        assert sum(len(raw.rows) for raw in sections) == len(frame) == batched + 19
