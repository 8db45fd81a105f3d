"""From a file to cross sections: scan it once, name and choose its sections, and prepare each."""

import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from fractions import Fraction
from typing import Unpack

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import written
from tailproof._exact.quotes import CrossSection, Quote
from tailproof.chains.chain_section import ChainSection, Unusable
from tailproof.chains.layout.catalogue import Entry, catalogue
from tailproof.chains.layout.choosing import allowed, only
from tailproof.chains.layout.raw_section import RawSection, Sourced, Spelling
from tailproof.chains.layout.scanning import Scan
from tailproof.chains.layout.spool import Spool
from tailproof.chains.market import faults
from tailproof.chains.market.curves import ForwardTable, ZeroCurve
from tailproof.chains.market.forward_and_discount import ForwardAndDiscount
from tailproof.chains.market.screening import Screened, filters, screen
from tailproof.chains.options import ChainKeywords, ChainOptions, check_keywords
from tailproof.chains.parsed_options import ParsedOptions, read_options
from tailproof.tables import limits
from tailproof.tables.opening import opened
from tailproof.tables.source import Source


class Chain:
    """A file that has been scanned. `entries` are the cross sections that the options allow."""

    def __init__(self, source: Source, options: ChainOptions, stack: ExitStack) -> None:
        asked = read_options(options)
        curve, forwards = options.zero_curve, options.forward_file
        self._curve = None if curve is None else ZeroCurve(curve, options)
        self._forwards = None if forwards is None else ForwardTable(forwards, options)
        with opened(source, options) as table:
            self.scan = scan = Scan(table, options, asked, Spool(stack))
        self.catalogue = catalogue(scan, options, asked)
        self.entries = allowed(self.catalogue.entries, asked, options.root)
        layout, mark = scan.layout, scan.mark or "point"
        self.spelling = Spelling(
            scan.fields, mark, table.unit, layout.vendor, layout.snapshot, layout.in_thousandths
        )

    def raw(self, entry: Entry) -> RawSection:
        limits.hold_section(entry.size)
        rows = []
        for pile, facts in entry.parts:
            records = self.scan.store.records(pile)
            if facts.side and not {"type", "symbol"} & set(self.scan.fields):
                records = [(line, side or facts.side, *rest) for line, side, *rest in records]
            rows += records
        listed: dict[str, Sourced | str] = {}
        if self._curve:
            listed["discount"] = self._curve.discount(entry)
        if self._forwards:
            listed["forward"] = self._forwards.forward(entry)
        notices = self.catalogue.notices
        if len(joined := sorted(entry.roots - {""})) > 1:
            notices += (f"the old roots {', '.join(joined)} are read as one contract, SPX",)
        facts = replace(entry.parts[0][1], stamp=self.catalogue.stamp)
        return RawSection(*entry.name, rows, self.spelling, facts, listed, notices)


@contextmanager
def open_chain(source: Source, options: ChainOptions) -> Iterator[Chain]:
    with ExitStack() as stack:
        yield Chain(source, options, stack)


def raw_sections(source: Source, options: ChainOptions) -> Iterator[RawSection]:
    """Every cross section that the options allow, in order of date, expiry and root."""
    with open_chain(source, options) as chain:
        yield from map(chain.raw, chain.entries)


def prepare(raw: RawSection, options: ChainOptions) -> ChainSection | Unusable:
    """Filter a raw section's quotes and settle its forward and discount."""
    asked, found = read_options(options), None
    try:
        found = screen(raw, options, asked)
        return _settled(found, asked)
    except InputError as error:
        return Unusable(
            date=raw.date,
            expiry=raw.expiry,
            root=raw.root,
            reason=str(error),
            dropped=found.reasons if found else {"unread": len(raw.rows)},
            notices=tuple(found.notices if found else raw.notices),
        )


def _settled(found: Screened, asked: ParsedOptions) -> ChainSection:
    raw = found.raw
    faults.refuse_expired(found)
    faults.refuse_dead_market(found)
    carry = ForwardAndDiscount(found, asked)
    discount = carry.discount()
    forward = carry.forward(discount.value)
    faults.drop_before_split(found, forward.value)
    named = {"date": raw.date, "expiry": raw.expiry, "root": raw.root, "snapshot": found.snapshot}
    labels = {key: str(value) for key, value in named.items() if value}
    return ChainSection(
        section=CrossSection(found.kept, forward.value, discount.value, labels=labels),
        date=raw.date,
        expiry=raw.expiry,
        days=raw.days,
        root=raw.root,
        forward_source=forward.source,
        discount_source=discount.source,
        forward_estimated=forward.estimated,
        filters=filters(raw, asked),
        dropped=found.reasons,
        notices=(*found.notices, *faults.warnings_about(found)),
    )


def _chosen(source: Source, options: ChainOptions) -> RawSection:
    with open_chain(source, options) as chain:
        return chain.raw(only(chain.entries))


def load(source: Source, options: ChainOptions) -> ChainSection:
    """The one cross section that the options choose."""
    loaded = prepare(_chosen(source, options), options)
    if isinstance(loaded, Unusable):
        raise InputError(loaded.reason)
    return loaded


def listed_quotes(source: Source, options: ChainOptions) -> tuple[Quote, ...]:
    """The chosen cross section's well-formed quotes, whatever their volume. It needs no forward."""
    everything = replace(read_options(options), min_volume=Fraction(0))
    return tuple(screen(_chosen(source, options), options, everything).sound)


def read_chain(source: Source, **options: Unpack[ChainKeywords]) -> CrossSection:
    """Read one cross section from a path, an open file, or a pandas or polars frame.

    The keywords are the flags of `tailproof inspect`, with underscores. A forward or discount that
    was not given, and each fault of the file, is reported with `warnings.warn`.
    """
    check_keywords("read_chain", options)
    loaded = load(source, ChainOptions(**options))
    section = loaded.section
    derived = [
        f"the {name} is {written(value)}: {origin}"
        for name, value, origin, given in (
            ("forward", section.forward, loaded.forward_source, ()),
            ("discount", section.discount, loaded.discount_source, ("rate", "zero_curve")),
        )
        if origin != "given" and all(options.get(key) is None for key in given)
    ]
    for notice in (*loaded.notices, *derived):
        warnings.warn(notice, stacklevel=2)
    return section
