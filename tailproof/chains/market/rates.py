"""Rates and yields: reading those in a file, and turning them into discounts."""

import re
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import decimal, rounded
from tailproof.chains.layout.raw_section import RawSection, Sourced
from tailproof.tables.decimals import is_missing, number

DIGITS = 8
ROUNDED = f"rounded to {DIGITS} digits"


@lru_cache(maxsize=1 << 12)
def discount_at(rate: Fraction, days: int | None, origin: str) -> Sourced:
    """exp(-r T), for a continuous rate and T in years of 365 days."""
    value = rounded(decay(rate, days, "a rate"), DIGITS)
    term = "" if days is None else f" over {days}/365 years"
    return Sourced(value, f"exp(-r T) at {decimal(rate * 100, 8)}% ({origin}){term}, {ROUNDED}")


def decay(rate: Fraction, days: int | None, what: str) -> Fraction:
    if rate and days is None:
        raise InputError(
            f"{what} needs the time to expiry, which the file lacks: "
            "give --date and --expiry as needed, or --days, or else --forward and --discount"
        )
    power, context = -rate * (days or 0) / 365, Context(prec=50)
    if abs(power) > 20:
        raise InputError(f"{what} of {decimal(rate * 100)}% over {days} days is absurd: check both")
    return Fraction(context.exp(context.divide(Decimal(power.numerator), power.denominator)))


def yearly_readings(raw: RawSection, role: str) -> tuple[Fraction, ...]:
    """What a column of rates or yields may mean: one rate, two with the likelier first, or none.

    0.5 may be a half or half a percent. Of values that differ from row to row, the median counts.
    """
    if role not in raw.spelling.fields:
        return ()
    found: list[tuple[Fraction, bool]] = []
    for index, text in enumerate(texts := raw.texts(role)):
        if (index and text == texts[index - 1]) or is_missing(text):
            continue
        try:
            value = number(text.strip().removesuffix("%"), raw.spelling.decimal_mark)
        except InputError as error:
            raise InputError(f"the {role} on {raw.place(index)} {error}") from None
        found += [] if value is None else [(value, text.strip().endswith("%"))]
    if not found:
        return ()
    value, is_marked = sorted(found)[(len(found) - 1) // 2]
    heading = raw.spelling.headings.get(role, "")
    if is_marked or re.search("(?i)%|percent|pct", heading) or not 0 < abs(value) < 1:
        return (value / 100,)
    return (value, value / 100) if abs(value) <= Fraction(1, 4) else (value / 100, value)


@lru_cache(maxsize=1 << 12)
def plausible_discounts(days: int | None) -> tuple[Fraction, Fraction]:
    """The discounts of rates that markets have seen, from about 25% down to -2%."""
    years = Fraction(max(days, 7), 365) if days is not None else Fraction(2)
    return max(1 - years / 4, 1 / (1 + years / 4) ** 4), 1 + years / 50
