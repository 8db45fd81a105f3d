"""The two tidy tables, as CSV or Parquet: a row to each region, and to each cross section."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path

from tailproof._exact.certificate import Json
from tailproof.study.records import Case, Examined, Figures, Result, Span
from tailproof.study.store import Store
from tailproof.study.table_files import Row, differing_row, short, table_writer

_COLUMNS = {
    "cases": "specification date expiry days root horizon threshold quote_set status standing "
    "ambiguous primary budget margin least_slack quotes vertices p_min p_max loss_min loss_max "
    "depth_min depth_max p_width p0 area area_ratio gain archive certificate",
    "sections": "date expiry root outcome reason forward forward_source discount discount_source "
    "filters dropped notices",
}


@contextmanager
def writing(store: Store, manifest: Json) -> Iterator[Callable[[str, Result], None]]:
    """Takes each period with its result, in order. The tables appear at the end, if all is well."""
    with (
        table_writer(*_table("sections", store, manifest)) as write_sections,
        table_writer(*_table("cases", store, manifest)) as write_cases,
    ):

        def add(period: str, result: Result) -> None:
            write_cases(_case_rows(store, period, result))
            write_sections(_section_rows(result))

        write_sections(_section_rows(_undated(manifest)))
        yield add


def first_difference(store: Store, manifest: Json) -> str | None:
    """Where a table in the store departs from the store's archives, if it does anywhere."""
    periods = manifest["periods"]
    results = zip(periods, store.results(periods), strict=True)
    tables = {
        "cases": (_case_rows(store, period, result) for period, result in results),
        "sections": map(_section_rows, chain([_undated(manifest)], store.results(periods))),
    }
    for name, lots in tables.items():
        path, columns = _table(name, store, manifest)
        if number := differing_row(path, columns, chain.from_iterable(lots)):
            return f"row {number} of {path}"
    return None


def _table(name: str, store: Store, manifest: Json) -> tuple[Path, list[str]]:
    added = ["caveats"] if "caveats" in manifest else []  # Release 0.1 had no such column.
    return store.folder / f"{name}.{manifest['table_format']}", _COLUMNS[name].split() + added


def _undated(manifest: Json) -> Result:
    return Result((), tuple(Examined(**section) for section in manifest["undated"]))


def _case_rows(store: Store, period: str, result: Result) -> Iterator[Row]:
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


def _section_rows(result: Result) -> Iterator[Row]:
    for section in result.examined:
        numbers = {"forward": short(section.forward), "discount": short(section.discount)}
        place = section.date, section.expiry, section.root, section.outcome
        caveats = dict.fromkeys(
            f"[{caveat.code}] {caveat.message}"
            for case in result.cases
            if (case.heading.date, case.heading.expiry, case.heading.root, "sampled") == place
            for caveat in case.caveats
        )
        texts = {"notices": "; ".join(section.notices), "caveats": " ".join(caveats)}
        yield {**vars(section), **numbers, **texts}
