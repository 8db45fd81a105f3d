"""`tailproof frontier`: the region of a chain, its ranges and areas, and its certificate."""

import argparse

from tailproof._exact.depth import P0, read_p0
from tailproof.api.nested_sets import smaller_sets
from tailproof.cli.deliver import add_output_options, deliver
from tailproof.cli.output import solve_progress
from tailproof.cli.problem_options import add_problem_options, solve_from
from tailproof.render.describe.region import describe


def configure(parser: argparse.ArgumentParser) -> None:
    add_problem_options(parser)
    group = add_output_options(parser)
    group.add_argument("--p0", default=P0, help="the floor on p for areas (default: 1e-4)")
    group.add_argument(
        "--gains",
        action="store_true",
        help="also solve the smaller quote sets, and say how much of each region the rest rule out",
    )


def run(arguments: argparse.Namespace) -> int:
    p0 = read_p0(arguments.p0)
    asked, region = solve_from(arguments)
    drawn = arguments.report is not None or arguments.plot is not None
    nested = {}
    if region.vertices and (arguments.gains or drawn):
        with solve_progress() as progress:
            nested = smaller_sets(asked.loaded.section, asked.quote_set, region, progress)
    printed = describe(region, nested if arguments.gains else {}, p0)
    return deliver(arguments, asked, printed, page=describe(region, nested, p0) if drawn else None)
