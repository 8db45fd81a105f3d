"""Records gathered by key in bounded memory, whatever order they come in."""

import marshal
from array import array
from collections.abc import Iterable
from contextlib import ExitStack
from typing import IO, Any, TypeAlias

Record: TypeAlias = tuple[Any, ...]

HELD_RECORDS = 30_000
"""How many records wait in memory before all of them move to a temporary file."""


class Pile:
    """The records of one key: some in memory, and the rest at these places in the file."""

    __slots__ = "first_line", "held", "places", "spilled", "wanted"

    def __init__(self, first_line: int, *, wanted: bool) -> None:
        self.first_line, self.wanted = first_line, wanted
        self.held: list[Record] = []
        self.places = array("q")
        self.spilled = 0

    def __len__(self) -> int:
        return self.spilled + len(self.held)


class Spool:
    """The temporary file. It has no name, so it is gone however the process ends."""

    def __init__(self, stack: ExitStack) -> None:
        self._stack = stack
        self._file: IO[bytes] | None = None

    def spill(self, piles: Iterable[Pile]) -> None:
        """Empty these piles into the file. Of one that is not wanted, only the count is kept."""
        for pile in piles:
            if pile.wanted:
                file, data = self._opened(), marshal.dumps(pile.held)
                pile.places.extend((file.tell(), len(data)))
                file.write(data)
            pile.spilled += len(pile.held)
            pile.held = []

    def records(self, pile: Pile) -> list[Record]:
        """The pile's records in the order they came. Nothing may be spilled after this."""
        found = []
        for start, size in zip(pile.places[::2], pile.places[1::2], strict=True):
            file = self._opened()
            file.seek(start)
            found += marshal.loads(file.read(size))
        return found + pile.held

    def _opened(self) -> IO[bytes]:
        if self._file is None:
            import tempfile

            self._file = self._stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        return self._file
