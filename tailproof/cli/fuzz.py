"""`tailproof fuzz`: hunt for wrong answers, in tailproof or in someone else's solver."""

import argparse
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from importlib.util import find_spec
from pathlib import Path

from tailproof._exact import engines
from tailproof._exact.certificate import Json
from tailproof._exact.errors import InputError, missing_extra
from tailproof._exact.numbers import written
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._fuzz.findings import Finding, file_name, finding_data, finding_text, read_finding
from tailproof._fuzz.properties import PROPERTIES, SOLVER, Skipped, matches
from tailproof._fuzz.subject import Subject
from tailproof._verify.solvers import (
    TIMEOUT,
    TOLERANCE,
    CommandSolver,
    FunctionSolver,
    Solver,
    read_tolerance,
)
from tailproof._verify.solvers.calling import command_line
from tailproof._verify.solvers.questions import FRONTIER, QUESTIONS
from tailproof.cli.output import NO, OUR_FAULT, YES, notice, show, show_json, solve_progress
from tailproof.files import write_atomically
from tailproof.plain_text import counted
from tailproof.render.terminal import table

_EXAMPLES, _FOLDER = 1000, "findings"
_FOR_SOLVERS = "question", "tolerance", "timeout", "budgets", "support_caps"
_FOR_CAMPAIGNS = "question", "examples", "seed", "kind", "findings", "budgets", "support_caps"


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--examples", type=int, metavar="N", help=f"quote sets to try (default {_EXAMPLES})")
    add("--seed", type=int, metavar="S", help="the same seed gives the same ones (default 0)")
    add("--kind", action="append", help="only this kind, such as market or locked; may be repeated")
    add("--findings", metavar="FOLDER", help=f"where failures are saved (default {_FOLDER})")
    add("--replay", metavar="FILE", help="try one saved failure again")
    add("--json", action="store_true", help="print one JSON value instead of text")
    theirs = parser.add_argument_group("your own solver, in place of tailproof")
    add = theirs.add_mutually_exclusive_group().add_argument
    add("--target", metavar="MODULE:FUNCTION", help="a Python function; or FILE.py:FUNCTION")
    add("--command", help="a program that reads a JSON problem and prints a JSON answer")
    add = theirs.add_argument
    add("--question", choices=[FRONTIER, *QUESTIONS], help=f"what it answers (default {FRONTIER})")
    add("--tolerance", metavar="T", help=f"with a forward of 1 (default {written(TOLERANCE)})")
    add("--timeout", type=float, metavar="SECONDS", help=f"for one problem (default {TIMEOUT:g})")
    add("--budgets", action="store_true", default=None, help="also pose slack budgets")
    add("--support-caps", action="store_true", default=None, help="also pose support caps")


def run(arguments: argparse.Namespace) -> int:
    if arguments.target is None and arguments.command is None:
        _refuse(arguments, _FOR_SOLVERS, "is for your own solver: add --target or --command")
    if arguments.replay is not None:
        _refuse(arguments, _FOR_CAMPAIGNS, "is for a campaign: leave it out with --replay")
    tolerance = None if arguments.tolerance is None else read_tolerance(arguments.tolerance)
    with _solver(arguments) as solver:
        found = (_hunt if arguments.replay is None else _replay)(arguments, solver, tolerance)
    return YES if not found else NO if solver else OUR_FAULT


def _refuse(arguments: argparse.Namespace, names: tuple[str, ...], reason: str) -> None:
    for name in names:
        if getattr(arguments, name) is not None:
            raise InputError(f"--{name.replace('_', '-')} {reason}")


@contextmanager
def _solver(arguments: argparse.Namespace) -> Iterator[Solver | None]:
    timeout = TIMEOUT if arguments.timeout is None else arguments.timeout
    if arguments.target is not None:
        with FunctionSolver(arguments.target, timeout=timeout) as solver:
            yield solver
    else:
        command = arguments.command
        yield None if command is None else CommandSolver(command, timeout=timeout)


