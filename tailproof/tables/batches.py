"""Many rows of a large table, held by column in Arrow and handed out as text.

Only large tables import this module. Arrays are made from buffers, because `pyarrow.array` imports
pandas, which takes longer than reading a million rows.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

import numpy
import pyarrow
from numpy.typing import NDArray
from pyarrow import compute

from tailproof.tables.cell_text import text_of
from tailproof.tables.table import Row

Integers: TypeAlias = NDArray[numpy.integer[Any]]
Flags: TypeAlias = NDArray[numpy.bool_]

_LONG_RUN = 8


class Coded(NamedTuple):
    """A column as its distinct values, and each row's place among them."""

    codes: Integers
    values: Sequence[Any]

    def where(self, test: Callable[[Any], object]) -> Flags:
        """Whether each row passes a test, which is run once for each distinct value."""
        passed = numpy.array([bool(test(value)) for value in self.values])
        return passed[self.codes] if passed.any() else numpy.zeros(len(self.codes), bool)

    def mapped(self, function: Callable[[Any], Any]) -> "Coded":
        """The column of a function's results, in which equal results share a code."""
        places: dict[Any, int] = {}
        renumbered = [places.setdefault(function(value), len(places)) for value in self.values]
        if len(places) == len(self.values):
            return Coded(self.codes, list(places))
        return Coded(numpy.array(renumbered)[self.codes], list(places))


@dataclass
class Batch:
    """Rows numbered from `first`, each `width` cells wide.

    `column` gives an Arrow array, or None for one that was not asked for. `rows` gives whole rows
    by their places in the batch, just as `Table.rows` would. In a `padded` batch, spaces at the
    start of a cell are no part of it.
    """

    first: int
    size: int
    width: int
    column: Callable[[int], Any]
    rows: Callable[[Iterable[int]], Iterator[Row]]
    padded: bool = False
    _coded: dict[int, Coded] = field(default_factory=dict)

    def coded(self, column: int) -> Coded:
        """A column's text. One that the batch does not have is blank."""
        if column not in self._coded:
            self._coded[column] = self._encode(column)
        return self._coded[column]

    def _encode(self, column: int) -> Coded:
        if (stored := self.column(column)) is None:
            return Coded(numpy.zeros(self.size, numpy.int32), [""])
        codes, values = encoded(stored)
        if self.padded:
            return Coded(codes, [text.lstrip(" ") for text in values])
        return Coded(codes, [text_of(value) for value in values])

    def are_digits(self, column: int) -> bool:
        """Whether every cell is plainly a number: a digit, and then only digits and points."""
        if not is_text(self.column(column)):
            return False
        data = text_bytes(stored := self.texts(column))
        return bool(
            (first_bytes(stored) - ord("0") < 10).all()
            and ((data - ord("0") < 10) | (data == ord("."))).all()
        )

    def filled(self, column: int) -> Flags:
        """Whether each cell holds more than white space."""
        stored = self.column(column)
        if is_text(stored):
            ends = offsets(stored)
            if _are_visible(text_bytes(stored)):
                return ends[1:] > ends[:-1]
            if _are_visible(last_bytes(stored)):
                return numpy.ones(self.size, bool)
        elif is_typed(stored) and not stored.null_count:
            return numpy.ones(self.size, bool)
        return self.coded(column).where(str.strip)

    def texts(self, column: int, places: Integers | None = None) -> Any:
        """A column's text as an Arrow array: all of it, or that at these places."""
        stored = self.column(column)
        if stored is None:
            size = self.size if places is None else len(places)
            return taken(strings([""]), numpy.zeros(size, numpy.int64))
        if places is not None:
            stored = taken(stored, places)
        if not is_text(stored):
            codes, values = encoded(stored)
            return taken(strings([text_of(value) for value in values]), codes)
        return compute.ascii_ltrim(stored, " ") if self.padded and _is_padded(stored) else stored


def encoded(array: Any) -> Coded:
    """An Arrow array by its distinct values."""
    if (starts := _few_runs(array)) is not None:
        codes, values = _hashed(taken(array, starts))
        return Coded(numpy.repeat(codes, numpy.diff(starts, append=len(array))), values)
    return _hashed(array)


def grouped(keys: Integers) -> tuple[Integers, Integers]:
    """The group of each key, and each group's first place."""
    starts = run_starts(keys)  # Neighbours are mostly alike, so only runs are sorted.
    _, firsts, groups = numpy.unique(keys[starts], return_index=True, return_inverse=True)
    return numpy.repeat(groups, numpy.diff(starts, append=len(keys))), starts[firsts]


def run_starts(values: Integers) -> Integers:
    return numpy.append(0, numpy.flatnonzero(values[1:] != values[:-1]) + 1)


def _few_runs(array: Any) -> Integers | None:
    """Where each run of equal values starts, in text of one length that has long runs.

    Dates and roots are mostly so, and comparing bytes with their neighbours beats hashing them.
    """
    if not is_text(array) or not (size := len(data := text_bytes(array)) // len(array)):
        return None
    if (numpy.diff(offsets(array)) != size).any():
        return None
    differs = data[size:] != data[:-size]
    if _LONG_RUN * numpy.count_nonzero(differs) > len(array):
        return None
    return numpy.append(0, numpy.flatnonzero(differs) // size + 1)


def _hashed(array: Any) -> Coded:
    try:
        found = compute.dictionary_encode(array, null_encoding="encode")
    except pyarrow.ArrowNotImplementedError:  # Lists and records cannot be hashed.
        return Coded(numpy.arange(len(array)), array.to_pylist())
    return Coded(numbers_in(found.indices, numpy.int32), found.dictionary.to_pylist())


def strings(texts: Sequence[str]) -> Any:
    return binaries([text.encode(errors="replace") for text in texts]).view(pyarrow.string())


def binaries(values: Sequence[bytes]) -> Any:
    ends = numpy.cumsum([0, *map(len, values)], dtype=numpy.int32)
    buffers = [None, pyarrow.py_buffer(ends), pyarrow.py_buffer(b"".join(values))]
    return pyarrow.Array.from_buffers(pyarrow.binary(), len(values), buffers)


def taken(array: Any, places: Integers) -> Any:
    buffer = pyarrow.py_buffer(numpy.ascontiguousarray(places, numpy.int64))
    indices = pyarrow.Array.from_buffers(pyarrow.int64(), len(places), [None, buffer])
    return compute.take(array, indices)


def numbers_in(array: Any, kind: type[numpy.integer[Any]]) -> Integers:
    """The values of an array of whole numbers or of stamps."""
    return numpy.frombuffer(array.buffers()[1], kind, array.offset + len(array))[array.offset :]


def offsets(array: Any) -> Integers:
    """Where each value of an array of text starts in its data, and where the last ends."""
    return numpy.frombuffer(array.buffers()[1], numpy.int32, len(array) + 1, 4 * array.offset)


def first_bytes(array: Any) -> Integers:
    """The first byte of each value of an array of text, or 0 where it is empty."""
    return _bytes_at(array, offsets(array)[:-1])


def last_bytes(array: Any) -> Integers:
    return _bytes_at(array, offsets(array)[1:] - 1)


def _bytes_at(array: Any, places: Integers) -> Integers:
    ends = offsets(array)
    if ends[0] == ends[-1]:
        return numpy.zeros(len(array), numpy.uint8)
    data = numpy.frombuffer(array.buffers()[2], numpy.uint8)
    return data.take(places, mode="clip") * (ends[1:] > ends[:-1])


def is_typed(array: Any) -> bool:
    """Whether an array holds numbers, dates or the like, and no text."""
    return array is not None and pyarrow.types.is_primitive(array.type)


def is_text(array: Any) -> bool:
    return array is not None and array.type == pyarrow.string() and not array.null_count


def text_bytes(array: Any) -> Integers:
    """The bytes of all the values of an array of text."""
    ends = offsets(array)
    return numpy.frombuffer(array.buffers()[2] or b"", numpy.uint8)[ends[0] : ends[-1]]


def _is_padded(array: Any) -> bool:
    return not _are_visible(text_bytes(array)) and bool((first_bytes(array) == ord(" ")).any())


def _are_visible(data: Integers) -> bool:
    return not len(data) or bool(ord("!") <= data.min() and data.max() <= ord("~"))
