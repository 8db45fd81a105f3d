"""The paper's filters, and the faults of real files. Every quote that goes is counted."""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from itertools import chain, compress, pairwise, repeat
from operator import is_, not_

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import written
from tailproof._exact.quotes import Caveat, OptionType, Quote, in_whole_numbers
from tailproof.chains.layout.raw_section import RawSection
from tailproof.chains.layout.snapshots import one_snapshot
from tailproof.chains.market.sides import sides
from tailproof.chains.market.strikes import Column, strikes_and_prices
from tailproof.chains.market.ticks import Ticks, wing_of
from tailproof.chains.market.units import declared_unit
from tailproof.chains.options import ChainOptions
from tailproof.chains.parsed_options import ParsedOptions
from tailproof.tables.decimals import number
from tailproof.tables.memo import Memo
from tailproof.tables.symbols import sides_and_strikes

NO_OFFER = "with no offer (ask 0 or blank)"
CROSSED = "crossed (bid above ask)"
OTHER_TIME = "from another snapshot"
BEFORE_SPLIT = "with strikes from before a split"
UNTRADED = "with too little volume"

_ZERO = Fraction(0)
_NO_QUOTE = Fraction(-1)
_SPECIAL = re.compile(r"\s*(?:[1-9e]|true|yes)", re.IGNORECASE)


@dataclass
class Screened:
    """The well-formed quotes in order, and whether each passes the volume filter.

    `as_read` has the same quotes in whole numbers, before any is converted or dropped later on.
    """

    raw: RawSection
    snapshot: str | None
    notices: list[str]
    sound: list[Quote]
    traded: list[bool]
    as_read: Ticks
    dropped: Counter[str]
    caveats: list[Caveat] = field(default_factory=list)

    @property
    def kept(self) -> list[Quote]:
        return list(compress(self.sound, self.traded))

    @property
    def untraded(self) -> list[Quote]:
        return list(compress(self.sound, map(not_, self.traded)))

    def keep(self, passed: list[bool], reason: str) -> None:
        """Drop the quotes that have not passed some later test."""
        self.dropped[reason] = passed.count(False)
        self.sound = list(compress(self.sound, passed))
        self.traded = list(compress(self.traded, passed))

    def repeats(self) -> list[tuple[Quote, Quote]]:
        """The neighbours that share a side and a strike."""
        if not self.as_read.has_repeats:
            return []
        return [(a, b) for a, b in pairwise(self.sound) if a[:2] == b[:2]]

    @property
    def reasons(self) -> dict[str, int]:
        """How many quotes were dropped for each reason, the volume filter included."""
        counts = {**self.dropped, UNTRADED: self.traded.count(False)}
        return {reason: count for reason, count in counts.items() if count}


def screen(raw: RawSection, options: ChainOptions, asked: ParsedOptions) -> Screened:
    """Parse a raw section, and set aside the quotes that cannot be used."""
    chosen, snapshot = one_snapshot(raw, options.snapshot)
    dropped = Counter({OTHER_TIME: len(raw.rows) - len(chosen.rows)})
    raw, notices = chosen, list(chosen.notices)
    named_sides, named_strikes = sides_and_strikes(raw.texts("symbol"))
    strikes, bids, asks = strikes_and_prices(raw, named_strikes, asked, notices)
    kinds = sides(raw, named_sides, (strikes, bids, asks), options.side, notices)
    prices = "".join(raw.texts("bid") + raw.texts("ask"))
    if "-" in prices or "\u2212" in prices:
        bids, asks = _without_placeholders(bids, asks, notices)
    if (unit := declared_unit(raw, asked, notices)) != 1:
        bids, asks = ([value and value * unit for value in column] for column in (bids, asks))
    traded = _traded(raw, asked, notices)
    bids = _without_blanks(bids, asks, notices)
    order, ticks = _sound_rows(raw, kinds, (strikes, bids, asks), traded, dropped)
    # This is Quote._make, less a call in Python for each quote.
    listed = list(map(tuple.__new__, repeat(Quote), zip(kinds, strikes, bids, asks, strict=True)))
    sound, traded = [listed[row] for row in order], [traded[row] for row in order]
    return Screened(raw, snapshot, notices, sound, traded, ticks, dropped)


