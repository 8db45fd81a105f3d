"""The study's flags, and the design and the inference that they stand for."""

import argparse
import datetime
from collections.abc import Callable, Collection
from contextlib import AbstractContextManager, nullcontext
from functools import partial

from tailproof._exact.depth import read_p0
from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief, proportion
from tailproof._exact.problem import read_threshold
from tailproof.cli.output import notice
from tailproof.study.design import HORIZONS, Design, Inference
from tailproof.study.specifications import SPECIFICATIONS
from tailproof.study.workers import Runner, cores, run_here


def add_design_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the design", "by default the paper's").add_argument
    add(
        "--sampling",
        choices=("weekly", "all"),
        help="one date a week and one expiry a horizon (default), or every date and expiry",
    )
    add(
        "--horizons",
        metavar="LIST",
        help=f"some of {','.join(HORIZONS)} (default: short,medium; with --sampling all, each)",
    )
    add("--underlying", metavar="NAME", help="the one to study, where the files have several")
    add(
        "--min-strikes",
        metavar="N",
        type=whole(1),
        help="least put strikes in a wing (default: 18)",
    )
    add(
        "--threshold",
        metavar="LIST",
        action="append",
        help="crash levels as fractions of the forward (default: 0.85,0.9)",
    )
    add("--budget", metavar="B", help="common budget for infeasible quotes (default: 5e-5)")
    add(
        "--calibrate-until",
        metavar="D",
        help="raise the budget to the 95th percentile of the least slack on dates up to D",
    )
    add("--p0", help="the floor on p for areas (default: 1e-4)")
    add(
        "--robustness",
        metavar="LIST",
        help=f"robustness checks to add: all, or some of {', '.join(SPECIFICATIONS)}",
    )
    add("--robustness-every", metavar="N", type=whole(1), help="run them on one week in N")


def add_inference_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "the summary", "a change here solves nothing again"
    ).add_argument
    add("--seed", metavar="N", type=whole(0), help="seed of the bootstrap (default: 0)")
    add("--draws", metavar="N", type=whole(1), help="bootstrap draws (default: 2000)")
    add("--block", metavar="N", type=whole(1), help="dates to a block (default: the cube root)")
    add("--subperiod-years", metavar="N", type=whole(1), help="years to a subperiod (default: 3)")


def add_worker_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("workers").add_mutually_exclusive_group().add_argument
    add("--jobs", metavar="N", type=whole(1), help="processes (default: one to a core)")
    add("--scheduler", metavar="ADDRESS", help="run on the Dask cluster with this scheduler")


def runner_from(arguments: argparse.Namespace) -> AbstractContextManager[Runner]:
    if arguments.scheduler is not None:
        from tailproof.study.cluster import connected

        return connected(arguments.scheduler, notice)
    return nullcontext(partial(run_here, jobs=arguments.jobs or cores()))


def whole(least: int) -> Callable[[str], int]:
    """An argparse type for a whole number of at least this much."""

    def read(text: str) -> int:
        if not (text.isascii() and text.isdigit() and len(text) < 20 and int(text) >= least):
            raise argparse.ArgumentTypeError(f"{brief(text)}: give a whole number, {least} or more")
        return int(text)

    return read


def design_from(arguments: argparse.Namespace) -> Design:
    usual = Design()
    horizons = tuple(HORIZONS.values()) if arguments.sampling == "all" else usual.horizons
    if arguments.horizons is not None:
        horizons = tuple(HORIZONS[n] for n in _names("--horizons", arguments.horizons, HORIZONS))
    levels = {read_threshold(x) for text in arguments.threshold or () for x in text.split(",")}
    budget = usual.budget if arguments.budget is None else proportion(arguments.budget, "--budget")
    if budget < 0:
        raise InputError(f"--budget is {arguments.budget}: it must be 0 or more")
    if arguments.robustness_every and arguments.robustness is None:
        raise InputError("--robustness-every thins the robustness checks: add --robustness all")
    return Design(
        sampling=arguments.sampling or usual.sampling,
        horizons=horizons,
        min_strikes=arguments.min_strikes or usual.min_strikes,
        thresholds=tuple(sorted(levels)) or usual.thresholds,
        budget=budget,
        p0=usual.p0 if arguments.p0 is None else read_p0(arguments.p0),
        robustness=_names("--robustness", arguments.robustness, SPECIFICATIONS),
        robustness_every=arguments.robustness_every or usual.robustness_every,
        underlying=arguments.underlying,
    )


def inference_from(arguments: argparse.Namespace) -> Inference:
    usual, until = Inference(), arguments.calibrate_until
    try:
        until = None if until is None else datetime.date.fromisoformat(until).isoformat()
    except ValueError:
        raise InputError(f"--calibrate-until is {brief(until)}: give YYYY-MM-DD") from None
    return Inference(
        seed=arguments.seed or usual.seed,
        draws=arguments.draws or usual.draws,
        block=arguments.block,
        subperiod_years=arguments.subperiod_years or usual.subperiod_years,
        calibrate_until=until,
    )


def _names(flag: str, text: str | None, known: Collection[str]) -> tuple[str, ...]:
    """The names in a list with commas, in their standard order."""
    given = set() if text is None else {name.strip() for name in text.split(",")}
    if unknown := sorted(given - {*known, "all"}):
        raise InputError(f"{flag} has {brief(unknown[0])}: give all, or some of {', '.join(known)}")
    return tuple(name for name in known if {name, "all"} & given)
