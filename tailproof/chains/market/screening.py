"""The paper's filters, and the faults of real files. Every quote that goes is counted."""

import re
from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import chain, pairwise
from math import gcd

from tailproof._exact.numbers import written
from tailproof._exact.quotes import Caveat, OptionType, Quote, in_whole_numbers
from tailproof.chains.layout.raw_section import RawSection
from tailproof.chains.layout.snapshots import one_snapshot
from tailproof.chains.market.forward_search import Ticks
from tailproof.chains.market.sides import sides
from tailproof.chains.market.strikes import Column, strikes_and_prices
from tailproof.chains.market.units import declared_unit
from tailproof.chains.options import ChainOptions
from tailproof.chains.parsed_options import ParsedOptions
from tailproof.tables.symbols import sides_and_strikes

NO_OFFER = "with no offer (ask 0 or blank)"
CROSSED = "crossed (bid above ask)"
OTHER_TIME = "from another snapshot"
BEFORE_SPLIT = "with strikes from before a split"
UNTRADED = "with too little volume"

_ZERO = Fraction(0)
_NO_QUOTE = Fraction(-1)
_MINUS = re.compile("[-\u2212]")
_SPECIAL = re.compile(r"\s*(?:[1-9e]|true|yes)", re.IGNORECASE)


@dataclass
class Screened:
    """The well-formed quotes in order, each with whether it passes the volume filter.

    `as_read` has the same quotes in whole numbers, before any is converted or dropped later on.
    """

    raw: RawSection
    snapshot: str | None
    notices: list[str]
    quotes: list[tuple[Quote, bool]]
    as_read: Ticks
    dropped: Counter[str]
    caveats: list[Caveat] = field(default_factory=list)

    @property
    def sound(self) -> list[Quote]:
        return [quote for quote, _ in self.quotes]

    @property
    def kept(self) -> list[Quote]:
        return [quote for quote, traded in self.quotes if traded]

    def repeats(self) -> list[tuple[Quote, Quote]]:
        """The neighbours that share a side and a strike."""
        if not self._had_repeats:
            return []
        return [(a, b) for a, b in pairwise(self.sound) if a[:2] == b[:2]]

    @cached_property
    def _had_repeats(self) -> bool:
        return any(a[1] == b[1] and a[0] == b[0] for a, b in pairwise(self.as_read.quotes))

    @property
    def reasons(self) -> dict[str, int]:
        """How many quotes were dropped for each reason, the volume filter included."""
        return dict(+(self.dropped + Counter({UNTRADED: len(self.quotes) - len(self.kept)})))


def screen(raw: RawSection, options: ChainOptions, asked: ParsedOptions) -> Screened:
    """Parse a raw section, and set aside the quotes that cannot be used."""
    chosen, snapshot = one_snapshot(raw, options.snapshot)
    dropped = Counter({OTHER_TIME: len(raw.rows) - len(chosen.rows)})
    raw, notices = chosen, list(chosen.notices)
    named_sides, named_strikes = sides_and_strikes(raw.texts("symbol"))
    strikes, bids, asks = strikes_and_prices(raw, named_strikes, asked, notices)
    kinds = sides(raw, named_sides, (strikes, bids, asks), options.side, notices)
    if _MINUS.search("".join(raw.texts("bid") + raw.texts("ask"))):
        bids, asks = _without_placeholders(bids, asks, notices)
    if (unit := declared_unit(raw, asked, notices)) != 1:
        bids, asks = ([value and value * unit for value in column] for column in (bids, asks))
    traded = _traded(raw, asked, notices)
    order, ticks = _sound_rows(raw, kinds, (strikes, bids, asks), traded, dropped)
    # A blank bid says only that the price is 0 or more.
    cells = zip(kinds, strikes, (_ZERO if bid is None else bid for bid in bids), asks, strict=True)
    listed = list(map(Quote._make, cells))
    quotes = [(listed[row], traded[row]) for row in order]
    if blank := sum(bool(ask) for bid, ask in zip(bids, asks, strict=True) if bid is None):
        notices.append(f"a blank bid beside an ask is read as 0: there are {blank:,}")
    return Screened(raw, snapshot, notices, quotes, ticks, dropped)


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
    count, sound = len(kinds), []
    strikes, bids, asks = whole[:count], whole[count : 2 * count], whole[2 * count :]
    rows = zip(kinds, strikes, bids, asks, raw.texts("special"), strict=True)
    special = set(filter(_SPECIAL.match, set(raw.texts("special"))))
    for row, (kind, strike, bid, ask, settlement) in enumerate(rows):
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
            sound.append((kind == "put", strike, bid, ask, traded[row], row))
    sound.sort()
    quotes = [(not is_put, strike, bid, ask) for is_put, strike, bid, ask, _, _ in sound]
    if len(sound) < count:  # A row that is dropped must not make the tick finer.
        common = gcd(unit, *(number for quote in quotes for number in quote[1:]))
        unit //= common
        quotes = [(call, k // common, bid // common, ask // common) for call, k, bid, ask in quotes]
    return [entry[-1] for entry in sound], Ticks.known(unit, quotes)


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
    if least:
        return raw.mapped("volume", lambda volume: volume is not None and volume >= least)
    return raw.mapped("volume", lambda volume: volume is not None and volume.numerator > 0)
