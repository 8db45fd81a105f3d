"""`tailproof bound`: the price range of a digital and put package, with the hedge at each end."""

import argparse

from tailproof._exact.certificate import Json
from tailproof._exact.errors import InputError
from tailproof._exact.numbers import decimal, rational, written
from tailproof.api.answers import Bound
from tailproof.api.questions import bound
from tailproof.cli import parts
from tailproof.cli.output import NO, YES, show, show_json
from tailproof.cli.problem_options import (
    Posed,
    add_output_options,
    add_problem_options,
    save_certificate,
    solve_from,
)
from tailproof.plain_text import figure
from tailproof.render.json_values import exact_or_null, portfolio_json
from tailproof.render.terminal import table
from tailproof.render.wording import crash_definition, package, scaled, status_note


def configure(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the package, A digitals and B puts")
    group.add_argument("--digital", metavar="A", default="0", help="each pays 1{X <= K}")
    group.add_argument("--put", metavar="B", default="0", help="each pays (K - X)+")
    add_problem_options(parser)
    add_output_options(parser)


def run(arguments: argparse.Namespace) -> int:
    digital, put = rational(arguments.digital, "--digital"), rational(arguments.put, "--put")
    if not digital and not put:
        raise InputError("the package is empty: give --digital A, --put B, or both")
    asked, region = solve_from(arguments)
    result = bound(region, digital=digital, put=put)
    save_certificate(arguments, result.certificate)
    if arguments.json:
        show_json(_json(asked, result))
    elif region.vertices:
        _show(asked, result)
    else:
        parts.show_arbitrage(asked, region)
    return YES if region.vertices else NO


def _show(asked: Posed, result: Bound) -> None:
    region, section = result.region, result.region.section
    assert result.lower is not None and result.upper is not None
    assert result.lower_hedge and result.upper_hedge
    name = package(result.digital, result.put)
    show(f"Price of {name}: {region.status}, and its certificate passed the checker.")
    parts.paragraph(crash_definition(asked.problem))
    level = figure(region.threshold * section.forward)
    show(
        f"A digital pays {written(section.forward)} points in a crash; the put's strike is {level}."
    )
    if region.budget is not None:
        parts.paragraph(f"{status_note(region)} The range includes each hedge's charge for that.")
    span = result.lower, result.upper
    today = scaled(span, section.forward * section.discount)
    show()
    show(table([("normalised, undiscounted", scaled(span, 1)), ("index points, today", today)]))
    for side, hedge in (("sold", result.upper_hedge), ("bought", result.lower_hedge)):
        price = f"costs {decimal(hedge.cost, 6, 'up')}"
        if hedge.cost < 0:
            price = f"brings in {decimal(-hedge.cost, 6, 'down')}"
        show(f"\nThis covers a {side} package in every state, and {price} index points:")
        parts.show_portfolio(hedge, section.forward)
    parts.show_assumptions(asked)


def _json(asked: Posed, result: Bound) -> Json:
    return {
        "status": result.region.status,
        "threshold": str(result.region.threshold),
        "digital": str(result.digital),
        "put": str(result.put),
        "lower": exact_or_null(result.lower),
        "upper": exact_or_null(result.upper),
        "lower_hedge": portfolio_json(result.lower_hedge),
        "upper_hedge": portfolio_json(result.upper_hedge),
        "arbitrage": parts.arbitrage_json(result.region),
        "assumed": parts.assumed_json(asked),
    }
