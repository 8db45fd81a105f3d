"""The `tailproof` command: find the subcommand, run it, and turn errors into exit codes.

A command's module has `configure(parser)` and `run(arguments) -> exit code`. Only the chosen one is
imported, so that no command pays for another's libraries.
"""

import argparse
import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module

from tailproof._exact.errors import InputError, InternalError
from tailproof.cli.output import INTERRUPTED, OUR_FAULT, UNUSABLE, notice

COMMANDS = {
    "frontier": "compute the exact crash frontier of an option chain",
    "bound": "price a digital and put package sharply, with its hedges",
    "scenario": "decide whether a crash probability and depth are possible together",
    "feasibility": "find the interior margin, or the least repair of inconsistent quotes",
    "export": "write the paper's finite system for an outside exact solver",
    "inspect": "show what was understood of a chain file",
    "check": "verify a certificate, or the evidence of an audit",
    "audit": "judge reported bounds and other people's hedges",
    "crosscheck": "run the paper's floating-point procedure and audit it",
    "golden": "check, record or update a folder of golden certificates",
    "fuzz": "hunt for wrong answers, in tailproof or in your own solver",
    "study": "run the paper's empirical design on a panel of chains",
}
_EXIT_CODES = "exit codes: 0 yes; 1 a proved no; 2 unusable input or usage; 3 tailproof's own fault"


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command line and return its exit code."""
    try:
        code = _dispatch(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()
        return code
    except SystemExit as stop:  # argparse has printed its help or its complaint.
        return stop.code if isinstance(stop.code, int) else UNUSABLE
    except KeyboardInterrupt:
        notice("interrupted before an answer was proved")
        return INTERRUPTED
    except BrokenPipeError:  # The reader has left; keep Python's flush at exit from failing too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return UNUSABLE
    except InputError as error:
        notice(f"error: {error}")
        return UNUSABLE
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        notice(f"error: {place}{error.strerror or error}. Check the path and its permissions.")
        return UNUSABLE
    except Exception as error:
        if os.environ.get("TAILPROOF_TRACEBACK"):
            raise
        cause = error if isinstance(error, InternalError) else repr(error)
        notice(f"internal error: {cause}\nPlease report it; TAILPROOF_TRACEBACK=1 shows where.")
        return OUR_FAULT


def _dispatch(argv: list[str]) -> int:
    from tailproof import __version__

    # Results worked from a certificate that is within the checker's limits can be this long.
    sys.set_int_max_str_digits(100_000)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    parser = argparse.ArgumentParser(
        prog="tailproof",
        description="Exact crash frontiers from option quotes, with checked certificates.",
        epilog=_EXIT_CODES,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"tailproof {__version__}")
    commands = parser.add_subparsers(dest="subcommand", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        # Abbreviations are off: each would become a spelling that a later flag could break.
        command = commands.add_parser(
            name, help=summary, description=summary, epilog=_EXIT_CODES, allow_abbrev=False
        )
        if argv[:1] == [name]:
            module = import_module(f"tailproof.cli.{name}")
            module.configure(command)
            command.set_defaults(run=module.run)
    arguments = parser.parse_args(_attach_negatives(argv))
    return int(arguments.run(arguments))


def _attach_negatives(argv: list[str]) -> list[str]:
    """Turn `--put -1/2` into `--put=-1/2`, which argparse would otherwise take for a flag."""
    joined: list[str] = []
    for word in argv:
        if joined and re.match(r"-[\d.]", word) and re.fullmatch(r"--[\w-]+", joined[-1]):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined
