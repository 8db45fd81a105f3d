"""The options, read and validated before any file is opened."""

import datetime
from fractions import Fraction
from numbers import Integral
from typing import NamedTuple

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import Number, brief, proportion, rational, written
from tailproof.chains.options import ChainOptions
from tailproof.tables.dates import ORDERS, lone_day

_CHOICES = {
    "side": ("put", "call"),
    "decimal_mark": ("point", "comma"),
    "date_order": ORDERS,
    "exercise": ("american", "european"),
}
_UNITS = {"cents": "0.01", "points": "1"}
_RIVALS = (
    ("expiry", "days"),
    ("forward", "forward_file", "dividend_yield"),
    ("discount", "rate", "zero_curve"),
)


class Spread(NamedTuple):
    """The width from bid to ask about a single price: in its units, or as a share of it."""

    width: Fraction
    relative: bool


class ParsedOptions(NamedTuple):
    """The options that are dates or numbers, as such. `parity` is --forward parity."""

    date: datetime.date | None
    expiry: datetime.date | None
    days: int | None
    min_volume: Fraction | None
    parity: bool
    forward: Fraction | None
    spot: Fraction | None
    dividend_yield: Fraction | None
    discount: Fraction | None
    rate: Fraction | None
    exercise: str | None
    drop_conflicts: bool
    strike_divisor: Fraction | None
    in_coin: bool
    price_unit: Fraction | None
    spread: Spread | None
    timezone: datetime.tzinfo | None


def read_options(options: ChainOptions) -> ParsedOptions:
    _refuse_misuse(options)
    parity = isinstance(options.forward, str) and options.forward.strip().lower() == "parity"
    unit = options.price_unit
    word = unit.strip().lower() if isinstance(unit, str) else ""
    least = None if options.min_volume is None else rational(options.min_volume, "--min-volume")
    if least is not None and least < 0:
        raise InputError(f"--min-volume is {written(least)}: it must be 0 or more")
    return ParsedOptions(
        date=_day(options.date, "--date", options.date_order),
        expiry=_day(options.expiry, "--expiry", options.date_order),
        days=None if options.days is None else int(options.days),
        min_volume=least,
        parity=parity,
        forward=None if parity else _positive(options.forward, "--forward"),
        spot=_positive(options.spot, "--spot"),
        dividend_yield=_yearly(options.dividend_yield, "--dividend-yield"),
        discount=_positive(options.discount, "--discount"),
        rate=_yearly(options.rate, "--rate"),
        exercise=options.exercise,
        drop_conflicts=bool(options.drop_conflicts),
        in_coin=word == "coin",
        price_unit=None if word == "coin" else _positive(_UNITS.get(word, unit), "--price-unit"),
        strike_divisor=_positive(options.strike_divisor, "--strike-divisor"),
        spread=_spread(options.spread),
        timezone=_zone(options.timezone),
    )


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _refuse_misuse(options: ChainOptions) -> None:
    for names in _RIVALS:
        given = [_flag(name) for name in names if getattr(options, name) is not None]
        if len(given) > 1:
            raise InputError(f"{' and '.join(given)} exclude each other: give one")
    for name, choices in _CHOICES.items():
        if (value := getattr(options, name)) not in (None, *choices):
            raise InputError(f"{_flag(name)} is {brief(value)}: choose from {', '.join(choices)}")
    for name in ("root", "snapshot", "sheet", "encoding", "timezone"):
        if not isinstance(value := getattr(options, name), str | None):
            raise InputError(f"{_flag(name)} is {brief(value)}: give it as text")
    if not isinstance(switch := options.drop_conflicts, bool | None):
        raise InputError(f"drop_conflicts is {brief(switch)}: give True or False")
    days: object = options.days
    if days is not None and not (isinstance(days, Integral) and 0 <= int(days) < 100_000):
        raise InputError(f"--days is {brief(days)}: give a whole number of days, 0 or more")


def _day(value: object, flag: str, order: str | None) -> datetime.date | None:
    if value is None:
        return None
    day = lone_day(str(value), order)
    if day is None:
        raise InputError(f"{flag} is {brief(value)}: give a date as YYYY-MM-DD")
    return day


def _positive(value: Number | None, flag: str) -> Fraction | None:
    exact = None if value is None else rational(value, flag)
    if exact is not None and exact <= 0:
        raise InputError(f"{flag} is {written(exact)}: it must be above 0")
    return exact


def _spread(value: Number | None) -> Spread | None:
    if value is None:
        return None
    relative = isinstance(value, str) and value.rstrip().endswith("%")
    width = (proportion if relative else rational)(value, "--spread")
    if width < 0:
        raise InputError(f"--spread is {brief(value)}: it must be 0 or more")
    return Spread(width, relative)


def _zone(name: str | None) -> datetime.tzinfo | None:
    if name is None:
        return None
    from zoneinfo import ZoneInfo

    try:
        return ZoneInfo(name)
    except (KeyError, OSError, ValueError):
        raise InputError(
            f"--timezone is {brief(name)}: give a name such as America/New_York or UTC"
        ) from None


def _yearly(value: Number | None, flag: str) -> Fraction | None:
    exact = None if value is None else proportion(value, flag)
    if exact is not None and abs(exact) >= 1:
        raise InputError(
            f"{flag} is {written(exact * 100)}% a year: write four percent as 0.04 or 4%"
        )
    return exact
