"""The cross sections of a scanned table, each under its date, expiry and root."""

import datetime
import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief
from tailproof.chains import roots
from tailproof.chains.layout.banners import Facts
from tailproof.chains.layout.scanning import Key, Scan
from tailproof.chains.layout.spool import Pile
from tailproof.chains.options import ChainOptions
from tailproof.chains.parsed_options import ParsedOptions
from tailproof.tables.dates import fitting_orders, readings, settle_order

_DAY_COUNT = re.compile(r"(-?\d{1,4})(?:[.,]0*)? ?(?:d|days?)?", re.IGNORECASE)


class Name(NamedTuple):
    """What tells one cross section from another. A file may leave any of it unsaid."""

    date: datetime.date | None
    expiry: datetime.date | None
    days: int | None
    root: str | None


@dataclass
class Entry:
    """A cross section's piles, each with the facts of its block, and the roots that it joins."""

    name: Name
    underlying: str
    parts: list[tuple[Pile, Facts]] = field(default_factory=list)
    roots: set[str] = field(default_factory=set)

    @property
    def size(self) -> int:
        return sum(len(pile) for pile, _ in self.parts)


@dataclass(frozen=True)
class Catalogue:
    """`stamp` is the day that the file says it was made, where that stands for the quote date."""

    entries: list[Entry]
    stamp: datetime.date | None
    notices: tuple[str, ...]


def catalogue(scan: Scan, options: ChainOptions, asked: ParsedOptions) -> Catalogue:
    """Every cross section, in order of date, expiry and root."""
    keyed = scan.keyed()
    orders = _date_orders(scan, keyed, options.date_order)
    dated = any(key.date for key, _ in keyed)
    stamp = None if dated else scan.blocks[-1].stamp
    undated, notices = (None, []) if dated else _quote_date(stamp, asked.date)
    family = roots.old_spx_roots({_own_root(key) for key, _ in keyed})
    groups: dict[Name, dict[str, Entry]] = defaultdict(dict)
    for key, pile in keyed:
        facts = scan.blocks[key.block]
        date = readings(key.date)[orders["date"]] if key.date else undated
        expiry, days = _term(key, facts, orders["expiry"], "expiry" in scan.roles)
        own, settles = _own_root(key), roots.settlement(key.settlement)
        underlying = roots.plain_root(key.underlying or facts.underlying or "")
        root = roots.contract_root(own, underlying, settles, date or expiry, family)
        name = _completed(Name(date, expiry, days, root or None))
        entry = groups[name].setdefault(settles, Entry(name, underlying))
        entry.parts.append((pile, facts))
        entry.roots.add(own)
    entries = [entry for group in groups.values() for entry in _by_settlement(group)]
    entries = _supplied(_fully_named(entries, scan.table.unit, notices), options, asked)
    entries.sort(key=lambda entry: [(part is None, part) for part in entry.name])
    return Catalogue(entries, None if asked.date else stamp, (*scan.notices, *notices))


def _own_root(key: Key) -> str:
    return key.symbol_root or roots.plain_root(key.root)


def _date_orders(scan: Scan, keyed: list[tuple[Key, Pile]], given: str | None) -> dict[str, str]:
    """The order of day and month in each column, from all of its cells and then the other's."""
    columns: dict[str, set[str]] = {"date": set(), "expiry": set()}
    for key, pile in keyed:
        for role, text in (("date", key.date), ("expiry", key.expiry)):
            if readings(text):
                columns[role].add(text)
            elif text and not (role == "expiry" and _DAY_COUNT.fullmatch(text)):
                raise InputError(
                    f"the {role} on {scan.table.unit} {pile.first_line} is {brief(text)}, which "
                    f"is not a date: write it as YYYY-MM-DD, or skip it with --columns {role}=_"
                )
    fits = {role: fitting_orders(texts, given) for role, texts in columns.items()}
    twice = {
        (k.expiry, k.symbol_expiry) for k, _ in keyed if k.symbol_expiry and readings(k.expiry)
    }
    by_symbols = [
        order
        for order in fits["expiry"]
        if all(abs((readings(text)[order] - day).days) < 4 for text, day in twice)
    ]
    for hint in (fits["date"], fits["expiry"], by_symbols, [scan.blocks[-1].date_order]):
        fits = {role: [o for o in orders if o in hint] or orders for role, orders in fits.items()}
    return {role: settle_order(columns[role], fits[role], role) for role in columns}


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
    key: Key, facts: Facts, order: str, has_column: bool
) -> tuple[datetime.date | None, int | None]:
    """The expiry and the days to it, as far as the file gives either."""
    count = _DAY_COUNT.fullmatch(key.expiry) or re.match(r"(-?\d{1,5})(?![\d/-])", key.days)
    days = int(count[1]) if count else None
    expiry = readings(key.expiry).get(order) or key.symbol_expiry
    if expiry is None and not has_column:
        expiry = facts.expiry
    return expiry, facts.days if days is None and expiry == facts.expiry else days


def _completed(name: Name) -> Name:
    if name.date and name.expiry:
        return name._replace(days=(name.expiry - name.date).days)
    if name.date and name.days is not None:
        return name._replace(expiry=name.date + datetime.timedelta(name.days))
    return name


def _by_settlement(group: dict[str, Entry]) -> list[Entry]:
    """Morning and evening contracts that share a root get a root each."""
    if len(group) > 1:
        for settles, entry in group.items():
            root = "-".join(filter(None, [entry.name.root, settles]))
            entry.name = entry.name._replace(root=root or None)
    return list(group.values())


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
            lines.setdefault(what, entry.parts[0][0].first_line)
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
