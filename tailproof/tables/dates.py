"""Dates and times as files spell them."""

import datetime
import re
import unicodedata
from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import TypeAlias

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief

Readings: TypeAlias = dict[str, datetime.date]
"""The day that some text means under each order of day, month and year that can read it."""

ORDERS = "mdy", "dmy", "ymd"

_MONTH_NAMES = (
    "january januar janvier enero, february februar février febrero, march märz mrz mars marzo, "
    "april avril abril, may mai mayo, june juni juin junio, july juli juillet julio, "
    "august août agosto, september septembre, october oktober octobre, november novembre, "
    "december dezember décembre diciembre"
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES.split(","), 1)
    for name in names.split()
    for length in (3, 4, len(name))
    if name[:length] != "jui"
}
_WEEKDAY = re.compile(r"\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(?:st|nd|rd|th)\b")
_TIME = re.compile(
    r"[T :_@,]*(\d\d|(?<!\d)\d):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*([ap]\.?m\b\.?)?"
    r"\s*(?:[a-z]{1,4})?\s*(?:[+-]\d\d:?(?:\d\d)?)?$",
    re.IGNORECASE,
)
_REMARK = re.compile(r" *\((?:[wmq]|\d+ ?d?)\)$")
_WHOLE = re.compile(r"(\d+)(?:[.,]0*)?", re.ASCII)
SERIAL = re.compile(r"([3-7]\d{4})(?:[.,]\d*)?", re.ASCII)
EPOCH = re.compile(r"(\d{9}|[1-3]\d{9})(?:\d{3}){0,3}(?:\.\d*)?", re.ASCII)
_SERIAL_ORIGIN = datetime.date(1899, 12, 30)


@lru_cache(maxsize=4096)
def split_stamp(text: str) -> tuple[str, str]:
    """A cell's date, still as text, and its time of day as HH:MM:SS or "".

    >>> split_stamp("2016-01-0416:00"), split_stamp("1590103193775")
    (('2016-01-04', '16:00:00'), ('2020-05-21', '23:19:53'))
    """
    text = unicodedata.normalize("NFKC", text[:80]).strip().strip("='\"")
    if epoch := EPOCH.fullmatch(text):
        moment = datetime.datetime.fromtimestamp(int(epoch[1]), datetime.UTC)
        return moment.date().isoformat(), moment.time().isoformat()
    match = _TIME.search(text)
    if match is None:
        return text, ""
    hour = int(match[1])
    if match[4]:
        hour = hour % 12 + 12 * (match[4][0] in "pP")
    return text[: match.start()], f"{hour:02}:{match[2]}:{match[3] or '00'}"


@lru_cache(maxsize=1 << 14)
def readings(text: str) -> Readings:
    """Every way to read a cell as a date. Most spellings mean the same under all three orders.

    >>> sorted(readings("12/18/2020")), readings("18DEC2020")["mdy"]
    (['mdy'], datetime.date(2020, 12, 18))
    """
    text = _REMARK.sub("", split_stamp(text)[0].casefold())
    if serial := SERIAL.fullmatch(text):
        return dict.fromkeys(ORDERS, _SERIAL_ORIGIN + datetime.timedelta(int(serial[1])))
    if (whole := _WHOLE.fullmatch(text)) and len(digits := whole[1]) in (6, 8):
        plain = _day((digits[:-4], digits[-4:-2], digits[-2:]), "ymd")
        parts = [digits[:2], digits[2:4], digits[4:]]
        return dict.fromkeys(ORDERS, plain) if plain else _by_order(parts)
    parts = re.findall(r"[0-9]+|[^\W\d_年月日]+", _WEEKDAY.sub("", text))
    if len(parts) != 3:
        return {}
    named = [index for index, part in enumerate(parts) if part in _MONTHS]
    if not named and len(parts[0]) < 4:
        return _by_order(parts)
    order = "ymd" if len(parts[0]) == 4 and named != [0] else "mdy" if named == [0] else "dmy"
    day = _day([str(_MONTHS.get(part, part)) for part in parts], order)
    return dict.fromkeys(ORDERS, day) if day else {}


def _by_order(parts: list[str]) -> Readings:
    return {order: day for order in ORDERS if (day := _day(parts, order))}


def _day(parts: Iterable[str], order: str) -> datetime.date | None:
    field = dict(zip(order, parts, strict=True))
    if len(field["y"]) not in (2, 4) or not all(part.isdecimal() for part in field.values()):
        return None
    year = int(field["y"])
    if len(field["y"]) == 2:
        year += 2000 if year < 80 else 1900
    try:
        day = datetime.date(year, int(field["m"]), int(field["d"]))
    except (ValueError, OverflowError):
        return None
    return day if 1900 < year < 2200 else None


def fitting_orders(texts: Collection[str], given: str | None = None) -> list[str]:
    """The orders that read every one of these dates."""
    orders = [given] if given else ORDERS
    fits = [order for order in orders if all(order in readings(text) for text in texts)]
    if len(fits) > 1 and "ymd" in fits:
        fits.remove("ymd")  # Nobody writes 20/12/18 for 2020 unless they say so.
    if "dmy" in fits and any(re.match(r"\s*\d\d?\.\d\d?\.", text) for text in texts):
        return ["dmy"]  # Dates with full stops are day first wherever they are used.
    return fits


def settle_order(texts: Collection[str], orders: list[str], what: str) -> str:
    """The one order, of those that fit a column, or any of them if they all agree."""
    if not orders:
        odd = [t for t in sorted(texts) if len(set(readings(t))) < len(ORDERS)]
        examples = {frozenset(readings(text)) - {"ymd"}: text for text in odd}
        raise InputError(
            f"no order of day and month fits every {what} "
            f"({', '.join(map(brief, examples.values()))}): "
            "check --date-order, or write them as YYYY-MM-DD"
        )
    for text in sorted(texts):
        days = {order: readings(text)[order] for order in orders}
        if len(set(days.values())) > 1:
            either = " or ".join(f"{day} (--date-order {order})" for order, day in days.items())
            raise InputError(f"the {what} {brief(text)} may be {either}: say which")
    return orders[0]


@lru_cache(maxsize=1 << 14)
def lone_day(text: str, order: str | None = None) -> datetime.date | None:
    """The day that this text means, if it can mean only one."""
    orders = fitting_orders([text], order) or fitting_orders([text])
    days = {readings(text)[order] for order in orders}
    return days.pop() if len(days) == 1 else None
