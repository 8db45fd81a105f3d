"""A chain file, scanned once: which cross sections it has, and the raw rows of each."""

from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager

from tailproof.chains import roots
from tailproof.chains.layout.catalogue import Entry, catalogue
from tailproof.chains.layout.choosing import allowed
from tailproof.chains.layout.joining import Joined
from tailproof.chains.layout.raw_section import RawSection, Sourced
from tailproof.chains.layout.records import end_to_end
from tailproof.chains.layout.spool import Spool
from tailproof.chains.layout.whole_table import scan_table
from tailproof.chains.market.curves import ForwardTable, ZeroCurve
from tailproof.chains.options import ChainOptions
from tailproof.chains.parsed_options import read_options
from tailproof.tables import limits
from tailproof.tables.opening import chain_tables
from tailproof.tables.source import Source


class Chain:
    """A file that has been scanned. `entries` are the cross sections that the options allow."""

    def __init__(self, source: Source, options: ChainOptions, stack: ExitStack) -> None:
        asked = read_options(options)
        curve, forwards = options.zero_curve, options.forward_file
        self._curve = None if curve is None else ZeroCurve(curve, options)
        self._forwards = None if forwards is None else ForwardTable(forwards, options)
        with closing(chain_tables(source, options)) as tables:
            self.scans = [scan_table(table, options, asked, Spool(stack)) for table in tables]
        self._joined = Joined(self.scans, asked)
        self.spelling = self._joined.spelling
        entries = self._joined.entries([catalogue(scan, options, asked) for scan in self.scans])
        self.entries = allowed(entries, asked, options.root)

    def raw(self, entry: Entry) -> RawSection:
        limits.hold_section(entry.size)
        rows = end_to_end([self._joined.records(part) for part in entry.parts])
        listed: dict[str, Sourced | str] = {}
        if self._curve:
            listed["discount"] = self._curve.discount(entry)
        if self._forwards:
            listed["forward"] = self._forwards.forward(entry)
        notices = entry.notices
        if len(joined := sorted(entry.roots - {""})) > 1:
            notices += (f"the old roots {', '.join(joined)} are read as one contract, SPX",)
        facts = entry.parts[0].facts
        underlying = roots.underlying_of(entry.underlying, entry.name.root)
        return RawSection(
            *entry.name, underlying, rows, self.spelling, facts, listed, notices, entry.caveats
        )


@contextmanager
def open_chain(source: Source, options: ChainOptions) -> Iterator[Chain]:
    with ExitStack() as stack:
        yield Chain(source, options, stack)


def raw_sections(source: Source, options: ChainOptions) -> Iterator[RawSection]:
    """Every cross section that the options allow, in order of date, expiry and root."""
    with open_chain(source, options) as chain:
        yield from map(chain.raw, chain.entries)
