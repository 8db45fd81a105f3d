"""What every command shares: exit codes, the two output streams, tables and progress."""

import argparse
import json
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from tailproof.api.strict import refuse_caveats
from tailproof.plain_text import plain

if TYPE_CHECKING:
    from tailproof._exact.quotes import Caveat

YES, NO, UNUSABLE, OUR_FAULT, INTERRUPTED = 0, 1, 2, 3, 130

_QUIET_SECONDS = 1.0


def show(text: str = "") -> None:
    """Print part of the answer on standard output."""
    print(plain(text))


def show_json(value: object) -> None:
    """Print the answer as the one JSON value on standard output."""
    print(json.dumps(value, indent=2))


def notice(text: str) -> None:
    """Print a warning or an error on standard error."""
    print(plain(f"tailproof: {text}"), file=sys.stderr)


def heed_caveats(arguments: argparse.Namespace, caveats: Sequence["Caveat"]) -> None:
    """Under --strict any caveat ends the command. Call this before writing or printing a result."""
    refuse_caveats(caveats, arguments.strict, "--strict")


@contextmanager
def solve_progress() -> Iterator[Callable[[str], None]]:
    """A progress callback for engines. It stays silent unless the solve takes over a second."""
    start = time.monotonic()
    bars: list[Any] = []  # Empty until the solve proves long: tqdm is slow to import.

    def report(status: str) -> None:
        if not bars and time.monotonic() - start > _QUIET_SECONDS:
            from tqdm import tqdm

            paced: Any = {"mininterval": 0.2 if sys.stderr.isatty() else 5, "miniters": 1}
            bars.append(tqdm(desc=status, bar_format="{desc}", leave=False, **paced))
        for bar in bars:
            bar.set_description_str(status, refresh=False)
            bar.update()

    try:
        yield report
    finally:
        for bar in bars:
            bar.close()
