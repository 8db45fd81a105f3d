"""The cross sections of a scanned table, each under its date, expiry and root."""

import datetime
import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from tailproof._exact.quotes import Caveat
from tailproof.chains import roots
from tailproof.chains.layout.banners import Facts
from tailproof.chains.layout.dating import DAY_COUNT, dates_of
from tailproof.chains.layout.piles import Key
from tailproof.chains.layout.scanning import Scan
from tailproof.chains.layout.spool import Pile
from tailproof.chains.options import ChainOptions
from tailproof.chains.parsed_options import ParsedOptions

_DAYS = re.compile(r"(-?\d{1,5})(?![\d/-])")


class Name(NamedTuple):
    """What tells one cross section from another. A file may leave any of it unsaid."""

    date: datetime.date | None
    expiry: datetime.date | None
    days: int | None
    root: str | None


class Part(NamedTuple):
    """A pile, with the facts of its block and the scan that made it."""

    pile: Pile
    facts: Facts
    scan: Scan


@dataclass
class Entry:
    """A cross section's parts, the roots that it joins, and what there is to say of it."""

    name: Name
    underlying: str
    parts: list[Part] = field(default_factory=list)
    roots: set[str] = field(default_factory=set)
    notices: tuple[str, ...] = ()
    caveats: tuple[Caveat, ...] = ()

    @property
    def size(self) -> int:
        return sum(len(part.pile) for part in self.parts)

    def absorb(self, other: "Entry") -> None:
        self.underlying = self.underlying or other.underlying
        self.parts += other.parts
        self.roots |= other.roots
        self.notices = tuple(dict.fromkeys(self.notices + other.notices))
        self.caveats = tuple(dict.fromkeys(self.caveats + other.caveats))


class _Marks(NamedTuple):
    """What may tell apart contracts of one date, expiry and root."""

    settlement: str
    root: str
    underlying: str
    series: str
    multiplier: str


def catalogue(scan: Scan, options: ChainOptions, asked: ParsedOptions) -> list[Entry]:
    """Every cross section of a table.

    A part's `facts.stamp` is the day that the file was made, where that stands for the quote date.
    """
    keyed = scan.keyed()
    dated = any(key.date.text for key, _ in keyed)
    stamp = None if dated else scan.blocks[-1].stamp
    undated, notices = (None, []) if dated else _quote_date(stamp, asked.date)
    blocks = [facts._replace(stamp=None if asked.date else stamp) for facts in scan.blocks]
    by_column = "root" in scan.layout.header.chosen.values()
    family = roots.old_spx_roots({_own_root(key, by_column) for key, _ in keyed})
    groups: dict[Name, list[tuple[_Marks, Entry]]] = defaultdict(list)
    for (key, pile), when in zip(keyed, dates_of(scan, keyed, options.date_order), strict=True):
        facts, date = blocks[key.block], when.date or undated
        expiry, days = _term(key, when.expiry, facts, "expiry" in scan.roles)
        own, settles = _own_root(key, by_column), roots.settlement(key.settlement)
        underlying = roots.plain_root(key.underlying or facts.underlying or "")
        day = date or expiry
        root = roots.contract_root(own, underlying, settles, day, family)
        rival, series = [
            text and roots.contract_root(text, underlying, settles, day, family)
            for text in (
                _symbol_root(key) if by_column else roots.plain_root(key.root),
                _series(key),
            )
        ]
        name = _completed(Name(date, expiry, days, root or None))
        marks = _Marks(settles, rival, underlying, series, _multiplier(key))
        part = Part(pile, facts, scan)
        groups[name].append(
            (marks, Entry(name, underlying, [part], {own}, when.notices, when.caveats))
        )
    entries = [entry for group in groups.values() for entry in _kept_apart(group)]
    entries = _supplied(_fully_named(entries, scan.table.unit, notices), options, asked)
    if options.timezone and not _has_instants(scan, keyed):
        notices.append("--timezone is not applied: no date in the file is stamped with a zone")
    for entry in entries:
        entry.notices = (*scan.notices, *notices, *entry.notices)
        entry.caveats += scan.layout.caveats
    return entries


def _symbol_root(key: Key) -> str:
    return key.symbol.root if key.symbol else ""


def _own_root(key: Key, by_column: bool) -> str:
    """The symbol's root counts, unless the user has named a column for it."""
    stated = roots.plain_root(key.root)
    return (stated or _symbol_root(key)) if by_column else (_symbol_root(key) or stated)


