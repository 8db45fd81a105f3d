"""A payoff from a file of (level, value)."""

from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.payoffs.tabulated import table as joined
from tailproof.tables.point_table import read_points
from tailproof.tables.source import OneSource

_COLUMNS = {
    "level": ("level", "s", "spot", "index", "underlying", "strike"),
    "value": ("value", "payoff", "payout", "pays"),
}


def read_payoff_table(source: OneSource, decimal_mark: str | None = None) -> Payoff:
    """The columns are headed level and value. `payoffs.table` says how the points are joined."""
    return joined(read_points(source, _COLUMNS, decimal_mark))
