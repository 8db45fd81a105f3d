"""The arguments of a question that has no crash threshold, and the constraints that they state."""

import argparse
from dataclasses import replace
from typing import Any

from tailproof._exact.errors import InputError
from tailproof._exact.payoffs.constraints import Constraints, problem_at
from tailproof._exact.payoffs.rows import payoff_of
from tailproof._exact.payoffs.spelling import parse_row
from tailproof._exact.selection import QUOTE_SETS
from tailproof.api.constraints import constraints_from, read_payoff
from tailproof.cli.chain_options import add_chain_options
from tailproof.cli.named_files import add_chain_file
from tailproof.cli.output import heed_caveats, solve_progress
from tailproof.cli.problem_options import Posed, add_budget, add_support_cap, chosen_quotes

_AROUND_A_CRASH = "pair", "local8"


def add_constraint_options(parser: argparse.ArgumentParser) -> None:
    """Everything that `constrain_from` reads, for a command that never has a crash level."""
    add_chain_file(parser)
    group = parser.add_argument_group("the problem")
    sets = [name for name in QUOTE_SETS if name not in _AROUND_A_CRASH]
    group.add_argument("--quotes", choices=sets, help="the quote set (default: otm)")
    add_support_cap(group)
    add_budget(group)
    add_given(group)
    add_chain_options(parser)


def add_given(group: Any) -> None:
    group.add_argument(
        "--given",
        action="append",
        metavar="TEXT",
        help="a view on a mean at expiry, such as '2%% <= below(4000) <= 5%%'; may be repeated",
    )


def constrain_from(arguments: argparse.Namespace) -> tuple[Posed, Constraints]:
    """Read the chain and any --given rows. The quotes are by default those out of the money."""
    given = tuple(parse_row(text, "--given") for text in getattr(arguments, "given", None) or ())
    for row in given:
        read_payoff(payoff_of(row), "the payoff in --given")
    quote_set = arguments.quotes or "otm"
    if quote_set in _AROUND_A_CRASH:
        raise InputError(
            f"the quote set '{quote_set}' lies around a crash level, and this question has none: "
            "give --quotes otm, wing, puts or all"
        )
    if getattr(arguments, "engine", "auto") not in ("auto", "simplex"):
        raise InputError("only the simplex engine answers this question: leave out --engine")
    unbound = vars(arguments) | {"threshold": None, "quotes": quote_set}
    loaded, section = chosen_quotes(argparse.Namespace(**unbound))
    with solve_progress() as progress:
        limits = arguments.budget, arguments.support_cap
        constraints = replace(constraints_from(section, *limits, (), progress), given=given)
    heed_caveats(arguments, constraints.section.caveats)
    return Posed(loaded, quote_set, problem_at(constraints)), constraints
