"""The cross section that a row's settings and the caller's flags choose."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief, rational, written
from tailproof._exact.quotes import CrossSection, amended
from tailproof.chains.chain_section import ChainSection
from tailproof.chains.options import ChainOptions
from tailproof.chains.reading import load
from tailproof.chains.roots import is_named
from tailproof.claims.rows import Row
from tailproof.claims.vocabulary import OF_THE_PROBLEM
from tailproof.tables.dates import lone_day

_RIVALS = (
    ("expiry", "days"),
    ("forward", "forward_file"),
    ("discount", "rate", "zero_curve"),
    ("threshold", "level"),
)
"""A flag for one of these replaces whichever of them the file gives."""


class Market(NamedTuple):
    """A whole cross section. `loaded` says how it was read, unless the caller gave it ready."""

    chain: CrossSection
    loaded: ChainSection | None = None

    @property
    def days(self) -> int | None:
        if self.loaded:
            return self.loaded.days
        date, expiry = (lone_day(self.chain.labels.get(key, "")) for key in ("date", "expiry"))
        return (expiry - date).days if date and expiry else None


def chain_path(row: Row, folder: Path) -> Path | None:
    """The chain that the row names. It lies beside the claims, unless its path says otherwise."""
    named = row.settings.get("chain")
    return folder / named if isinstance(named, str | os.PathLike) else None


def settled(row: Row, folder: Path, given: Mapping[str, Any]) -> tuple[dict[str, Any], list[str]]:
    """The row's settings under the caller's, and the names of those that it lost to them.

    A flag may change how a claim is judged, but not which day's market it is about.
    """
    filed = dict(row.settings)
    if path := chain_path(row, folder):
        filed["chain"] = path
    for key in ("date", "expiry", "root"):
        if key in filed and key in given and not _names_the_same(key, filed[key], given[key]):
            raise InputError(
                f"its {key} is {brief(str(filed[key]))}, and --{key} chooses {given[key]}: leave "
                f"out --{key}, and each row is held to its own cross section"
            )
    if filed.pop("needs_budget", False) and "budget" not in given:
        raise InputError("it is relaxed, and does not state its budget: give --budget")
    if "expiry" in filed and "days" in given:
        raise InputError(
            "it has an expiry of its own, which --days would replace: leave out --days"
        )
    if "expiry" in filed:
        filed.pop("days", None)
    replaced = {key for group in _RIVALS if set(group) & set(given) for key in group} | set(given)
    lost = [
        key
        for key in filed
        if key in replaced - {"date", "expiry", "root"} and str(filed[key]) != str(given.get(key))
    ]
    return {**{key: x for key, x in filed.items() if key not in replaced}, **given}, lost


def _names_the_same(key: str, filed: object, chosen: object) -> bool:
    if key == "root":
        return is_named(str(chosen), str(filed)) or str(chosen).upper().startswith(
            str(filed).upper()
        )
    return (lone_day(str(filed)) or filed) == (lone_day(str(chosen)) or chosen)


@dataclass
class Markets:
    """Reads each cross section once, however many problems are about it."""

    _read: dict[str, Market | InputError] = field(default_factory=dict)

    def of(self, settings: Mapping[str, Any]) -> Market:
        source = settings.get("chain")
        options = {key: x for key, x in settings.items() if key not in (*OF_THE_PROBLEM, "level")}
        ready = not isinstance(source, str | os.PathLike)
        key = repr((id(source) if ready else source, sorted(options.items(), key=str)))
        if key not in self._read:
            try:
                self._read[key] = _market(source, options)
            except InputError as error:
                self._read[key] = InputError(" ".join(str(error).split()))  # A reason is one line.
        if isinstance(found := self._read[key], InputError):
            raise found
        return found


def _market(source: Any, options: dict[str, Any]) -> Market:
    """Beside a forward, the spot is only a base for returns, and a suspect in a mistake."""
    if source is None or (isinstance(source, Path) and source == Path("-")):
        raise InputError("there is no chain: name its file in the claims, or give --chain")
    spot = _spot(options)
    if isinstance(source, CrossSection):
        _require_labelled(source, options)
        return Market(amended(source, spot=spot) if spot else source)
    if isinstance(source, bool | dict):
        raise InputError(f"chain is {brief(source)}: give the name of a file")
    if "forward" in options or "forward_file" in options:
        options.pop("spot", None)
    if "days" in options:
        if (days := rational(options["days"], "days")).denominator != 1:
            raise InputError(f"days is {written(days)}: give a whole number")
        options["days"] = int(days)
    loaded = load(source, ChainOptions(**options))
    return Market(amended(loaded.section, spot=spot) if spot else loaded.section, loaded)


def _require_labelled(section: CrossSection, options: Mapping[str, Any]) -> None:
    """A cross section that has been read can only be compared with what the claims say of it."""
    own = {**section.labels, "forward": section.forward, "discount": section.discount}
    for key, value in options.items():
        if key in ("forward", "discount") and rational(value, key) == own[key]:
            continue
        if key in ("date", "expiry", "root") and key in own:
            if not _names_the_same(key, value, own[key]):
                raise InputError(f"its {key} is {value}, and the CrossSection's is {own[key]}")
        elif key not in ("spot", "decimal_mark", "date_order"):
            raise InputError(f"a CrossSection has been read already: leave out {key}")


def _spot(options: Mapping[str, Any]) -> Fraction | None:
    spot = rational(options["spot"], "spot") if "spot" in options else None
    if spot is not None and spot <= 0:
        raise InputError(f"spot is {written(spot)}: it must be above 0")
    return spot