def _sound_rows(
    raw: RawSection,
    kinds: list[OptionType | None],
    columns: tuple[Column, Column, Column],
    traded: list[bool],
    dropped: Counter[str],
) -> tuple[list[int], Ticks]:
    """The rows that hold a quote, in the quotes' order, and those quotes. The rest are counted.

    Whole numbers compare many times faster than fractions do.
    """
    unit, whole = in_whole_numbers(chain(*columns))
    count = len(kinds)
    strikes, bids, asks = whole[:count], whole[count : 2 * count], whole[2 * count :]
    rows = zip(kinds, strikes, bids, asks, raw.texts("special"), traded, range(count), strict=True)
    special = set(filter(_SPECIAL.match, raw.distinct("special")))
    sound: dict[OptionType, list[tuple[int, ...]]] = {"call": [], "put": []}
    for kind, strike, bid, ask, settlement, is_traded, row in rows:
        if settlement in special:
            dropped["with a special settlement"] += 1
        elif strike <= 0:
            dropped["with no positive strike"] += 1
        elif kind is None:
            dropped["with no side"] += 1
        elif not ask:
            dropped[NO_OFFER] += 1
        elif bid < 0 or ask < 0:
            dropped["with a negative price"] += 1
        elif bid > ask:
            dropped[CROSSED] += 1
        else:
            sound[kind].append((strike, bid, ask, is_traded, row))
    calls, puts = (sorted(side) for side in sound.values())
    ticks = Ticks(unit, wing_of(calls), wing_of(puts))
    order = [entry[-1] for entry in calls + puts]
    # A row that is dropped must not make the tick finer.
    return order, ticks if len(order) == count else ticks.coarsest()


def _without_blanks(bids: Column, asks: Column, notices: list[str]) -> Column:
    """A blank bid says only that the price is 0 or more."""
    beside = list(compress(asks, map(is_, bids, repeat(None))))
    if count := sum(map(bool, beside)):
        notices.append(f"a blank bid beside an ask is read as 0: there are {count:,}")
    return [_ZERO if bid is None else bid for bid in bids] if beside else bids


def _without_placeholders(bids: Column, asks: Column, notices: list[str]) -> list[Column]:
    if missing := bids.count(_NO_QUOTE):
        notices.append(f'a bid of -1 is a broker\'s "no quote", read as 0: there are {missing:,}')
    return [[_ZERO if x == _NO_QUOTE else x for x in column] for column in (bids, asks)]


def filters(raw: RawSection, asked: ParsedOptions) -> tuple[str, ...]:
    """The filters that applied, in words."""
    least = asked.min_volume
    volume = "volume > 0" if least is None else f"volume >= {written(least)}"
    if "volume" not in raw.spelling.fields:
        volume = "any volume (the file gives none)"
    return "strike > 0", "bid >= 0", "ask > 0", "not crossed", volume


def _traded(raw: RawSection, asked: ParsedOptions, notices: list[str]) -> list[bool]:
    least = asked.min_volume
    if least and "volume" not in raw.spelling.fields:
        notices.append("--min-volume is not applied: the file has no volume column")
    if least == 0 or "volume" not in raw.spelling.fields:
        return [True] * len(raw.rows)
    with suppress(InputError):  # A volume such as 1.2K takes more care.
        return _passing(raw.spelling.decimal_mark, least).each(raw.texts("volume"))
    return [_passes(volume, least) for volume in raw.numbers("volume")]


@lru_cache(maxsize=4)
def _passing(mark: str, least: Fraction | None) -> Memo[str, bool]:
    return Memo(lambda text: _passes(number(text, mark), least))


def _passes(volume: Fraction | None, least: Fraction | None) -> bool:
    return volume is not None and (volume >= least if least else volume > 0)
