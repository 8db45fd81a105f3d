"""The arguments that pose a problem on a chain file, and what has been assumed by then."""

import argparse
from dataclasses import dataclass, replace
from typing import Any

from tailproof._exact.engines import ENGINES, cdd_installed
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import CrossSection, amended
from tailproof._exact.selection import QUOTE_SETS, select
from tailproof._exact.threshold import check_threshold
from tailproof._verify.certified import prove_region
from tailproof._verify.posing import posed
from tailproof.api.region import Region
from tailproof.chains.chain_section import ChainSection
from tailproof.chains.left_out import refuse_empty
from tailproof.chains.reading import load
from tailproof.chains.result_caveats import region_caveats
from tailproof.cli.chain_options import add_chain_options, chain_options
from tailproof.cli.named_files import add_chain_file, guard_files
from tailproof.cli.output import heed_caveats, notice, solve_progress


@dataclass(frozen=True)
class Posed:
    """A problem, with the chain that it came from and the name of its quote set."""

    loaded: ChainSection
    quote_set: str
    problem: Problem


def add_quote_options(
    parser: argparse.ArgumentParser,
    *,
    threshold_required: bool = True,
    file: bool = True,
    otm_for: str = "",
) -> Any:
    """FILE, the chain's flags, and the choice of quotes. Returns the group of the last.

    `otm_for` names the flags that change the default quote set, which the command then fills in.
    """
    if file:
        add_chain_file(parser)
    group = parser.add_argument_group("the problem")
    crash = group.add_mutually_exclusive_group(required=threshold_required).add_argument
    crash(
        "--threshold",
        metavar="SHARE",
        help="the crash level as a fraction of the forward (0.9 is a fall of 10%%), "
        "or against the spot, as '90%% of spot'",
    )
    crash(
        "--level",
        metavar="POINTS",
        dest="threshold",
        type=lambda text: f"{text} points",
        help="the crash level in index points",
    )
    group.add_argument(
        "--quotes",
        choices=QUOTE_SETS,
        default=None if otm_for else "wing",
        help=f"the quote set (default: wing{otm_for and f', or otm with {otm_for}'})",
    )
    add_support_cap(group)
    add_chain_options(parser)
    return group


def add_problem_options(
    parser: argparse.ArgumentParser,
    *,
    engine: bool = True,
    file: bool = True,
    threshold_required: bool = True,
    otm_for: str = "",
) -> None:
    """Everything that `pose_from` reads, and unless told otherwise the engine too."""
    required = file and threshold_required
    group = add_quote_options(parser, threshold_required=required, file=file, otm_for=otm_for)
    add_budget(group)
    if engine:
        group.add_argument(
            "--engine",
            choices=ENGINES,
            default="auto",
            help="'all' runs each engine that applies and demands identical vertices",
        )


def add_support_cap(group: Any) -> None:
    group.add_argument("--support-cap", metavar="C", help="confine the index to C forwards")


def add_budget(group: Any) -> None:
    group.add_argument(
        "--budget",
        metavar="B",
        help="relax the quotes by this weighted slack, or by the least that will do with 'min'",
    )


def chosen_quotes(arguments: argparse.Namespace) -> tuple[ChainSection, CrossSection]:
    """Read the file, pass on its warnings, and select the quote set."""
    if arguments.threshold is not None:
        # Before a long read, not after.
        check_threshold(arguments.threshold, rally=getattr(arguments, "rally", False))
    guard_files(arguments)
    loaded = load(arguments.file, chain_options(arguments))
    for text in loaded.notices:
        notice(text)
    section = select(loaded.section, arguments.quotes, threshold=arguments.threshold)
    refuse_empty(section)
    return loaded, section


def pose_from(arguments: argparse.Namespace) -> Posed:
    loaded, section = chosen_quotes(arguments)
    with solve_progress() as progress:
        limits = arguments.budget, arguments.support_cap
        problem = posed(section, arguments.threshold, *limits, progress)
    caveats = region_caveats(problem)
    heed_caveats(arguments, caveats)
    problem = replace(problem, section=amended(section, caveats=caveats))
    return Posed(loaded, arguments.quotes, problem)


def solve_from(arguments: argparse.Namespace, *, compact: bool = False) -> tuple[Posed, Region]:
    asked = pose_from(arguments)
    if arguments.engine == "all" and not cdd_installed():
        notice("the cdd engine is left out: the 'cdd' extra is not installed")
    with solve_progress() as progress:
        return asked, Region(
            prove_region(asked.problem, engine=arguments.engine, compact=compact, progress=progress)
        )
