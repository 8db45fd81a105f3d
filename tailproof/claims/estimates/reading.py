"""From a row to its estimates, by the reader for its kind."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import proportion
from tailproof._verify.audit.claims import Estimate, Side
from tailproof.claims.bases import split_base
from tailproof.claims.claimed_numbers import (
    is_scaled,
    read_figure,
    read_unit,
)
from tailproof.claims.estimates.chances import probability_estimate
from tailproof.claims.estimates.context import Context
from tailproof.claims.estimates.prices import price_estimate, variance_estimate
from tailproof.claims.estimates.tail_risks import tail_risk_estimate, tail_risk_unit
from tailproof.claims.reported_unit import AS_JUDGED, ReportedUnit, unit_of_share
from tailproof.claims.rows import Row

_TAIL_RISKS = "quantile", "tail_mean", "var", "es"
_READERS: dict[str, Callable[[Row, Side, Context], Estimate]] = {
    "probability": probability_estimate,
    **dict.fromkeys(_TAIL_RISKS, tail_risk_estimate),
    "price": price_estimate,
    **dict.fromkeys(["variance", "svix", "svix_squared"], variance_estimate),
}


def row_estimates(row: Row, context: Context) -> Iterator[tuple[Estimate, str, ReportedUnit]]:
    """An estimate to each number of the row, with that number as it was written, and its unit."""
    _require_one_reading(row.fields)
    for side in sides_of(row):
        value, base = split_base(row.fields[side])
        if base and " of " in f" {row.fields[side]}":
            base["of_base"] = base["base"]
        stated = replace(row, fields={**row.fields, **base, side: value})
        estimate, unit = _READERS[row.kind](stated, side, context), AS_JUDGED
        if row.kind in _TAIL_RISKS:
            unit = tail_risk_unit(stated, side, context, estimate)
        elif row.kind == "probability":
            unit = unit_of_share(value, row.fields.get("unit"))
        yield estimate, str(row.fields[side]), unit


def sides_of(row: Row) -> list[Side]:
    """Which of a lower bound, an upper bound and a value the row gives."""
    every: list[Side] = ["lower", "upper", "value"]
    if not (sides := [side for side in every if side in row.fields]):
        raise InputError(f"'{row.title or row.kind}' has no number: give value, lower or upper")
    return sides


def _require_one_reading(fields: Mapping[str, Any]) -> None:
    """A number that stands both in a metric's name and in a column must be the same in both."""
    for key in ("level", "move", "share", "strike"):
        if f"named_{key}" in fields:
            named, given = fields[f"named_{key}"], fields[key]
            if key == "level" and is_scaled(named):
                continue
            first, second = read_figure(named, key, counts=True), proportion(given, key)
            readings = (second, second / 100, 1 - second, -second)[: 1 if key == "level" else 4]
            if all(abs(first.value - x) > first.tolerance for x in readings):
                raise InputError(f"its name says {named}, and its {key} is {given}: keep one")
    if "named_unit" in fields and read_unit(fields["named_unit"]) != read_unit(fields["unit"]):
        raise InputError("its name and its unit say different things: keep one")
