"""The arguments that pose a problem on a chain file, and what has been assumed by then."""

import argparse
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tailproof._exact.certificate import Json, certificate_text
from tailproof._exact.engines import ENGINES, cdd_installed
from tailproof._exact.errors import InputError
from tailproof._exact.numbers import written
from tailproof._exact.problem import Problem, read_threshold
from tailproof._exact.quotes import CrossSection
from tailproof._exact.selection import QUOTE_SETS, select
from tailproof._verify.certified import prove_region
from tailproof._verify.posing import posed
from tailproof.api.region import Region
from tailproof.chains.chain_section import ChainSection
from tailproof.chains.reading import load
from tailproof.cli.chain_options import add_chain_options, chain_options
from tailproof.cli.output import notice, solve_progress
from tailproof.files import write_atomically


@dataclass(frozen=True)
class Posed:
    """A problem, with the chain that it came from and the name of its quote set."""

    loaded: ChainSection
    quote_set: str
    problem: Problem


def add_quote_options(
    parser: argparse.ArgumentParser, *, threshold_required: bool = True, file: bool = True
) -> Any:
    """FILE, the chain's flags, and the choice of quotes. Returns the group of the last."""
    if file:
        parser.add_argument("file", metavar="FILE", help="an option chain, or - for standard input")
    group = parser.add_argument_group("the problem")
    group.add_argument(
        "--threshold",
        metavar="K",
        required=threshold_required,
        help="the crash level as a fraction of the forward: 0.9 is a fall of 10%%",
    )
    group.add_argument(
        "--quotes", choices=QUOTE_SETS, default="wing", help="the quote set (default: wing)"
    )
    group.add_argument("--support-cap", metavar="C", help="confine the index to C forwards")
    add_chain_options(parser)
    return group


def add_problem_options(
    parser: argparse.ArgumentParser, *, engine: bool = True, file: bool = True
) -> None:
    """Everything that `pose_from` reads, and unless told otherwise the engine too."""
    group = add_quote_options(parser, threshold_required=file, file=file)
    group.add_argument(
        "--budget",
        metavar="B",
        help="relax the quotes by this weighted slack, or by the least that will do with 'min'",
    )
    if engine:
        group.add_argument(
            "--engine",
            choices=ENGINES,
            default="auto",
            help="'all' runs each engine that applies and demands identical vertices",
        )


def add_output_options(parser: argparse.ArgumentParser) -> Any:
    group = parser.add_argument_group("output")
    group.add_argument("--certificate", metavar="OUT", help="write the certificate to this file")
    group.add_argument("--json", action="store_true", help="print one JSON value instead of text")
    return group


def chosen_quotes(arguments: argparse.Namespace) -> tuple[ChainSection, CrossSection]:
    """Read the file, pass on its warnings, and select the quote set."""
    if arguments.threshold is not None:
        read_threshold(arguments.threshold)  # Before a long read, not after.
    _protect_input(arguments)
    loaded = load(arguments.file, chain_options(arguments))
    for text in loaded.notices:
        notice(text)
    section = select(loaded.section, arguments.quotes, threshold=arguments.threshold)
    if not section.quotes:
        puts = sum(quote.type == "put" for quote in loaded.section.quotes)
        raise InputError(
            f"the quote set '{arguments.quotes}' is empty: {puts} puts and "
            f"{len(loaded.section.quotes) - puts} calls pass the filters, and the forward is "
            f"{written(section.forward)}. Check the forward, or use --quotes all"
        )
    return loaded, section


def pose_from(arguments: argparse.Namespace) -> Posed:
    loaded, section = chosen_quotes(arguments)
    with solve_progress() as progress:
        limits = arguments.budget, arguments.support_cap
        problem = posed(section, arguments.threshold, *limits, progress)
    return Posed(loaded, arguments.quotes, problem)


def solve_from(arguments: argparse.Namespace) -> tuple[Posed, Region]:
    asked = pose_from(arguments)
    if arguments.engine == "all" and not cdd_installed():
        notice("the cdd engine is left out: the 'cdd' extra is not installed")
    with solve_progress() as progress:
        return asked, Region(
            prove_region(asked.problem, engine=arguments.engine, progress=progress)
        )


def save_certificate(arguments: argparse.Namespace, document: Json) -> None:
    if arguments.certificate is not None:
        write_atomically(arguments.certificate, certificate_text(document))
        notice(f"certificate written to {arguments.certificate}")


def _protect_input(arguments: argparse.Namespace) -> None:
    for flag in ("certificate", "report", "plot", "output"):
        out = getattr(arguments, flag, None)
        if out and Path(out).is_file() and Path(out).resolve() == Path(arguments.file).resolve():
            raise InputError(f"--{flag} {out} would overwrite the chain: name another file")
