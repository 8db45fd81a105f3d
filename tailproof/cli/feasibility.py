"""`tailproof feasibility`: the room inside consistent quotes, or the least repair of others."""

import argparse
from fractions import Fraction

from tailproof._exact.problem import pose
from tailproof.api.questions import feasibility
from tailproof.cli.deliver import add_output_options, deliver
from tailproof.cli.output import solve_progress
from tailproof.cli.problem_options import (
    Posed,
    add_quote_options,
    chosen_quotes,
)
from tailproof.render.describe.feasibility import describe


def configure(parser: argparse.ArgumentParser) -> None:
    add_quote_options(parser, threshold_required=False)
    add_output_options(parser)


def run(arguments: argparse.Namespace) -> int:
    loaded, section = chosen_quotes(arguments)
    problem = pose(section, Fraction(1, 2), support_cap=arguments.support_cap)
    asked = Posed(loaded, arguments.quotes, problem)
    with solve_progress() as progress:
        result = feasibility(section, support_cap=problem.cap, progress=progress)
    return deliver(arguments, asked, describe(result))
