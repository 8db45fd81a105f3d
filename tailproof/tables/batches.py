"""Many rows of a large table, held by column in Arrow and handed out as text.

Only large tables import this module. Arrays are made from buffers, because `pyarrow.array` imports
pandas, which takes longer than reading a million rows.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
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
    """Rows numbered from `first`, each `width` cells wide, with the columns that were asked for.

    `rows` gives whole rows by their places in the batch, just as `Table.rows` would. In a `padded`
    batch, spaces at the start of a cell are no part of it.
    """

    first: int
    size: int
    width: int
    columns: Mapping[int, Any]
    rows: Callable[[Iterable[int]], Iterator[Row]]
    padded: bool = False
    _coded: dict[int, Coded] = field(default_factory=dict)

    def coded(self, column: int) -> Coded:
        """A column's text. One that the batch does not have is blank."""
        if column not in self._coded:
            self._coded[column] = self._encode(column)
        return self._coded[column]

    def _encode(self, column: int) -> Coded:
        if column not in self.columns:
            return Coded(numpy.zeros(self.size, numpy.int32), [""])
        codes, values = encoded(self.columns[column])
        if self.padded:
            return Coded(codes, [text.lstrip(" ") for text in values])
        return Coded(codes, [text_of(value) for value in values])

    def texts(self, column: int, places: Integers | None = None) -> Any:
        """A column's text as an Arrow array: all of it, or that at these places, in order."""
        stored = self.columns.get(column)
        if stored is None or stored.type != pyarrow.string() or stored.null_count:
            codes, values = self.coded(column)
            return taken(strings(values), codes if places is None else codes[places])
        if places is not None and len(places) < self.size:
            stored = taken(stored, places)
        return compute.ascii_ltrim(stored, " ") if self.padded and _is_padded(stored) else stored


def encoded(array: Any) -> Coded:
    """An Arrow array by its distinct values."""
    try:
        found = compute.dictionary_encode(array, null_encoding="encode")
    except pyarrow.ArrowNotImplementedError:  # Lists and records cannot be hashed.
        return Coded(numpy.arange(len(array)), array.to_pylist())
    codes = numpy.frombuffer(found.indices.buffers()[1], numpy.int32, len(array))
    return Coded(codes, found.dictionary.to_pylist())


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


def offsets(array: Any) -> Integers:
    """Where each value of an array of text starts in its data, and where the last ends."""
    return numpy.frombuffer(array.buffers()[1], numpy.int32, len(array) + 1, 4 * array.offset)


def first_bytes(array: Any) -> Integers:
    """The first byte of each value of an array of text, or 0 where it is empty."""
    ends = offsets(array)
    if ends[0] == ends[-1]:
        return numpy.zeros(len(array), numpy.uint8)
    data = numpy.frombuffer(array.buffers()[2], numpy.uint8)
    return data.take(ends[:-1], mode="clip") * (ends[1:] > ends[:-1])


def _is_padded(array: Any) -> bool:
    return bool((first_bytes(array) == ord(" ")).any())
