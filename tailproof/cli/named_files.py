"""The files that a command line names: guarding them, and recording them for a report."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

from tailproof.cli.wildcards import INPUTS
from tailproof.render.output_paths import check_outputs

if TYPE_CHECKING:
    from tailproof.render.origin import Origin

# Where a result is written does not change it, so a report's command leaves these out.
_OUTPUTS = "certificate", "evidence", "junit", "output", "plot", "report"


class _OneOrSeveral(argparse.Action):
    """Stores a lone file as itself, and several as a list."""

    def __call__(self, _: object, namespace: object, files: Any, flag: object = None) -> None:
        setattr(namespace, self.dest, files[0] if len(files) == 1 else files)


def add_chain_file(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        metavar="FILE",
        nargs="+",
        action=_OneOrSeveral,
        help="an option chain, its calls and its puts in two files, or - for standard input",
    )


def input_files(arguments: argparse.Namespace) -> list[str]:
    given = (getattr(arguments, key, None) for key in INPUTS)
    lists = (value if isinstance(value, list) else [value] for value in given if value)
    return [os.fspath(name) for names in lists for name in names]


def guard_files(arguments: argparse.Namespace) -> None:
    """Refuse, before a long solve, an output that cannot be written or would replace an input."""
    outputs = {f"--{key}": getattr(arguments, key, None) for key in _OUTPUTS}
    check_outputs(
        {flag: name for flag, name in outputs.items() if name != "-"}, input_files(arguments)
    )


def origin_of(arguments: argparse.Namespace, words: Sequence[str]) -> "Origin":
    """Call this before the inputs are read: standard input is kept, to be read again."""
    import shlex

    from tailproof.render.origin import Origin

    files = input_files(arguments)
    piped = (("standard input", _keep_standard_input()),) if "-" in files else ()
    command = shlex.join(["tailproof", *_portable(words, files)])
    return Origin(command, piped).with_files(name for name in files if name != "-")


def _portable(words: Sequence[str], files: Sequence[str]) -> list[str]:
    """The words without the outputs and without folders, so that a page is the same anywhere."""
    kept, remaining = [], iter(words)
    for word in remaining:
        flag, equals, value = word.partition("=") if word.startswith("--") else ("", "", word)
        if flag.removeprefix("--") in _OUTPUTS:
            if not equals:
                next(remaining)
        elif flag != "--json":
            name = PurePath(value).name if value in files else ""
            kept.append(flag + equals + (name or value))
    return kept


def _keep_standard_input() -> str:
    """Its SHA-256. A copy on disk takes its place, and goes when the process ends."""
    import hashlib
    import tempfile

    digest, copy = hashlib.sha256(), tempfile.TemporaryFile()  # noqa: SIM115
    while chunk := sys.stdin.buffer.read(1 << 20):
        digest.update(chunk)
        copy.write(chunk)
    copy.seek(0)
    sys.stdin = io.TextIOWrapper(copy)
    return digest.hexdigest()
