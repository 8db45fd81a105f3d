"""The JSON form of the values that several results hold."""

from fractions import Fraction

from tailproof._exact.certificate import Json
from tailproof._exact.numbers import written
from tailproof._exact.polygon import Range
from tailproof._exact.quotes import Quote
from tailproof.api.portfolio import Portfolio


def exact_or_null(value: Fraction | None) -> str | None:
    return None if value is None else str(value)


def range_json(span: Range | None) -> list[str] | None:
    return None if span is None else [str(span[0]), str(span[1])]


def quote_json(quote: Quote) -> Json:
    prices = {"strike": quote.strike, "bid": quote.bid, "ask": quote.ask}
    return {"type": quote.type, **{key: written(value) for key, value in prices.items()}}


def portfolio_json(portfolio: Portfolio | None) -> Json | None:
    if portfolio is None:
        return None
    legs = [
        {**quote_json(leg.quote), "side": leg.side, "quantity": str(leg.quantity)}
        for leg in portfolio.legs
    ]
    amounts = ("forwards", "cash", "cost", "digital", "put")
    return {"legs": legs, **{key: str(getattr(portfolio, key)) for key in amounts}}
