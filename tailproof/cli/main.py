"""The `tailproof` command: find the subcommand, run it, and turn errors into exit codes.

A command's module has `configure(parser)` and `run(arguments) -> exit code`. Only the chosen one is
imported, so that no command pays for another's libraries.
"""

import argparse
import gc
import os
import re
import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module

from tailproof._exact.errors import InputError, InternalError
from tailproof.cli.named_files import origin_of
from tailproof.cli.output import INTERRUPTED, OUR_FAULT, UNUSABLE, notice
from tailproof.cli.wildcards import expand_wildcards

COMMANDS = {
    "frontier": "compute the exact frontier of a crash, or of a rally, from an option chain",
    "bound": "price any payoff sharply, with its hedges",
    "risk": "bound VaR, expected shortfall and the whole distribution",
    "scenario": "decide whether a crash probability and depth are possible together",
    "feasibility": "say whether the quotes are consistent, and if not find the least repair",
    "export": "write the paper's finite system for an outside exact solver",
    "inspect": "show what was understood of a chain file",
    "check": "verify a certificate, or the evidence of an audit",
    "audit": "judge reported bounds and other people's hedges",
    "crosscheck": "run the paper's floating-point procedure and audit it",
    "golden": "check, record or update a folder of golden certificates",
    "fuzz": "hunt for wrong answers, in tailproof or in your own solver",
    "profile": "tabulate and chart bounds across thresholds, expiries or dates",
    "study": "run the paper's empirical design on a panel of chains",
}
# Each command's help ends with its example. A test runs them all.
EXAMPLES = {
    "frontier": "chain.csv --threshold 0.9 --certificate proof.json --report report.html",
    "bound": "chain.csv --legs 'put(4500) - 50 at_or_below(4500)'",
    "risk": "chain.csv --tail 1% --plot band.png",
    "scenario": "chain.csv --threshold 0.9 --probability 5.5% --depth 7%",
    "feasibility": "chain.csv --quotes all",
    "export": "chain.csv --threshold 0.9 --output system.lp",
    "inspect": "chain.csv",
    "check": "proof.json --against chain.csv",
    "audit": "--chain chain.csv --threshold 0.9 --claim 'probability upper=20.0%'",
    "crosscheck": "chain.csv --threshold 0.9",
    "golden": "tests/golden --record chain.csv --threshold 0.9",
    "fuzz": "--examples 5 --seed 1",
    "profile": "chain.csv --threshold 0.8:0.95:0.05 --plot profile.png",
    "study": "panel.csv --rate 4% --output study",
}
_EXIT_CODES = "exit codes: 0 yes; 1 a proved no; 2 unusable input or usage; 3 tailproof's own fault"
_OBJECTS_TO_A_COLLECTION = 100_000
_UNMEASURED = partial(argparse.HelpFormatter, width=80)
"""For adding flags, when argparse would otherwise load shutil to measure the terminal."""


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command line, by default the process's own, and return its exit code."""
    if argv is not None:
        return _run(list(argv))
    # Modules and exact numbers are many and leave few cycles, so looking for those is mostly waste.
    gc.set_threshold(_OBJECTS_TO_A_COLLECTION)
    code = _run(sys.argv[1:])
    gc.freeze()  # Or Python would look through them all again as it exits.
    return code


def _run(argv: list[str]) -> int:
    try:
        code = _dispatch(argv)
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
        formatter_class=_UNMEASURED,
    )
    parser.add_argument("--version", action="version", version=f"tailproof {__version__}")
    commands = parser.add_subparsers(dest="subcommand", metavar="COMMAND", required=True)
    chosen = [name for name in argv[:1] if name in COMMANDS]
    for name in chosen or COMMANDS:
        # Abbreviations are off: each would become a spelling that a later flag could break.
        command = commands.add_parser(
            name,
            help=COMMANDS[name],
            description=COMMANDS[name],
            allow_abbrev=False,
            formatter_class=_UNMEASURED,
        )
        if chosen:
            _configure(command, name)
        command.formatter_class = argparse.RawDescriptionHelpFormatter
    parser.formatter_class = argparse.HelpFormatter
    arguments = parser.parse_args(_attach_negatives(argv))
    expand_wildcards(arguments)
    arguments.origin = origin_of(arguments, argv) if getattr(arguments, "report", None) else None
    return int(arguments.run(arguments))


def _configure(parser: argparse.ArgumentParser, name: str) -> None:
    module = import_module(f"tailproof.cli.{name}")
    module.configure(parser)
    parser.add_argument(
        "--strict",
        action="store_true",
        default=None,
        help="exit 2, and give no result, if there is any caveat",
    )
    parser.set_defaults(run=module.run)
    ending = [parser.epilog, _EXIT_CODES, f"example:\n  tailproof {name} {EXAMPLES[name]}"]
    parser.epilog = "\n\n".join(filter(None, ending))


def _attach_negatives(argv: list[str]) -> list[str]:
    """Turn `--put -1/2` into `--put=-1/2`, which argparse would otherwise take for a flag."""
    joined: list[str] = []
    for word in argv:
        if joined and re.match(r"-[\d.]", word) and re.fullmatch(r"--[\w-]+", joined[-1]):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined
