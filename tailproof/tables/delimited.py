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
from tailproof.tables.table import Row, Stretch, Table, Wanted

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
LARGE_CHARACTERS = 2 << 20
"""Less text than this is split in less time than it takes to import Arrow."""
STRETCH_CHARACTERS = 4 << 20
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
    lines = _Lines(text)
    sample = lines.sample()
    # Those that do not occur split alike, so the first stands for all of them.
    absent = [mark for mark in _DELIMITERS if not any(mark in line for line in sample)]
    tried = [mark for mark in _DELIMITERS if mark not in absent[1:] or mark == " "]
    delimiter = max(tried, key=lambda delimiter: _fit(sample, delimiter, how.is_header))
    form = f"{encoding.removesuffix('-sig')} text, separated by {_DELIMITERS[delimiter]}"
    rows = _rows(lines, delimiter)
    rest = None if delimiter == " " else lambda _, wanted: _rest(lines, rows, delimiter, wanted)
    return Table(form, rows, delimiter, rest=rest)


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


class _Lines:
    """A text's lines. `count` are behind us, and some that were read ahead may be waiting."""

    def __init__(self, text: IO[str]) -> None:
        self._text, self._waiting, self._waiting_size = text, io.StringIO(), 0
        self.count = 0

    def __iter__(self) -> Iterator[str]:
        most = limits.LINE_CHARACTERS
        while line := self._waiting.readline(most + 2) or self._text.readline(most + 2):
            self.count += 1
            if len(line) > most + 1:
                raise InputError(
                    f"line {self.count} is longer than the limit of {most:,} characters: "
                    "give a table with one row to a line"
                )
            yield line.lstrip("\ufeff")  # Files joined end to end have a mark at each seam.

    def sample(self) -> list[str]:
        """The first lines, which are then read again."""
        sample = list(islice(self, _SAMPLE_LINES))
        self.put_back("".join(sample))
        self.count = 0
        return sample

    def stretch(self, size: int) -> str:
        """Whole lines of about this many characters. They are not counted."""
        text = self._waiting.read() + self._text.read(size)
        text += self._text.readline(limits.LINE_CHARACTERS + 2)  # In place, so with no copy.
        return text

    def put_back(self, text: str) -> None:
        self._waiting, self._waiting_size = io.StringIO(text), len(text)

    def are_waiting(self) -> bool:
        return self._waiting.tell() < self._waiting_size


def _fit(
    sample: list[str], delimiter: str, is_header: Callable[[list[str]], bool]
) -> tuple[int, ...]:
    """How well a delimiter splits: a header, the most known headings, then rows of one width.

    A line that is left whole may pass for a header of one column, so a wider header counts more.
    Of two headers the earlier is the table's, and the later one of its rows, wrongly split.
    """
    try:
        rows = list(_reader(sample, delimiter))
    except csv.Error:
        return (0,)
    widths = Counter(len(row) for row in rows if len(row) > 2)
    if delimiter == " ":  # Headings of several words, and titles, fall apart into known names.
        usual = [2 * (widths[len(row)] + widths[len(row) + 1]) > len(rows) for row in rows]
        rows = [row if is_usual else [] for row, is_usual in zip(rows, usual, strict=True)]
    known = max(map(recognised, rows), default=0)
    headers = ((min(len(row), 2), -at) for at, row in enumerate(rows) if row and is_header(row))
    columns, earliness = max(headers, default=(0, 0))
    return columns, known if known > 1 else 0, earliness, max(widths.values(), default=0)


def _reader(lines: Iterable[str], delimiter: str) -> Any:
    if delimiter == " ":
        lines = (line.strip(" \n") + "\n" for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _rest(lines: _Lines, rows: Iterator[Row], delimiter: str, wanted: Wanted) -> Iterator[Stretch]:
    """The rows that are left, in batches where the text is large and regular."""

    def split(line: str) -> list[str]:
        cells: list[str] = next(_reader([line], delimiter), [])
        return cells

    def waiting() -> Iterator[Row]:
        while lines.are_waiting() and (row := next(rows, None)):
            yield row

    text = lines.stretch(LARGE_CHARACTERS)
    if len(text) < LARGE_CHARACTERS:
        lines.put_back(text)
        yield rows
        return
    from tailproof.tables.delimited_batches import TextBatches

    batches = TextBatches(delimiter, split, wanted)
    while text:
        if batch := batches.batch(text, lines.count + 1):
            lines.count += batch.size
            yield batch
        else:
            lines.put_back(text)
            yield waiting()
        text = lines.stretch(STRETCH_CHARACTERS)


def _rows(lines: _Lines, delimiter: str) -> Iterator[Row]:
    # A quotation mark left open would swallow the rest in silence, and with it this last line.
    reader, blank = _reader(chain(lines, [_END]), delimiter), 0
    try:
        while True:
            number, cells = lines.count + 1, next(reader)
            if cells and cells[-1].rstrip("\n").endswith(_END):
                if cells == [_END]:
                    return
                break
            if not (cells and (cells[0].strip() or "".join(cells).strip())):
                blank += 1
                limits.pass_over(blank, number - blank, limits.BLANK_ROWS, "blank lines")
            yield number, cells
    except csv.Error:
        pass
    raise InputError(f"a quotation mark on line {number} is never closed: close or remove it")
