"""Zero curves and tables of forwards, as OptionMetrics writes them."""

import datetime
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from typing import Any

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief, written
from tailproof.chains import roots
from tailproof.chains.layout.catalogue import Entry
from tailproof.chains.layout.raw_section import Sourced
from tailproof.chains.market.rates import discount_at
from tailproof.chains.options import ChainOptions
from tailproof.tables.dates import fitting_orders, readings, settle_order
from tailproof.tables.decimals import is_numeric, mark_shown, number
from tailproof.tables.headings import heading
from tailproof.tables.opening import opened
from tailproof.tables.source import Source

_STALE_DAYS = 5
"""Bond markets keep holidays that option markets do not, so a curve may be a few days old."""


class ZeroCurve:
    """Continuous rates in percent by date and days: linear between points, and flat beyond."""

    def __init__(self, source: Source, options: ChainOptions) -> None:
        self._curves: dict[datetime.date | None, dict[Fraction, Fraction]] = defaultdict(dict)
        for row in _records(source, options, "--zero-curve", ("days", "rate")):
            self._curves[row.get("date")][row["days"]] = row["rate"] / 100

    def discount(self, entry: Entry) -> Sourced | str:
        """The discount to a cross section's expiry, or why there is none."""
        date, _, days, _ = entry.name
        if days is None:
            return "--zero-curve needs the time to expiry: give --date and --expiry, or --days"
        recent = [date - datetime.timedelta(n) for n in range(_STALE_DAYS + 1)] if date else []
        lone = list(self._curves) if date is None and len(self._curves) == 1 else []
        dates = [day for day in (*recent, *lone, None) if day in self._curves]
        if not dates:
            return f"the zero curve has no rates for {date or 'an unknown date'}: give --rate"
        curve = self._curves[dates[0]]
        terms = sorted(curve)
        after = bisect_left(terms, days)
        low, high = terms[max(after - 1, 0)], terms[min(after, len(terms) - 1)]
        share = (days - low) / (high - low) if high > low else 0
        rate = curve[low] + share * (curve[high] - curve[low])
        try:
            return discount_at(rate, days, f"the zero curve of {dates[0] or 'no stated date'}")
        except InputError as error:
            return str(error)


class ForwardTable:
    """Forwards by date and expiry, and by underlying and settlement where those differ."""

    def __init__(self, source: Source, options: ChainOptions) -> None:
        self._rows: dict[tuple[object, object], list[dict[str, Any]]] = defaultdict(list)
        for row in _records(source, options, "--forward-file", ("expiry", "forward")):
            if row["forward"] > 0:  # OptionMetrics writes -99.99 for none.
                self._rows[row.get("date"), row["expiry"]].append(row)

    def forward(self, entry: Entry) -> Sourced | str:
        """A cross section's forward, or why there is none."""
        date, expiry, _, root = entry.name
        rows = self._rows.get((date, expiry)) or self._rows.get((None, expiry), [])
        names = {entry.underlying, root, (root or "").removesuffix("W")}
        for role in ("root", "underlying"):
            rows = [r for r in rows if roots.plain_root(r.get(role) or "?") in names] or rows
        if (morning := roots.settles_in_the_morning(root)) is not None:
            wanted = "AM" if morning else "PM"
            rows = [r for r in rows if roots.settlement(r.get("settlement", "")) == wanted] or rows
        values = sorted({row["forward"] for row in rows})
        if len(values) == 1:
            return Sourced(values[0], "from the forward file")
        term = f"{date or 'an unknown date'} to {expiry or 'an unknown expiry'}"
        if not values:
            return f"the forward file has nothing for {term}: give --forward"
        listed = " and ".join(map(written, values[:5]))
        return f"the forward file has {listed} for {term}: give --root or --forward"


def _records(
    source: Source, options: ChainOptions, flag: str, needed: tuple[str, str]
) -> list[dict[str, Any]]:
    """A small table's rows by role, with dates and numbers read. Incomplete rows are skipped."""
    try:
        rows = list(_cells(source, needed))
        numeric = [role for role in needed if role != "expiry"]
        marks = {mark_shown(row[role]) for row in rows for role in numeric}
        mark = "comma" if "comma" in marks else "point"
        for role in numeric:
            for row in rows:
                row[role] = number(row[role], mark)
        texts = {row[role] for row in rows for role in ("date", "expiry") if role in row}
        if unread := sorted(text for text in texts if not readings(text)):
            raise InputError(f"{brief(unread[0])} is not a date: write it as YYYY-MM-DD")
        order = settle_order(texts, fitting_orders(texts, options.date_order), "date")
    except InputError as error:
        raise InputError(f"{flag}: {error}") from None
    for row in rows:
        row |= {role: readings(row[role])[order] for role in ("date", "expiry") if role in row}
    return rows


def _cells(source: Source, needed: tuple[str, str]) -> Iterator[dict[str, Any]]:
    with opened(source, ChainOptions()) as table:
        for _, names in islice(table.rows, 60):
            roles = {h.role: i for i, name in reversed([*enumerate(names)]) if (h := heading(name))}
            if roles.keys() >= set(needed):
                break
        else:
            raise InputError(f"give a table with the columns date, {' and '.join(needed)}")
        for _, cells in table.rows:
            row = {role: cells[i].strip(" %") for role, i in roles.items() if i < len(cells)}
            if is_numeric(row.get(needed[1], "")) and (
                readings(row.get("expiry", "")) or is_numeric(row.get("days", ""))
            ):
                yield row
