"""A chain file, scanned once: which cross sections it has, and the raw rows of each."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace

from tailproof.chains import roots
from tailproof.chains.layout.catalogue import Entry, catalogue
from tailproof.chains.layout.choosing import allowed
from tailproof.chains.layout.raw_section import RawSection, Sourced, Spelling
from tailproof.chains.layout.scanning import Scan
from tailproof.chains.layout.spool import Spool
from tailproof.chains.market.curves import ForwardTable, ZeroCurve
from tailproof.chains.options import ChainOptions
from tailproof.chains.parsed_options import read_options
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
        headings = {role: layout.header.names[i] for role, i in layout.legs[0].columns.items()}
        self.spelling = Spelling(
            scan.fields,
            mark,
            table.unit,
            layout.vendor,
            layout.snapshot,
            layout.in_thousandths,
            headings,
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
        underlying = roots.underlying_of(entry.underlying, entry.name.root)
        return RawSection(*entry.name, underlying, rows, self.spelling, facts, listed, notices)


@contextmanager
def open_chain(source: Source, options: ChainOptions) -> Iterator[Chain]:
    with ExitStack() as stack:
        yield Chain(source, options, stack)


def raw_sections(source: Source, options: ChainOptions) -> Iterator[RawSection]:
    """Every cross section that the options allow, in order of date, expiry and root."""
    with open_chain(source, options) as chain:
        yield from map(chain.raw, chain.entries)
