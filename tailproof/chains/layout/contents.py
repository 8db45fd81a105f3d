"""What the cells of a column say about its role, where its heading misleads or is unknown."""

import re
from collections.abc import Iterable, Mapping

from tailproof.chains.layout.header import Header
from tailproof.tables.decimals import is_missing, is_numeric
from tailproof.tables.headings import Heading, bare, rank, side_named
from tailproof.tables.parts import side_in_name
from tailproof.tables.symbols import contract
from tailproof.tables.times import Calendar

Sample = list[list[str]]
"""The first rows under the header."""

_FALLS_BACK = "date", "time", "expiry", "root", "underlying", "spot", "rate"
"""The roles whose best column gives way to the next if it is empty."""
_OF_A_TIME = re.compile(
    r"time|stamp|snap|clock|^ts|hour|minute|ofday|hhmm|asof|captur|fetch|download|scrape|retriev|updat"
)
_OF_ANOTHER_TIME = re.compile(r"last(?!updat)|exp|matur|settl|zone|value|timeto|left|creat|open")
_PLAINLY_A_TIME = re.compile(r".*\d:\d\d.*|\d{13,}")
_OF_A_SERIES = re.compile(
    r"(?:option|opt|contract|chain|product|instrument|trading|future|und|base)?s?"
    r"(?:root|class|series|symbol|sym|ticker|product|underlying|asset|index|chain|stock|security"
    r"|coin|name|cusip|isin|deliverable|expir(?:y|ation)type|settle(?:ment)?time)"
    r"(?:name|code|id|symbol|root|ticker)?"
)
_STYLE = re.compile(r"\s*(?:amer|american|european)\s*", re.IGNORECASE)
_MONEYNESS = re.compile(r"\s*[ioa]tm", re.IGNORECASE)


def filled(sample: Sample, index: int) -> list[str]:
    return [row[index] for row in sample if index < len(row) and not is_missing(row[index])]


def symbol_columns(sample: Sample, header: Header) -> dict[int, str | None]:
    """The columns that mostly hold contract symbols, each with its side if it has just one."""
    if "symbol" in header.ignored:
        return {}
    found = {}
    for index in range(len(header.names)):
        cells = filled(sample[:40], index)
        named = [c for cell in cells if not is_numeric(cell) and (c := contract(cell))]
        if named and 2 * len(named) >= len(cells):
            found[index] = {c.side for c in named}
    found = {index: found[index] for index in found.keys() & header.chosen.keys()} or found
    full = {index: sides for index, sides in found.items() if sides != {None}}
    return {i: s.pop() if len(s) == 1 else None for i, s in sorted((full or found).items())}


def corrected(
    known: Mapping[int, Heading], header: Header, sample: Sample, symbols: Mapping[int, object]
) -> dict[int, Heading]:
    """The known headings, less or with other roles where their cells belie them."""
    kept = {}
    for index, found in known.items():
        cells = filled(sample, index)
        if index in symbols and found.role != "symbol":
            continue
        if index in header.chosen:
            kept[index] = found
        elif meant := _meant(found, cells):
            kept[index] = meant
    for role in _FALLS_BACK:
        rivals = [index for index, found in kept.items() if rank(found, role) is not None]
        empty = [
            index for index in rivals if index not in header.chosen and not filled(sample, index)
        ]
        for index in empty if len(empty) < len(rivals) else ():
            del kept[index]
    return kept


def _meant(found: Heading, cells: list[str]) -> Heading | None:
    numeric = bool(cells) and all(map(is_numeric, cells))
    if found.name == "vol" and any(re.search(r"%|^0[.,]\d*[1-9]", cell) for cell in cells):
        return None  # Volatility.
    if found.name == "underlying" and numeric:
        return found._replace(role="spot", name="underlyingprice")
    if found.name == "settlement" and {cell.strip().upper() for cell in cells} <= {"AM", "PM"}:
        return found._replace(role="settlement", name="ampm")
    if found.role in ("root", "underlying") and not numeric and 5 < len(set(cells)) == len(cells):
        codes = [cell for cell in cells if re.search(r"\d", cell)]
        return None if 2 * len(codes) > len(cells) else found  # Of contracts.
    return found


def unnamed_roles(
    columns: Mapping[str, int], spare: list[int], header: Header, sample: Sample
) -> dict[str, int]:
    """Columns that hold times, series or exercise styles, though no heading of theirs says so.

    The first two change nothing unless their values differ within a cross section.
    """
    names = {index: bare(header.names[index]) for index in spare}
    stamps = [index for index, name in names.items() if _may_stamp(name, filled(sample, index))]
    dates = [columns["date"]] if "date" in columns else []
    candidates = {
        "time": (i for i in dates + stamps if _are_times(filled(sample, i), bare(header.names[i]))),
        "series": (
            index
            for index, name in names.items()
            if _OF_A_SERIES.fullmatch(name) and _are_series(filled(sample, index))
        ),
        "style": (index for index in spare if _are_styles(filled(sample, index))),
    }
    lacking = (role for role in candidates if role not in columns and role not in header.ignored)
    return {role: i for role in lacking if (i := next(candidates[role], None)) is not None}


def unread_labels(spare: Iterable[int], header: Header, sample: Sample) -> tuple[str, ...]:
    """The headings of unread columns that have so few values that they may mark parts of a file."""
    if {"time", "root"} & set(header.ignored):
        return ()
    columns = ((header.names[index], filled(sample, index)) for index in spare)
    return tuple(name for name, cells in columns if name and 0 < 3 * len(set(cells)) <= len(cells))


def _may_stamp(heading: str, cells: list[str]) -> bool:
    """By its heading, or by holding a few plain times that many rows share."""
    if _OF_ANOTHER_TIME.search(heading):
        return False
    if _OF_A_TIME.search(heading) and "trade" not in heading:
        return True
    return 4 * len(set(cells)) <= len(cells) and all(map(_PLAINLY_A_TIME.fullmatch, set(cells)))


def _are_times(cells: list[str], heading: str) -> bool:
    times = (Calendar().moment(cell, heading).time for cell in dict.fromkeys(cells))
    return bool(cells) and all(time not in ("", "00:00:00") for time in times)


def _are_styles(cells: list[str]) -> bool:
    return bool(cells) and all(map(_STYLE.fullmatch, set(cells)))


def _are_series(cells: list[str]) -> bool:
    names = set(cells)
    if any(
        is_numeric(name) or side_named(name) or side_in_name(name) or _MONEYNESS.match(name)
        for name in names
    ):
        return False
    return 0 < 3 * len(names) <= len(cells)
