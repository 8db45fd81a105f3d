"""The unit of the prices: converting it where it is declared, and refusing one that is wrong."""

import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief, decimal, written
from tailproof._exact.quotes import Caveat, Quote
from tailproof.chains.layout.raw_section import RawSection
from tailproof.chains.market.parity import Parity
from tailproof.chains.market.slopes import SIDES, Slope, distance, last_slope, towards_the_money
from tailproof.chains.parsed_options import ParsedOptions

_CENTS = re.compile(r"(?<!per)(?<!re)cents?\b|\bpence\b|\busd?x\b|\u00a2", re.IGNORECASE)
_TICKS = re.compile(r"ticks?\b|\b(?:8|16|32|64)(?:th|nd)s\b", re.IGNORECASE)
_TOO_STEEP = Fraction(11, 10)
_REMEDY = (
    "Say what a price of 1 is worth in the units of the strikes: --price-unit 0.01 for cents, "
    "--price-unit 1/64 for such ticks, --price-unit coin for prices in the underlying coin. "
    "If it is the strikes that are scaled, give --strike-divisor"
)


def unit_words(raw: RawSection) -> list[str]:
    """The texts that may name the prices' unit: their heading, and the currency column."""
    return [raw.spelling.headings.get("ask", ""), *sorted(raw.distinct("currency"))]


def declared_unit(raw: RawSection, asked: ParsedOptions, notices: list[str]) -> Fraction:
    """What a price of 1 is worth in the units of the strikes, as the flag or the file says."""
    if asked.price_unit is not None or asked.in_coin:
        return asked.price_unit or Fraction(1)
    heading = raw.spelling.headings.get("ask", "")
    # A plain currency column speaks of the strikes too.
    is_of_prices = re.search("(?i)price|premium", raw.spelling.headings.get("currency", ""))
    said = unit_words(raw) if is_of_prices else [heading]
    if named := [text for text in said if _TICKS.search(text)]:
        raise InputError(
            f"the prices are in ticks ({brief(named[0])}) of no stated size. {_REMEDY}"
        )
    named = [text for text in said if _CENTS.search(text)]
    if not named or _CENTS.search(raw.spelling.headings.get("strike", "")):
        return Fraction(1)
    notices.append(f"the prices are in cents ({brief(named[0])}): they are divided by 100")
    return Fraction(1, 100)


def refuse_by_parity(parity: Parity) -> None:
    """Calls less puts fall by the discount for each point of strike, and by nothing else."""
    low, high = parity.steepness or (1, 1)
    fall = decimal(Fraction(low + high) / 2, 3)
    fault = f"calls less puts fall by {fall} a point of strike, not by about 1"
    if high < 0 and len(parity.pairs) > 2:
        raise InputError(f"{fault}: the sides are swapped. Check the columns")
    if (high < Fraction(1, 5) and low + high > 0) or low > Fraction(3, 2):
        raise InputError(f"{fault}: strikes and prices are in different units. {_REMEDY}")


def check_each_side(
    quotes: Sequence[Quote], forward: Fraction, asked: ParsedOptions
) -> list[Caveat]:
    """Test the units where parity cannot, by how each side's prices move with the strike."""
    caveats = []
    for side in SIDES:
        wing = towards_the_money(quotes, side)
        if (slope := last_slope(wing)) is None:
            continue
        moves = (
            f"{side} prices move by {decimal((slope.low + slope.high) / 2, 3)} a point of strike"
        )
        if slope.low > _TOO_STEEP and len(wing) > 3:
            raise InputError(f"{moves}, which is more than 1: they are in other units. {_REMEDY}")
        if _ends_too_steeply(wing):
            fault = f"the last {side} prices move by more than 1 a point of strike"
            caveats.append(Caveat("units", f"{fault}, so they may be in other units. {_REMEDY}"))
        if not (flatness := _flatness(slope, forward) or _are_all_tiny(quotes, forward)):
            continue
        last = slope.last
        fault = (
            f"the prices are too small for the units of the strikes: the {written(last.strike)} "
            f"{side} is offered at {decimal(last.ask)} with the forward at {decimal(forward)}, "
            f"and {moves}"
        )
        if flatness > 1 and asked.price_unit is None and not asked.in_coin:
            raise InputError(f"{fault}. {_REMEDY}")
        caveats.append(Caveat("units", f"{fault}. {_REMEDY}"))
    return caveats[:1]


def _ends_too_steeply(wing: Sequence[Quote]) -> bool:
    """One stale quote makes one steep step. Two in a row, or no other step, suggest a unit."""
    steps = list(pairwise(wing[-3:]))
    return all(b.bid - a.ask > _TOO_STEEP * abs(b.strike - a.strike) > 0 for a, b in steps)


def _are_all_tiny(quotes: Sequence[Quote], forward: Fraction) -> bool:
    """No market bids for options in steps so far below its index, unless it quotes in a coin."""
    dearest = max(quote.ask for quote in quotes)
    return (
        dearest < min(Fraction(1), forward / 50_000) and sum(quote.bid > 0 for quote in quotes) > 2
    )


def _flatness(slope: Slope, forward: Fraction) -> int:
    """2 if prices are far too flat for so near the money, 1 if they may be, and otherwise 0.

    Nearness is measured by the prices' own decay: they would fall to 0 over `reach` of strike.
    """
    if slope.low + slope.high <= 0 or not slope.last.bid:
        return 0
    away, reach = distance(slope.last, forward), slope.last.bid / slope.steepest
    if slope.steepest < Fraction(1, 40) and away <= min(reach, forward / 10):
        return 2
    is_rising = 4 * slope.low > slope.high
    return int(
        is_rising and slope.steepest < Fraction(1, 200) and away <= min(2 * reach, forward / 3)
    )
