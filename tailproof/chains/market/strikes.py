"""Reading strikes and prices, and bringing the strikes to index points."""

from collections import Counter
from fractions import Fraction
from functools import lru_cache
from math import gcd
from typing import TypeAlias

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief, decimal, written
from tailproof._exact.quotes import in_whole_numbers
from tailproof.chains.layout.raw_section import RawSection
from tailproof.chains.parsed_options import ParsedOptions
from tailproof.tables.decimals import float32_originals
from tailproof.tables.memo import Memo

Column: TypeAlias = list[Fraction | None]

_ONE = Fraction(1)


def strikes_and_prices(
    raw: RawSection, named: Column, asked: ParsedOptions, notices: list[str]
) -> tuple[Column, Column, Column]:
    """Each row's strike, bid and ask, with the noise of float32 undone and the strike scaled.

    `named` are the strikes in the rows' symbols.
    """
    columns = [raw.numbers(role) for role in ("strike", "bid", "ask")]
    if originals := _float32_originals(raw, columns):
        count = sum(value in originals for column in columns for value in column)
        noisy = min(originals)
        notices.append(
            f"float32 noise is undone in {count:,} numbers: "
            f"{written(noisy)} is read as {written(originals[noisy])}"
        )
        columns = [[value and originals.get(value, value) for value in c] for c in columns]
    strikes, bids, asks = columns
    if "strike" not in raw.spelling.fields:
        strikes = named
    elif "symbol" in raw.spelling.fields and strikes != named:
        _hold_against_symbols(raw, strikes, named, notices)
    if not (asked.strike_divisor or raw.spelling.in_thousandths):
        return strikes, bids, asks
    unit, whole = in_whole_numbers(strikes)
    divisor = asked.strike_divisor or _divisor(raw, unit, set(whole) - {0}, bids, notices)
    if divisor != 1:
        strikes = _over(unit * divisor).each(whole)
    return strikes, bids, asks


@lru_cache(maxsize=4)
def _over(divisor: Fraction) -> Memo[int, Fraction | None]:
    """A panel has the same strikes again and again."""
    return Memo(lambda strike: Fraction(strike) / divisor)


def _float32_originals(raw: RawSection, columns: list[Column]) -> dict[Fraction, Fraction]:
    """Noise takes ten digits to tell, so there is none among short cells."""
    if max(max(map(len, raw.texts(role))) for role in ("strike", "bid", "ask")) < 10:
        return {}
    return float32_originals(value for column in columns for value in column if value)


def _hold_against_symbols(
    raw: RawSection, strikes: Column, named: Column, notices: list[str]
) -> None:
    """The column counts. Symbols may round it, or all have another scale, but not just some."""
    pairs = enumerate(zip(strikes, named, strict=True))
    ratios = {i: _ONE if k is other else k / other for i, (k, other) in pairs if k and other}
    if all(ratio == 1 for ratio in ratios.values()):
        return
    [(usual, _)] = Counter(ratios.values()).most_common(1)
    if odd := [i for i, r in ratios.items() if 20 * abs(r / usual - 1) > 1]:
        raise InputError(
            f"the strike on {raw.place(odd[0])} is {brief(raw.texts('strike')[odd[0]])}, which is "
            f"not that of its symbol {brief(raw.texts('symbol')[odd[0]])}: mend one of them"
        )
    if usual not in (1000, Fraction(1, 1000)) and 20 * abs(usual - 1) > 1:
        notices.append(
            f"the strikes are about {decimal(usual, 3)} times those in the symbols, as "
            "after a split: make sure that the prices were adjusted too"
        )


def _divisor(
    raw: RawSection, unit: int, strikes: set[int], bids: Column, notices: list[str]
) -> int:
    """1000 under OptionMetrics' headings, unless the owner has plainly divided already.

    The strikes are in multiples of 1 / unit.
    """
    if not strikes:
        return 1
    if unit == 1 and gcd(*strikes) % 5 == 0 and min(strikes) >= 500:
        high = max(strikes)
        level = raw.typical("forward")[0] or raw.typical("spot")[0]
        # Under a strike of 100, no option is worth twice the highest strike.
        too_small = high < 100_000 and 1000 * max(bid or 0 for bid in bids) > 2 * high
        if not (high < 30 * level if level else too_small):
            return 1000
    notices.append(
        "the headings are OptionMetrics', but the strikes are too small to be in thousandths: "
        "they are taken as they stand; --strike-divisor says otherwise"
    )
    return 1
