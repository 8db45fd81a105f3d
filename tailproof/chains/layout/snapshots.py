"""Choosing one time of day, where a file quotes the same contracts at several."""

from collections.abc import Hashable, Sequence
from itertools import pairwise

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief
from tailproof._exact.quotes import Caveat
from tailproof.chains.layout.columns import clock, spoken
from tailproof.chains.layout.raw_section import RawSection
from tailproof.tables.dates import lone_day
from tailproof.tables.headings import bare
from tailproof.tables.symbols import contract
from tailproof.tables.times import Calendar, Moment

Snapshot = list[Moment]
"""The moments of one sweep of the market, in order."""

_LONGEST_SWEEP = 30 * 60
"""In seconds. Batches of quotes that lie further apart are not of one market."""


def one_snapshot(raw: RawSection, asked: str | None) -> tuple[RawSection, str | None]:
    """Where contracts are quoted at several times, keep one snapshot: by default the last.

    Times that differ while no contract repeats are one sweep of the market, and all stay.
    Returns the section with the rows of that snapshot and with any notice, and its time in words.
    """
    if "time" not in raw.spelling.fields:
        return raw, raw.spelling.snapshot
    asked = None if raw.spelling.snapshot else asked  # It has chosen among columns already.
    moments, listed = _moments(raw)
    if len(listed) == 1 and clock(asked or "eod") == "eod":
        return raw, raw.spelling.snapshot
    snapshots = _snapshots(listed, moments, _contracts(raw))
    chosen = _chosen(snapshots, asked, None if "date" in raw.spelling.headings else str(raw.date))
    if len(snapshots) == 1:
        return raw._replace(
            caveats=raw.caveats + _far_apart(chosen, moments)
        ), raw.spelling.snapshot
    kept = set(chosen)
    rows = raw.rows.taken([row for row, moment in enumerate(moments) if moment in kept])
    using = "the last" if chosen is snapshots[-1] else _name(chosen[-1], snapshots)
    notice = f"the file has {_span(snapshots)}: using {using}; --snapshot chooses"
    found = raw._replace(rows=rows, notices=raw.notices + (() if asked else (notice,)))
    if not asked and 2 * len(rows) * (len(snapshots) - 1) < len(raw.rows) - len(rows):
        thin = (
            f"the last snapshot has only {len(rows):,} of the {len(raw.rows):,} quotes, in "
            f"{_span(snapshots)}: --snapshot chooses a fuller one"
        )
        found = found._replace(caveats=(*found.caveats, Caveat("snapshot", thin)))
    return found, _name(chosen[-1], snapshots)


def _moments(raw: RawSection) -> tuple[list[Moment], list[Moment]]:
    """Each row's moment, and the distinct ones in order. Labels such as "open" keep the file's."""
    texts, heading = raw.texts("time"), bare(raw.spelling.headings.get("time", ""))
    calendar = Calendar(raw.spelling.timezone)
    meant = {text: calendar.moment(text, heading) for text in dict.fromkeys(texts)}
    if any(map(any, meant.values())):
        listed = sorted(set(meant.values()))
    else:
        meant = {text: Moment("", text.strip().lower()) for text in meant}
        listed = list(dict.fromkeys(meant.values()))
    return [meant[text] for text in texts], listed


def _contracts(raw: RawSection) -> list[Hashable]:
    named = map(contract, raw.texts("symbol"))
    columns = raw.rows.sides, raw.texts("type"), raw.texts("strike"), named
    return list(zip(*columns, strict=True))


def _snapshots(
    listed: list[Moment], moments: list[Moment], contracts: Sequence[Hashable]
) -> list[Snapshot]:
    """The moments, cut into sweeps in which no contract comes twice.

    A cut falls at the longest pause between a contract and its repeat.
    """
    if len(set(contracts)) == len(contracts):
        return [listed]
    pairs = set(zip(contracts, moments, strict=True))
    quoted: dict[Moment, list[Hashable]] = {moment: [] for moment in listed}
    for named, moment in pairs:
        quoted[moment].append(named)
    pauses = _pauses(listed)
    starts, last_seen = [0], dict[Hashable, int]()
    for place, moment in enumerate(listed):
        before = max(last_seen.get(named, -1) for named in quoted[moment])
        if before >= starts[-1]:
            starts.append(max(range(place, before, -1), key=pauses.__getitem__))
        last_seen |= dict.fromkeys(quoted[moment], place)
    # A few repeats among scattered times are not a second sweep: the times may be of last trades.
    if 2 * len(pairs) < 3 * len(last_seen) and not _in_batches(listed, moments):
        return [listed]
    return [listed[start:stop] for start, stop in pairwise([*starts, len(listed)])]


def _in_batches(listed: list[Moment], moments: list[Moment]) -> bool:
    return 4 * len(listed) <= len(moments) and all(moment.time for moment in listed)


def _pauses(listed: list[Moment]) -> list[int]:
    """The seconds from the moment before to each."""
    return [0, *(b - a for a, b in pairwise(map(_seconds, listed)))]


def _seconds(moment: Moment) -> int:
    day, parts = lone_day(moment.day), moment.time.split(":")
    timed = len(parts) == 3 and all(map(str.isdecimal, parts))
    hour, minute, second = map(int, parts) if timed else (0, 0, 0)
    return (((day.toordinal() if day else 0) * 24 + hour) * 60 + minute) * 60 + second


def _chosen(snapshots: list[Snapshot], asked: str | None, date: str | None) -> Snapshot:
    """The last snapshot that spans the time asked for, on this date if any is."""
    found = [snapshot for snapshot in snapshots if snapshot[-1].day == date] or snapshots
    if asked is None or clock(asked) == "eod":
        return found[-1]
    time = clock(asked)
    label = asked.strip().lower()
    exact = [s for s in found if any(moment.time in (time, label) for moment in s)]
    within = [s for s in found if _is_clock(time) and s[0].time[:5] <= time[:5] <= s[-1].time[:5]]
    if not (exact or within):
        raise InputError(f"there is no snapshot {brief(asked)}: the file has {_span(snapshots)}")
    return (exact or within)[-1]


def _is_clock(time: str) -> bool:
    return time.count(":") == 2


def _far_apart(snapshot: Snapshot, moments: list[Moment]) -> tuple[Caveat, ...]:
    if not _in_batches(snapshot, moments) or max(_pauses(snapshot)) <= _LONGEST_SWEEP:
        return ()
    first, last = (_name(moment, [snapshot]) for moment in (snapshot[0], snapshot[-1]))
    message = (
        f"the quotes were taken in batches from {first} to {last}, and the market may have moved "
        "between them: fetch them together. If those are not times of quotes, give --columns time=_"
    )
    return (Caveat("snapshot", message),)


def _span(snapshots: list[Snapshot]) -> str:
    first, last = (_name(moment, snapshots) for moment in (snapshots[0][0], snapshots[-1][-1]))
    if snapshots[1:]:
        return f"{len(snapshots):,} snapshots from {first} to {last}"
    return f"only {first}" if first == last else f"only one, from {first} to {last}"


def _name(moment: Moment, snapshots: list[Snapshot]) -> str:
    """A moment in words, with its day only if the snapshots have several."""
    day = moment.day if snapshots[0][0].day != snapshots[-1][-1].day else ""
    return " ".join(filter(None, [day, spoken(moment.time)])) or "no stated time"
