"""Text files: their encoding, their delimiter and their rows."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import IO, Any

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief
from tailproof.tables import limits
from tailproof.tables.headings import recognised
from tailproof.tables.source import Reading
from tailproof.tables.table import Row, Table

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
_JSON = re.compile(r'\s*(?:\{|\[\s*[\[\]{"])')
_SAMPLE_LINES = 60
_END = "\x03"


def text_table(file: IO[bytes], head: bytes, how: Reading) -> Table:
    """Delimited text or JSON. `head` is the start of the file, which is still unread."""
    encoding = how.encoding or _encoding(head)
    try:
        start = codecs.getincrementaldecoder(encoding)("replace").decode(head).lstrip("\ufeff")
        text = io.TextIOWrapper(file, encoding, "replace")
    except (LookupError, UnicodeError, TypeError, AssertionError):
        raise InputError(
            f"--encoding {brief(encoding)} does not fit: name the file's, such as cp1252 or utf-16"
        ) from None
    _refuse_other_text(start)
    if _JSON.match(start):
        from tailproof.tables.json_tables import json_table

        return json_table(text, start)
    lines = _lines(text)
    sample = list(islice(lines, _SAMPLE_LINES))
    delimiter = max(_DELIMITERS, key=lambda delimiter: _fit(sample, delimiter, how.is_header))
    form = f"{encoding.removesuffix('-sig')} text, separated by {_DELIMITERS[delimiter]}"
    return Table(form, _rows(chain(sample, lines), delimiter), delimiter)


def _encoding(head: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    for start, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if head[start::2].count(0) > len(head) // 4:
            return encoding
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        # The legacy code pages agree on digits, marks and English headings, which is all we read.
        return "cp1252"
    return "utf-8"


def _refuse_other_text(start: str) -> None:
    if not start.strip():
        raise InputError("the file is empty: give an option chain")
    if start.count("\0") > len(start) // 1000 + 1:
        raise InputError(
            "the file is not text, xlsx or Parquet: save it as CSV, or give --encoding"
        )
    if re.match(r"\s*<(?:[!?]|html|table)", start, re.IGNORECASE):
        raise InputError("the file is a web page or XML: download the chain as CSV")


def _lines(text: IO[str]) -> Iterator[str]:
    number, most = 0, limits.LINE_CHARACTERS
    while line := text.readline(most + 2):
        number += 1
        if len(line) > most + 1:
            raise InputError(
                f"line {number} is longer than the limit of {most:,} characters: "
                "give a table with one row to a line"
            )
        yield line.lstrip("\ufeff")  # Files joined end to end have a mark at each seam.


def _fit(
    sample: list[str], delimiter: str, is_header: Callable[[list[str]], bool]
) -> tuple[bool, int, int]:
    """How well a delimiter splits: a header, the most known headings, then rows of one width."""
    try:
        rows = list(_reader(sample, delimiter))
    except csv.Error:
        return False, 0, 0
    widths = Counter(len(row) for row in rows if len(row) > 2)
    if delimiter == " ":  # Headings of several words, and titles, fall apart into known names.
        rows = [row for row in rows if 2 * (widths[len(row)] + widths[len(row) + 1]) > len(rows)]
    known = max(map(recognised, rows), default=0)
    return any(map(is_header, rows)), known if known > 1 else 0, max(widths.values(), default=0)


def _reader(lines: Iterable[str], delimiter: str) -> Any:
    if delimiter == " ":
        lines = (line.strip(" \n") + "\n" for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _rows(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    # A quotation mark left open would swallow the rest in silence, and with it this last line.
    reader, number = _reader(chain(lines, [_END]), delimiter), 1
    try:
        for cells in reader:
            if cells and cells[-1].rstrip("\n").endswith(_END):
                if cells == [_END]:
                    return
                break
            yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        pass
    raise InputError(f"a quotation mark on line {number} is never closed: close or remove it")
