"""A description's data as JSON, as floats rounded outward, or as exact values.

Data is made of dicts, lists, tuples, text, whole numbers, booleans, None, dates, Fractions, quotes,
payoffs, portfolios and caveats. The end of a range is marked by `lower`, `upper` or `span`.
"""

import datetime
import math
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from tailproof._exact.certificate import Json
from tailproof._exact.closed_form import ClosedForm
from tailproof._exact.numbers import Rounding, decimal, written
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.quotes import Caveat, Quote
from tailproof.api.portfolio import Portfolio, RowLeg

_ENCLOSURE_DIGITS = 30
_LARGEST_FLOAT = Fraction(sys.float_info.max)


@dataclass(frozen=True)
class Marked:
    """A number, with the way to round it to a float, and its JSON text if not a fraction's."""

    value: Fraction
    rounding: Rounding = "nearest"
    text: str | None = None


def lower(value: Fraction | None) -> Marked | None:
    return None if value is None else Marked(value, "down")


def upper(value: Fraction | None) -> Marked | None:
    return None if value is None else Marked(value, "up")


def span(ends: tuple[Fraction | None, Fraction | None] | None) -> list[Marked | None] | None:
    return None if ends is None else [lower(ends[0]), upper(ends[1])]


def quoted(value: Fraction) -> Marked:
    """A market's number, which JSON spells as a decimal."""
    return Marked(value, text=written(value))


def enclosed(value: ClosedForm | None) -> list[Marked] | None:
    """An irrational number, as decimals on either side of it."""
    if value is None:
        return None
    low, high = value.enclosure(_ENCLOSURE_DIGITS + 10)
    below, above = decimal(low, _ENCLOSURE_DIGITS, "down"), decimal(high, _ENCLOSURE_DIGITS, "up")
    return [Marked(Fraction(below), "down", below), Marked(Fraction(above), "up", above)]


def quote_data(quote: Quote) -> Json:
    prices = {"strike": quote.strike, "bid": quote.bid, "ask": quote.ask}
    return {"type": quote.type, **{key: quoted(value) for key, value in prices.items()}}


def as_json(data: object) -> Any:
    """Plain JSON data, in which rationals are strings."""
    return _converted(data, lambda number: number.text or str(number.value))


def as_floats(data: object) -> Any:
    return _converted(data, _float)


def as_fractions(data: object) -> Any:
    return _converted(data, lambda number: number.value)


def _converted(data: object, convert: Callable[[Marked], object]) -> Any:
    match data:
        case Marked():
            return convert(data)
        case Fraction():
            return convert(Marked(data))
        case Caveat():
            return {"code": data.code, "message": data.message}
        case Quote():
            return _converted(quote_data(data), convert)
        case Portfolio():
            return _converted(_portfolio_data(data), convert)
        case RowLeg():
            return _converted(vars(data), convert)
        case Payoff():
            legs = [[*leg] if leg.power else [*leg[:3]] for leg in data.legs]
            return _converted(legs, convert)
        case datetime.date():
            return data.isoformat()
        case Mapping():
            return {key: _converted(value, convert) for key, value in data.items()}
        case list() | tuple():
            return [_converted(value, convert) for value in data]
    return data


def _float(number: Marked) -> float:
    nearest = float(max(-_LARGEST_FLOAT, min(number.value, _LARGEST_FLOAT)))
    if number.rounding == "down" and nearest > number.value:
        return math.nextafter(nearest, -math.inf)
    if number.rounding == "up" and nearest < number.value:
        return math.nextafter(nearest, math.inf)
    return nearest


def _portfolio_data(portfolio: Portfolio) -> Json:
    legs = [
        {**quote_data(leg.quote), "side": leg.side, "quantity": leg.quantity}
        for leg in portfolio.legs
    ]
    aims = ("digital", "put") if portfolio.target is None else ("target", "rows")
    amounts = ("forwards", "cash", "cost", *aims)
    return {"legs": legs, **{key: getattr(portfolio, key) for key in amounts}}
