"""A header that stands to one side of its data."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice

from tailproof._exact.errors import InputError
from tailproof.tables.dates import readings
from tailproof.tables.decimals import is_missing, is_numeric, mark_shown, number
from tailproof.tables.headings import heading, side_named

_MOST_SHIFT = 3
_SAMPLE_ROWS = 50


def shift(names: list[str], rows: list[list[str]]) -> int:
    """How many cells to the right of their headings the data stand, or to the left if negative.

    The data must start or end that far from the headings, and make sense only once they are moved.
    """
    rows = list(islice((row for row in rows if sum(map(is_numeric, row)) > 1), _SAMPLE_ROWS))
    if not rows:
        return 0
    [(end, _)] = Counter(_filled(row)[-1] for row in rows).most_common(1)
    named = _filled(names) or [0]
    at_start, at_end = min(_filled(row)[0] for row in rows) - named[0], end - named[-1]
    if 0 < at_start == at_end <= _MOST_SHIFT:  # Nothing else explains both.
        return at_end
    for by in (at_end, at_start):
        dropped = "".join(names[: max(-by, 0)]).strip("# ")
        if 0 < abs(by) <= _MOST_SHIFT and not dropped and _makes_sense(moved(names, by), rows):
            return 0 if _makes_sense(names, rows) else by
    return 0


def moved(names: list[str], by: int) -> list[str]:
    return [""] * by + names[max(-by, 0) :]


def _filled(cells: list[str]) -> list[int]:
    return [place for place, cell in enumerate(cells) if cell.strip()]


def _makes_sense(names: list[str], rows: list[list[str]]) -> bool:
    """Whether the cells of nine rows in ten are what these headings promise."""
    roles = [known.role if (known := heading(name)) else None for name in names]
    return 10 * sum(all(_promises(roles, row)) for row in rows) >= 9 * len(rows)


def _promises(roles: list[str | None], row: list[str]) -> Iterator[object]:
    def cells(role: str) -> list[str]:
        return [
            cell for held, cell in zip(roles, row + [""] * len(roles), strict=False) if held == role
        ]

    yield from map(is_numeric, cells("strike"))
    yield not cells("type") or any(map(side_named, cells("type")))
    yield from (readings(cell) for cell in cells("date")[:1] if not is_missing(cell))
    for pair in zip(cells("bid"), cells("ask"), strict=False):
        mark = "comma" if "comma" in map(mark_shown, pair) else "point"
        try:
            bid, ask = (number(cell, mark) for cell in pair)
        except InputError:
            yield False
        else:
            yield not (bid and ask) or bid <= ask
