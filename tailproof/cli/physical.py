"""`tailproof frontier --gamma`: the physical frontier."""

import argparse

from tailproof._exact.errors import InputError
from tailproof._exact.payoffs.constraints import problem_at
from tailproof._exact.polynomial.gaps import read_area_gap, read_gap
from tailproof._exact.polynomial.physical import CAP, read_gamma
from tailproof._verify.posing import posed
from tailproof.api.physical import physical_constraints, physical_of
from tailproof.cli.deliver import deliver
from tailproof.cli.output import heed_caveats, solve_progress
from tailproof.cli.problem_options import Posed, chosen_quotes
from tailproof.render.describe.physical_region import describe


def run(arguments: argparse.Namespace) -> int:
    _refuse_other_flags(arguments)
    gamma = read_gamma(arguments.gamma)
    gaps = read_gap(arguments.gap), read_area_gap(arguments.area_gap)
    cap = {None: CAP, "none": None}.get(arguments.support_cap, arguments.support_cap)
    arguments.quotes = arguments.quotes or "wing"
    loaded, section = chosen_quotes(arguments)
    with solve_progress() as progress:
        problem = posed(section, arguments.threshold, arguments.budget, cap, progress)
        constraints = physical_constraints(problem, gamma)
    heed_caveats(arguments, constraints.section.caveats)
    with solve_progress() as progress:
        region = physical_of(constraints, problem.threshold, gamma, *gaps, progress=progress)
    asked = Posed(loaded, arguments.quotes, problem_at(constraints, problem.threshold))
    return deliver(arguments, asked, describe(region))


def _refuse_other_flags(arguments: argparse.Namespace) -> None:
    given = {
        "--rally": arguments.rally,
        "--gains": arguments.gains,
        "--p0": arguments.p0 is not None,
        "--engine": arguments.engine != "auto",
    }
    if flag := next((flag for flag in given if given[flag]), None):
        raise InputError(f"{flag} is for a risk-neutral frontier: leave it out with --gamma")
