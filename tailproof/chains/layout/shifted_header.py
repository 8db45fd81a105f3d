"""A header that stands to one side of its data."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from tailproof._exact.errors import InputError
from tailproof.tables.dates import readings
from tailproof.tables.decimals import is_missing, is_numeric, mark_shown, number
from tailproof.tables.headings import heading, side_named

_MOST_SHIFT = 3
_SAMPLE_ROWS = 50


def shift(names: list[str], rows: list[list[str]]) -> int:
    """How many cells to the right of their headings the data stand, or to the left if negative.

    The data must end that far from the last heading, and make sense only once they are moved.
    """
    rows = [row for row in rows if sum(map(is_numeric, row)) > 1][:_SAMPLE_ROWS]
    if not rows:
        return 0
    [(usual, _)] = Counter(map(_extent, rows)).most_common(1)
    by = usual - _extent(names)
    if not 0 < abs(by) <= _MOST_SHIFT or any(name.strip("# ") for name in names[: max(-by, 0)]):
        return 0
    if by > 0 and not any(cell.strip() for row in rows for cell in row[:by]):
        return by
    return by if _sense(moved(names, by), rows) >= Fraction(9, 10) > _sense(names, rows) else 0


def moved(names: list[str], by: int) -> list[str]:
    return [""] * by + names[max(-by, 0) :]


def _extent(cells: list[str]) -> int:
    return max((place for place, cell in enumerate(cells, 1) if cell.strip()), default=0)


def _sense(names: list[str], rows: list[list[str]]) -> Fraction:
    """The share of rows whose cells are what these headings promise."""
    roles = [known.role if (known := heading(name)) else None for name in names]
    return Fraction(sum(all(_promises(roles, row)) for row in rows), len(rows))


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
