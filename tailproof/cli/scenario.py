"""`tailproof scenario`: is this crash probability possible with this depth or loss?"""

import argparse

from tailproof._exact.certificate import Json, pairs
from tailproof._exact.numbers import decimal
from tailproof.api.answers import Scenario
from tailproof.api.portfolio import Portfolio
from tailproof.api.questions import scenario
from tailproof.cli import parts
from tailproof.cli.output import NO, YES, show, show_json, solve_progress
from tailproof.cli.problem_options import (
    Posed,
    add_output_options,
    add_problem_options,
    save_certificate,
    solve_from,
)
from tailproof.plain_text import figure
from tailproof.render.json_values import portfolio_json, range_json
from tailproof.render.terminal import table
from tailproof.render.wording import crash_definition, package, scaled, status_note

_VERDICTS = {
    "possible": "POSSIBLE",
    "limit": "ONLY AS A LIMIT",
    "impossible": "IMPOSSIBLE",
}


def configure(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the scenario (0.05, 5% and 500bp are the same)")
    group.add_argument("--probability", metavar="P", required=True, help="the chance of a crash")
    either = group.add_mutually_exclusive_group()
    either.add_argument("--depth", metavar="S", help="its mean fall below K, over the forward")
    either.add_argument("--loss", metavar="L", help="its expected loss below K, over the forward")
    add_problem_options(parser)
    add_output_options(parser)


def run(arguments: argparse.Namespace) -> int:
    asked, region = solve_from(arguments)
    given = {"depth": arguments.depth, "loss": arguments.loss}
    with solve_progress() as progress:
        result = scenario(region, probability=arguments.probability, **given, progress=progress)
    alone = arguments.depth is None and arguments.loss is None
    # For a probability alone the answer is a section of the region, so that is what is certified.
    save_certificate(arguments, region.certificate if alone else result.certificate)
    if arguments.json:
        show_json(_json(asked, result))
    elif region.vertices:
        _show(asked, result, alone=alone)
    else:
        parts.show_arbitrage(asked, region)
    return NO if result.verdict == "impossible" else YES


def _show(asked: Posed, result: Scenario, *, alone: bool) -> None:
    region, p, forward = result.region, result.probability, result.region.section.forward
    depth = f" and depth {figure(result.loss / p)}" if p else ""
    point = f"loss {figure(result.loss)}{depth}"
    relaxed = "" if region.budget is None else " (relaxed)"
    with_point = "" if alone else f" with {point}"
    show(f"{_VERDICTS[result.verdict]}{relaxed}: a crash probability of {figure(p)}{with_point}.")
    parts.paragraph(crash_definition(asked.problem))
    if region.budget is not None:
        parts.paragraph(status_note(region))
    _show_section(result)
    example = f", with {point}" if alone else ""
    if result.distribution:
        show(f"\nThis distribution fits{' within the budget' if relaxed else ''}{example}:")
        _show_distribution(result)
    elif result.portfolio and not alone:
        _show_refutation(result, result.portfolio)
        parts.show_portfolio(result.portfolio, forward)
    elif result.verdict == "limit":
        show()
        parts.paragraph(
            f"The point with {point} is on the frontier, and no distribution has it exactly: it "
            "needs mass just above the threshold, or mean that escapes to infinity."
        )
    parts.show_assumptions(asked)


def _show_section(result: Scenario) -> None:
    region = result.region
    losses = region.loss_range_at(result.probability)
    if losses is None:
        assert region.probability_range is not None
        show(f"\nThe probability must lie in {scaled(region.probability_range, 1)}.")
        return
    forward, spans = region.section.forward, {"depth": result.depth_range, "expected loss": losses}
    show("\nAt this probability, rounded outward")
    rows = [(n, scaled(r, 1), f"{scaled(r, forward)} index points") for n, r in spans.items() if r]
    show(table(rows))


def _show_distribution(result: Scenario) -> None:
    forward, level = result.region.section.forward, result.region.threshold
    rows = [
        (figure(x * forward), figure(x), figure(mass), "crash" if x <= level else "")
        for x, mass in result.distribution or ()
    ]
    show(table([("index", "X", "probability", ""), *rows]))


def _show_refutation(result: Scenario, hedge: Portfolio) -> None:
    section = result.region.section
    worth = hedge.digital * result.probability + hedge.put * result.loss
    worth *= section.forward * section.discount
    if hedge.cost >= 0:
        claim = f"{package(hedge.digital, hedge.put)} is worth {decimal(worth, 6, 'down')}"
        offer = f"pays as much or more in every state, and costs {decimal(hedge.cost, 6, 'up')}"
    else:
        claim = f"{package(-hedge.digital, -hedge.put)} is worth {decimal(-worth, 6, 'up')}"
        offer = f"never owes more than that pays, and brings in {decimal(-hedge.cost, 6, 'down')}"
    charge = "" if result.region.budget is None else ", a gap that the budget cannot close"
    show()
    parts.paragraph(f"In this scenario {claim} index points. Yet this {offer}{charge}:")


def _json(asked: Posed, result: Scenario) -> Json:
    return {
        "status": result.region.status,
        "verdict": result.verdict,
        "threshold": str(result.region.threshold),
        "probability": str(result.probability),
        "loss": str(result.loss),
        "depth_range": range_json(result.depth_range),
        "loss_range": range_json(result.region.loss_range_at(result.probability)),
        "distribution": result.distribution and pairs(result.distribution),
        "portfolio": portfolio_json(result.portfolio),
        "assumed": parts.assumed_json(asked),
    }
