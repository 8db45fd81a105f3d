"""The paper's filters, and the faults of real files. Every quote that goes is counted."""

import re
from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise

from tailproof._exact.numbers import written
from tailproof._exact.quotes import Caveat, OptionType, Quote
from tailproof.chains.layout.raw_section import RawSection
from tailproof.chains.layout.snapshots import one_snapshot
from tailproof.chains.market.sides import sides
from tailproof.chains.market.strikes import Column, strikes_and_prices
from tailproof.chains.market.units import declared_unit
from tailproof.chains.options import ChainOptions
from tailproof.chains.parsed_options import ParsedOptions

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
    """The well-formed quotes in order, each with whether it passes the volume filter."""

    raw: RawSection
    snapshot: str | None
    notices: list[str]
    quotes: list[tuple[Quote, bool]] = field(default_factory=list)
    dropped: Counter[str] = field(default_factory=Counter)
    caveats: list[Caveat] = field(default_factory=list)

    @property
    def sound(self) -> list[Quote]:
        return [quote for quote, _ in self.quotes]

    @property
    def kept(self) -> list[Quote]:
        return [quote for quote, traded in self.quotes if traded]

    def repeats(self) -> list[tuple[Quote, Quote]]:
        """The neighbours that share a side and a strike."""
        return [
            (a, b)
            for a, b in pairwise(self.sound)
            if a[1].numerator == b[1].numerator and a[:2] == b[:2]
        ]

    @property
    def reasons(self) -> dict[str, int]:
        """How many quotes were dropped for each reason, the volume filter included."""
        return dict(+(self.dropped + Counter({UNTRADED: len(self.quotes) - len(self.kept)})))


def screen(raw: RawSection, options: ChainOptions, asked: ParsedOptions) -> Screened:
    """Parse a raw section, and set aside the quotes that cannot be used."""
    chosen, snapshot = one_snapshot(raw, options.snapshot)
    found = Screened(chosen, snapshot, list(chosen.notices))
    found.dropped[OTHER_TIME] = len(raw.rows) - len(chosen.rows)
    raw, notices = found.raw, found.notices
    strikes, bids, asks = strikes_and_prices(raw, asked, notices)
    kinds = sides(raw, (strikes, bids, asks), options.side, notices)
    if _MINUS.search("".join(raw.texts("bid") + raw.texts("ask"))):
        bids, asks = _without_placeholders(bids, asks, notices)
    if (unit := declared_unit(raw, asked, notices)) != 1:
        bids, asks = ([value and value * unit for value in column] for column in (bids, asks))
    special = [bool(text and _SPECIAL.match(text)) for text in raw.texts("special")]
    rows = zip(kinds, strikes, bids, asks, special, _traded(raw, asked, notices), strict=True)
    for kind, strike, bid, ask, is_special, traded in rows:
        quote = "with a special settlement" if is_special else _quote(kind, strike, bid, ask)
        if isinstance(quote, str):
            found.dropped[quote] += 1
        else:
            found.quotes.append((quote, traded))
    found.quotes.sort(key=_order)
    if blank := sum(bid is None and bool(ask) for bid, ask in zip(bids, asks, strict=True)):
        notices.append(f"a blank bid beside an ask is read as 0: there are {blank:,}")
    return found


def _without_placeholders(bids: Column, asks: Column, notices: list[str]) -> list[Column]:
    if missing := bids.count(_NO_QUOTE):
        notices.append(f'a bid of -1 is a broker\'s "no quote", read as 0: there are {missing:,}')
    return [[_ZERO if x == _NO_QUOTE else x for x in column] for column in (bids, asks)]


def _order(pair: tuple[Quote, bool]) -> tuple[str, int, tuple[Quote, bool]]:
    """The order of the quotes themselves. The whole number spares most comparisons of fractions."""
    top, bottom = pair[0].strike.as_integer_ratio()
    return pair[0].type, (top << 20) // bottom, pair


def filters(raw: RawSection, asked: ParsedOptions) -> tuple[str, ...]:
    """The filters that applied, in words."""
    least = asked.min_volume
    volume = "volume > 0" if least is None else f"volume >= {written(least)}"
    if "volume" not in raw.spelling.fields:
        volume = "any volume (the file gives none)"
    return "strike > 0", "bid >= 0", "ask > 0", "not crossed", volume


def _quote(
    kind: OptionType | None, strike: Fraction | None, bid: Fraction | None, ask: Fraction | None
) -> Quote | str:
    """The quote, or why there is none. A blank bid says only that the price is 0 or more."""
    if strike is None or strike.numerator <= 0:
        return "with no positive strike"
    if kind is None:
        return "with no side"
    bid, ask = _ZERO if bid is None else bid, _ZERO if ask is None else ask
    (low, per_low), (high, per_high) = bid.as_integer_ratio(), ask.as_integer_ratio()
    if not high:
        return NO_OFFER
    if low < 0 or high < 0:
        return "with a negative price"
    return CROSSED if low * per_high > high * per_low else Quote(kind, strike, bid, ask)


def _traded(raw: RawSection, asked: ParsedOptions, notices: list[str]) -> list[bool]:
    least = asked.min_volume
    if least and "volume" not in raw.spelling.fields:
        notices.append("--min-volume is not applied: the file has no volume column")
    if least == 0 or "volume" not in raw.spelling.fields:
        return [True] * len(raw.rows)
    if least:
        return raw.mapped("volume", lambda volume: volume is not None and volume >= least)
    return raw.mapped("volume", lambda volume: volume is not None and volume.numerator > 0)
