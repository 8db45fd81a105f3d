"""A profile's folder: the tidy table, and a certificate to each row that has one."""

import hashlib
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

from tailproof._exact.numbers import Rounding
from tailproof.files import write_atomically
from tailproof.study.profiles.question import QUANTITIES
from tailproof.study.profiles.results import Profile, ProfileRow, certificate_bytes
from tailproof.study.table_files import Format, Row, short, write_table

_BEFORE = "date expiry days root setting threshold status"
_AFTER = (
    "reason caveats forward forward_source discount discount_source quotes budget support_cap "
    "gamma dropped notices certificate"
)


def table_path(folder: Path, table_format: Format) -> Path:
    return folder / f"profile.{table_format}"


def certificate_name(row: ProfileRow) -> str | None:
    """Named for its content, so that a later run never puts another proof under an old name."""
    text = certificate_bytes(row)
    if text is None:
        return None
    parts = row.date, row.expiry, hashlib.sha256(text).hexdigest()[:16]
    return "certificates/" + "_".join(str(part) for part in parts if part) + ".json"


def write_profile(profile: Profile, folder: Path, table_format: Format) -> None:
    """The table comes last, so that it never names a proof that is not there."""
    (folder / "certificates").mkdir(parents=True, exist_ok=True)
    for row in profile:
        if (name := certificate_name(row)) and (text := certificate_bytes(row)):
            write_atomically(folder / name, text)
    names = QUANTITIES[profile._question.kind]
    ends = [f"{name}_{end}" for name in names for end in ("lower", "upper")]
    columns = [*_BEFORE.split(), *ends, *_AFTER.split()]
    write_table(table_path(folder, table_format), columns, _rows(profile))


def _rows(profile: Profile) -> Iterator[Row]:
    question = profile._question
    for row in profile:
        cells: Row = vars(row) | {"days": row.days, "gamma": question.gamma}
        cells |= {name: cells[name] and str(cells[name]) for name in ("date", "expiry")}
        cells["support_cap"] = question.cap
        for name in "threshold", "forward", "discount", "budget", "support_cap":
            cells[name] = short(cells[name])
        for name, span in row.ranges.items():
            cells[f"{name}_lower"] = span and _end(span[0], "down")
            cells[f"{name}_upper"] = span and _end(span[1], "up")
        cells["caveats"] = " ".join(f"[{x.code}] {x.message}" for x in row.caveats)
        yield cells | {"notices": "; ".join(row.notices), "certificate": certificate_name(row)}


def _end(value: Any, rounding: Rounding) -> str | None:
    """A curved payoff's range may have an infinite end, which is a float."""
    return short(value, rounding) if isinstance(value, Fraction) else str(value)
