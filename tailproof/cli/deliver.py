"""The end of every question: write the files asked for, print the answer, give the exit code."""

import argparse
from dataclasses import replace
from typing import Any

from tailproof._exact.certificate import certificate_text
from tailproof._exact.errors import InputError
from tailproof._exact.quotes import is_outer, listed_contracts
from tailproof.chains.assumptions import assumptions
from tailproof.cli.inconsistent import advice
from tailproof.cli.output import NO, YES, heed_caveats, notice, show, show_json
from tailproof.cli.problem_options import Posed
from tailproof.files import write_atomically
from tailproof.render.description import Block, Description
from tailproof.render.json_values import as_json, quoted
from tailproof.render.results import all_data, figure_of
from tailproof.render.terminal import as_text


def add_output_options(parser: argparse.ArgumentParser, *, pages: bool = True) -> Any:
    """The flags that `deliver` reads. Returns their group."""
    group = parser.add_argument_group("output")
    group.add_argument("--certificate", metavar="OUT", help="write the certificate to this file")
    group.add_argument("--json", action="store_true", help="print one JSON value instead of text")
    if pages:
        group.add_argument("--report", metavar="OUT.html", help="write a self-contained page")
        group.add_argument("--plot", metavar="OUT", help="draw the result as .png, .svg or .pdf")
    else:
        parser.set_defaults(report=None, plot=None)
    return group


def deliver(
    arguments: argparse.Namespace,
    asked: Posed,
    description: Description,
    *,
    page: Description | None = None,
) -> int:
    """`page` is a fuller description for the report and the plot, if there is one."""
    heed_caveats(arguments, description.caveats)
    description = _with_premises(description, arguments, asked)
    _save(arguments, _with_premises(page, arguments, asked) if page else description, asked)
    if arguments.json:
        show_json(as_json(all_data(description)))
    else:
        show(as_text(description))
    return NO if description.tone == "no" else YES


def _with_premises(
    description: Description, arguments: argparse.Namespace, asked: Posed
) -> Description:
    takes_budget = "budget" in arguments
    remedies = advice(asked, takes_budget=takes_budget) if description.inconsistent else []
    return replace(
        description,
        blocks=[*description.blocks, *(Block(text=text) for text in remedies)],
        assumed=assumptions(asked.loaded, asked.quote_set, asked.problem),
        data={**description.data, "assumed": assumed_data(asked)}
        | ({"advice": remedies} if remedies else {}),
    )


def _save(arguments: argparse.Namespace, description: Description, asked: Posed) -> None:
    if arguments.certificate is not None:
        if description.certificate is None:
            raise InputError("this result has no certificate: leave out --certificate")
        write_atomically(arguments.certificate, certificate_text(description.certificate))
        notice(f"certificate written to {arguments.certificate}")
    if arguments.report is not None:
        from tailproof.render.html.result import result_page

        assumed = [*description.assumed, *(("notice", text) for text in asked.loaded.notices)]
        html = result_page(replace(description, assumed=assumed), arguments.origin)
        write_atomically(arguments.report, html)
        notice(f"report written to {arguments.report}")
    if arguments.plot is not None:
        from tailproof.render.plots.style import save_figure

        save_figure(figure_of(description), arguments.plot)
        notice(f"plot written to {arguments.plot}")


def assumed_data(asked: Posed) -> dict[str, object]:
    loaded, problem = asked.loaded, asked.problem
    return {
        "date": loaded.date,
        "expiry": loaded.expiry,
        "days": loaded.days,
        "root": loaded.root,
        "forward": quoted(problem.section.forward),
        "forward_source": loaded.forward_source,
        "forward_estimated": loaded.forward_estimated,
        "discount": quoted(problem.section.discount),
        "discount_source": loaded.discount_source,
        "quote_set": asked.quote_set,
        "quotes_used": len(listed_contracts(problem.section)),
        "quotes_passed": loaded.passed,
        "set_aside": problem.section.set_aside,
        "exercise": "american" if is_outer(problem.section) else "european",
        "filters": loaded.filters,
        "dropped": loaded.dropped,
        "budget": problem.budget,
        "support_cap": problem.cap,
    }
