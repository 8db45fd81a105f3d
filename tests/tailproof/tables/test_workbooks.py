"""Workbooks: formulas, epochs, number formats, and the old .xls."""

import io
import re
import sys
import zipfile

import pytest
import xlwt

from tailproof._exact.errors import InputError
from tailproof.tables.cell_text import shown_text
from tailproof.tables.opening import opened
from tailproof.tables.source import TableOptions
from tests.tailproof.chains.market import DATE, DATED, EXPIRY, options, quotes, read, said
from tests.tailproof.tables.containers import workbook, zipped

HEADER = ["type", "strike", "bid", "ask", "note"]
LINES = [[o.s, o.k, float(o.bid), float(o.ask), "x"] for o in options()]


def with_formulas(columns, stored=None):
    """A workbook with formulas in these columns, and with each one's XML rewritten by `stored`."""
    lines = [[f"={v}" if i in columns else v for i, v in enumerate(line)] for line in LINES]
    with zipfile.ZipFile(io.BytesIO(workbook(chain=[HEADER, *lines]))) as archive:
        members = {name: archive.read(name).decode() for name in archive.namelist()}
    if stored:
        formula = re.compile(r"><f>([^<]*)</f><v ?/?>(?:</v>)?")
        members = {name: formula.sub(stored, text) for name, text in members.items()}
    return zipped(**members)


@pytest.mark.parametrize(
    ("columns", "stored", "first"),
    [({2}, None, "C2"), ({0, 1, 2, 3}, None, "A2"), ({3}, r"><f>\1</f><v>0</v>", "D2")],
    ids=["bids", "whole rows", "stored as 0"],
)
def test_formulas_that_were_never_computed_are_refused(columns, stored, first):
    with pytest.raises(InputError, match=rf"no stored value \({first} "):
        read(with_formulas(columns, stored))


def test_formulas_with_values_or_in_unused_columns_are_read():
    assert read(with_formulas({2}, r"><f>\1</f><v>\1</v>")).section.quotes == quotes()
    assert read(with_formulas({4})).section.quotes == quotes()
    blank = read(with_formulas({2}, r' t="str"><f>\1</f><v></v>'))
    assert {quote.bid for quote in blank.section.quotes} == {0}


def xls(lines, number_format="General", *, from_1904=False):
    book, file = xlwt.Workbook(), io.BytesIO()
    book.dates_1904 = from_1904
    sheet, style = book.add_sheet("chain"), xlwt.easyxf(num_format_str=number_format)
    for row, line in enumerate(lines):
        for column, value in enumerate(line):
            sheet.write(row, column, value, *[style] * (column == 0))
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("from_1904", [False, True])
def test_an_xls_has_its_dates_from_its_epoch_formatted_or_not(from_1904):
    serials = [day.toordinal() - 693594 - 1462 * from_1904 for day in (DATE, EXPIRY)]
    lines = [["date", "expiry", *HEADER], *([*serials, *line] for line in LINES)]
    content = xls(lines, "yyyy-mm-dd", from_1904=from_1904)
    assert read(content) == read(DATED)
    assert "--encoding cp1252 is not applied" in said(read(content, encoding="cp1252"))


def test_an_xls_names_its_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "xlrd", None)
    with pytest.raises(InputError, match="'formats' extra"):
        read(xls([HEADER]))


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (0.055, "0.00%", "5.50%"),
        (0.1908, "0.000", "0.191"),
        (2.675, "0.00", "2.68"),
        (0.1 + 0.2, "General", "0.3"),
        (1234.5, '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\)', "1234.50"),
        (-0.126, "0.0;[Red]-0.00", "-0.13"),
        (0.000123456, "0.00E+00", "1.23e-4"),
        (5.5, '0.0"%"', "5.5%"),
        (1234567, "#,##0,", "1234567"),
        (0.3125, "# ?/?", "0.3125"),
        ("as typed", "0.00", "as typed"),
    ],
)
def test_a_number_has_the_digits_that_its_format_shows(value, number_format, text):
    assert shown_text(value, number_format) == text


def test_a_table_can_be_had_as_it_is_shown():
    content = xls([["value", "name"], [0.19084, "p"]], "0.0%")
    with opened(io.BytesIO(content), TableOptions(), as_shown=True) as table:
        assert list(table.rows) == [(1, ["value", "name"]), (2, ["19.1%", "p"])]
