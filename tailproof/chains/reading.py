"""Long CSV files and OptionMetrics extracts."""

import csv
import datetime
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from statistics import median
from typing import Any

from exact.errors import InputError
from exact.numbers import rational
from exact.quotes import CrossSection, Quote
from tailproof.chains.loaded import Loaded, Unusable
from tailproof.chains.options import ChainOptions, Source

_NAMES = {"exdate": "expiry", "cp_flag": "type", "best_bid": "bid", "best_offer": "ask"}


@dataclass(frozen=True)
class RawSection:
    """The unparsed rows of one cross section: cheap to make and to send to another process."""

    date: datetime.date | None
    expiry: datetime.date | None
    days: int | None
    root: str | None
    rows: list[dict[str, str]]


def _day(text: object) -> datetime.date | None:
    return datetime.date.fromisoformat(str(text)) if text else None


def raw_sections(source: Source, options: ChainOptions) -> Iterator[RawSection]:
    """Every cross section that the options allow, in order of date, expiry and root."""
    groups: dict[tuple[str, ...], list[dict[str, str]]] = {}
    with Path(str(source)).open(encoding="utf-8-sig", newline="") as file:
        for read in csv.DictReader(file):
            row = {_NAMES.get(name, name): text for name, text in read.items()}
            if not {"type", "bid", "ask"} <= row.keys():
                raise InputError("the file needs the columns type, strike, bid and ask")
            key = tuple(row.get(name, "") for name in ("date", "expiry", "root"))
            groups.setdefault(key, []).append(row)
    for key, rows in sorted(groups.items()):
        date, expiry = _day(key[0]), _day(key[1])
        fits = _day(options.date) in (None, date) and _day(options.expiry) in (None, expiry)
        if fits and options.root in (None, key[2]):
            days = (expiry - date).days if date and expiry else None
            yield RawSection(date, expiry, days, key[2] or None, rows)


def _quote(row: dict[str, str]) -> Quote:
    strike = rational(row.get("strike") or row["strike_price"] + "e-3", "strike")
    bid, ask = rational(row["bid"], "bid"), rational(row["ask"], "ask")
    return Quote("put" if row["type"][0] in "pP" else "call", strike, bid, ask)


def _sound(quote: Quote) -> bool:
    return quote.strike > 0 and quote.ask > 0 and 0 <= quote.bid <= quote.ask


def _parity(quotes: list[Quote], discount: Fraction) -> Fraction:
    puts = {q.strike: (q.bid + q.ask) / 2 for q in quotes if q.type == "put" and q.bid}
    calls = {q.strike: (q.bid + q.ask) / 2 for q in quotes if q.type == "call" and q.bid}
    near = sorted(puts.keys() & calls.keys(), key=lambda k: (abs(calls[k] - puts[k]), k))[:9]
    if not near:
        raise InputError("no strike has both a call and a put bid: give --forward")
    return round(median(k + (calls[k] - puts[k]) / discount for k in near), 2)


def prepare(raw: RawSection, options: ChainOptions) -> Loaded | Unusable:
    """Filter a raw section's quotes and settle its forward and discount."""
    least = rational(1 if options.min_volume is None else options.min_volume, "--min-volume")
    try:
        sound = [(q, row) for row in raw.rows if _sound(q := _quote(row))]
        kept = [q for q, row in sound if Fraction(row.get("volume", least) or 0) >= least]
        discount = rational(options.discount or 1, "--discount")
        if options.rate is not None:
            power = -rational(options.rate, "--rate") * (raw.days or 0) / 365
            discount = round(Fraction((Decimal(power.numerator) / power.denominator).exp()), 8)
        forward = options.forward or _parity([q for q, _ in sound], discount)
    except InputError as error:
        return Unusable(date=raw.date, expiry=raw.expiry, root=raw.root, reason=str(error))
    labels = {"date": raw.date, "expiry": raw.expiry, "root": raw.root}
    known = {name: str(value) for name, value in labels.items() if value}
    dropped = {"malformed": len(raw.rows) - len(sound), "low volume": len(sound) - len(kept)}
    return Loaded(
        section=CrossSection(sorted(kept), forward, discount, labels=known),
        date=raw.date,
        expiry=raw.expiry,
        days=raw.days,
        root=raw.root,
        forward_source="given" if options.forward else "estimated from put-call parity",
        discount_source="given" if options.discount or options.rate else "assumed to be 1",
        forward_estimated=not options.forward,
        filters=("strike > 0", "bid >= 0", "ask > 0", "not crossed"),
        dropped=dict(+Counter(dropped)),
        notices=(),
    )


def _chosen(source: Source, options: ChainOptions) -> RawSection:
    found = list(raw_sections(source, options))
    if options.days is not None and found:
        best = min(abs((raw.days or 0) - options.days) for raw in found)
        found = [raw for raw in found if abs((raw.days or 0) - options.days) == best]
    if len(found) != 1:
        listed = ", ".join(f"{raw.date} to {raw.expiry}" for raw in found) or "none"
        raise InputError(f"choose one cross section with --date, --expiry and --root: {listed}")
    return found[0]


def load(source: Source, options: ChainOptions) -> Loaded:
    """The one cross section that the options choose."""
    loaded = prepare(_chosen(source, options), options)
    if isinstance(loaded, Unusable):
        raise InputError(loaded.reason)
    return loaded


def listed_quotes(source: Source, options: ChainOptions) -> tuple[Quote, ...]:
    """The chosen cross section's well-formed quotes, whatever their volume."""
    return tuple(sorted(filter(_sound, map(_quote, _chosen(source, options).rows))))


def load_all(source: Source, options: ChainOptions) -> Iterator[Loaded | Unusable]:
    """Every cross section of a panel, in date order."""
    return (prepare(raw, options) for raw in raw_sections(source, options))


def read_chain(source: Source, **options: Any) -> CrossSection:
    """Read one cross section from a chain file."""
    loaded = load(source, ChainOptions(**options))
    for notice in loaded.notices:
        warnings.warn(notice, stacklevel=2)
    return loaded.section
