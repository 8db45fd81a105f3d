"""The arguments of a question that has no crash threshold, and the constraints that they state."""

import argparse
from collections.abc import Iterable
from dataclasses import replace

from tailproof._exact.errors import InputError
from tailproof._exact.payoffs.constraints import Constraints, problem_at
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.payoffs.rows import payoff_of
from tailproof._exact.payoffs.spelling import parse_row
from tailproof.api.constraints import constraints_from, read_payoff, with_level_caveats
from tailproof.cli.output import heed_caveats, solve_progress
from tailproof.cli.problem_options import Posed, chosen_quotes


def constrain_from(
    arguments: argparse.Namespace, payoffs: Iterable[Payoff] = ()
) -> tuple[Posed, Constraints]:
    """Read the chain and any --given rows. The quotes are by default those out of the money."""
    given = tuple(parse_row(text, "--given") for text in getattr(arguments, "given", None) or ())
    for row in given:
        read_payoff(payoff_of(row), "the payoff in --given")
    quote_set = arguments.quotes or "otm"
    if quote_set in ("pair", "local8"):
        raise InputError(
            f"the quote set '{quote_set}' lies around a crash level, and this question has none: "
            "give --quotes otm, wing, puts or all"
        )
    if getattr(arguments, "engine", "auto") not in ("auto", "simplex"):
        raise InputError("only the simplex engine answers this question: leave out --engine")
    unbound = vars(arguments) | {"threshold": None, "level": None, "quotes": quote_set}
    loaded, section = chosen_quotes(argparse.Namespace(**unbound))
    with solve_progress() as progress:
        limits = arguments.budget, arguments.support_cap
        constraints = replace(constraints_from(section, *limits, (), progress), given=given)
    constraints = with_level_caveats(constraints, payoffs)
    heed_caveats(arguments, constraints.section.caveats)
    return Posed(loaded, quote_set, problem_at(constraints)), constraints
