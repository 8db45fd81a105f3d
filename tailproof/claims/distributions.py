"""A fitted distribution as a table of levels, with a CDF, a density or both."""

from fractions import Fraction
from itertools import pairwise

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import decimal, rational, written
from tailproof._verify.audit import fitted_table
from tailproof._verify.audit.claims import Figure, Together
from tailproof._verify.audit.fitted_table import FittedTable, TableFit
from tailproof.claims.claim_set import Stated
from tailproof.claims.claimed_numbers import read_unit, require_within
from tailproof.claims.estimates.context import Context
from tailproof.claims.rows import Row

_FAR_TOO_MUCH = 10
"""A CDF or a mass this large is in percent, or is per something other than an index point."""


def distribution_claims(
    head: Row, place: str, context: Context, described: list[TableFit]
) -> list[Stated]:
    """Its values as one joint claim, and another for each fault that they alone would not show."""
    rows = sorted((head, *head.more), key=_level)
    levels, forward = tuple(map(_level, rows)), context.forward
    if twice := [first for first, second in pairwise(levels) if first == second]:
        raise InputError(f"the level {written(twice[0])} stands twice: give each table a label")
    if len(levels) < 2 or levels[0] < 0 or not forward / 5 < levels[-1] or levels[0] > 5 * forward:
        raise InputError(
            f"the table runs from {written(levels[0])} to {written(levels[-1])}, and the forward "
            f"is {decimal(forward)}: give two levels or more, in index points"
        )
    table = FittedTable(levels, _column(rows, "cdf", context), _column(rows, "density", context))
    fit = fitted_table.describe(table, context.bases.section)
    for figure in table.cdf or ():
        hint = "if the column is in percent, head it 'CDF (%)'"
        require_within(figure, None, _FAR_TOO_MUCH if figure.value < 2 else 1, "a CDF", hint)
    if not table.cdf and not 1 < _FAR_TOO_MUCH * fit.mass < _FAR_TOO_MUCH**2:
        raise InputError(
            f"the density adds up to {decimal(fit.mass, 3)}: give it per index point, and over "
            "most of the distribution"
        )
    described.append(fit)
    span = f"{len(levels)} levels, {written(levels[0])} to {written(levels[-1])}"
    rounded = context.tolerance is None
    return [
        Stated(
            Together(tuple(member for _, member in members)),
            place,
            span,
            title,
            head.label,
            rounded=rounded and title == "CDF values",
            converted=True,
            parts=tuple(f"{rows[at].place} (at {written(levels[at])})" for at, _ in members),
        )
        for title, members in _titled(table).items()
        if members
    ]


def _titled(table: FittedTable) -> dict[str, fitted_table.Members]:
    return {
        "CDF values": fitted_table.cdf_members(table),
        "mass under the density": fitted_table.density_members(table) if not table.cdf else [],
        "sign of the density": fitted_table.negative_members(table),
        "density beside its CDF": fitted_table.disagreeing_members(table),
    }


def _level(row: Row) -> Fraction:
    given = row.fields.get("level", row.fields.get("strike"))
    if given is None:
        raise InputError(f"{row.place} has no level: give one in index points")
    return rational(given, f"the level of {row.place}")


def _column(rows: list[Row], key: str, context: Context) -> tuple[Figure, ...]:
    if not any(key in row.fields for row in rows):
        return ()
    if blank := [row.place for row in rows if key not in row.fields]:
        raise InputError(f"{blank[0]} has no {key}: fill it in, or leave that line out")
    units = (read_unit(row.fields.get("unit")) for row in rows)
    figures = [
        context.figure(
            row.fields[key], f"the {key} of {row.place}", None if unit == "points" else unit
        )
        for row, unit in zip(rows, units, strict=True)
    ]
    # A spreadsheet drops trailing zeros, so a bare 0 or 1 was rounded as finely as its neighbours.
    finest = min((x.tolerance for x in figures if x.value.denominator > 1), default=Fraction(0))
    return tuple(Figure(x.value, max(x.tolerance, finest)) for x in figures)
