"""A table as people keep it, as rows of claims: one to a line, or one to a cell."""

from collections.abc import Iterator
from dataclasses import replace

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief
from tailproof.claims import profiles
from tailproof.claims.claim_set import Given
from tailproof.claims.kinds import KINDS
from tailproof.claims.metric_names import read_metric
from tailproof.claims.rows import Row, gather, read_row
from tailproof.claims.vocabulary import FIELDS, NOT_NUMBERS, SETTINGS, field_of, word
from tailproof.tables import dates
from tailproof.tables.decimals import is_missing, is_numeric
from tailproof.tables.headed import Headed, Layout, read_headed
from tailproof.tables.source import Source, TableOptions

_KNOWN = "claim", "label", "note", *FIELDS, *SETTINGS
_GRID = "price", "strike", "threshold", "x", "s", "s_t", "st", "index", "grid", "terminal_price"
"""What a fitted distribution may call its levels."""

_NO_HEADER = (
    "no header with a column 'claim' or 'metric' and its numbers was found, nor one with a CDF or "
    "a density: name the columns with --headings, as in Kennzahl=claim. A chain goes after --chain"
)


def table_rows(source: Source, given: Given) -> list[Row]:
    layout = Layout(lambda cells: _names(cells, given), _holds_numbers, _NO_HEADER, True)
    table = read_headed(source, layout, given.mark, TableOptions(sheet=given.claims_sheet))
    given.used.update(["claims_sheet"] * (table.unit == "row"))
    _settle_dates(table, given.settings.get("date_order"))
    rows = list(_above(table))
    for line, cells in table.rows:
        place = f"{table.unit} {line}"
        filled = {name: cell for name, cell in cells.items() if not _is_blank(cell)}
        if profiles.is_profile(table.names):
            rows += profiles.profile_rows(filled, place)
        elif filled:
            rows += _line_rows(filled, place)
    return gather(rows)


def _names(cells: list[str], given: Given) -> list[str] | None:
    """Each heading, renamed where its sense depends on the others. None if this is no header."""
    wanted = {word(old): new for old, new in given.headings.items()}
    given.used.update(["headings"] * any(word(cell) in wanted for cell in cells))
    cells = [wanted.get(word(cell), cell) for cell in cells]
    if profiles.is_profile(cells):
        return cells
    fields = [field_of(cell)[0] for cell in cells]

    def rename(candidates: tuple[str, ...], name: str) -> None:
        if name not in fields and (found := [x for x in candidates if x in fields]):
            cells[fields.index(found[0])] = fields[fields.index(found[0])] = name

    if {"cdf", "density"} & set(fields) and "claim" not in fields:
        rename(_GRID, "level")
        return _distinct_notes(cells, fields) if "level" in fields else None
    numbers = {name for name in fields if name in FIELDS and name not in NOT_NUMBERS}
    if numbers & {"value", "lower", "upper"}:
        rename(("quantity", "label", "type"), "claim")
    wide = any(map(_is_metric, cells)) and not any(map(_is_number, cells))
    return _distinct_notes(cells, fields) if ("claim" in fields and numbers) or wide else None


def _distinct_notes(cells: list[str], fields: list[str]) -> list[str]:
    named = zip(cells, fields, strict=True)
    return [f"note {at}" if name == "note" else cell for at, (cell, name) in enumerate(named)]


def _is_number(cell: str) -> bool:
    return is_numeric(cell.rstrip("%bps "))


def _is_metric(heading: str) -> bool:
    return field_of(heading)[0] not in _KNOWN and read_metric(heading) is not None


def _holds_numbers(heading: str) -> bool:
    return field_of(heading)[0] not in NOT_NUMBERS and not heading.startswith("note ")


def _is_blank(cell: str) -> bool:
    """A spreadsheet's error, such as #DIV/0!, is no blank: a number was meant to stand there."""
    return is_missing(cell) and not cell.startswith("#") and "inf" not in cell.lower()


def _line_rows(cells: dict[str, str], place: str) -> Iterator[Row]:
    """Without a column of claims, each column that is no field is a metric."""
    cells = {name: cell for name, cell in cells.items() if not name.startswith("note ")}
    fields = {name: cell for name, cell in cells.items() if field_of(name)[0] in _KNOWN}
    if not any(map(_is_metric, cells)) or "claim" in map(word, cells):
        yield from [read_row(cells, place)] if cells else []
        return
    for name, cell in cells.items():
        if name not in fields:
            yield read_row({**fields, "claim": name, "value": cell}, place)


def _above(table: Headed) -> Iterator[Row]:
    """A title may stand above the header. What might be a claim, or bear on one, may not."""
    for line, cells in table.above:
        filled = [cell for cell in cells if cell]
        numbers = any(map(_is_number, filled[1:]))
        if numbers or (len(filled) > 1 and (word(filled[0]) in KINDS or read_metric(filled[0]))):
            fault = (
                f"{brief(', '.join(filled))} stands above the headings, so it was not read: "
                "move it under them, or begin it with # if it is a remark"
            )
            yield replace(Row(f"{table.unit} {line}", "", "", {}, {}), fault=fault)


def _settle_dates(table: Headed, order: str | None) -> None:
    """Spell each day one way. The other days in the table may tell the order of day and month."""
    names = [name for name in table.names if field_of(name)[0] in ("date", "expiry")]
    texts = {cells[x] for _, cells in table.rows for x in names if dates.readings(cells.get(x, ""))}
    try:
        settled = dates.settle_order(texts, dates.fitting_orders(texts, order), "date")
    except InputError as error:
        raise InputError(f"in the claims, {error}") from None
    for _, cells in table.rows:
        for name in names:
            if cells.get(name) in texts:
                cells[name] = dates.readings(cells[name])[settled].isoformat()
