"""The paper's nested quote sets, and the options that are out of the money."""

from bisect import bisect_left
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from flint import arb, fmpq

from tailproof._exact.conflicts import restored, without_conflicts
from tailproof._exact.errors import InputError
from tailproof._exact.numbers import Number, brief
from tailproof._exact.precision import working_precision
from tailproof._exact.problem import read_section
from tailproof._exact.quotes import (
    CrossSection,
    amended,
    in_whole_numbers,
    is_outer,
    reading,
    real_contract,
    subset,
)
from tailproof._exact.quotes import QuoteSet as QuoteSet
from tailproof._exact.threshold import read_threshold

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

_WING = -35, 5  # Log-moneyness, in hundredths.


def select(
    section: CrossSection,
    quotes: QuoteSet = "wing",
    *,
    threshold: Number | None = None,
    drop_conflicts: bool = False,
) -> CrossSection:
    """One of the quote sets: "wing", "pair", "local8", "puts", "otm" or "all".

    The pair and the local eight need the threshold. They are drawn from the wing and keep its
    slack weights. Choosing a strike takes every put at it, and a tie goes to the lower strike.

    `drop_conflicts` sets aside the chosen quotes that make an arbitrage. A section that was read
    with it is treated so too: only conflicts within the chosen set count.

    >>> puts = CrossSection([("put", k, 0, 9) for k in (60, 85, 88, 95)], forward=100)
    >>> [int(quote.strike) for quote in select(puts, "pair", threshold="0.9").quotes]
    [88, 95]
    """
    if not isinstance(quotes, str) or quotes not in QUOTE_SETS:
        raise InputError(f"quotes is {brief(quotes)}: choose from {', '.join(QUOTE_SETS)}")
    source = reading(read_section(section))
    repairing = drop_conflicts or section._unrepaired is not None
    chosen = restored(section)
    if quotes != "all":
        keep = _positions(chosen, quotes)
        chosen = chosen if len(keep) == len(chosen.quotes) else subset(chosen, keep)
    if repairing:
        chosen = without_conflicts(chosen)
    if quotes in ("pair", "local8"):
        if threshold is None:
            raise InputError(
                f"the quote set '{quotes}' lies around the threshold: give a threshold"
            )
        chosen = around(chosen, read_threshold(threshold, section), quotes)
    if source is None:
        return chosen
    name = (source.quote_set or "all") if quotes == "all" else quotes
    repairing = repairing or source.drop_conflicts
    return amended(chosen, _reading=replace(source, quote_set=name, drop_conflicts=repairing))


def default_quotes(section: CrossSection) -> CrossSection:
    """What a question about any payoff uses: all that were given by hand or selected.

    Of a section just as it was read from a file, it is the options that are not in the money.
    """
    source = reading(read_section(section))
    if source is None or source.quote_set is not None:
        return section
    chosen = select(section, "otm")
    if section.quotes and not chosen.quotes:
        raise InputError(
            "every option of the section is in the money, and by default none such is used: "
            "check the forward, or give select(section, 'all')"
        )
    return chosen


def around(
    wing: CrossSection, threshold: Fraction, quotes: QuoteSet, *, inherit: bool = True
) -> CrossSection:
    """The "pair" or the "local8" of a wing. Only a budget needs them to `inherit` its weights."""
    forward, strikes = _listed_strikes(wing)
    nearest = _nearest(set(strikes), threshold * forward, 2 if quotes == "pair" else 8)
    return subset(wing, [i for i, k in enumerate(strikes) if k in nearest], inherit=inherit)


def _listed_strikes(section: CrossSection) -> tuple[int, list[int]]:
    """The forward and each quote's strike, in one unit. An American quote has its contract's."""
    contracts = section.quotes
    if is_outer(section):
        contracts = tuple(real_contract(section, quote) for quote in contracts)
    _, (forward, *strikes) = in_whole_numbers([section.forward, *(x.strike for x in contracts)])
    return forward, strikes


def _positions(section: CrossSection, quotes: QuoteSet) -> list[int]:
    """Where the puts are, or the options out of the money, or else the wing."""
    is_put = [quote.type == "put" for quote in section.quotes]
    if quotes == "puts":
        return [i for i, put in enumerate(is_put) if put]
    forward, strikes = _listed_strikes(section)
    if quotes == "otm":
        return [i for i, k in enumerate(strikes) if (k <= forward if is_put[i] else k >= forward)]
    low, high = (_floor_of_exp(edge, forward) for edge in _WING)
    return [i for i, k in enumerate(strikes) if is_put[i] and low < k <= high]


def _nearest(strikes: set[int], level: Fraction, count: int) -> list[int]:
    """So many strikes: the nearest on each side of K, then the others by their distance from it."""
    rising, (top, bottom) = sorted(strikes), level.as_integer_ratio()
    place = bisect_left(rising, -(-top // bottom))
    gaps = {k: k * bottom - top for k in rising[max(place - count, 0) : place + count]}
    ranked = sorted(gaps, key=lambda k: (abs(gaps[k]), k))
    below = [k for k in ranked if gaps[k] <= 0][:1]
    above = [k for k in ranked if gaps[k] >= 0][:1]
    return list(dict.fromkeys([*below, *above, *ranked]))[:count]


def _floor_of_exp(hundredths: int, unit: int) -> int:
    """floor(unit e^x). It is irrational, so enough precision always decides."""
    bits = 128
    while True:
        low, high = _exp_between(hundredths, bits)
        if (whole := unit * low >> bits) == unit * high >> bits:
            return whole
        bits *= 2


@lru_cache
def _exp_between(hundredths: int, bits: int) -> tuple[int, int]:
    """Whole numbers below and above 2^bits e^x."""
    with working_precision(bits + 32):
        ball = arb(fmpq(hundredths, 100)).exp() * 2**bits
        return int(ball.lower().fmpq().floor()), int(ball.upper().fmpq().ceil())
