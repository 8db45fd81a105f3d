"""Which row groups of a Parquet file need not be read, for the date, expiry and root asked for."""

import datetime
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from tailproof._exact.errors import InputError
from tailproof.chains import roots
from tailproof.chains.layout.catalogue import catalogue
from tailproof.chains.layout.choosing import allowed
from tailproof.chains.layout.scanning import Scan
from tailproof.chains.options import ChainOptions
from tailproof.chains.parsed_options import ParsedOptions
from tailproof.tables.dates import EPOCH, lone_day
from tailproof.tables.decimals import is_missing
from tailproof.tables.symbols import Series, series

if TYPE_CHECKING:
    from tailproof.tables.frame_batches import RowGroup

_SORTABLE_DATE = re.compile(r"(?:19|20)\d\d(?:-\d\d-\d\d(?:[ T].*)?|\d{4})", re.ASCII)
_SORTABLE_SYMBOL = re.compile(r"([^\d_]+)\d{6}[CP]\d+", re.ASCII)


def is_needless(group: "RowGroup", scan: Scan, root: str | None, asked: ParsedOptions) -> bool:
    """Whether the group has none of the quotes asked for, and none to be counted as unnamed."""
    columns = scan.layout.legs[0].columns
    if not (asked.date or asked.expiry or root) or _may_lack_names(group, scan):
        return False
    if asked.date and "date" in columns and _lacks_day(group.ends(columns["date"]), asked.date):
        return True
    if asked.expiry and _lacks_expiry(group, scan, asked.expiry):
        return True
    return bool(root and _lacks_root(group, scan, root))


def is_enough(scan: Scan, options: ChainOptions, asked: ParsedOptions) -> bool:
    """Whether what has been read settles the choice.

    A refusal lists the whole file's choices. A doubt about an expiry or a blank name is settled by
    the other quotes of the date. No option may fill in a name, which an unread group may give.
    """
    unasked = asked._replace(date=None, expiry=None, days=None)
    try:
        scan.conclude()
        entries = catalogue(scan, replace(options, root=None), unasked)
        chosen = allowed(entries, asked, options.root)
    except InputError:
        return False
    doubts = (caveat for entry in chosen for caveat in entry.caveats if caveat.code == "expiry")
    return not any(doubts) and len({entry.name.root is None for entry in entries}) == 1


def _may_lack_names(group: "RowGroup", scan: Scan) -> bool:
    columns = scan.layout.legs[0].columns

    def has_blanks(role: str) -> bool:
        return any(is_missing(end) or end == "0" for end in group.ends(columns[role]) or [""])

    rooting = [role for role in ("root", "symbol") if role in columns]
    dating = [role for role in ("date", "expiry") if role in columns]
    return any(map(has_blanks, dating)) or bool(rooting and all(map(has_blanks, rooting)))


def _lacks_day(ends: tuple[str, str] | None, day: datetime.date) -> bool:
    """Whether a column's least and greatest cells rule out the day, with one to spare for zones."""
    if ends is None:
        return False
    are_unix_times = all(map(EPOCH.fullmatch, ends)) and len(ends[0]) == len(ends[1])
    if not (are_unix_times or all(map(_SORTABLE_DATE.fullmatch, ends))):
        return False
    low, high = map(lone_day, ends)
    return bool(low and high and ((day - high).days > 1 or (low - day).days > 1))


def _lacks_expiry(group: "RowGroup", scan: Scan, expiry: datetime.date) -> bool:
    """The column and the symbols must both say so, since either may be followed."""
    columns = scan.layout.legs[0].columns
    if not {"expiry", "symbol"} & columns.keys():
        return False
    if "expiry" in columns and not _lacks_day(group.ends(columns["expiry"]), expiry):
        return False
    for column in _symbol_columns(scan):
        if ends := _ends_of_one_root(group, column):
            low, high = (end.expiry or expiry for end in ends)
            if low <= high and not low <= expiry <= high:
                continue
        expiries = {named and named.expiry for named in _all_series(group, column)}
        if expiry in expiries or (None in expiries and "expiry" not in columns):
            return False
    return True


def _lacks_root(group: "RowGroup", scan: Scan, root: str) -> bool:
    columns = scan.layout.legs[0].columns
    by_settlement = "settlement" in columns and not {"root", "symbol"} & columns.keys()
    if by_settlement or len(scan.blocks) > 1:  # A title may name an underlying, too.
        return False
    cells: set[str] = set()
    for role in {"root", "underlying", "series"} & columns.keys():
        low, high = group.ends(columns[role]) or (None, "")
        if low == high:
            cells.add(high)
        else:
            cells.update(*(b.coded(columns[role]).values for b in group.batches(columns[role])))
    for column in _symbol_columns(scan):
        found = _ends_of_one_root(group, column) or _all_series(group, column)
        cells.update(named.root if named else "" for named in found)
    return bool(cells) and not any(
        is_missing(cell) or roots.may_be_named(cell, root) for cell in cells
    )


def _symbol_columns(scan: Scan) -> set[int]:
    return {leg.columns["symbol"] for leg in scan.layout.legs if "symbol" in leg.columns}


def _ends_of_one_root(group: "RowGroup", column: int) -> list[Series]:
    """What the least and greatest symbols say, if all have one root and so sort by expiry."""
    ends = group.ends(column) or ("", "")
    low, high = map(_SORTABLE_SYMBOL.fullmatch, ends)
    found = [named for named in map(series, ends) if named]
    return found if low and high and low[1] == high[1] and len(found) == 2 else []


def _all_series(group: "RowGroup", column: int) -> Iterator[Series | None]:
    from tailproof.chains.layout.batch_scanning import series_in

    for batch in group.batches(column):
        yield from series_in(batch, column).values
