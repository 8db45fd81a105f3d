"""Choosing one time of day, where a file quotes the same contracts at several."""

from dataclasses import replace

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief
from tailproof.chains.layout.columns import clock, spoken
from tailproof.chains.layout.raw_section import RawSection
from tailproof.tables.dates import split_stamp
from tailproof.tables.symbols import contract


def one_snapshot(raw: RawSection, asked: str | None) -> tuple[RawSection, str | None]:
    """Where contracts are quoted at several times of day, keep one time: by default the last.

    Times that differ while no contract repeats are one sweep of the market, and all stay.
    Returns the section with the rows of that time and with any notice, and the time in words.
    """
    whole = raw, raw.spelling.snapshot
    if "time" not in raw.spelling.fields:
        return whole
    times = [split_stamp(text)[1] for text in raw.texts("time")]
    listed = sorted(set(times) - {""})
    if not listed or (len(listed) == 1 and clock(asked or "eod") in ("eod", *listed)):
        return whole
    named = (contract(symbol) for symbol in raw.texts("symbol"))
    columns = [row[1] for row in raw.rows], raw.texts("type"), raw.texts("strike"), named
    contracts = list(zip(*columns, strict=True))
    if listed[1:] and 2 * len(set(zip(contracts, times, strict=True))) < 3 * len(set(contracts)):
        return whole
    span = f"{len(listed):,} snapshots from {spoken(listed[0])} to {spoken(listed[-1])}"
    span = span if listed[1:] else f"only {spoken(listed[0])}"
    chosen = clock(asked) if asked and clock(asked) != "eod" else listed[-1]
    if chosen not in listed:
        raise InputError(f"there is no snapshot {brief(asked)}: the file has {span}")
    rows = [row for row, time in zip(raw.rows, times, strict=True) if time == chosen]
    notices = () if asked else (f"the file has {span}: using the last; --snapshot chooses",)
    return replace(raw, rows=rows, notices=raw.notices + notices), spoken(chosen)
