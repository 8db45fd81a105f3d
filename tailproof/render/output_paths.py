"""Refusing a bad output path at once, rather than after a long solve."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from tailproof._exact.errors import InputError

PAGE_SUFFIXES = ".html", ".htm"
PLOT_SUFFIXES = ".png", ".svg", ".pdf"

_SUFFIXES = {"--report": PAGE_SUFFIXES, "--plot": PLOT_SUFFIXES}


def check_outputs(outputs: Mapping[str, str | None], inputs: Iterable[str | None]) -> None:
    """Each output, given by its flag, can be written and is neither an input nor another output."""
    taken = {f"the input {name}": Path(name) for name in inputs if name not in (None, "-") and name}
    for flag, name in outputs.items():
        if name is None:
            continue
        path = Path(name)
        if flag in _SUFFIXES:
            _suffix(flag, path, _SUFFIXES[flag])
        _check_writable(flag, path)
        for other, used in taken.items():
            if _same_file(path, used):
                raise InputError(f"{flag} {name} would overwrite {other}: name another file")
        taken[f"the output of {flag}"] = path


def plot_format(path: Path, option: str = "--plot") -> str:
    """ "png", "svg" or "pdf", from the suffix."""
    return _suffix(option, path, PLOT_SUFFIXES)[1:]


def _suffix(flag: str, path: Path, known: tuple[str, ...]) -> str:
    if path.suffix.lower() not in known:
        raise InputError(f"{flag} {path}: the name must end in {' or '.join(known)}")
    return path.suffix.lower()


def _check_writable(flag: str, path: Path) -> None:
    if path.is_dir():
        raise InputError(f"{flag} {path} is a folder: name a file in it")
    if path.exists() and not path.is_file():  # A device or a pipe is written where it is.
        return
    folder = Path(os.path.realpath(path)).parent
    if not folder.is_dir():
        raise InputError(f"{flag} {path}: there is no folder {folder}; make it, or name another")
    if not os.access(folder, os.W_OK | os.X_OK):
        raise InputError(f"{flag} {path}: you may not write to {folder}; name another folder")


def _same_file(first: Path, second: Path) -> bool:
    if first.exists() and second.exists():
        return first.samefile(second)
    return os.path.realpath(first) == os.path.realpath(second)
