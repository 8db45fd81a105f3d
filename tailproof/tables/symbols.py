"""Contract symbols, which may be the only place that a file gives side, strike, expiry or root."""

import calendar
import datetime
import re
from fractions import Fraction
from functools import lru_cache, partial
from itertools import repeat
from typing import Any, NamedTuple

from tailproof._exact.quotes import OptionType
from tailproof.tables.dates import lone_day
from tailproof.tables.decimals import number
from tailproof.tables.memo import Memo

_PARTS = {
    "ROOT": r"(?P<root>[A-Z][A-Z0-9]{0,9}?(?:[./][A-Z])?)",
    "STRIKE": r"(?P<strike>\d{1,9}(?:\.\d{1,6})?)",
    "SIDE": r"(?P<side>[CP])",
}
_FORMS = (
    # OCC: SPXW  201218P03300000, and O:SPXW201218P03300000
    r"(?:O:)?ROOT *(?P<ymd>\d{6})SIDE(?P<thousandths>\d{8})",
    # Brokers, and OptionMetrics, whose strike column is what counts: .SPXW201218P3300
    r"(?:O:|[.-])?ROOT *(?P<ymd>\d{6})SIDESTRIKE",
    # Cboe from 2010: 11 Jan 1075.00 (SPXW1128M1075-E)
    r"\d+ [A-Z]{3} (?:\d+ )?STRIKE "
    r"\(ROOT(?P<year>\d\d)(?P<day>\d\d)(?P<letter>[A-X])[\d.]+(?:-\w+)?\)",
    # Cboe before 2010: 08 Oct 900.00 (SXB VT-E)
    r"(?P<year>\d\d) [A-Z]{3} STRIKE \((?P<root>[A-Z]{1,3}) ?(?P<letter>[A-X])[A-Z](?:-\w+)?\)",
    # Barchart: $SPX|20210618|3300.00P, with a W before the side on weeklies
    r"[$^]?ROOT\|(?P<ymd>\d{8})\|STRIKE(?P<weekly>W)?SIDE",
    # Bloomberg: SPX US 12/19/25 P3300 Index, or with only the month, SPX 12 P3300
    r"ROOT (?:[A-Z]{2} )?(?:(?P<mdy>\d\d?/\d\d?/\d\d)|\d\d?(?:/\d\d)?) "
    r"SIDESTRIKE(?: INDEX| EQUITY)?",
    # Deribit, OKX, Binance, Bybit and Gate: BTC-22MAY20-9250-P, BTC-USD-200522-9250-P,
    # XRP_USDC-28JUN24-0d625-P, BTC-26JUN26-90000-P-USDT, BTC_USDT-20260626-90000-P
    r"(?P<root>[A-Z][A-Z0-9]*(?:_[A-Z]+)?)(?:-USD[A-Z_]{0,4})?"
    r"-(?P<ymd>\d\d?[A-Z]{3}\d\d(?:\d\d)?|\d{6}|\d{8})"
    r"-(?P<strike>\d{1,9}(?:[.D_]\d{1,9})?)-SIDE(?:-USD[CT]?)?",
    # Delta Exchange: P-BTC-90000-260626, with the day first
    r"SIDE-ROOT-STRIKE-(?P<ddmmyy>\d{6})",
    # Statements: SPXW 12/18/2020 3300.00 P, SPX 18DEC20 3300 P
    r"ROOT +(?P<mdy>\d\d/\d\d/\d{4}|\d\d[A-Z]{3}\d\d) STRIKE SIDE(?:UT|ALL)?",
    # Ameritrade: SPXW_121820P3300
    r"ROOT_(?P<mmddyy>\d{6})SIDESTRIKE",
    # OPRA before 2010, which holds only a root that we can use: SXB.VT
    r"(?P<root>[A-Z]{1,3})[.+][A-X][A-Z0-9]",
    # OptionMetrics' serial numbers for its earliest years, which say nothing: 09F23.4B
    r"(?P<root>)[0-9A-F]{5}\.[0-9A-F]{1,2}",
)
STRIKE_CHARACTERS = "0123456789."
_ENDING = re.compile(_PARTS["SIDE"] + _PARTS["STRIKE"], re.ASCII)
_OLD_QUARTERLY = re.compile(r"QS[EZ]|S[AKLZ]Q|SQ[GP]")


class Contract(NamedTuple):
    """What a symbol says. The strike stays text until it is needed."""

    root: str
    expiry: datetime.date | None
    side: OptionType | None
    strike_text: str | None

    @property
    def strike(self) -> Fraction | None:
        return number(self.strike_text, "point") if self.strike_text else None


