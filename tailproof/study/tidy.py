"""The two tidy tables, as CSV or Parquet: a row to each region, and to each cross section."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from tailproof._exact.certificate import Json
from tailproof.study.records import Case, Examined, Figures, Span
from tailproof.study.store import Store
from tailproof.study.table_files import Row, differing_row, short, write_table

_COLUMNS = {
    "cases": "specification date expiry days root horizon threshold quote_set status standing "
    "ambiguous primary budget margin least_slack quotes vertices p_min p_max loss_min loss_max "
    "depth_min depth_max p_width p0 area area_ratio gain archive certificate",
    "sections": "date expiry root outcome reason forward forward_source discount discount_source "
    "filters dropped notices",
}


def write_tables(store: Store, manifest: Json) -> None:
    for table in _tables(store, manifest):
        write_table(*table)


def first_difference(store: Store, manifest: Json) -> str | None:
    """Where a table in the store departs from the store's archives, if it does anywhere."""
    for path, columns, rows in _tables(store, manifest):
        if number := differing_row(path, columns, rows):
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
        **{name: short(text) for name, text in {**numbers, "p0": case.heading.p0}.items()},
        "standing": case.standing,
        "primary": case.primary,
        "caveats": ", ".join(dict.fromkeys(caveat.code for caveat in case.caveats)),
    }


def _region_cells(figures: Figures) -> Row:
    cells = dict(vars(figures))
    ranges = {"p": figures.probability, "loss": figures.loss, "depth": figures.depth}
    for name, span in ranges.items():
        cells[f"{name}_min"] = span and short(span[0], "down")
        cells[f"{name}_max"] = span and short(span[1], "up")
    enclosed: dict[str, Span | None] = {"p_width": figures.width, "area": figures.area}
    enclosed |= {"area_ratio": figures.area_ratio, "gain": figures.gain}
    return cells | {name: span and short(span[0]) for name, span in enclosed.items()}


def _section_rows(store: Store, manifest: Json) -> Iterator[Row]:
    def row(section: Examined, cases: Iterable[Case] = ()) -> Row:
        numbers = {"forward": short(section.forward), "discount": short(section.discount)}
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