def _hunt(arguments: argparse.Namespace, solver: Solver | None, tolerance: Fraction | None) -> bool:
    if find_spec("hypothesis") is None:
        raise missing_extra("tailproof fuzz", "fuzz")
    from tailproof._fuzz.campaign import Campaign
    from tailproof._fuzz.strategies import quote_sets

    wanted, seed = (
        _EXAMPLES if arguments.examples is None else arguments.examples,
        arguments.seed or 0,
    )
    if wanted < 1:
        raise InputError(f"--examples is {wanted}: give 1 or more")
    folder = _folder(arguments.findings or _FOLDER)
    budgets, caps = (bool(x or not solver) for x in (arguments.budgets, arguments.support_caps))
    question = arguments.question or FRONTIER
    needs = QUESTIONS[question].needs if question in QUESTIONS else None
    payoffs, shares = (not solver or needs == subject for subject in ("payoff", "share"))
    strategy = quote_sets(
        *arguments.kind or (), budgets=budgets, support_caps=caps, payoffs=payoffs, shares=shares
    )
    if solver:
        tolerance = TOLERANCE if tolerance is None else tolerance
        properties = [matches(solver, tolerance, question)]
    else:
        properties = list(PROPERTIES.values())
        if not engines.cdd_installed():
            notice("the 'cdd' extra is not installed, so only two engines are compared")
    saved: list[Json] = []
    with solve_progress() as report:
        campaign = Campaign(strategy, properties, report)
        for finding in campaign.run(wanted, seed):
            held_to = replace(finding, tolerance=tolerance, question=question)
            saved.append(_save(held_to, folder, arguments))
    tally = campaign.tally
    if not tally.trials:
        raise InputError("the solver called every problem unsupported, so nothing was tested")
    if arguments.json:
        counts = {key: dict(sorted(getattr(tally, key).items())) for key in ("kinds", "trials")}
        show_json({"seed": seed, **vars(tally), **counts, "findings": saved})
        return bool(saved)
    skipped = f"; the solver skipped {tally.skipped:,}" if tally.skipped else ""
    outcome = counted(len(saved), "finding") if saved else "No finding"
    show(f"{outcome} in {counted(tally.examples, 'example')}, with seed {seed}{skipped}.")
    if not solver:
        show(table([("property", "trials"), *((x, f"{tally.trials[x]:,}") for x in PROPERTIES)]))
    return bool(saved)


def _folder(name: str) -> Path:
    """Say now, not in an hour, if findings cannot be saved. The folder is made when needed."""
    folder = Path(name)
    nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not nearest.is_dir() or not os.access(nearest, os.W_OK):
        raise InputError(
            f"cannot save findings in {name}: give --findings a folder you may write to"
        )
    return folder


def _save(finding: Finding, folder: Path, arguments: argparse.Namespace) -> Json:
    path = folder / file_name(finding)
    folder.mkdir(parents=True, exist_ok=True)
    write_atomically(path, finding_text(finding))
    if not arguments.json:
        words = ["tailproof", "fuzz", "--replay", str(path)]
        for flag in "target", "command", "timeout":
            if (value := getattr(arguments, flag)) is not None:
                words += [f"--{flag}", str(value)]
        show(f"{_described(finding)}\n  Replay it: {command_line(words)}\n")
        sys.stdout.flush()
    return {"file": str(path), **finding_data(finding)}


def _replay(
    arguments: argparse.Namespace, solver: Solver | None, tolerance: Fraction | None
) -> bool:
    finding = read_finding(Path(arguments.replay))
    if solver:
        tolerance = next(x for x in (tolerance, finding.tolerance, TOLERANCE) if x is not None)
        tried = matches(solver, tolerance, finding.question)
    elif finding.property == SOLVER:
        raise InputError(f"{arguments.replay} is about your solver: add --target or --command")
    else:
        tried = PROPERTIES[finding.property]
    try:
        message = tried.fault(Subject(finding.example), finding.salt)
    except Skipped:
        raise InputError(
            "the solver calls this problem unsupported, so nothing was tested"
        ) from None
    again = replace(finding, property=tried.name, message=message or "", tolerance=tolerance)
    if arguments.json:
        show_json(
            {"findings": [{"file": arguments.replay, **finding_data(again)}] if message else []}
        )
    else:
        show(_described(again) if message else f"No finding: {arguments.replay} now passes.")
    return bool(message)


def _described(finding: Finding) -> str:
    data = finding_data(finding)
    problem = data["problem"] | {key: data[key] for key in ("share",) if key in data}
    if "payoff" in data:
        problem["payoff"] = str(Payoff(data["payoff"]))
    if finding.question != FRONTIER:
        del problem["threshold"]
    terms = ", ".join(f"{key} {x}" for key, x in problem.items() if isinstance(x, str))
    quotes = table([("type", "strike", "bid", "ask"), *problem["quotes"]], indent="    ")
    return f"FINDING [{finding.property}] {finding.message}\n  {terms}\n{quotes}"