@lru_cache(maxsize=1 << 17)
def contract(symbol: str) -> Contract | None:
    """The contract that a symbol names, if it is in a known form.

    >>> contract("11 Jan 1075.00 (SPXW1128M1075-E)")
    Contract(root='SPXW', expiry=datetime.date(2011, 1, 28), side='put', strike_text='1075.00')
    """
    if not 4 < len(symbol) < 60:
        return None
    text = " ".join(symbol.upper().split())
    # No form is a plain word or a date, and compiling them all takes a while.
    if text.isalpha() or not text.strip("0123456789-/: "):
        return None
    for index in range(len(_FORMS)):
        if match := _pattern(index).fullmatch(text):
            return _read(match.groupdict())
    return None


def sides_and_strikes(symbols: list[str]) -> tuple[list[OptionType | None], list[Fraction | None]]:
    """What each of a cross section's symbols says.

    Mostly they share all but their ends, which hold side and strike as those of other expiries do.
    """
    first, last = min(symbols), max(symbols)
    if not last:
        return [None] * len(symbols), [None] * len(symbols)
    opening = first.rstrip(STRIKE_CHARACTERS)[:-1]
    if last.startswith(opening) and (endings := _endings_after(opening)) is not None:
        said = endings.each(map(str.removeprefix, symbols, repeat(opening)))
        if all(said):
            sides, strikes = map(list, zip(*said, strict=True))
            return sides, strikes
    named = [contract(symbol) for symbol in symbols]
    return [c.side if c else None for c in named], [c.strike if c else None for c in named]


def _ending(example: str, ending: str) -> tuple[OptionType | None, Fraction | None] | tuple[()]:
    """The side and strike that an ending such as P3300 means, after this example of an opening."""
    named = contract(example + ending) if _ENDING.fullmatch(ending) else None
    return (named.side, named.strike) if named else ()


_OCC_ENDINGS = Memo(partial(_ending, "X200101"))
_OTHER_ENDINGS = Memo(partial(_ending, ".X200101"))


@lru_cache(maxsize=1 << 12)
def _endings_after(opening: str) -> Memo[str, Any] | None:
    """If any side and strike may follow this, what they mean. Eight digits may be thousandths."""
    longest, eight = contract(opening + "C111111111.111111"), contract(opening + "C11111111")
    if not (longest and eight):
        return None
    return _OCC_ENDINGS if eight.strike_text == "11111.111" else _OTHER_ENDINGS


class Series(NamedTuple):
    """What the symbols of a cross section share. All forms but those for coins are from the US."""

    root: str
    expiry: datetime.date | None
    on_a_coin: bool


def series(symbol: str) -> Series | None:
    """Symbols that differ only in a closing strike are parsed once."""
    stem = symbol.rstrip(STRIKE_CHARACTERS)
    return _series(stem + "1" if stem != symbol else symbol)


@lru_cache(maxsize=1 << 15)
def _series(symbol: str) -> Series | None:
    named = contract(symbol)
    return named and Series(named.root, named.expiry, on_a_coin=symbol.count("-") > 2)


@lru_cache
def _pattern(index: int) -> re.Pattern[str]:
    return re.compile(re.sub("|".join(_PARTS), lambda m: _PARTS[m[0]], _FORMS[index]), re.ASCII)


def _read(part: dict[str, str]) -> Contract | None:
    root, strike = part["root"], part.get("strike")
    if len(part) == 1:
        return Contract(root, None, None, None)
    if "thousandths" in part:
        strike = f"{part['thousandths'][:5]}.{part['thousandths'][5:]}"
    elif strike:
        strike = strike.replace("D", ".").replace("_", ".")
    if part.get("weekly") and root == "SPX":
        root = "SPXW"
    if "letter" in part:  # A to L are the calls of January to December, and M to X the puts.
        is_put, month = divmod(ord(part["letter"]) - ord("A"), 12)
        day = part.get("day") or f"{_old_day(root, 2000 + int(part['year']), month + 1):02}"
        part |= {"ymd": f"{part['year']}{month + 1:02}{day}", "side": "CP"[is_put]}
    if digits := part.get("mmddyy"):
        part["ymd"] = digits[4:] + digits[:4]
    if digits := part.get("ddmmyy"):
        part["ymd"] = digits[4:] + digits[2:4] + digits[:2]
    order = "ymd" if "ymd" in part else "mdy"
    expiry = lone_day(part[order], order) if part[order] else None
    if part[order] and not expiry:
        return None
    return Contract(root, expiry, "put" if part["side"] == "P" else "call", strike)


def _old_day(root: str, year: int, month: int) -> int:
    """The day of expiry, which symbols left to the calendar until 2010."""
    first, length = calendar.monthrange(year, month)
    first_friday = 1 + (calendar.FRIDAY - first) % 7
    if re.fullmatch("JX[A-E]", root):  # The SPX weeklies, lettered by week.
        return first_friday + 7 * "ABCDE".index(root[2])
    if _OLD_QUARTERLY.fullmatch(root):
        return length - max(0, calendar.weekday(year, month, length) - calendar.FRIDAY)
    return first_friday + 15
