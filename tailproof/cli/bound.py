"""`tailproof bound`: the price range of a payoff, with the hedge at each end."""

import argparse

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import rational
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.payoffs.spelling import parse_payoff
from tailproof._exact.polynomial.gaps import read_gap
from tailproof.api.payoff_caveats import with_range_caveats
from tailproof.api.payoff_questions import range_of
from tailproof.api.questions import bound
from tailproof.cli.deliver import add_output_options, deliver
from tailproof.cli.named_files import guard_files
from tailproof.cli.output import solve_progress
from tailproof.cli.payoff_options import add_given, constrain_from
from tailproof.cli.problem_options import add_problem_options, solve_from
from tailproof.render.results import describe
from tailproof.tables.payoff_table import read_payoff_table

_LEGS = """\
Legs are put, call, below, at_or_below, at_or_above and above, each with its level in index
points. The last four pay 1. S is the index itself, and a bare number is cash. S^2 and S^3
may stand alone or multiply a leg, up to degree 3."""


def configure(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("any payoff, in index points", _LEGS)
    add = group.add_argument
    add(
        "--legs",
        "--leg",
        action="append",
        metavar="TEXT",
        help="such as 'put(4400) - 50 below(4000)'; several are added up",
    )
    add("--table", metavar="FILE", help="columns of level and value, joined by straight lines")
    add_given(group)
    add(
        "--gap",
        metavar="SHARE",
        help="how closely to enclose a curved payoff's range (default: 1e-6)",
    )
    add = parser.add_argument_group("or a crash package, A digitals and B puts").add_argument
    add("--digital", metavar="A", help="each pays the forward in a crash")
    add("--put", metavar="B", help="each is struck at the crash level")
    add_problem_options(parser, threshold_required=False, otm_for="--legs or --table")
    add_output_options(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.legs is None and arguments.table is None:
        return _crash_package(arguments)
    flags = {"digital": "--digital", "put": "--put", "threshold": "--threshold or --level"}
    for name, flag in flags.items():
        if getattr(arguments, name) is not None:
            raise InputError(
                f"{flag} is for a crash package, and legs and tables have their own levels: "
                "leave it out"
            )
    payoff, gap = _payoff(arguments), read_gap(arguments.gap)
    asked, constraints = constrain_from(arguments)
    constraints = with_range_caveats(constraints, payoff)
    with solve_progress() as progress:
        result = range_of(constraints, payoff, progress, gap)
    return deliver(arguments, asked, describe(result))


def _payoff(arguments: argparse.Namespace) -> Payoff:
    payoff = sum((parse_payoff(text, "--legs") for text in arguments.legs or ()), Payoff())
    if arguments.table is not None:
        guard_files(arguments)
        try:
            payoff += read_payoff_table(arguments.table, arguments.decimal_mark)
        except InputError as error:
            raise InputError(f"--table {arguments.table}: {error}") from None
    return payoff


def _crash_package(arguments: argparse.Namespace) -> int:
    digital = rational("0" if arguments.digital is None else arguments.digital, "--digital")
    put = rational("0" if arguments.put is None else arguments.put, "--put")
    if not digital and not put:
        raise InputError(
            "the package is empty: give --legs or --table; or --digital A, --put B, or both"
        )
    if arguments.gap is not None:
        raise InputError("the range of a crash package is exact: leave out --gap")
    if arguments.given:
        raise InputError("--given goes with --legs or --table: write the package as --legs")
    if arguments.threshold is None:
        raise InputError("a crash package needs its crash level: give --threshold, such as 0.9")
    arguments.quotes = arguments.quotes or "wing"
    asked, region = solve_from(arguments)
    return deliver(arguments, asked, describe(bound(region, digital=digital, put=put)))
