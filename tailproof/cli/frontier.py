"""`tailproof frontier`: the region of a chain, its ranges and areas, and its certificate."""

import argparse

from tailproof._exact.depth import P0, read_p0
from tailproof._exact.errors import InputError
from tailproof._exact.threshold import check_threshold, read_rally_threshold
from tailproof.api.nested_sets import smaller_sets
from tailproof.cli.deliver import add_output_options, deliver
from tailproof.cli.output import solve_progress
from tailproof.cli.problem_options import add_problem_options, solve_from
from tailproof.render.describe.region import describe

_ASSUMED = """\
These numbers rest on a declared utility. The index is assumed to end at most at 5
forwards, unless --support-cap gives another multiple, or 'none'."""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--rally",
        action="store_true",
        help="the frontier of a rise to the threshold or beyond, such as 1.1, and not of a crash",
    )
    add_problem_options(parser, otm_for="--rally")
    add = parser.add_argument_group("the physical frontier", _ASSUMED).add_argument
    add("--gamma", metavar="1|2", help="the risk aversion of an investor who holds the index")
    add("--gap", metavar="SHARE", help="how closely to enclose each range (default: 1e-6)")
    add("--area-gap", metavar="SHARE", help="how closely to enclose the region (default: 1%%)")
    group = add_output_options(parser)
    group.add_argument(
        "--compact",
        action="store_true",
        help="write the certificate in version 2, which under a budget is far smaller",
    )
    group.add_argument("--p0", help="the floor on p for areas (default: 1e-4)")
    group.add_argument(
        "--gains",
        action="store_true",
        help="also solve the smaller quote sets, and say how much of each region the rest rule out",
    )


def run(arguments: argparse.Namespace) -> int:
    if arguments.gamma is not None:
        from tailproof.cli import physical  # Its solvers are slow to load.

        return physical.run(arguments)
    if arguments.gap is not None or arguments.area_gap is not None:
        flag = "--area-gap" if arguments.gap is None else "--gap"
        raise InputError(f"a risk-neutral frontier is exact: leave out {flag}, or give --gamma")
    if arguments.rally:
        return _rally(arguments)
    p0 = read_p0(P0 if arguments.p0 is None else arguments.p0)
    arguments.quotes = arguments.quotes or "wing"
    asked, region = solve_from(arguments, compact=arguments.compact)
    drawn = arguments.report is not None or arguments.plot is not None
    nested = {}
    if region.vertices and (arguments.gains or drawn):
        with solve_progress() as progress:
            nested = smaller_sets(asked.loaded.section, asked.quote_set, region, progress)
    printed = describe(region, nested if arguments.gains else {}, p0)
    return deliver(arguments, asked, printed, page=describe(region, nested, p0) if drawn else None)


def _rally(arguments: argparse.Namespace) -> int:
    # Imported here, so that a crash frontier does not wait for the general solver to load.
    from tailproof.api.payoff_caveats import with_rally_caveats
    from tailproof.api.payoff_questions import rally_of
    from tailproof.cli.payoff_options import constrain_from
    from tailproof.render.describe import rally_region

    if arguments.gains or arguments.p0 is not None:
        flag = "--gains" if arguments.gains else "--p0"
        raise InputError(
            f"{flag} is about the areas of a crash frontier: leave it out with --rally"
        )
    check_threshold(arguments.threshold, rally=True)  # Before a long read, not after.
    asked, constraints = constrain_from(arguments)
    threshold = read_rally_threshold(arguments.threshold, constraints.section)
    with solve_progress() as progress:
        region = rally_of(with_rally_caveats(constraints, threshold), threshold, progress)
    return deliver(arguments, asked, rally_region.describe(region))
