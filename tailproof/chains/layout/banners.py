"""Titles, footers, and the lines of text that head a block of quotes."""

import datetime
import re
from typing import Any, NamedTuple

from tailproof.tables.dates import lone_day
from tailproof.tables.decimals import is_numeric

_DATE = (
    r"(?:\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{2,4}|\d\d?\.?[- ]?[a-zäéû]{3,9}[- ]?\d{2,4}"
    r"|[a-z]{3,9}\.? \d\d?,? \d{4})"
)
_NUMBER = r"(-?(?:\d{1,3}(?:,\d{3})+|\d*)\.?\d+)(?![\d,]*\d)"
_DATES = {
    "expiry": (
        rf"\b(?:expir\w*(?: date)?|exp date|maturity)[:= ]+({_DATE})",
        rf"^({_DATE}) +\(\d+ ?d?\w*\)",
    ),
    "stamp": (
        rf"(?:\bas o[fn]|^date|\b(?:quote|trade|valuation) date)[:= ]+(?:[a-z]+day,? )?({_DATE})",
        rf"^({_DATE}) @",
    ),
}
_NUMBERS = {
    "spot": rf"(?:\b(?:last|spot(?: price)?|underlying price)[:=]|^spot(?: price)? ) *{_NUMBER}",
    "forward": rf"(?:; *(?:ff|i?fwd) +|\bforward(?: price)?[:=] *|^forward(?: price)? ){_NUMBER}",
    "percent_rate": rf"; *r {_NUMBER}",
}


class Facts(NamedTuple):
    """What lines of text say about the quotes near them. `stamp` is when the file was made."""

    stamp: datetime.date | None = None
    expiry: datetime.date | None = None
    days: int | None = None
    side: str | None = None
    underlying: str | None = None
    spot: str | None = None
    forward: str | None = None
    percent_rate: str | None = None
    date_order: str | None = None


def with_banner(facts: Facts, cells: list[str], order: str | None, *, in_body: bool) -> Facts:
    """The facts after one more row of text.

    >>> facts = with_banner(Facts(), ["19-Dec-25 (27d); R 4.12; FF 6614.17"], None, in_body=True)
    >>> str(facts.expiry), facts.days, facts.forward
    ('2025-12-19', 27, '6614.17')
    """
    filled = [cell.strip() for cell in cells if cell.strip()]
    text = " ".join(" ".join(filled).lstrip("# ").casefold().split())[:400]
    said: dict[str, Any] = {}
    if "barchart" in text:
        said["date_order"] = order = "mdy"
    for name, patterns in _DATES.items():
        for pattern in patterns:
            if (match := re.search(pattern, text)) and (day := lone_day(match[1], order)):
                said[name] = day
    if in_body and re.fullmatch(_DATE, text) and (day := lone_day(text, order)):
        said["expiry"] = day
    term = re.search(r"\((\d{1,4}) ?(d|days?|dte)?\)", text)
    if "expiry" in said or (term and term[2]):
        said |= {"expiry": said.get("expiry"), "days": term and int(term[1])}
        if (
            facts.expiry or facts.days is not None
        ):  # A new block: the last one's terms no longer hold.
            said |= {"forward": None, "percent_rate": None}
    for name, pattern in _NUMBERS.items():
        if match := re.search(pattern, text):
            said[name] = match[1]
    sides = set(re.findall(r"\b(call|put)s?\b", text))
    if len(filled) == len(sides) == 1 and re.match(r"(?:\S+ )?(?:call|put)s?\b", text):
        said["side"] = sides.pop()
    if len(filled) > 1 and (title := re.fullmatch(r"[$^]?([A-Z]{1,6}) \(.+\)", filled[0])):
        said["underlying"] = title[1]
        if is_numeric(filled[1]):
            said["spot"] = filled[1]
    return facts._replace(**said)
