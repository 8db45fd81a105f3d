"""Bringing strikes and prices to index points."""

from fractions import Fraction
from typing import TypeAlias

from exact.errors import InputError
from exact.numbers import written
from tailproof.chains.asked import Asked
from tailproof.chains.decimals import float32_originals
from tailproof.chains.layout import OPTIONMETRICS
from tailproof.chains.raw import RawSection, Sourced
from tailproof.chains.symbols import contract

Column: TypeAlias = list[Fraction | None]

_COINS = "BTC", "XBT", "ETH"


def strikes_and_prices(
    raw: RawSection, asked: Asked, notices: list[str]
) -> tuple[Column, Column, Column]:
    """Each row's strike, bid and ask, with the noise of float32 undone and the strike scaled."""
    columns = [raw.numbers(role) for role in ("strike", "bid", "ask")]
    if originals := float32_originals(value for column in columns for value in column if value):
        count = sum(value in originals for column in columns for value in column)
        noisy = min(originals)
        notices.append(
            f"float32 noise is undone in {count:,} numbers: "
            f"{written(noisy)} is read as {written(originals[noisy])}"
        )
        columns = [[value and originals.get(value, value) for value in c] for c in columns]
    strikes, bids, asks = columns
    divisor = asked.strike_divisor or _divisor(raw, strikes, bids, notices)
    if divisor != 1:
        strikes = [strike and strike / divisor for strike in strikes]
    if "strike" not in raw.spelling.fields:
        named = map(contract, raw.texts("symbol"))
        strikes = [c and c.strike and c.strike / (asked.strike_divisor or 1) for c in named]
    return strikes, bids, asks


def _divisor(raw: RawSection, strikes: Column, bids: Column, notices: list[str]) -> int:
    """1000 under OptionMetrics' headings, unless the owner has plainly divided already."""
    listed = [strike for strike in strikes if strike]
    if raw.spelling.vendor != OPTIONMETRICS or not listed:
        return 1
    low, high = min(listed), max(listed)
    level = raw.typical("forward")[0] or raw.typical("spot")[0]
    prices = [bid for bid in bids if bid] or [Fraction(0)]
    # Prices differ by no more than strikes do, give or take the strike between a call and a put.
    too_small = max(prices) - min(prices) > 20 * high / 1000
    whole = all(strike.denominator == 1 and strike.numerator % 5 == 0 for strike in listed)
    if whole and low >= 500 and not (high < 30 * level if level else too_small):
        return 1000
    notices.append(
        "the headings are OptionMetrics', but the strikes are too small to be in thousandths: "
        "they are taken as they stand; --strike-divisor says otherwise"
    )
    return 1


def coin_price(raw: RawSection, strikes: Column, asks: Column, asked: Asked) -> Sourced | None:
    """The forward at which to convert prices that are quoted in the coin, if these are.

    A price in the coin is a fraction of the forward, so that the product needs no discounting.
    """
    if raw.root not in _COINS and not (raw.root is None and raw.spelling.vendor == "Deribit"):
        return None
    offered = sorted(ask for ask in asks if ask)
    if not offered or offered[len(offered) // 2] > 2 or max(k or 0 for k in strikes) < 150:
        return None  # In dollars, or options on a fund with a coin's ticker.
    if price := raw.typical("forward")[0] or raw.typical("spot")[0]:
        return Sourced(price, "the median of the file's underlying prices", estimated=True)
    if price := asked.forward or asked.spot:
        return Sourced(price, "given")
    raise InputError(f"prices are in {raw.root}, and the file lacks its price: give --forward")