def _series(key: Key) -> str:
    return roots.plain_root(key.series)


def _multiplier(key: Key) -> str:
    return key.multiplier and "X" + re.sub(r"[.,]0+$", "", key.multiplier).upper()[:20]


def _has_instants(scan: Scan, keyed: list[tuple[Key, Pile]]) -> bool:
    days = (day for key, _ in keyed for day in (key.date, key.expiry))
    return scan.layout.times_have_zones or any(day.drift is not None for day in days)


def _quote_date(
    stamp: datetime.date | None, given: datetime.date | None
) -> tuple[datetime.date | None, list[str]]:
    """The date of a file with no column for it. Its stamp is only when it was downloaded."""
    if stamp is None:
        return given, []
    friday = stamp - datetime.timedelta(max(0, stamp.weekday() - 4))
    if given:
        differs = f"the file is stamped {stamp}, but its quotes are dated {given} as --date says"
        return given, [] if given in (stamp, friday) else [differs]
    weekend = (
        f"the file is stamped {stamp}, a weekend: its quotes are taken to be those of Friday "
        f"{friday}; --date says otherwise"
    )
    return friday, [] if friday == stamp else [weekend]


def _term(
    key: Key, stated: datetime.date | None, facts: Facts, has_column: bool
) -> tuple[datetime.date | None, int | None]:
    """The expiry and the days to it, as far as the file gives either."""
    count = DAY_COUNT.fullmatch(key.expiry.text) or _DAYS.match(key.days)
    days = int(count[1]) if count else None
    expiry = stated or (key.symbol.expiry if key.symbol else None)
    if expiry is None and not has_column:
        expiry = facts.expiry
    return expiry, facts.days if days is None and expiry == facts.expiry else days


def _completed(name: Name) -> Name:
    date, expiry, days, root = name
    if date and expiry:
        return Name(date, expiry, (expiry - date).days, root)
    if date and days is not None:
        return Name(date, date + datetime.timedelta(days), days, root)
    return name


def _kept_apart(group: list[tuple[_Marks, Entry]]) -> list[Entry]:
    """The piles of one name as one cross section, or as several with a root each if marks differ.

    A blank mark agrees with any other, except that of morning or evening settlement.
    """
    if len(group) == 1:
        return [group[0][1]]
    columns = [set(column) for column in zip(*(marks for marks, _ in group), strict=True)]
    telling = [i for i, values in enumerate(columns) if len(values - {""} if i else values) > 1]
    entries: dict[str | None, Entry] = {}
    for marks, entry in group:
        root = entry.name.root or ""
        for mark in (marks[place] for place in telling):
            if mark not in root.split("-"):
                root = mark if mark.startswith(root) else f"{root}-{mark}".rstrip("-")
        entry.name = entry.name._replace(root=root or None)
        if entries.setdefault(entry.name.root, entry) is not entry:
            entries[entry.name.root].absorb(entry)
    return list(entries.values())


def _fully_named(entries: list[Entry], unit: str, notices: list[str]) -> list[Entry]:
    """Leave out, and report, quotes with a blank where their neighbours have a name."""
    dated = any(entry.name.date for entry in entries)
    termed = any(entry.name.expiry or entry.name.days is not None for entry in entries)
    rooted = {entry.name[:3] for entry in entries if entry.name.root}
    kept, counts, lines = [], Counter[str](), dict[str, int]()
    for entry in entries:
        date, expiry, days, root = entry.name
        blanks = {
            "date": dated and not date,
            "expiry": termed and not expiry and days is None,
            "root": not root and entry.name[:3] in rooted,
        }
        if what := next(filter(blanks.get, blanks), None):
            counts[what] += entry.size
            lines.setdefault(what, entry.parts[0].pile.first_line)
        else:
            kept.append(entry)
    notices += [
        f"quotes with no {what} are left out: {count:,}, from {unit} {lines[what]}"
        for what, count in counts.items()
    ]
    return kept


def _supplied(entries: list[Entry], options: ChainOptions, asked: ParsedOptions) -> list[Entry]:
    """Fill in from the options what the file says nowhere."""
    rootless = not any(entry.name.root for entry in entries)
    for entry in entries:
        name = entry.name
        if name.expiry is None and name.days is None:
            name = name._replace(expiry=asked.expiry, days=asked.days)
        elif name.expiry is None and len(entries) == 1:
            name = name._replace(expiry=asked.expiry)
        if rootless and options.root:
            name = name._replace(root=roots.plain_root(options.root))
        entry.name = _completed(name)
    return entries
