"""A payoff from a file of (level, value)."""

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief, rational
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.payoffs.tabulated import table as joined
from tailproof.tables.headings import bare
from tailproof.tables.number_spelling import respell
from tailproof.tables.opening import opened
from tailproof.tables.source import OneSource, TableOptions

_COLUMNS = {
    "level": ("level", "s", "spot", "index", "underlying", "strike"),
    "value": ("value", "payoff", "payout", "pays"),
}


def read_payoff_table(source: OneSource, decimal_mark: str | None = None) -> Payoff:
    """The columns are headed level and value. `payoffs.table` says how the points are joined."""
    with opened(source, TableOptions(), is_header=lambda cells: bool(_places(cells))) as table:
        rows = [(number, [cell.strip() for cell in cells]) for number, cells in table.rows]
        table.refuse_uncomputed()
    start = next((at for at, (_, cells) in enumerate(rows) if _places(cells)), None)
    if start is None:
        raise InputError("no header was found: head one column 'level' and one other 'value'")
    (_, header), points = rows[start], []
    places = _places(header)
    for number, cells in rows[start + 1 :]:
        if any(cells) and cells != header and not cells[0].startswith("#"):
            if any(cells[len(header) :]):
                raise InputError(
                    f"{table.unit} {number} has more cells than the header ({brief(cells)}): "
                    "put quotation marks round a number that has a comma"
                )
            padded = cells + [""] * len(header)
            points.append((number, {name: padded[place] for name, place in places.items()}))
    respell(points, places, decimal_mark, sure_of_point=table.delimiter != ";")
    return joined(
        [rational(cells[name], f"the {name} on {table.unit} {number}") for name in _COLUMNS]
        for number, cells in points
    )


def _places(cells: list[str]) -> dict[str, int]:
    """Where the level and the value are, if this row heads just one column as each."""
    found = {
        name: [place for place, cell in enumerate(cells) if bare(cell) in headings]
        for name, headings in _COLUMNS.items()
    }
    once = all(len(places) == 1 for places in found.values())
    return {name: places[0] for name, places in found.items()} if once else {}
