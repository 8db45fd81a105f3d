"""Writing files whole or not at all."""

import itertools
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from tailproof._exact.errors import InputError

_HELD = "another program, such as Excel, may have it open"


@contextmanager
def atomic_file(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once it is complete."""
    target = Path(path)
    try:
        if target.exists() and not target.is_file():  # A device or a pipe cannot be replaced.
            with target.open("wb") as file:
                yield file
            return
        target = target.resolve()
        draft = _draft(target, "new")
        try:
            with draft.open("wb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            _put_in_place(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"cannot write {path}: {error.strerror or error}. "
            "Name a file in a folder that exists and that you may write to."
        ) from None


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Replace the file with this content. Text is UTF-8 with Unix line ends on every system."""
    with atomic_file(path) as file:
        file.write(content.encode() if isinstance(content, str) else content)


def remove_together(paths: Iterable[Path]) -> None:
    """Remove all of these files that exist, or none of them."""
    set_aside: list[Path] = []
    for path in filter(Path.is_file, paths):
        try:
            path.replace(_draft(path, "old"))  # Windows refuses this for a file that is open.
        except OSError as error:
            for moved in set_aside:
                _draft(moved, "old").replace(moved)
            raise InputError(
                f"cannot replace {path} ({error.strerror or error}): {_HELD}. "
                "Nothing is lost. Close it, and run the command again."
            ) from None
        set_aside.append(path)
    for path in set_aside:
        _draft(path, "old").unlink()


def _draft(target: Path, role: str) -> Path:
    return target.with_name(f".{target.name}.{os.getpid()}.{role}.tmp")


def _put_in_place(draft: Path, target: Path) -> None:
    """Windows will not replace a file that is open. Then both the old and the new are kept."""
    try:
        draft.replace(target)
    except PermissionError as error:
        names = (target.with_stem(f"{target.stem}.new{n}") for n in itertools.count(1))
        spare = next(name for name in names if not name.exists())
        draft.replace(spare)
        raise InputError(
            f"cannot replace {target} ({error.strerror or error}): {_HELD}. It is unchanged, "
            f"and the new file is {spare.name}, beside it. Close it, and run the command again."
        ) from None
