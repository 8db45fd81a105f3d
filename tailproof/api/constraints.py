"""From the arguments of a question about payoffs to the constraints that they state."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TypeAlias

from tailproof._exact.errors import InputError
from tailproof._exact.evidence import Progress
from tailproof._exact.numbers import Number, brief, proportion, written
from tailproof._exact.payoffs.constraints import ANY_THRESHOLD, Constraints, constraints_of
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.payoffs.rows import Row, payoff_of
from tailproof._exact.payoffs.spelling import interval_row
from tailproof._exact.quotes import Caveat, CrossSection, with_caveats
from tailproof._exact.selection import default_quotes
from tailproof._verify.posing import posed
from tailproof.chains.left_out import refuse_empty
from tailproof.chains.python_words import python_errors
from tailproof.chains.result_caveats import budget_caveats

Interval: TypeAlias = tuple[Payoff, Number | None, Number | None]
"""(payoff, low, high): the payoff's mean lies from low to high, where None is no bound."""

_LARGEST_SHARE = 2
"""A level up to this, and far below the forward, is likely a share of the forward."""


def constraints_from(
    section: CrossSection,
    budget: Number | None,
    support_cap: Number | None,
    given: Iterable[Interval],
    progress: Progress,
) -> Constraints:
    """A budget of "min" is the least that the quotes need, whatever the given rows."""
    rows = read_rows(given, "given")
    chosen = default_quotes(section)
    with python_errors():
        refuse_empty(chosen)
    problem = posed(chosen, ANY_THRESHOLD, budget, support_cap, progress)
    chosen = with_caveats(problem.section, *budget_caveats(problem))
    return replace(constraints_of(problem), section=chosen, given=rows)


def read_payoff(payoff: object, name: str, *, linear: bool = True) -> Payoff:
    if not isinstance(payoff, Payoff):
        raise InputError(
            f"{name} is {brief(payoff)}: build one from tailproof.payoffs, such as payoffs.put(90)"
        )
    if linear and payoff.degree > 1:
        raise InputError(
            f"{name} has degree {payoff.degree} in S: give a piecewise linear payoff, "
            "made of cash, forwards, puts, calls and digitals"
        )
    return payoff


def read_rows(intervals: Iterable[Interval], name: str) -> tuple[Row, ...]:
    if isinstance(intervals, str) or not isinstance(intervals, Iterable):
        raise InputError(f"{name} is {brief(intervals)}: give a list of (payoff, low, high)")
    return tuple(_read_row(entry, f"{name}[{index}]") for index, entry in enumerate(intervals))


def _read_row(entry: Interval, name: str) -> Row:
    if isinstance(entry, str) or not isinstance(entry, Sequence) or len(entry) != 3:
        raise InputError(f"{name} is {brief(entry)}: give a list of (payoff, low, high)")
    payoff = read_payoff(entry[0], f"the payoff of {name}")
    low, high = _end(entry[1], f"the low of {name}"), _end(entry[2], f"the high of {name}")
    return interval_row(payoff, low, high, name)


def _end(value: Number | None, name: str) -> Fraction | None:
    """A Fraction is taken at any length, since the end of another result may be given back."""
    return value if value is None or isinstance(value, Fraction) else proportion(value, name)


def with_unit_caveat(constraints: Constraints, payoffs: Iterable[Payoff]) -> Constraints:
    """A threshold is a share of the forward and a level is not, so the two are easily mixed up."""
    section = constraints.section
    ceiling = min(
        Fraction(_LARGEST_SHARE), section.forward / 20, *(q.strike for q in section.quotes)
    )
    every = (*payoffs, *map(payoff_of, constraints.given))
    small = [x.levels[-1] for x in every if x.levels and 0 < x.levels[-1] < ceiling]
    if not small:
        return constraints
    message = (
        f"The level {written(small[0])} is taken in index points, and the forward is "
        f"{written(section.forward)}. If it is a share of the forward, give "
        f"{written(small[0] * section.forward)}."
    )
    return replace(constraints, section=with_caveats(section, Caveat("units", message)))
