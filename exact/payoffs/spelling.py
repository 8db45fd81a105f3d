"""Payoffs and rows as a user types them, such as `put(4400) - 50 below(4000)`.

The text is read word by word, and never evaluated.
"""

import re
from fractions import Fraction

from tailproof._exact.errors import InputError
from tailproof._exact.evidence import ZERO
from tailproof._exact.numbers import brief, proportion, rational, written
from tailproof._exact.payoffs.payoff import KINDS, Payoff, single
from tailproof._exact.payoffs.rows import Mean, Row

_NUMBER = r"(?:\d+/\d+|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)"
_SIGN = re.compile(r"\s*([+-]?)\s*")
_AMOUNT = re.compile(rf"({_NUMBER})\s*", re.ASCII | re.IGNORECASE)
_FACTOR = re.compile(
    rf"\*?\s*(?:({'|'.join(KINDS)})\s*(?:\(\s*({_NUMBER})\s*\)|({_NUMBER}))|s\b(?:\^(\d))?)\s*",
    re.ASCII | re.IGNORECASE,
)
_NAMES_A_LEG = re.compile(rf"{'|'.join(KINDS)}|\bs\b", re.IGNORECASE)
_EXAMPLE = f"write legs as in 'put(4400) - 50 below(4000)', from {', '.join(KINDS)}, S and cash"


def parse_payoff(text: str, name: str) -> Payoff:
    """A sum of terms. Each is an amount, times any of S, S^2, S^3 and legs with their levels.

    >>> parse_payoff("put 4400 - 50*below(4000) + 1/2 S - 3", "--legs")
    <Payoff -3 + 0.5 S - 50 below(4000) + put(4400)>
    """
    text, at, terms = text.replace("\N{MINUS SIGN}", "-").strip(), 0, list[Payoff]()
    while at < len(text) or not terms:
        sign = _SIGN.match(text, at)
        assert sign is not None
        term, end = _term(text, sign.end(), name)
        if end == sign.end() or (terms and not sign[1]):
            rest = f"from {brief(text[at:])} on" if text else "as a payoff"
            raise InputError(f"{name} is {brief(text)}, which cannot be read {rest}: {_EXAMPLE}")
        terms.append(-term if sign[1] == "-" else term)
        at = end
    return Payoff(leg for term in terms for leg in term.legs)


def _term(text: str, at: int, name: str) -> tuple[Payoff, int]:
    """The term that starts here, and where it ends. Two legs multiply only across a *."""
    term, start, has_leg = single("at_or_above", ZERO), at, False
    if amount := _AMOUNT.match(text, at):
        term, at = term * rational(amount[1], f"an amount in {name}"), amount.end()
    while factor := _FACTOR.match(text, at):
        starred = factor[0].startswith("*")
        if (starred and at == start) or (factor[1] and has_leg and not starred):
            break
        if factor[1]:
            term, has_leg = term * Payoff([(factor[1].lower(), factor[2] or factor[3], 1)]), True
        else:
            term *= single("call", ZERO) ** int(factor[4] or 1)
        at = factor.end()
    return term, at


def parse_row(text: str, name: str) -> Row:
    """`low <= payoff <= high`, or a payoff and then one of <=, >= and = with a number.

    >>> row = parse_row("2% <= below(4000) <= 5%", "--given")
    >>> row.low, row.high
    (Fraction(1, 50), Fraction(1, 20))
    """
    ends: tuple[str | None, str | None]
    match re.split(r"(<=|>=|==?)", text):
        case [low, "<=", legs, "<=", high]:
            ends = low, high
        case [legs, relation, value] if not _NAMES_A_LEG.search(value):
            ends = None if relation == "<=" else value, None if relation == ">=" else value
        case _:
            raise InputError(
                f"{name} is {brief(text)}: put the payoff first and bound it with <=, >= or =, "
                "as in 'put(4400) >= 30', or write '2% <= below(4000) <= 5%'"
            )
    least, most = (None if x is None else proportion(x.strip(), f"a bound in {name}") for x in ends)
    return interval_row(parse_payoff(legs, f"the payoff in {name}"), least, most, name)


def interval_row(payoff: Payoff, low: Fraction | None, high: Fraction | None, name: str) -> Row:
    if low is not None and high is not None and low > high:
        raise InputError(
            f"{name} has its low {written(low)} above its high {written(high)}: give the low first"
        )
    return Row(Mean(payoff), low, high)
