"""Prices in the underlying coin, as inverse options have them.

Such a price is already P / (D F). So no rate changes a result, and parity is C - P = 1 - K / F.
"""

import re
from fractions import Fraction
from statistics import median, median_high, median_low

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import decimal, written
from tailproof._exact.quotes import Caveat, Quote
from tailproof.chains.layout.raw_section import RawSection, Sourced
from tailproof.chains.market.forward_search import DIGITS
from tailproof.chains.market.parity import Parity
from tailproof.chains.market.screening import Screened
from tailproof.chains.market.slopes import SIDES, last_slope, towards_the_money
from tailproof.chains.market.units import unit_words
from tailproof.chains.parsed_options import ParsedOptions

COIN = r"(?:BTC|XBT|ETH|SOL|XRP|BNB|LTC|BCH|DOGE|ADA|AVAX|MATIC|TRX|PAXG)"
_NAMED = re.compile(rf"(?<![A-Z]){COIN}(?![A-Z])|\bCOINS?\b", re.IGNORECASE)
_ROOT = re.compile(rf"{COIN}(?:[-_/]?USD)?")
_TRUE = re.compile(r"\s*(?:true|yes|1|t|y|inverse|reversed)\s*", re.IGNORECASE)


def in_the_coin(found: Screened, parity: Parity, asked: ParsedOptions) -> bool:
    """Whether the flag, the file or the prices' own parity says so. The last is a caveat."""
    if asked.in_coin or asked.price_unit is not None:
        return asked.in_coin
    raw, sound = found.raw, found.sound
    if any(map(_TRUE.fullmatch, raw.distinct("inverse"))):
        return True
    is_named = bool(_ROOT.fullmatch(raw.root or "")) or any(map(_NAMED.search, unit_words(raw)))
    if is_named or (raw.root is None and raw.spelling.vendor == "Deribit"):
        return _obeys_coin_parity(parity) or _too_flat_for_cash(sound)
    if not _obeys_coin_parity(parity):
        return False
    message = (
        "the file names no unit, but its calls less puts are 1 - strike / forward, as when prices "
        "are in the underlying coin. They are read so: --price-unit coin confirms it"
    )
    found.caveats.append(Caveat("units", message))
    return True


def _obeys_coin_parity(parity: Parity) -> bool:
    """Whether C - P falls far too slowly for cash, along a line that starts from 1 at strike 0."""
    bounds = parity.steepness
    if bounds is None or not 0 < bounds[0] <= bounds[1] < Fraction(1, 2) or len(parity.pairs) < 3:
        return False
    fall, run = (bounds[0] + bounds[1]).as_integer_ratio()
    pairs = zip(parity.pairs.strikes, parity.pairs.gaps, strict=True)
    starts = [strike * fall + gap * run for strike, gap in pairs]
    start = Fraction(median_low(starts) + median_high(starts), 4 * run * parity.ticks.unit)
    return abs(start - 1) < Fraction(1, 10)


def _too_flat_for_cash(quotes: list[Quote]) -> bool:
    """Whether a coin's options are priced in it, and not in dollars or on a fund of that ticker."""
    asks = sorted(quote.ask for quote in quotes)
    if asks[len(asks) // 2] > 2:
        return False
    highest = max(quote.strike for quote in quotes)
    slopes = [last_slope(towards_the_money(quotes, side)) for side in SIDES]
    steepest = max((slope.high for slope in slopes if slope), default=1)
    return highest >= 150 or (highest >= 10 and steepest < min(Fraction(1, 40), 2 / highest))


def coin_forward(raw: RawSection, parity: Parity) -> Sourced | None:
    """The exchange's own underlying price for the expiry, or else the forward of parity."""
    heading = raw.spelling.headings.get("spot", "")
    price = raw.typical("spot")[0]
    is_future = raw.spelling.vendor == "Deribit" and "index" not in heading.casefold()
    if price and is_future:
        return Sourced(price, "the median of the file's underlying prices", estimated=True)
    return parity_in_coin(parity)


def parity_in_coin(parity: Parity) -> Sourced | None:
    twice = 2 * parity.ticks.unit
    pairs = [pair for pair in parity.pairs if pair.both_bid and pair.low + pair.high < twice]
    near = sorted(pairs, key=lambda pair: abs(pair.low + pair.high))[:9]
    if not near:
        return None
    value = median(Fraction(2 * pair.strike, twice - pair.low - pair.high) for pair in near)
    source = "estimated from put-call parity in the coin, as the median of strike / (1 - C + P)"
    rounded = Fraction(decimal(value, DIGITS))
    return Sourced(rounded, f"{source}, rounded to {DIGITS} digits", estimated=True)


def convert(found: Screened, forward: Fraction, discount: Fraction) -> None:
    """Turn the prices into index points."""
    worth, ticks = forward * discount, found.as_read
    top, bottom = forward.as_integer_ratio()
    puts = zip(ticks.puts.strikes, ticks.puts.bids, strict=True)
    too_dear = sum(bid * top > strike * bottom for strike, bid in puts)
    if 2 * (too_dear + sum(bid > ticks.unit for bid in ticks.calls.bids)) > len(found.sound):
        raise InputError(
            "the prices are said to be in the coin, but most are more than such an option could "
            "pay: if they are in the units of the strikes, give --price-unit 1"
        )
    top, bottom = (worth / ticks.unit).as_integer_ratio()
    bids, asks = (
        [Fraction(price * top, bottom) for price in prices]
        for prices in (ticks.calls.bids + ticks.puts.bids, ticks.calls.asks + ticks.puts.asks)
    )
    quotes = zip(found.sound, bids, asks, strict=True)
    found.sound = [Quote(quote.type, quote.strike, bid, ask) for quote, bid, ask in quotes]
    found.notices.append(f"prices are in the coin: they are converted at {written(worth)}")
