"""Records gathered by key in bounded memory, whatever order they come in."""

from array import array
from collections.abc import Iterable
from contextlib import ExitStack
from itertools import pairwise
from typing import IO, Any

from tailproof._exact.errors import InputError
from tailproof.chains.layout.records import Record, Records, end_to_end, packed

HELD_RECORDS = 30_000
"""How many records wait in memory before all of them move to a temporary file."""


class Pile:
    """The records of one key: some in memory, and the rest in the file.

    `runs` has four numbers for each run of records there: the start and size of its lines, and
    those of its cells. Runs that came by rows may overlap those that came in columns.
    """

    __slots__ = "first_line", "held", "runs", "spilled", "wanted"

    def __init__(self, first_line: int, *, wanted: bool) -> None:
        self.first_line, self.wanted = first_line, wanted
        self.held: list[Record] = []
        self.runs = array("q")
        self.spilled = 0

    def __len__(self) -> int:
        return self.spilled + len(self.held)


class Spool:
    """The temporary file. It has no name, so it is gone however the process ends."""

    def __init__(self, stack: ExitStack) -> None:
        self._stack = stack
        self._file: IO[bytes] | None = None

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
                run = packed(pile.held)
                pile.runs.extend((self.write(run.lines), len(run) * run.lines.itemsize))
                pile.runs.extend((self.write(run.packed), len(run.packed)))
            pile.spilled += len(pile.held)
            pile.held = []

    def records(self, pile: Pile) -> Records:
        """The pile's records in the order of their lines."""
        runs = zip(*[iter(pile.runs)] * 4, strict=True)
        parts = [Records(array("q", self._read(*run[:2])), self._read(*run[2:])) for run in runs]
        parts += [packed(pile.held)] if pile.held else []
        found = end_to_end(parts)
        if all(a.lines[-1] <= b.lines[0] for a, b in pairwise(parts)):
            return found
        return found.taken(sorted(range(len(found)), key=found.lines.__getitem__))

    def _read(self, start: int, size: int) -> bytes:
        file = self._opened()
        file.seek(start)
        return file.read(size)

    def _opened(self) -> IO[bytes]:
        if self._file is None:
            import tempfile

            self._file = self._stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        return self._file
