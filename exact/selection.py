"""The paper's nested quote sets, and the options that are out of the money."""

from collections.abc import Collection
from fractions import Fraction
from typing import Literal, TypeAlias

from flint import arb, fmpq

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import Number, brief
from tailproof._exact.precision import working_precision
from tailproof._exact.problem import read_section, read_threshold
from tailproof._exact.quotes import CrossSection, amended, lattice, subset

QuoteSet: TypeAlias = Literal["wing", "pair", "local8", "puts", "otm", "all"]

QUOTE_SETS: dict[str, str] = {
    "wing": "the put wing, log-moneyness from -0.35 to 0.05",
    "pair": "the put pair around the threshold",
    "local8": "the eight put strikes nearest the threshold",
    "puts": "all puts",
    "otm": "the puts and calls that are not in the money",
    "all": "all puts and calls",
}
NESTING: tuple[QuoteSet, ...] = "pair", "local8", "wing", "puts", "all"
"""Each set lies inside the next."""

_WING = fmpq(-35, 100), fmpq(5, 100)


def select(
    section: CrossSection, quotes: QuoteSet = "wing", *, threshold: Number | None = None
) -> CrossSection:
    """One of the quote sets: "wing", "pair", "local8", "puts", "otm" or "all".

    The pair and the local eight need the threshold. They are drawn from the wing and keep its
    slack weights. Choosing a strike takes every put at it, and a tie goes to the lower strike.

    >>> puts = CrossSection([("put", k, 0, 9) for k in (60, 85, 88, 95)], forward=100)
    >>> [int(quote.strike) for quote in select(puts, "pair", threshold="0.9").quotes]
    [88, 95]
    """
    if not isinstance(quotes, str) or quotes not in QUOTE_SETS:
        raise InputError(f"quotes is {brief(quotes)}: choose from {', '.join(QUOTE_SETS)}")
    unit, rows = lattice(read_section(section))
    if section._as_read:
        section = amended(section, _as_read=False)
    if quotes == "all":
        return section
    if quotes == "otm":
        sign = {"put": -1, "call": 1}
        out = (i for k, _, _, i in rows if sign[section.quotes[i].type] * (k - unit) >= 0)
        return subset(section, sorted(out))
    strikes = {row[0] for row in rows}
    if quotes != "puts":
        low, high = (_floor_of_exp(edge, unit) for edge in _WING)
        strikes = {strike for strike in strikes if low < strike <= high}
    wing = subset(section, _puts_at(section, strikes))
    if quotes in ("puts", "wing"):
        return wing
    if threshold is None:
        raise InputError(f"the quote set '{quotes}' lies around the threshold: give a threshold")
    unit, rows = lattice(wing)
    nearest = _by_rank({row[0] for row in rows}, read_threshold(threshold) * unit)
    return subset(wing, _puts_at(wing, nearest[: 2 if quotes == "pair" else 8]), inherit=True)


def default_quotes(section: CrossSection) -> CrossSection:
    """What a question about any payoff uses: all that were given by hand or selected.

    Of a section just as it was read from a file, it is the options that are not in the money.
    """
    if not read_section(section)._as_read:
        return section
    chosen = select(section, "otm")
    if section.quotes and not chosen.quotes:
        raise InputError(
            "every option of the section is in the money, and by default none such is used: "
            "check the forward, or give select(section, 'all')"
        )
    return chosen


def _puts_at(section: CrossSection, strikes: Collection[int]) -> list[int]:
    rows = lattice(section).rows
    return sorted(i for k, _, _, i in rows if k in strikes and section.quotes[i].type == "put")


def _by_rank(strikes: set[int], level: Fraction) -> list[int]:
    """The nearest strike on each side of K, and then the others by their distance from it."""
    gaps = {k: k * level.denominator - level.numerator for k in strikes}
    ranked = sorted(strikes, key=lambda k: (abs(gaps[k]), k))
    below = [k for k in ranked if gaps[k] <= 0][:1]
    above = [k for k in ranked if gaps[k] >= 0][:1]
    return list(dict.fromkeys([*below, *above, *ranked]))


def _floor_of_exp(exponent: fmpq, unit: int) -> int:
    """floor(unit e^x). It is irrational, so enough precision always decides."""
    bits = unit.bit_length() + 32
    while True:
        with working_precision(bits):
            whole = (arb(exponent).exp() * unit).floor().unique_fmpz()
        if whole is not None:
            return int(whole)
        bits *= 2
