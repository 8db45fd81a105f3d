"""The CSV form of a crashfrontier export, put back into the shape of its JSON form."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief
from tailproof.claims.exports.values import double
from tailproof.tables.headed import Layout, read_headed
from tailproof.tables.json_document import read_json

_COLUMNS = {
    "summary": "name mode K gamma forward discount prob_lo prob_hi loss_lo loss_hi support_cap",
    "vertices": "name kind prob loss",
    "halfplanes": "name a_prob a_loss h",
    "quotes": "name quote_id cp_flag strike bid ask",
    "binding": "kind label weight",
}
"""The columns that each table must have."""

_WORDS = "name", "mode", "kind", "label", "quote_id", "cp_flag"
_OTHER_NUMBERS = (
    *("depth_lo", "depth_hi", "area", "area_outer", "baseline_area", "area_ratio"),
    *("interior_margin", "n_quotes", "dimension", "spot", "x", "norm_l", "norm_u"),
)


def stem_of(path: Path) -> Path | None:
    """The path stem of the export that a file of this name would be a table of."""
    stem, _, table = path.stem.rpartition("_")
    fits = stem and table in _COLUMNS and path.suffix == ".csv"
    return path.with_name(stem) if fits else None


def tables(stem: Path) -> dict[str, Path]:
    return {table: stem.with_name(f"{stem.name}_{table}.csv") for table in _COLUMNS}


def read_tables(stem: Path, mark: str | None) -> dict[str, Any]:
    """A table that is missing leaves its claims not audited, and the others stand."""
    paths = tables(stem)
    for table in ("summary", "quotes"):
        if not paths[table].is_file():
            raise InputError(f"{paths[table].name} is missing: put it beside the other tables")
    rows = {table: _rows(path, table, mark) for table, path in paths.items() if path.is_file()}
    records: dict[str, dict[str, Any]] = {}
    for row in rows["summary"]:
        if row["name"] in records:
            raise InputError(f"the summary has two rows named {brief(row['name'])}: keep one")
        ends = {end: [row[f"prob_{end}"], row[f"loss_{end}"]] for end in ("lo", "hi")}
        records[row["name"]] = {**row, **ends}
    for table in ("quotes", "halfplanes", "vertices"):
        for row in rows.get(table, ()):
            if row["name"] not in records:
                raise InputError(
                    f"{paths[table].name} names {brief(row['name'])}, and the summary does not"
                )
            key, entry = _entry(table, row)
            records[row["name"]].setdefault(key, []).append(entry)
    return {"frontiers": records, "certificate": rows.get("binding")}


def _heading(cell: str) -> str:
    name = "_".join(cell.lower().split())
    return "K" if name == "k" else name


def _rows(path: Path, table: str, mark: str | None) -> list[dict[str, Any]]:
    needed = _COLUMNS[table].split()
    numeric = [column for column in (*needed, *_OTHER_NUMBERS) if column not in _WORDS]

    def names(cells: list[str]) -> list[str] | None:
        found = list(map(_heading, cells))
        return found if needed[0] in found and set(found) & set(numeric) else None

    missing = f"no header with a column '{needed[0]}' was found: export the tables again"
    try:
        rows = [
            row
            for _, row in read_headed(path, Layout(names, numeric.__contains__, missing), mark).rows
        ]
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
    if absent := [column for column in needed if rows and column not in rows[0]]:
        raise InputError(f"{path.name} has no column {absent[0]}: export the tables again")
    return rows


def _entry(table: str, row: dict[str, Any]) -> tuple[str, Any]:
    if table == "quotes":
        return table, row
    if table == "halfplanes":
        return table, [row["a_prob"], row["a_loss"], row["h"]]
    if row["kind"] not in ("inner", "outer"):
        raise InputError(f"a vertex is of the kind {brief(row['kind'])}: it must be inner or outer")
    return row["kind"], [row["prob"], row["loss"]]


def borrow_budgets(stem: Path, records: dict[str, Any]) -> list[str]:
    """Give each relaxed record the budget of its twin in the JSON form. Returns a note if any."""
    twin, notes = stem.with_name(f"{stem.name}.json"), []
    relaxed = {name: record for name, record in records.items() if record["mode"] == "relaxed"}
    if not relaxed or not twin.is_file():
        return []
    try:
        bundle = read_json(twin)
    except InputError:  # That file's own audit says why, here and below.
        return []
    for name, record in relaxed.items():
        with suppress(InputError, KeyError, TypeError):
            other = bundle["frontiers"][name]
            if double(other["area"], "area") == double(record["area"], "area"):
                record["diagnostics"] = {"budget": other["diagnostics"]["budget"]}
                notes = [f"The tables do not state the budget, so it is taken from {twin.name}."]
    return notes
