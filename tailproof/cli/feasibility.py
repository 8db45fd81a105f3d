"""`tailproof feasibility`: the interior margin eta*, or the least slack delta* and its repair."""

import argparse
from fractions import Fraction

from tailproof._exact.certificate import Json
from tailproof._exact.numbers import decimal, interval, written
from tailproof._exact.problem import pose
from tailproof.api.answers import Feasibility, Repair
from tailproof.api.questions import feasibility
from tailproof.cli import parts
from tailproof.cli.output import NO, YES, show, show_json, solve_progress
from tailproof.cli.problem_options import (
    Posed,
    add_output_options,
    add_quote_options,
    chosen_quotes,
    save_certificate,
)
from tailproof.plain_text import counted
from tailproof.render.json_values import exact_or_null, quote_json
from tailproof.render.wording import contract


def configure(parser: argparse.ArgumentParser) -> None:
    add_quote_options(parser, threshold_required=False)
    add_output_options(parser)


def run(arguments: argparse.Namespace) -> int:
    loaded, section = chosen_quotes(arguments)
    problem = pose(section, Fraction(1, 2), support_cap=arguments.support_cap)
    asked = Posed(loaded, arguments.quotes, problem)
    with solve_progress() as progress:
        result = feasibility(section, support_cap=problem.cap, progress=progress)
    save_certificate(arguments, result.certificate)
    if arguments.json:
        show_json(_json(asked, result))
    else:
        _show(asked, result)
    return YES if result.feasible else NO


def _show(asked: Posed, result: Feasibility) -> None:
    if result.feasible:
        assert result.interior_margin is not None
        holds = "holds" if result.interior_margin else "fails"
        show(f"FEASIBLE: a distribution fits every quote. The interior condition {holds}.")
        show(f"  interior margin eta*  {_exactly(result.interior_margin)} of each spread")
    elif result.repairs:
        show("INFEASIBLE: no distribution fits these quotes at this forward and discount.")
        show(f"  least weighted slack delta*  {_exactly(result.least_slack)}")
        show(f"\nA least repair moves {counted(len(result.repairs), 'quote')}:")
        header = "contract", "side", "quoted", "repaired, rounded outward"
        parts.show_rows([_repair_row(repair) for repair in result.repairs], header=header)
    else:
        parts.paragraph(
            "INFEASIBLE: the paper's finite system has a solution, so eta* and delta* are 0, but "
            "only with mean that escapes to infinity. `tailproof frontier` shows the arbitrage."
        )
    if not result.feasible and (doubt := parts.forward_doubt(asked)):
        show()
        parts.paragraph(doubt)
    parts.show_assumptions(asked)


def _exactly(value: Fraction) -> str:
    text = written(value)
    return f"{text}, in {interval(value, value)}" if "/" in text else text


def _repair_row(repair: Repair) -> tuple[str, ...]:
    quoted = getattr(repair.quote, repair.side)
    moved = decimal(repair.price, 6, "up" if repair.side == "ask" else "down")
    return contract(repair.quote), repair.side, written(quoted), moved


def _json(asked: Posed, result: Feasibility) -> Json:
    return {
        "feasible": result.feasible,
        "interior_margin": exact_or_null(result.interior_margin),
        "least_slack": str(result.least_slack),
        "repairs": [
            {**quote_json(repair.quote), "side": repair.side, "price": str(repair.price)}
            for repair in result.repairs
        ],
        "assumed": parts.assumed_json(asked),
    }
