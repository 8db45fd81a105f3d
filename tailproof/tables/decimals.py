"""Numbers as files spell them. Text goes to rationals with no float between."""

import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache, partial

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief, decimal, rational, written
from tailproof.tables.memo import Memo

_MISSING = re.compile(
    r"[-\u2010-\u2015\u2212.?*_ ]*|<?n[./]?[ad]\.?>?|-?nan|nat|null|none|nil|missing|\\n"
    r"|undefined|\(?(?:blank|empty|null)\)?|inf(?:inity)?|k\.a\.|no (?:bid|ask|offer|quote)"
    r"|#+|#(?:n/[ad]|nv|na\b).*|#[\w/]+[!?]",
    re.IGNORECASE,
)
_ORNAMENT = re.compile(r"""^[='"]+|"$|US\$|[$€£¥₹]|\b(?:USD|EUR|GBP|CHF|INR|JPY)\b""")
_GROUPING = re.compile(r"(?<=\d)[ '\u2019](?=\d{3}(?!\d))")
_GROUPED = r"[+-]?[1-9]\d{{0,2}}(?:(?:{0}\d{{3}})+|(?:{0}\d\d)+{0}\d{{3}})(?:{1}\d*)?"
_MARKS = {"point": (".", ","), "comma": (",", ".")}
_WELL_GROUPED = {
    name: re.compile(_GROUPED.format(re.escape(group), re.escape(mark)))
    for name, (mark, group) in _MARKS.items()
}
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_PROBES = 100
_WHOLE: Memo[int, Fraction] = Memo(Fraction)
"""One object for 3300, 3300.0 and 03300.000, since columns of the same objects compare at once."""
_NUMERIC = re.compile(r"[+-]?[.,]?\d[\d.,]*(?:[eE][+-]?\d+|/\d+)?")


@lru_cache(maxsize=1 << 14)
def is_missing(text: str) -> bool:
    """Whether a cell is blank or holds a mark for "no value"."""
    return _MISSING.fullmatch(text.strip()) is not None


@lru_cache(maxsize=1 << 16)
def is_numeric(text: str) -> bool:
    """Whether a cell looks like a number, under either decimal mark."""
    return bool(_NUMERIC.fullmatch(text) or _NUMERIC.fullmatch(unadorned(text)))


def mark_shown(text: str) -> str | None:
    """ "point" or "comma" if the cell proves its decimal mark, "either" if that matters, or None.

    >>> [mark_shown(text) for text in ("1,250.5", "0,250", "1.250.000", "1,250", "1250")]
    ['point', 'comma', 'comma', 'either', None]
    """
    if text.isascii() and "." not in text and "," not in text:
        return None
    text = unadorned(text)
    if not _NUMERIC.fullmatch(text) or not set(text) & set(".,"):
        return None
    if _EITHER.fullmatch(text):
        return "either"
    last = max(".,", key=text.rfind)
    return "point" if (last == ".") == (text.count(last) == 1) else "comma"


def number(text: str, mark: str) -> Fraction | None:
    """A cell's exact value under this decimal mark, or None if it is missing.

    >>> number("1,07,458", "point"), number("1 234,5", "comma"), number("N/A", "point")
    (Fraction(107458, 1), Fraction(2469, 2), None)
    """
    return NUMBERS[mark][text]


def _number(mark: str, text: str) -> Fraction | None:
    whole, _, part = text.partition(_MARKS[mark][0])
    if len(text) < 40 and text.isascii() and (whole + part).isdigit():
        if part.strip("0"):
            return Fraction(int(whole + part), 10 ** len(part))
        return _WHOLE[int(whole or 0)]
    plain, (point, group) = unadorned(text), _MARKS[mark]
    if is_missing(plain):
        return None
    if not _NUMERIC.fullmatch(plain):
        raise InputError(f"is {brief(text)}, which is not a number: mend it or leave it blank")
    if plain.count(point) > 1 or (group in plain and not _WELL_GROUPED[mark].fullmatch(plain)):
        raise InputError(
            f"is {brief(text)}, which does not fit a decimal {mark}: "
            "write the file's numbers one way, or give --decimal-mark"
        )
    try:
        return rational(plain.replace(group, "").replace(point, "."), "")
    except InputError as error:
        raise InputError(str(error).strip()) from None


NUMBERS = {mark: Memo(partial(_number, mark)) for mark in _MARKS}
"""`number` under each decimal mark, for whole columns."""


def unadorned(text: str) -> str:
    """A cell less its padding, currency sign, and spaces or apostrophes between thousands."""
    text = _ORNAMENT.sub("", unicodedata.normalize("NFKC", text).strip()).strip()
    return _GROUPING.sub("", text.replace("\u2212", "-").replace("\u200b", ""))


def float32_originals(values: Iterable[Fraction]) -> dict[Fraction, Fraction]:
    """The short decimals behind values that were stored as float32 and printed at length.

    One long value could match by chance, so most of those with ten digits or more must.

    >>> float32_originals([Fraction("0.0500000007450581")]).values()
    dict_values([Fraction(1, 20)])
    """
    fine = [value for value in values if value.denominator > 100]
    probes = [value for value in fine[:: len(fine) // _PROBES + 1] if _digits(value) > 9]
    if 2 * len(probes) > _PROBES and not any(map(_original, probes)):
        return {}  # Full doubles, which would be slow to rule out one by one.
    long = {value for value in fine if _digits(value) > 7}
    found = {value: short for value in long if (short := _original(value))}
    telling = [value in found for value in long if _digits(value) > 9]
    return found if 2 * sum(telling) > len(telling) else {}


def _digits(value: Fraction) -> int:
    text = written(value)
    return 0 if "/" in text or value < 0 else len(text.replace(".", "").lstrip("0"))


def _original(value: Fraction) -> Fraction | None:
    """The shortest decimal, of up to 7 digits, whose float32 prints as this value."""
    stored = _float32(value)
    if Fraction(decimal(stored, min(_digits(value), 15))) != Fraction(decimal(value, 15)):
        return None
    shorter = (Fraction(decimal(stored, digits)) for digits in range(1, 8))
    original = next((short for short in shorter if _float32(short) == stored), None)
    return None if original == stored else original  # Held exactly, it would have no noise.


def _float32(value: Fraction) -> Fraction:
    """The nearest number with 24 binary digits."""
    step = Fraction(2) ** (value.numerator.bit_length() - value.denominator.bit_length() - 24)
    if value >= step * 2**24:
        step *= 2
    return round(value / step) * step
