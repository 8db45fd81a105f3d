"""Records gathered by key in bounded memory, whatever order they come in."""

import marshal
from array import array
from collections.abc import Iterable
from contextlib import ExitStack
from typing import IO, Any

from tailproof._exact.errors import InputError
from tailproof.chains.layout.records import Record, Records, by_column, end_to_end

HELD_RECORDS = 30_000
"""How many records wait in memory before all of them move to a temporary file."""
END_OF_CELL = b"\xff"
"""No UTF-8 text has this byte."""


class Pile:
    """The records of one key: some in memory, and the rest in the file.

    `places` has the start and size of each list of records there. `runs` has four numbers for
    each run that came in columns: the start and size of its lines, and those of its cells.
    """

    __slots__ = "first_line", "held", "places", "runs", "spilled", "wanted"

    def __init__(self, first_line: int, *, wanted: bool) -> None:
        self.first_line, self.wanted = first_line, wanted
        self.held: list[Record] = []
        self.places, self.runs = array("q"), array("q")
        self.spilled = 0

    def __len__(self) -> int:
        return self.spilled + len(self.held)


class Spool:
    """The temporary file. It has no name, so it is gone however the process ends.

    `is_ascii` is whether every cell of its runs is, which makes them far quicker to split.
    """

    def __init__(self, stack: ExitStack) -> None:
        self._stack = stack
        self._file: IO[bytes] | None = None
        self.is_ascii = True

    def write(self, data: Any) -> int:
        """Add these bytes, and say where they start. Nothing is added once reading has begun."""
        try:
            file = self._opened()
            start: int = file.tell()
            file.write(data)
        except OSError as error:
            raise InputError(
                f"cannot hold the quotes in a temporary file ({error.strerror}): "
                "set TMPDIR to a folder with as much room as the input takes"
            ) from None
        return start

    def spill(self, piles: Iterable[Pile]) -> None:
        """Empty these piles into the file. Of one that is not wanted, only the count is kept."""
        for pile in piles:
            if pile.wanted:
                data = marshal.dumps(pile.held)
                pile.places.extend((self.write(data), len(data)))
            pile.spilled += len(pile.held)
            pile.held = []

    def records(self, pile: Pile) -> Records:
        """The pile's records in the order of their lines."""
        found = []
        for start, size in zip(pile.places[::2], pile.places[1::2], strict=True):
            found += marshal.loads(self._read(start, size))
        found += pile.held
        if not pile.runs:
            return by_column(found)
        runs = self._from_runs(pile.runs)
        if not found:
            return runs
        both = end_to_end([by_column(found), runs])
        return both.taken(sorted(range(len(both)), key=both.lines.__getitem__))

    def _from_runs(self, runs: "array[int]") -> Records:
        lines = array("q", b"".join(map(self._read, runs[::4], runs[1::4])))
        data = b"".join(map(self._read, runs[2::4], runs[3::4]))[:-1]
        if self.is_ascii:
            cells = data.decode("latin-1").split(END_OF_CELL.decode("latin-1"))
        else:
            cells = [cell.decode(errors="replace") for cell in data.split(END_OF_CELL)]
        width = len(cells) // len(lines)
        return Records(lines, cells[::width], [cells[start::width] for start in range(1, width)])

    def _read(self, start: int, size: int) -> bytes:
        file = self._opened()
        file.seek(start)
        return file.read(size)

    def _opened(self) -> IO[bytes]:
        if self._file is None:
            import tempfile

            self._file = self._stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        return self._file
