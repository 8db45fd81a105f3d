"""The two tidy tables, as CSV or Parquet: a row to each region, and to each cross section."""

import csv
import datetime
import io
import re
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any, BinaryIO, Literal, TypeAlias

from tailproof._exact.certificate import Json
from tailproof._exact.numbers import Rounding, decimal
from tailproof.files import atomic_file
from tailproof.plain_text import plain
from tailproof.study.records import Case, Examined, Figures, Span
from tailproof.study.store import Store

Format: TypeAlias = Literal["csv", "parquet"]
Row: TypeAlias = dict[str, Any]

_DIGITS = 15  # So many survive a trip through a binary float, as Parquet and spreadsheets make.
_BATCH = 2048
_FORMULA = re.compile(r'(?:^|(?<=;))(?=[ "]*[-=+@\uff0d\uff1d\uff0b\uff20])')
"""Where a formula could start: at the front, or after a semicolon, at which some locales split."""

_COLUMNS = {
    "cases": "specification date expiry days root horizon threshold quote_set status standing "
    "ambiguous primary budget margin least_slack quotes vertices p_min p_max loss_min loss_max "
    "depth_min depth_max p_width p0 area area_ratio gain archive certificate",
    "sections": "date expiry root outcome reason forward forward_source discount discount_source "
    "filters dropped notices",
}
_KINDS = {
    "date32": "date expiry",
    "int64": "days quotes vertices",
    "bool": "ambiguous primary",
    "float64": "threshold budget margin least_slack p_min p_max loss_min loss_max depth_min "
    "depth_max p_width p0 area area_ratio gain forward discount",
}
_KIND_OF = {name: kind for kind, names in _KINDS.items() for name in names.split()}


def write_tables(store: Store, manifest: Json) -> None:
    write = _write_parquet if manifest["table_format"] == "parquet" else _write_csv
    for path, columns, rows in _tables(store, manifest):
        with atomic_file(path) as file:
            write(file, columns, rows)


def first_difference(store: Store, manifest: Json) -> str | None:
    """Where a table in the store departs from the store's archives, if it does anywhere."""
    for path, columns, rows in _tables(store, manifest):
        parquet = path.suffix == ".parquet"
        found = _read_parquet(path) if parquet else _read_csv(path)
        expected = (_typed(row, columns) if parquet else _texts(row, columns) for row in rows)
        for number, (written, proved) in enumerate(zip_longest(found, expected), 1):
            if written != proved:
                return f"row {number} of {path}"
    return None


def _tables(store: Store, manifest: Json) -> Iterator[tuple[Path, list[str], Iterator[Row]]]:
    for name, rows in (("cases", _case_rows), ("sections", _section_rows)):
        path = store.folder / f"{name}.{manifest['table_format']}"
        added = ["caveats"] if "caveats" in manifest else []  # Release 0.1 had no such column.
        yield path, _COLUMNS[name].split() + added, rows(store, manifest)


def _case_rows(store: Store, manifest: Json) -> Iterator[Row]:
    periods = manifest["periods"]
    for period, result in zip(periods, store.results(periods), strict=True):
        archive = store.path(period).relative_to(store.folder).as_posix()
        for case in result.cases:
            shared = {**_case_cells(case), "archive": archive}
            yield from ({**shared, **_region_cells(figures)} for figures in case.regions)


def _case_cells(case: Case) -> Row:
    numbers = {
        name: getattr(case, name) for name in ("threshold", "budget", "margin", "least_slack")
    }
    return {
        **vars(case.heading),
        **{name: _short(text) for name, text in {**numbers, "p0": case.heading.p0}.items()},
        "standing": case.standing,
        "primary": case.primary,
        "caveats": ", ".join(dict.fromkeys(caveat.code for caveat in case.caveats)),
    }


def _region_cells(figures: Figures) -> Row:
    cells = dict(vars(figures))
    ranges = {"p": figures.probability, "loss": figures.loss, "depth": figures.depth}
    for name, span in ranges.items():
        cells[f"{name}_min"] = span and _short(span[0], "down")
        cells[f"{name}_max"] = span and _short(span[1], "up")
    enclosed: dict[str, Span | None] = {"p_width": figures.width, "area": figures.area}
    enclosed |= {"area_ratio": figures.area_ratio, "gain": figures.gain}
    return cells | {name: span and _short(span[0]) for name, span in enclosed.items()}


def _section_rows(store: Store, manifest: Json) -> Iterator[Row]:
    def row(section: Examined, cases: Iterable[Case] = ()) -> Row:
        numbers = {"forward": _short(section.forward), "discount": _short(section.discount)}
        place = section.date, section.expiry, section.root, section.outcome
        caveats = dict.fromkeys(
            f"[{caveat.code}] {caveat.message}"
            for case in cases
            if (case.heading.date, case.heading.expiry, case.heading.root, "sampled") == place
            for caveat in case.caveats
        )
        texts = {"notices": "; ".join(section.notices), "caveats": " ".join(caveats)}
        return {**vars(section), **numbers, **texts}

    yield from (row(Examined(**section)) for section in manifest["undated"])
    for result in store.results(manifest["periods"]):
        yield from (row(section, result.cases) for section in result.examined)


def _short(number: str | None, rounding: Rounding = "nearest") -> str | None:
    return number and decimal(Fraction(number), _DIGITS, rounding)


def _texts(row: Row, columns: list[str]) -> dict[str, str]:
    return {name: _text(row[name], name) for name in columns}


def _text(value: object, column: str) -> str:
    """A CSV cell. An apostrophe keeps a spreadsheet from running text as a formula."""
    if value is None or column in _KIND_OF:
        return "" if value is None else str(value).lower()
    return _FORMULA.sub("'", plain(str(value)).replace("\n", " "))


def _write_csv(file: BinaryIO, columns: list[str], rows: Iterable[Row]) -> None:
    text = io.TextIOWrapper(file, encoding="utf-8", newline="")
    writer = csv.DictWriter(text, columns, lineterminator="\n")
    writer.writeheader()
    writer.writerows(_texts(row, columns) for row in rows)
    text.detach()


def _read_csv(path: Path) -> Iterator[Row]:
    with path.open(encoding="utf-8", errors="replace", newline="") as file:
        yield from csv.DictReader(file)


def _typed(row: Row, columns: list[str]) -> Row:
    readers: dict[str | None, Any] = {"float64": float, "date32": datetime.date.fromisoformat}
    kinds = {name: readers.get(_KIND_OF.get(name)) for name in columns}
    return {n: read(row[n]) if read and row[n] is not None else row[n] for n, read in kinds.items()}


def _write_parquet(file: BinaryIO, columns: list[str], rows: Iterator[Row]) -> None:
    import pyarrow
    import pyarrow.parquet

    schema = pyarrow.schema([(name, _KIND_OF.get(name, "string")) for name in columns])
    with pyarrow.parquet.ParquetWriter(file, schema) as writer:
        while batch := [_typed(row, columns) for row in islice(rows, _BATCH)]:
            writer.write_table(pyarrow.Table.from_pylist(batch, schema))


def _read_parquet(path: Path) -> Iterator[Row]:
    import pyarrow.parquet

    for batch in pyarrow.parquet.ParquetFile(path).iter_batches(_BATCH):
        yield from batch.to_pylist()
