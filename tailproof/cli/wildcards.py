"""Expanding * and ? in the names of input files, which Windows shells leave to the program."""

import argparse
import glob
import os

from tailproof._exact.errors import InputError

# Each argument that names files to read, in any command.
INPUTS = (
    *("file", "files", "paths"),
    *("against", "chain", "curve", "forward_file", "record", "replay", "table", "zero_curve"),
)


def expand_wildcards(arguments: argparse.Namespace) -> None:
    """Put the files that a pattern matches in its place, in the order of their names."""
    for key in INPUTS:
        given = getattr(arguments, key, None)
        if isinstance(given, list):
            files = [type(name)(match) for name in given for match in _matches(os.fspath(name))]
            setattr(arguments, key, files)
        elif given is not None:
            setattr(arguments, key, type(given)(_only_match(os.fspath(given))))


def _matches(name: str) -> list[str]:
    """A name that exists, or that matches nothing, is left for its reader to open or refuse."""
    if os.path.lexists(name) or not {"*", "?"} & set(name):
        return [name]
    pattern = name.replace("[", "[[]")  # Brackets are common in names, and no wildcard on Windows.
    return sorted(glob.glob(pattern)) or [name]  # noqa: PTH207  Path.glob takes no absolute pattern.


def _only_match(name: str) -> str:
    first, *others = _matches(name)
    if others:
        raise InputError(
            f"{name} matches {1 + len(others)} files, such as {first} and {others[0]}, "
            "where one is wanted: name one of them"
        )
    return first
