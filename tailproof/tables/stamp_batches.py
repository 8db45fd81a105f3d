"""Time stamps in a large table, grouped by their minute, so that few of them need be read.

Stamps in one minute have the same date in every zone. Only one at second 0 can be a bare date.
"""

from contextlib import suppress
from typing import Any

import numpy
import pyarrow
from pyarrow import compute

from tailproof.tables.batches import (
    Batch,
    Coded,
    Integers,
    encoded,
    grouped,
    is_text,
    numbers_in,
    offsets,
    text_bytes,
)

_TO_A_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}
_UNIX_DIGITS = 10, 13, 16, 19


def by_minute(batch: Batch, column: int) -> Coded:
    """A column of dates or stamps, in which the first of each minute may stand for the others."""
    stored = batch.column(column)
    minutes = None if stored is None or stored.null_count else _minutes(batch, column)
    if minutes is None:
        return batch.coded(column)
    codes, firsts = grouped(minutes)
    return Coded(codes, batch.texts(column, firsts).to_pylist())


def _minutes(batch: Batch, column: int) -> Integers | None:
    """A number for each cell that tells minutes apart, if the cells are stamps."""
    stored = batch.column(column)
    if pyarrow.types.is_timestamp(stored.type):
        return _of_seconds(numbers_in(stored, numpy.int64) // _TO_A_SECOND[stored.type.unit])
    if stored.type == pyarrow.int64():
        return _of_unix_times(numbers_in(stored, numpy.int64))
    if not is_text(stored):
        return None
    first = stored[0].as_py()
    if ":" in first:
        return encoded(_less_seconds(stored)).codes
    if (digits := len(first.lstrip(" "))) in _UNIX_DIGITS and batch.are_digits(column):
        texts = batch.texts(column)
        if (numpy.diff(offsets(texts)) == digits).all():
            with suppress(pyarrow.ArrowInvalid):
                return _of_unix_times(numbers_in(compute.cast(texts, pyarrow.int64()), numpy.int64))
    return None


def _of_seconds(seconds: Integers) -> Integers:
    return seconds // 60 + (seconds + 59) // 60


def _of_unix_times(counts: Integers) -> Integers | None:
    low, high = int(counts.min()), int(counts.max())
    for each in _TO_A_SECOND.values():
        if 10**9 * each <= low and high < 4 * 10**9 * each:
            return _of_seconds(counts // each)
    return None


def _less_seconds(stamps: Any) -> Any:
    """The stamps with 01 for any seconds but 00, and with zeros for the decimals of a second."""
    ends = offsets(stamps) - offsets(stamps)[0]
    data = numpy.append(text_bytes(stamps), numpy.zeros(8, numpy.uint8))
    colons = numbers_in(compute.find_substring(stamps, ":"), numpy.int32)
    timed = (colons >= 0) & (ends[:-1] + colons + 6 <= ends[1:])
    at, stops = (ends[:-1] + colons + 4)[timed].astype(numpy.intp), ends[1:][timed]
    tens, ones, after = data[at] - ord("0"), data[at + 1] - ord("0"), data[at + 2]
    is_last = at + 2 == stops
    timed = (data[at - 1] == ord(":")) & (tens < 6) & (ones < 10) & (is_last | (after != ord(":")))
    data[at[timed]], data[at[timed] + 1] = ord("0"), ord("0") + (tens + ones > 0)[timed]
    going, at = timed & (after == ord(".")), at + 3
    while (going := going & (at < stops) & (data.take(at, mode="clip") - ord("0") < 10)).any():
        data[at[going]] = ord("0")
        at += 1
    buffers = [None, pyarrow.py_buffer(ends), pyarrow.py_buffer(data)]
    return pyarrow.Array.from_buffers(pyarrow.string(), len(stamps), buffers)
