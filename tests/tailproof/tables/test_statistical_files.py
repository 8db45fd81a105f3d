"""The files of Stata, SAS, SPSS and R."""

import io
import sys
from pathlib import Path

import pandas
import pyreadstat
import pytest
import rdata

from tailproof._exact.errors import InputError
from tailproof.chains.options import ChainOptions
from tailproof.chains.reading import load
from tailproof.tables import statistical_files
from tests.tailproof.chains.market import DATED, quotes, read

TEXTS = pandas.read_csv(io.StringIO(DATED), dtype=dict.fromkeys(["date", "expiry", "type"], object))
FRAME = pandas.read_csv(io.StringIO(DATED), parse_dates=["date", "expiry"])
DAILY = {"date": "td", "expiry": "td"}
CODED = FRAME.astype({"type": "category", "bid": "float32", "ask": "float32"})
WRITERS = {
    "stata 10": lambda path: FRAME.to_stata(path, convert_dates=DAILY, version=114),
    "stata coded": lambda path: CODED.to_stata(path, convert_dates=DAILY, version=118),
    "sas 5": lambda path: pyreadstat.write_xport(FRAME, path, file_format_version=5),
    "sas 8": lambda path: pyreadstat.write_xport(FRAME, path),
    "spss": lambda path: pyreadstat.write_sav(FRAME, path),
    "rds": lambda path: rdata.write_rds(path, TEXTS),
    "rds as text": lambda path: rdata.write_rds(path, TEXTS, file_format="ascii"),
    "rdata": lambda path: rdata.write_rda(
        path, {"n": 1, "rates": TEXTS[["date"]], "chain": TEXTS}, compression="xz"
    ),
}


@pytest.mark.parametrize("kind", WRITERS)
def test_a_statistical_file_reads_as_the_text_does(kind, tmp_path, monkeypatch):
    monkeypatch.setattr(statistical_files, "_BATCH_ROWS", 7)
    WRITERS[kind](tmp_path / "chain")
    found, clean = load(tmp_path / "chain", ChainOptions()), read(DATED)
    assert (found.section, found.date, found.expiry) == (clean.section, clean.date, clean.expiry)


def test_a_sas_data_set_reads_as_the_text_does():
    """No Python library writes one: ReadStat's command made it from the synthetic market."""
    assert load(Path(__file__).with_name("synthetic.sas7bdat.gz"), ChainOptions()) == read(DATED)


def test_an_r_list_of_calls_and_puts_is_one_chain(tmp_path):
    sides = {f"{side}s": part[["strike", "bid", "ask"]] for side, part in TEXTS.groupby("type")}
    rdata.write_rds(tmp_path / "chain", {k: v.reset_index(drop=True) for k, v in sides.items()})
    assert load(tmp_path / "chain", ChainOptions()).section.quotes == quotes()


def test_rs_dates_count_from_1970():
    """The file is written out as R's saveRDS(ascii = TRUE) would, since rdata writes no Date."""

    def words(*texts):
        return f"16 {len(texts)} " + " ".join(f"262153 {len(text)} {text}" for text in texts)

    def attribute(name, value):
        return f"1026 1 262153 {len(name)} {name} {value}"

    columns = [
        f"782 2 18703 NA {attribute('class', words('Date'))} 254",
        f"782 2 1647547200 1647547200 1026 511 {words('POSIXct', 'POSIXt')} 254",
        words("P", "P"),
        *(f"14 2 {numbers}" for numbers in ("80 90", "1 2", "2 3")),
    ]
    names = attribute("names", words("date", "expiry", "type", "strike", "bid", "ask"))
    about = f"{names} 1026 511 {words('data.frame')} {attribute('row.names', '13 2 NA -2')} 254"
    text = f"A 2 262912 131840 787 6 {' '.join(columns)} {about} ".replace(" ", "\n")
    found = read(text, forward=100)
    assert (str(found.date), str(found.expiry)) == ("2021-03-17", "2022-03-17")
    assert found.section.quotes == (("put", 80, 1, 2),)


@pytest.mark.parametrize(
    ("content", "module"),
    [
        (b"<stata_dta>", "pyreadstat"),
        (bytes(12) + b"\xc2\xea\x81\x60", "pyreadstat"),
        (b"RDX3\nX\n", "rdata"),
    ],
)
def test_a_damaged_file_or_a_missing_extra_is_named(content, module, monkeypatch):
    with pytest.raises(InputError, match=r"(Stata|SAS|R) file cannot be read"):
        read(content + bytes(99))
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(InputError, match="'formats' extra"):
        read(content)
