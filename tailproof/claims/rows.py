"""The rows of a claims file, from JSON, a table or Python, in one form."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief
from tailproof.claims.kinds import KINDS
from tailproof.claims.metric_names import read_metric
from tailproof.claims.vocabulary import FIELDS, SETTINGS, SHARED_FIELDS, field_of, word

FORMAT, VERSION = "tailproof-claims", 1

_POINTWISE = "inner", "outer", "polygon", "distribution"


@dataclass
class Row:
    """One entry of the file. `kind` is its claim, and blank cells are left out of the rest.

    `title` is the user's own name for the number, where that is not just its kind. `fault` is why
    the row cannot be audited, where that is known on sight. An `exported` row has the doubles
    of a solver, which no one rounded.
    """

    place: str
    kind: str
    label: str
    fields: dict[str, Any]
    settings: dict[str, Any]
    title: str = ""
    fault: str = ""
    exported: bool = False
    more: list["Row"] = field(default_factory=list)
    """A polygon's or a distribution's other points, or a hedge's positions."""


def document_rows(document: Any, *, stored: bool = True) -> list[Row]:
    """The rows of a claims document. One that was not stored need not name its format."""
    if not stored and isinstance(document, Mapping) and "claims" not in document:
        document = [document]
    if not stored and isinstance(document, Sequence):
        document = {"claims": document}
    default = None if stored else FORMAT
    if not isinstance(document, Mapping) or document.get("format", default) != FORMAT:
        raise InputError(
            f'this is no crashfrontier export, and a claims file needs "format": "{FORMAT}"'
        )
    if str(version := document.get("version", None if stored else VERSION)) != str(VERSION):
        raise InputError(f'"version" is {brief(version)}: this tailproof reads version {VERSION}')
    listed = document.get("claims")
    if not isinstance(listed, list | tuple):
        raise InputError('"claims" must be a list, such as [{"claim": "loss", "upper": "1.2%"}]')
    rest = {key: x for key, x in document.items() if key not in ("format", "version", "claims")}
    shared = _cells(rest, "the top level", (*SETTINGS, *SHARED_FIELDS))
    return gather(read_row(x, f"claims[{i}]", shared) for i, x in enumerate(listed))


def read_row(entry: Any, place: str, shared: Mapping[str, Any] | None = None) -> Row:
    if not isinstance(entry, Mapping):
        raise InputError(f'{place} is {brief(entry)}: give {{"claim": "loss", "upper": "1.2%"}}')
    cells = {**(shared or {}), **_cells(entry, place, ("claim", "label", *FIELDS, *SETTINGS))}
    settings = {key: cells.pop(key) for key in SETTINGS if key in cells}
    name, label = str(cells.pop("claim", "")), str(cells.pop("label", ""))
    row = Row(place, word(name), label, cells, settings)
    if not name and {"cdf", "density"} & set(cells):
        row.kind = "distribution"
    elif row.kind not in KINDS:
        row.title = name
        row.kind, named = read_metric(name) or (row.kind, {})
        if "level" in named and "level" in cells:
            named["named_level"] = named.pop("level")
        if twice := [key for key in named if word(cells.get(key, named[key])) != word(named[key])]:
            if twice[0] not in ("share", "move", "strike", "unit"):
                row.fault = f"{brief(name)} and its {twice[0]} say different things: keep one"
            named |= {f"named_{key}": named[key] for key in twice}
        row.fields = named | cells
    return row


def _cells(entry: Mapping[Any, Any], place: str, known: Sequence[str]) -> dict[str, Any]:
    """A field that is not known stops the file: it may be a misspelt budget or bound."""
    cells: dict[str, Any] = {}
    for key, value in entry.items():
        name, unit = field_of(key)
        blank = value is None or (
            isinstance(value, str | float) and (value != value or value == "")
        )
        if name == "note" or blank:
            continue
        if name not in known:
            raise InputError(
                f"{place} has the unknown field {brief(key)}: rename it 'note' if it is a remark, "
                f"or else to one of {', '.join(known)}; for a table, --headings renames it"
            )
        if name in cells:
            raise InputError(f"{place} gives {name} twice: keep one")
        if unit == "pts":
            cells.setdefault("unit", "points")
        elif unit and not str(value).lower().endswith(("%", "bp", "bps")):
            value = f"{value}{'bp' if unit.startswith('bp') else '%'}"
        cells[name] = value
    return cells


def gather(rows: Iterable[Row]) -> list[Row]:
    """Join the rows that spell one claim: a polygon's points, or a hedge and its positions."""
    claims: list[Row] = []
    for row in rows:
        if head := _head(claims, row):
            head.more.append(row)
        else:
            claims.append(row)
    if not claims:
        raise InputError("there are no claims in it: add one, such as probability, upper 20%")
    return claims


def _head(claims: list[Row], row: Row) -> Row | None:
    """The claim that a row continues. Points with a name of their own need not be adjacent."""
    if row.kind == "position":
        last = claims[-1] if claims else None
        held = last and last.kind == "hedge" and row.settings in ({}, last.settings)
        return last if held else None
    if row.kind not in _POINTWISE or "points" in row.fields:
        return None
    named = any(_name(row)) or row.kind == "distribution"
    for head in reversed(claims if named else claims[-1:]):
        same = _name(head) == _name(row) or not named
        posed = row.settings == head.settings or (not row.settings and head is claims[-1])
        if same and posed and head.kind == row.kind and "points" not in head.fields:
            return head
    return None


def _name(row: Row) -> tuple[str, str]:
    return row.label, str(row.fields.get("group", ""))
