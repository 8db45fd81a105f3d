"""`tailproof bound`: the price range of a digital and put package, with the hedge at each end."""

import argparse

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import rational
from tailproof.api.questions import bound
from tailproof.cli.deliver import add_output_options, deliver
from tailproof.cli.problem_options import (
    add_problem_options,
    solve_from,
)
from tailproof.render.describe.bound import describe


def configure(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the package, A digitals and B puts")
    group.add_argument(
        "--digital", metavar="A", default="0", help="each pays the forward in a crash"
    )
    group.add_argument("--put", metavar="B", default="0", help="each is struck at the crash level")
    add_problem_options(parser)
    add_output_options(parser)


def run(arguments: argparse.Namespace) -> int:
    digital, put = rational(arguments.digital, "--digital"), rational(arguments.put, "--put")
    if not digital and not put:
        raise InputError("the package is empty: give --digital A, --put B, or both")
    asked, region = solve_from(arguments)
    return deliver(arguments, asked, describe(bound(region, digital=digital, put=put)))
