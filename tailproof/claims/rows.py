"""The rows of a claims file, from JSON, a table or Python, in one form."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief
from tailproof.claims.files import Layout, read_table

FORMAT, VERSION = "tailproof-claims", 1

OF_THE_PROBLEM = "chain", "threshold", "quotes", "budget", "support_cap"
SETTINGS = (
    *OF_THE_PROBLEM,
    *("date", "expiry", "days", "root", "snapshot", "min_volume"),
    *("forward", "spot", "dividend_yield", "discount", "rate"),
)
"""What says which problem a claim is about. Each is the flag of the same name."""

FIELDS = (
    *("lower", "upper", "value", "probability", "loss", "depth", "digital", "put", "points"),
    *("p0", "baseline", "cash", "forwards", "positions", "type", "strike", "quantity"),
    *("nu", "lambda_ask", "lambda_bid", "lambda_budget"),
)
_REMARKS = "note", "notes", "comment", "comments", "remark", "remarks", "description"
_WORDS = "chain", "quotes", "date", "expiry", "root", "snapshot", "baseline", "type"
_LISTS = "points", "positions", "nu", "lambda_ask", "lambda_bid"
_NOT_GIVEN = "-", "\u2013", "\u2014", "n/a", "na"
_ALIASES = {
    "p": "probability",
    "l": "loss",
    "k": "threshold",
    "eta": "interior_margin",
    "delta": "least_slack",
    "feasibility": "feasible",
    "half_plane": "halfplane",
    "vertices": "polygon",
}


@dataclass
class Row:
    """One entry of the file. `kind` is its claim, and blank cells are left out of the rest."""

    place: str
    kind: str
    label: str
    fields: dict[str, Any]
    settings: dict[str, Any]
    more: list["Row"] = field(default_factory=list)
    """A polygon's other points, or a hedge's positions."""


def word(text: Any) -> str:
    """A heading or a kind of claim, whatever its case and spacing.

    >>> word(" Area ratio"), word("eta*"), word("L")
    ('area_ratio', 'interior_margin', 'loss')
    """
    plain = re.sub(r"[\s_-]+", "_", str(text).strip().lower().rstrip("*"))
    return _ALIASES.get(plain, plain)


def table_rows(path: Path, mark: str | None) -> list[Row]:
    numeric = [name for name in (*FIELDS, *SETTINGS) if name not in (*_WORDS, *_LISTS)]
    return gather(
        read_row(
            {key: x for key, x in cells.items() if x.lower() not in _NOT_GIVEN}, f"line {line}"
        )
        for line, cells in read_table(path, Layout("claim", word, numeric, ragged=True), mark)
    )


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
    shared = _cells(rest, "the top level", SETTINGS)
    return gather(read_row(x, f"claims[{i}]", shared) for i, x in enumerate(listed))


def read_row(entry: Any, place: str, shared: Mapping[str, Any] | None = None) -> Row:
    if not isinstance(entry, Mapping):
        raise InputError(f'{place} is {brief(entry)}: give {{"claim": "loss", "upper": "1.2%"}}')
    cells = _cells(entry, place, ("claim", "label", *FIELDS, *SETTINGS))
    settings = {**(shared or {}), **{key: cells.pop(key) for key in SETTINGS if key in cells}}
    return Row(place, word(cells.pop("claim", "")), str(cells.pop("label", "")), cells, settings)


def _cells(entry: Mapping[Any, Any], place: str, known: Sequence[str]) -> dict[str, Any]:
    """A field that is not known stops the file: it may be a misspelt budget or bound."""
    cells = {}
    for key, value in entry.items():
        if (
            (name := word(key)) in _REMARKS
            or value is None
            or (isinstance(value, str) and not value)
        ):
            continue
        if name not in known:
            raise InputError(
                f"{place} has the unknown field {brief(key)}: rename it 'note' if it is a remark, "
                f"or else to one of {', '.join(known)}"
            )
        if name in cells:
            raise InputError(f"{place} gives {name} twice: keep one")
        cells[name] = value
    return cells


def gather(rows: Iterable[Row]) -> list[Row]:
    """Join the rows that spell one claim: a polygon's points, or a hedge and its positions."""
    claims: list[Row] = []
    for row in rows:
        if claims and _continues(claims[-1], row):
            claims[-1].more.append(row)
        else:
            claims.append(row)
    if not claims:
        raise InputError("there are no claims in it: add one, such as probability, upper 20%")
    return claims


def _continues(head: Row, row: Row) -> bool:
    if row.settings and row.settings != head.settings:
        return False
    if row.kind == "position":
        return head.kind == "hedge"
    pointwise = "points" not in {*head.fields, *row.fields}
    return row.kind == head.kind and row.kind in ("inner", "outer", "polygon") and pointwise
