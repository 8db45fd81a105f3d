"""The rows of a claims file as claim sets: one to each problem that they are about."""

import os
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief, rational, written
from tailproof._exact.quotes import CrossSection
from tailproof._exact.selection import select
from tailproof._verify.audit.facts import Solver
from tailproof._verify.audit.mistakes import Setting
from tailproof._verify.posing import posed
from tailproof.chains.assumptions import assumptions
from tailproof.chains.chain_section import ChainSection
from tailproof.chains.options import ChainOptions
from tailproof.chains.reading import load
from tailproof.claims.claim_set import ClaimSet, Given, attempt, unaudited
from tailproof.claims.row_claims import WITHOUT_THRESHOLD, row_claims
from tailproof.claims.rows import OF_THE_PROBLEM, Row, word

_RIVALS = ("expiry", "days"), ("forward", "forward_file"), ("discount", "rate", "zero_curve")
"""A flag for one of these replaces whichever of them the file gives."""


def chain_path(row: Row, folder: Path) -> Path | None:
    """The chain that the row names. It lies beside the claims, unless its path says otherwise."""
    named = row.settings.get("chain")
    return folder / named if isinstance(named, str | os.PathLike) else None


def read_claims(name: str, rows: Sequence[Row], folder: Path, given: Given) -> list[ClaimSet]:
    """Rows with the same settings are about the same problem."""
    groups: list[list[Row]] = []
    for row in rows:
        if known := next((group for group in groups if group[0].settings == row.settings), None):
            known.append(row)
        else:
            groups.append([row])
    claim_sets = []
    read: dict[
        str, ChainSection
    ] = {}  # Problems that differ only in threshold, say, share one reading.
    for group in groups:
        title = f"{name}: from {group[0].place}" if len(groups) > 1 else name
        try:
            claim_sets.append(_claim_set(title, group, folder, given, read))
        except InputError as error:
            claim_sets.append(unaudited(title, str(error), [row.place for row in group]))
    return claim_sets


def _claim_set(
    name: str, rows: list[Row], folder: Path, given: Given, read: dict[str, ChainSection]
) -> ClaimSet:
    filed = dict(rows[0].settings)
    if path := chain_path(rows[0], folder):
        filed["chain"] = path
    settings, notes = _overridden(filed, given.settings)
    if "threshold" not in settings and any(row.kind not in WITHOUT_THRESHOLD for row in rows):
        raise InputError("there is no threshold: add one to the claims, or give --threshold")
    threshold = settings.get("threshold", Fraction(1, 2))
    chain, loaded = _chain(settings, read)
    quotes: Any = word(settings.get("quotes", "wing" if loaded else "all"))
    section = select(chain, quotes, threshold=settings.get("threshold"))
    if loaded and not section.quotes:
        raise InputError(
            f"the quote set '{quotes}' is empty: check the forward, or use quotes 'all'"
        )
    limits = settings.get("budget"), settings.get("support_cap")
    problem = posed(section, threshold, *limits, given.progress)
    if "threshold" not in settings:
        notes.append("These claims need no threshold, so 0.5 stands in for one.")
    if loaded:
        notes += [*loaded.notices, *map(": ".join, assumptions(loaded, quotes, problem))]
    claims = [
        stated
        for row in rows
        for stated in attempt(row.place, partial(row_claims, row, problem, given.p0))
    ]
    setting = Setting(chain, quotes, _spot(settings))
    return ClaimSet(name, claims, problem, setting, notes, Solver(given.progress))


def _overridden(
    filed: dict[str, Any], given: Mapping[str, Any]
) -> tuple[dict[str, Any], list[str]]:
    replaced = {key for group in _RIVALS if set(group) & set(given) for key in group} | set(given)
    lost = [key for key in filed if key in replaced and str(filed[key]) != str(given.get(key))]
    kept = {key: value for key, value in filed.items() if key not in replaced}
    note = f"Given beside the claims, and used in place of their own: {', '.join(lost)}."
    return {**kept, **given}, [note] * bool(lost)


def _chain(
    settings: Mapping[str, Any], read: dict[str, ChainSection]
) -> tuple[CrossSection, ChainSection | None]:
    """Beside a forward, the spot serves only to find out whether it was used by mistake."""
    source = settings.get("chain")
    options = {key: value for key, value in settings.items() if key not in OF_THE_PROBLEM}
    if source is None or source == Path("-"):
        raise InputError("there is no chain: name its file in the claims, or give --chain")
    if isinstance(source, CrossSection):
        if unused := sorted(set(options) - {"spot"}):
            raise InputError(f"a CrossSection has been read already: leave out {', '.join(unused)}")
        return source, None
    if isinstance(source, bool | list | dict):
        raise InputError(f"chain is {brief(source)}: give the name of a file")
    if "forward" in options or "forward_file" in options:
        options.pop("spot", None)
    if "days" in options:
        if (days := rational(options["days"], "days")).denominator != 1:
            raise InputError(f"days is {written(days)}: give a whole number")
        options["days"] = int(days)
    key = repr((source if isinstance(source, Path) else id(source), options))
    if key not in read:
        read[key] = load(source, ChainOptions(**options))
    return read[key].section, read[key]


def _spot(settings: Mapping[str, Any]) -> Fraction | None:
    spot = rational(settings["spot"], "spot") if "spot" in settings else None
    if spot is not None and spot <= 0:
        raise InputError(f"spot is {written(spot)}: it must be above 0")
    return spot
