"""Choosing among a file's cross sections, and listing them when the user has to."""

import textwrap
from collections.abc import Iterable
from itertools import groupby

from tailproof._exact.errors import InputError
from tailproof.chains.layout.catalogue import Entry, Name
from tailproof.chains.parsed_options import ParsedOptions
from tailproof.chains.roots import is_named

_MOST_LISTED = 60


def allowed(entries: list[Entry], asked: ParsedOptions, root: str | None) -> list[Entry]:
    """The cross sections that the options allow, of which there must be some."""
    if asked.date:
        found = [entry for entry in entries if entry.name.date == asked.date]
        entries = found or _refuse(f"no quotes are dated {asked.date}", entries, "--date")
    if asked.expiry:
        found = [entry for entry in entries if entry.name.expiry == asked.expiry]
        entries = found or _refuse(f"no quotes expire on {asked.expiry}", entries, "--expiry")
    if root:
        found = [entry for entry in entries if is_named(entry.name.root or "", root)]
        entries = found or _refuse(f"no such quotes have the root {root}", entries, "--root")
    if asked.days is None:
        return entries
    if any(entry.name.days is None for entry in entries):
        raise InputError("--days needs the quote date, which the file lacks: give --date")
    by_date = groupby(entries, lambda entry: entry.name.date)
    return [entry for _, group in by_date for entry in _nearest(list(group), asked.days)]


def only(entries: list[Entry]) -> Entry:
    """The one cross section that is left, or an error that lists the choices."""
    if len(entries) == 1:
        return entries[0]
    choices = {flag: _choices(entries, flag) for flag in ("--date", "--expiry", "--root")}
    lines = [_listed(flag, values) for flag, values in choices.items() if len(values) > 1]
    if len(choices["--expiry"]) > 1 and all(e.name.date and e.name.expiry for e in entries):
        lines.append("For the expiry nearest N days away, give --days N.")
    raise InputError(
        f"there are {len(entries):,} cross sections, and they are never merged. Choose one with\n"
        + "\n".join(lines or [_listed("--days", (str(entry.name.days) for entry in entries))])
    )


def _nearest(entries: list[Entry], target: int) -> list[Entry]:
    """Those of the live expiry nearest the target. A tie goes to the earlier, as in the paper."""
    terms = {entry.name.days or 0 for entry in entries}
    best = min(terms, key=lambda days: (days < 0, abs(days - target), days))
    return [entry for entry in entries if entry.name.days == best]


def _refuse(cause: str, entries: list[Entry], flag: str) -> list[Entry]:
    raise InputError(f"{cause}. Choose from\n{_listed(flag, _choices(entries, flag))}")


def _choices(entries: list[Entry], flag: str) -> list[str]:
    def value(name: Name) -> object:
        return {"--date": name.date, "--root": name.root}.get(flag, name.expiry or name.days)

    values = {value(entry.name) for entry in entries} - {None}
    return sorted(map(str, values), key=lambda text: (text.isdigit() and len(text), text))


def _listed(flag: str, choices: Iterable[str]) -> str:
    values = list(choices)
    if flag == "--expiry" and all(value.lstrip("-").isdigit() for value in values):
        flag = "--days"
    if len(values) > _MOST_LISTED:
        half = _MOST_LISTED // 2
        values[half:-half] = [f"({len(values) - 2 * half:,} more)"]
    start = f"  {flag:<9}"
    return textwrap.fill(
        ", ".join(values),
        100,
        initial_indent=start,
        subsequent_indent=" " * len(start),
        break_on_hyphens=False,
    )
