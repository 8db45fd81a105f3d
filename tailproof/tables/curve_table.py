"""A user's own CDF, from a table of (level, probability)."""

from fractions import Fraction

from tailproof.tables.point_table import read_points
from tailproof.tables.source import OneSource

_COLUMNS = {
    "level": ("level", "s", "x", "index", "underlying", "strike", "price"),
    "probability": ("probability", "cdf", "p", "prob", "cumulative", "cumulativeprobability"),
}


def read_curve_table(
    source: OneSource, decimal_mark: str | None = None
) -> list[tuple[Fraction, Fraction]]:
    return read_points(source, _COLUMNS, decimal_mark, percent=True)
