"""`tailproof crosscheck`: run the paper's floating-point methods, and audit them exactly."""

import argparse
import re
from collections.abc import Sequence
from fractions import Fraction

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief, rational, written
from tailproof._verify.crosscheck.findings import TOLERANCE, read_tolerance
from tailproof._verify.crosscheck.grid import judge_grids
from tailproof._verify.crosscheck.judging import judge_run
from tailproof._verify.replica.grid import CAPS, SIZES, grids
from tailproof._verify.replica.procedure import float_frontier
from tailproof.api.region import proof_of
from tailproof.cli.deliver import add_output_options, deliver
from tailproof.cli.output import solve_progress
from tailproof.cli.problem_options import (
    add_problem_options,
    pose_from,
    solve_from,
)
from tailproof.render.describe.crosscheck import describe_grids, describe_run

_FEWEST_NODES, _MOST_NODES = 3, 10_001
_LONGEST_LIMIT = Fraction(10**9)


def configure(parser: argparse.ArgumentParser) -> None:
    add_problem_options(parser)
    group = parser.add_argument_group("the cross-check")
    group.add_argument(
        "--tolerance",
        metavar="T",
        default=TOLERANCE,
        help="the largest absolute error that still agrees (default: 1e-8)",
    )
    group.add_argument("--time-limit", metavar="SECONDS", help="give up on HiGHS after so long")
    group.add_argument("--grid", action="store_true", help="run the price-grid benchmark instead")
    group.add_argument(
        "--grid-nodes", metavar="N,N", help="the sizes of the grids (default: 51,101,201,401)"
    )
    group.add_argument(
        "--grid-tolerance",
        metavar="T",
        help="fail a grid that falls short by more than this (default: only measure it)",
    )
    add_output_options(parser, pages=False)


def run(arguments: argparse.Namespace) -> int:
    _refuse_conflicts(arguments)
    tolerance, seconds = read_tolerance(arguments.tolerance), _read_seconds(arguments.time_limit)
    try:
        return (_check_grids if arguments.grid else _check_run)(arguments, tolerance, seconds)
    except TimeoutError as stop:
        raise InputError(
            f"{stop}, so nothing is proved: raise --time-limit, or use fewer quotes"
        ) from None


def _refuse_conflicts(arguments: argparse.Namespace) -> None:
    for flag in ("--budget", "--certificate", "--grid-nodes", "--grid-tolerance"):
        if getattr(arguments, flag[2:].replace("-", "_")) is None:
            continue
        if flag.startswith("--grid") and not arguments.grid:
            raise InputError(f"{flag} is for the price-grid benchmark: add --grid")
        if arguments.grid and not flag.startswith("--grid"):
            raise InputError(f"each grid has its own budget and region: leave out {flag}")


def _read_seconds(text: str | None) -> float | None:
    if text is None:
        return None
    seconds = rational(text, "time limit")
    if seconds <= 0:
        raise InputError(f"time limit is {written(seconds)}: give seconds above 0, such as 60")
    return float(min(seconds, _LONGEST_LIMIT))


def read_sizes(text: str | None) -> Sequence[int]:
    if text is None:
        return SIZES
    words = [word.strip() for word in text.split(",")]
    sizes = {int(word) if re.fullmatch(r"[0-9]{1,9}", word) else 0 for word in words}
    if min(sizes) < _FEWEST_NODES or max(sizes) > _MOST_NODES:
        raise InputError(
            f"--grid-nodes is {brief(text)}: give whole numbers from {_FEWEST_NODES} to "
            f"{_MOST_NODES}, such as 51,101"
        )
    return sorted(sizes)


def _check_run(arguments: argparse.Namespace, tolerance: Fraction, seconds: float | None) -> int:
    asked, region = solve_from(arguments)
    with solve_progress() as progress:
        floats = float_frontier(asked.problem, time_limit=seconds, progress=progress)
        findings = judge_run(floats, proof_of(region), tolerance=tolerance, progress=progress)
    return deliver(arguments, asked, describe_run(floats, region, findings, tolerance))


def _check_grids(arguments: argparse.Namespace, tolerance: Fraction, seconds: float | None) -> int:
    sizes, given = read_sizes(arguments.grid_nodes), arguments.grid_tolerance
    shortfall = None if given is None else read_tolerance(given, "grid tolerance")
    asked = pose_from(arguments)
    chosen = grids(sizes, CAPS if asked.problem.cap is None else [asked.problem.cap])
    with solve_progress() as progress:
        results = judge_grids(
            asked.problem, chosen, engine=arguments.engine, time_limit=seconds, progress=progress
        )
    caveats = asked.problem.section.caveats
    return deliver(arguments, asked, describe_grids(results, tolerance, shortfall, caveats))
