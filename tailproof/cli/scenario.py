"""`tailproof scenario`: is this crash probability possible with this depth or loss?"""

import argparse

from tailproof.api.questions import scenario
from tailproof.cli.deliver import add_output_options, deliver
from tailproof.cli.output import solve_progress
from tailproof.cli.problem_options import (
    add_problem_options,
    solve_from,
)
from tailproof.render.describe.scenario import describe


def configure(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the scenario (0.05, 5% and 500bp are the same)")
    group.add_argument("--probability", metavar="P", required=True, help="the chance of a crash")
    either = group.add_mutually_exclusive_group()
    either.add_argument(
        "--depth", metavar="S", help="its mean fall below the crash level, over the forward"
    )
    either.add_argument("--loss", metavar="L", help="probability times depth")
    add_problem_options(parser)
    add_output_options(parser)


def run(arguments: argparse.Namespace) -> int:
    asked, region = solve_from(arguments)
    given = {"depth": arguments.depth, "loss": arguments.loss}
    with solve_progress() as progress:
        result = scenario(region, probability=arguments.probability, **given, progress=progress)
    alone = arguments.depth is None and arguments.loss is None
    return deliver(arguments, asked, describe(result, alone=alone))
