"""`tailproof profile`: one question's bounds across thresholds, expiries or dates."""

import argparse
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import get_args

from tailproof._exact.errors import InputError
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.payoffs.spelling import parse_payoff
from tailproof._exact.selection import QUOTE_SETS
from tailproof.api.risk_answers import Side
from tailproof.cli import study_flags
from tailproof.cli.chain_options import add_chain_options, chain_options
from tailproof.cli.named_files import input_files
from tailproof.cli.output import (
    NO,
    OUR_FAULT,
    YES,
    heed_caveats,
    notice,
    show,
    show_json,
    solve_progress,
)
from tailproof.cli.problem_options import add_budget, add_support_cap
from tailproof.files import write_atomically
from tailproof.render.describe.profile import describe
from tailproof.render.description import Description
from tailproof.render.json_values import as_json
from tailproof.render.output_paths import check_outputs
from tailproof.render.results import all_data, figure_of
from tailproof.render.terminal import as_text
from tailproof.study.panel import sections_in
from tailproof.study.profiles.folder import certificate_name, table_path, write_profile
from tailproof.study.profiles.question import Question, read_question
from tailproof.study.profiles.results import Across, Profile
from tailproof.study.profiles.running import run_profile
from tailproof.study.store import make_folder

_SIDES: dict[str, Side] = {"long": "lower", "short": "upper"}
_LISTS = """\
Give one of --threshold, --level, --tail and --legs. A LIST has commas, or is a run such as
0.8:0.95:0.05. Every cross section gives a row to each value: narrow them with --date,
--expiry, --days or --root."""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", help="option chains, in any order")
    group = parser.add_argument_group("the question", _LISTS)
    add = group.add_argument
    add("--threshold", metavar="LIST", action="append", help="crash levels, of the forward or spot")
    add("--level", metavar="LIST", action="append", help="crash levels in index points")
    add("--gamma", metavar="1|2", help="with those, the physical frontier at this risk aversion")
    add("--tail", metavar="LIST", action="append", help="VaR and shortfall of these tails, as 5%%")
    add("--position", choices=_SIDES, help="with --tail; long (the default) loses in a fall")
    add("--legs", metavar="TEXT", action="append", help="a payoff to price, as for bound")
    add("--quotes", choices=QUOTE_SETS, help="default: wing, or otm with --tail or --legs")
    add_support_cap(group)
    add_budget(group)
    add = parser.add_argument_group("output").add_argument
    add("--across", choices=get_args(Across), help="the chart's axis (default: one that varies)")
    add("--output", metavar="FOLDER", help="for the table and certificates (default: profile)")
    add("--format", choices=("csv", "parquet"), default="csv", help="of the table (default: csv)")
    add("--report", metavar="OUT.html", help="write the table and the chart as one page")
    add("--plot", metavar="OUT", help="draw the chart as .png, .svg or .pdf")
    add("--json", action="store_true", help="print one JSON value instead of text")
    study_flags.add_worker_options(parser)
    add_chain_options(parser)


def run(arguments: argparse.Namespace) -> int:
    question, options = _question(arguments), chain_options(arguments)
    folder = Path(arguments.output or "profile")
    table = table_path(folder, arguments.format)
    outputs = {"--report": arguments.report, "--plot": arguments.plot}
    homes = {Path(name).parent.resolve() for name in outputs.values() if name}
    if folder.exists() or folder.resolve() in homes:  # Otherwise a refusal leaves no folder behind.
        make_folder(folder)
        outputs["the table"] = str(table)
    check_outputs(outputs, input_files(arguments))
    sections = (raw for _, raw in sections_in(arguments.files, options))
    with study_flags.runner_from(arguments) as runner, solve_progress() as progress:
        profile = run_profile(sections, options, question, arguments.across, runner, progress)
    statuses = {row.status for row in profile}
    if statuses == {"unusable"}:
        reasons = Counter(row.reason for row in profile).most_common(5)
        raise InputError("no row has bounds:" + "".join(f"\n  {n:,} x {why}" for why, n in reasons))
    heed_caveats(arguments, profile.caveats)
    write_profile(profile, folder, arguments.format)
    notice(f"table written to {table}, with the certificates beside it")
    _present(arguments, profile, table)
    if "failed" in statuses:
        return OUR_FAULT
    return NO if all(row.reason for row in profile) else YES


def _question(arguments: argparse.Namespace) -> Question:
    legs = [parse_payoff(text, "--legs") for text in arguments.legs or ()]
    question = read_question(
        threshold=arguments.threshold,
        level=arguments.level,
        tail=arguments.tail,
        payoff=sum(legs, Payoff()) if legs else None,
        gamma=arguments.gamma,
        side=_SIDES.get(arguments.position),
        quotes=arguments.quotes,
        budget=arguments.budget,
        support_cap=arguments.support_cap,
    )
    return replace(question, quotes=question.quotes or question.usual_quotes)


def _present(arguments: argparse.Namespace, profile: Profile, table: Path) -> None:
    description = describe(profile)
    proofs = "proofs", f"each row of {table.name} names its certificate, for tailproof check"
    description = replace(description, assumed=[*description.assumed, proofs])
    _save(arguments, description)
    if arguments.json:
        data = as_json(all_data(description))
        for cells, row in zip(data["rows"], profile, strict=True):
            cells["certificate"] = certificate_name(row)
        show_json(data)
    else:
        show(as_text(description))


def _save(arguments: argparse.Namespace, description: Description) -> None:
    if arguments.report is not None:
        from tailproof.render.html.result import result_page

        write_atomically(arguments.report, result_page(description, arguments.origin))
        notice(f"report written to {arguments.report}")
    if arguments.plot is not None and description.draw is None:
        notice(f"no row has bounds to draw, so {arguments.plot} is not written")
    elif arguments.plot is not None:
        from tailproof.render.plots.style import save_figure

        save_figure(figure_of(description), arguments.plot)
        notice(f"plot written to {arguments.plot}")
