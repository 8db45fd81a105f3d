"""The quote date and expiry of each pile: across time zones, and against the symbols."""

import calendar
import datetime
import re
from collections import defaultdict
from typing import NamedTuple

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief
from tailproof._exact.quotes import Caveat
from tailproof.chains import roots
from tailproof.chains.layout.piles import Key
from tailproof.chains.layout.scanning import Scan
from tailproof.chains.layout.spool import Pile
from tailproof.tables.dates import fitting_orders, readings, settle_order
from tailproof.tables.times import Day

DAY_COUNT = re.compile(r"(-?\d{1,4})(?:[.,]0*)? ?(?:d|days?)?", re.IGNORECASE)


class Dated(NamedTuple):
    """What a pile's date and expiry columns mean, and what there is to say about it."""

    date: datetime.date | None
    expiry: datetime.date | None
    notices: tuple[str, ...] = ()
    caveats: tuple[Caveat, ...] = ()


def dates_of(scan: Scan, keyed: list[tuple[Key, Pile]], given_order: str | None) -> list[Dated]:
    """The dates of each pile, in the same order."""
    orders = _date_orders(scan, keyed, given_order)
    found = [_in_local_days(key, orders, scan.layout.vendor) for key, _ in keyed]
    by_symbols = [_symbols_expiry(key, dated) for (key, _), dated in zip(keyed, found, strict=True)]
    under_one: dict[tuple[object, ...], set[datetime.date]] = defaultdict(set)
    for (key, _), dated, expiry in zip(keyed, found, by_symbols, strict=True):
        if key.symbol and expiry:
            under_one[dated.date, dated.expiry, key.symbol.root].add(expiry)
    mixed = {date for (date, *_), expiries in under_one.items() if len(expiries) > 1}
    return [
        _against_symbol(dated, expiry, follow=dated.date in mixed)
        for dated, expiry in zip(found, by_symbols, strict=True)
    ]


def _date_orders(scan: Scan, keyed: list[tuple[Key, Pile]], given: str | None) -> dict[str, str]:
    """The order of day and month in each column, from all of its cells and then the other's."""
    columns: dict[str, set[str]] = {"date": set(), "expiry": set()}
    for key, pile in keyed:
        for role, text in (("date", key.date.text), ("expiry", key.expiry.text)):
            if readings(text):
                columns[role].add(text)
            elif text and not (role == "expiry" and DAY_COUNT.fullmatch(text)):
                raise InputError(
                    f"the {role} on {scan.table.unit} {pile.first_line} is {brief(text)}, which "
                    f"is not a date: write it as YYYY-MM-DD, or skip it with --columns {role}=_"
                )
    fits = {role: fitting_orders(texts, given) for role, texts in columns.items()}
    twice = {
        (key.expiry.text, key.symbol.expiry)
        for key, _ in keyed
        if key.symbol and key.symbol.expiry and readings(key.expiry.text)
    }
    by_symbols = [
        order
        for order in fits["expiry"]
        if all(abs((readings(text)[order] - day).days) < 4 for text, day in twice)
    ]
    for hint in (fits["date"], fits["expiry"], by_symbols, [scan.blocks[-1].date_order]):
        fits = {role: [o for o in orders if o in hint] or orders for role, orders in fits.items()}
    return {role: settle_order(columns[role], fits[role], role) for role in columns}


def _in_local_days(key: Key, orders: dict[str, str], vendor: str | None) -> Dated:
    """The columns' dates. One in UTC near midnight is moved to the market's, if known."""
    date = readings(key.date.text).get(orders["date"])
    expiry = readings(key.expiry.text).get(orders["expiry"])
    dated = Dated(date, expiry)
    if not (key.date.drift or key.expiry.drift):
        return dated
    home = _home(key, vendor)
    # Late in the day in UTC, a quote date is right everywhere but in Asia.
    if date and key.date.drift and (key.date.drift < 0 or home is not None):
        dated = _moved(dated, "date", key.date, home)
    if expiry and key.expiry.drift:
        other = expiry + datetime.timedelta(key.expiry.drift)
        if key.symbol and key.symbol.expiry == other:
            return dated._replace(expiry=other)
        if home is None and expiry.weekday() > calendar.FRIDAY >= other.weekday():
            home = key.expiry.drift
        if not (key.symbol and key.symbol.expiry):
            dated = _moved(dated, "expiry", key.expiry, home)
    return dated


def _home(key: Key, vendor: str | None) -> int | None:
    if key.symbol:
        return 0 if key.symbol.on_a_coin else -1
    return 0 if vendor == "Deribit" else roots.side_of_utc(key.root or key.underlying)


def _moved(dated: Dated, role: str, day: Day, home: int | None) -> Dated:
    written = getattr(dated, role)
    other = written + datetime.timedelta(day.drift or 0)
    what = "quote date" if role == "date" else role
    if home is None:
        place = "New York" if other < written else "the East"
        message = (
            f"the {what} is stamped in UTC, and is read as {written} though it was {other} in "
            f"{place}: name the market's zone with --timezone, such as America/New_York or UTC"
        )
        return dated._replace(caveats=(*dated.caveats, Caveat("dates", message)))
    if home != day.drift:
        return dated
    notice = f"the {what} is {written} in UTC, and is read as {other}; --timezone says otherwise"
    moved = dated._replace(date=other) if role == "date" else dated._replace(expiry=other)
    return moved._replace(notices=(*dated.notices, notice))


def _symbols_expiry(key: Key, dated: Dated) -> datetime.date | None:
    """The expiry by the symbol, where a column has one too, or the column's if they agree.

    Monthly options in the US were dated on the Saturday after their last day until 2015.
    """
    named = key.symbol and key.symbol.expiry
    if not (key.symbol and named and dated.expiry):
        return None
    early, late = sorted([named, dated.expiry])
    by_custom = late.weekday() == calendar.SATURDAY and (late - early).days <= 2
    return dated.expiry if by_custom and late.year < 2016 else named


def _against_symbol(dated: Dated, by_symbol: datetime.date | None, *, follow: bool) -> Dated:
    """The column counts, unless following it would merge contracts of different expiries."""
    if by_symbol in (None, dated.expiry):
        return dated
    outcome = (
        "The symbols are followed, as the column would merge two expiries"
        if follow
        else "The column is followed"
    )
    message = (
        f"the expiry column says {dated.expiry} and the symbols say {by_symbol}, so they differ. "
        f"{outcome}: mend the file, or go by the symbols alone with --columns expiry=_"
    )
    caveats = (*dated.caveats, Caveat("expiry", message))
    return dated._replace(expiry=by_symbol if follow else dated.expiry, caveats=caveats)
