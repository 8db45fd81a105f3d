"""The data files of Stata, SAS, SPSS and R."""

import datetime
import io
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping
from itertools import count
from typing import IO, Any

from tailproof._exact.errors import missing_extra
from tailproof._exact.numbers import brief
from tailproof.tables.cell_text import numbered, reading
from tailproof.tables.frames import frame_table
from tailproof.tables.parts import chosen_parts
from tailproof.tables.source import Reading
from tailproof.tables.table import Table

_READSTAT = {
    rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01": ("Stata file", "read_dta"),
    rb"\0{12}\xc2\xea\x81\x60": ("SAS file", "read_sas7bdat"),
    rb"HEADER RECORD\*{7}LIB": ("SAS transport file", "read_xport"),
    rb"\$FL[23]@": ("SPSS file", "read_sav"),
}
"""First bytes, with the format's name and the function of pyreadstat that reads it."""
_R = re.compile(rb"(?P<workspace>RD[AX][23]\r?\n)|X\n\0\0\0[\x02\x03]|A\r?\n[23]\r?\n\d{6}\r?\n")
_BATCH_ROWS = 200_000
_UNIX_ORIGIN = datetime.datetime(1970, 1, 1, tzinfo=datetime.UTC)


def is_statistical(head: bytes) -> bool:
    return bool(_R.match(head)) or any(re.match(magic, head) for magic in _READSTAT)


def statistical_tables(file: IO[bytes], head: bytes, how: Reading) -> list[Table]:
    """The table of a file that `is_statistical`, or the data frames chosen from an R workspace."""
    for magic, (form, function) in _READSTAT.items():
        if re.match(magic, head):
            try:
                import pyreadstat
            except ImportError:
                raise missing_extra(f"Reading a {form}", "formats") from None
            rows = _readstat_rows(getattr(pyreadstat, function), file, how.encoding)
            return [Table(form, numbered(rows, form))]
    frames = _r_frames(file, how.encoding, is_workspace=head.startswith(b"RD"))
    if list(frames) == [""]:
        return [frame_table(frames[""], "R data frame")]
    headed = [name for name, frame in frames.items() if how.is_header(list(map(str, frame)))]
    names = chosen_parts(list(frames), headed or list(frames), how.sheet, "the file", "data frame")
    return [frame_table(frames[name], f"R data frame {brief(name)}", name) for name in names]


def _readstat_rows(read: Any, file: IO[bytes], encoding: str | None) -> Iterator[Iterable[object]]:
    for start in count(0, _BATCH_ROWS):
        file.seek(0)
        columns, about = read(
            file, output_format="dict", encoding=encoding, row_offset=start, row_limit=_BATCH_ROWS
        )
        if not start:
            yield list(columns)
        # A coded column, such as 1 for a call and 2 for a put, is read by its labels.
        labelled = [
            [labels.get(value, value) for value in values]
            if (labels := about.variable_value_labels.get(name))
            else values
            for name, values in columns.items()
        ]
        yield from zip(*labelled, strict=True)
        if not labelled or len(labelled[0]) < _BATCH_ROWS:
            return


def _r_frames(file: IO[bytes], encoding: str | None, *, is_workspace: bool) -> dict[str, Any]:
    """The data frames of a file by name. One that was saved alone has the name ""."""
    try:
        import rdata
    except ImportError:
        raise missing_extra("Reading an R file", "formats") from None
    classes = {**rdata.conversion.DEFAULT_CLASS_MAP, "Date": _r_dates, "POSIXct": _r_times}
    file.seek(0)
    read = rdata.read_rda if is_workspace else rdata.read_rds
    with reading("R file"), warnings.catch_warnings(action="ignore"):  # About unknown subclasses.
        content = read(
            io.BytesIO(file.read()), constructor_dict=classes, default_encoding=encoding or "utf-8"
        )
    return dict(_frames_in(content, ""))


def _frames_in(content: Any, name: str) -> Iterator[tuple[str, Any]]:
    """Frames may stand in a list, as the calls and the puts of quantmod's chains do."""
    if hasattr(content, "itertuples"):
        yield name, content.rename_axis("row")  # The names of rows may be contract symbols.
    elif isinstance(content, Mapping):
        for key, inner in content.items():
            yield from _frames_in(inner, f"{name}${key}" if name else str(key))


def _r_dates(days: Any, _: object) -> Any:
    return _moments(days, 86_400, "%Y-%m-%d")


def _r_times(seconds: Any, _: object) -> Any:
    return _moments(seconds, 1, "%Y-%m-%d %H:%M:%S+00:00")


def _moments(counts: Any, seconds_each: int, spelling: str) -> Any:
    """R counts from 1970 in UTC. What is missing is masked, or is not a number."""
    import numpy

    texts = [
        ""
        if number is None or number != number
        else f"{_UNIX_ORIGIN + datetime.timedelta(seconds=number * seconds_each):{spelling}}"
        for number in counts.tolist()
    ]
    return numpy.array(texts, dtype=str)
