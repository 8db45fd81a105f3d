"""`tailproof risk`: the ranges of VaR and expected shortfall, and the band of the CDF."""

import argparse
from fractions import Fraction

from tailproof._exact.errors import InputError
from tailproof.api.risk_answers import Side
from tailproof.api.risk_questions import (
    BAND_LEVELS,
    read_share,
    risk_of,
    risk_question,
    with_risk_caveats,
)
from tailproof.cli.deliver import add_output_options, deliver
from tailproof.cli.output import heed_caveats, solve_progress
from tailproof.cli.payoff_options import add_constraint_options, constrain_from
from tailproof.render.results import describe
from tailproof.tables.curve_table import read_curve_table

_SIDES: dict[str, Side] = {"long": "lower", "short": "upper"}


def configure(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the tail")
    either = group.add_mutually_exclusive_group().add_argument
    either("--tail", "--level", metavar="SHARE", help="the probability in the tail (default: 5%%)")
    either("--confidence", metavar="SHARE", help="or the probability outside it, such as 99%%")
    group.add_argument(
        "--position",
        choices=_SIDES,
        default="long",
        help="a long position (the default) loses in the lower tail, and a short one in the upper",
    )
    group.add_argument(
        "--base",
        choices=("forward", "spot"),
        default="forward",
        help="what losses are measured from (default: forward)",
    )
    add = parser.add_argument_group("the band in which every fitting CDF lies").add_argument
    add(
        "--band",
        type=int,
        metavar="N",
        help=f"prove it at N levels (default: {BAND_LEVELS} with --plot, --report or --curve)",
    )
    add(
        "--curve",
        metavar="FILE",
        help="your own CDF, in columns of level and probability; exit 1 if it leaves the band",
    )
    add_constraint_options(parser)
    add_output_options(parser)


def run(arguments: argparse.Namespace) -> int:
    share, curve = _share(arguments), _curve(arguments)
    asked, constraints = constrain_from(arguments)
    drawn = arguments.plot is not None or arguments.report is not None
    band = drawn if arguments.band is None else arguments.band
    question = risk_question(
        constraints.section, share, _SIDES[arguments.position], arguments.base, band, curve
    )
    constraints = with_risk_caveats(constraints, question)
    heed_caveats(arguments, constraints.section.caveats)
    with solve_progress() as progress:
        result = risk_of(constraints, question, progress)
    return deliver(arguments, asked, describe(result))


def _share(arguments: argparse.Namespace) -> Fraction:
    if arguments.confidence is None:
        return read_share("5%" if arguments.tail is None else arguments.tail, "--tail")
    return 1 - read_share(arguments.confidence, "--confidence")


def _curve(arguments: argparse.Namespace) -> list[tuple[Fraction, Fraction]] | None:
    if arguments.curve is None:
        return None
    try:
        return read_curve_table(arguments.curve, arguments.decimal_mark)
    except InputError as error:
        raise InputError(f"--curve {arguments.curve}: {error}") from None
