"""From files and folders to claim sets. A file that cannot be read counts as not audited."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from tailproof._exact.errors import InputError
from tailproof.claims.claim_set import ClaimSet, Given, unaudited
from tailproof.claims.claims_file import read_claims
from tailproof.claims.claims_table import table_rows
from tailproof.claims.exports import csv_form
from tailproof.claims.exports.bundle import is_export, read_export
from tailproof.claims.markets import chain_path
from tailproof.claims.rows import Row, document_rows
from tailproof.tables.json_document import read_json

_SUFFIXES = ".json", ".csv", ".tsv", ".xlsx"
_OUR_OUTPUT = "tailproof-audit", "tailproof-certificate", "tailproof-evidence"


@dataclass(frozen=True)
class Source:
    """One file, or the tables of one export. `chains` are the files that its claims name."""

    name: str
    paths: tuple[Path, ...]
    read: Callable[[Given], list[ClaimSet]]
    chains: tuple[Path, ...] = ()
    ours: bool = False

    def claim_sets(self, given: Given) -> list[ClaimSet]:
        try:
            return self.read(given)
        except (InputError, OSError) as error:
            return [unaudited(self.name, _reason(error))]


@dataclass
class Found:
    """What there is to audit, and the files of a folder that were passed over, with the reason."""

    sources: list[Source] = field(default_factory=list)
    skipped: dict[Path, str] = field(default_factory=dict)

    @property
    def inputs(self) -> list[Path]:
        return [path for source in self.sources for path in (*source.paths, *source.chains)]


def find(paths: Iterable[str | os.PathLike[str]], others: Iterable[Path], given: Given) -> Found:
    """In a folder, all that may hold claims counts, but for chains in use and our own output.

    `others` are the chain and its side files, where the caller gave them.
    """
    opened: list[tuple[Source, bool]] = []
    seen: set[str] = set()
    for path, named in _files(map(Path, paths)):
        if os.path.realpath(path) not in seen:
            opened.append((_open(path, given), named))
            seen |= set(map(os.path.realpath, opened[-1][0].paths))
    chains = {os.path.realpath(x) for x in (*others, *(c for s, _ in opened for c in s.chains))}
    found = Found()
    for source, named in opened:
        if os.path.realpath(source.paths[0]) in chains:
            found.skipped[source.paths[0]] = "it is a chain that claims are about"
        elif source.ours and not named:
            found.skipped[source.paths[0]] = "tailproof wrote it"
        else:
            found.sources.append(source)
    return found


def _files(paths: Iterable[Path]) -> Iterator[tuple[Path, bool]]:
    """Each file, and whether it was named. A folder with nothing to audit is passed on as it is."""
    for path in paths:
        inside = [
            file
            for file in (sorted(path.rglob("*")) if path.is_dir() else ())
            if file.suffix.lower() in _SUFFIXES
            and not any(part.startswith((".", "~$")) for part in file.relative_to(path).parts)
            and not file.is_dir()
        ]
        yield from [(file, False) for file in inside] or [(path, True)]


def _open(path: Path, given: Given) -> Source:
    name = str(path)
    try:
        if path.is_dir():
            raise InputError(f"the folder has no file that ends in {', '.join(_SUFFIXES)}")
        if stem := _export_stem(path, given):
            paths = tuple(csv_form.tables(stem).values())
            return Source(f"{stem}_*.csv", paths, partial(_read_tables, stem))
        if path.suffix.lower() != ".json":
            return _claims(path, table_rows(path, given))
        document = read_json(path)
        if is_export(document):
            return Source(name, (path,), partial(read_export, name, document))
        if isinstance(document, dict) and document.get("format") in _OUR_OUTPUT:
            reason = (
                "tailproof wrote this file: `tailproof check` verifies certificates and evidence"
            )
            return Source(name, (path,), lambda _: [unaudited(name, reason)], ours=True)
        return _claims(path, document_rows(document))
    except (InputError, OSError) as error:
        claim_set = unaudited(name, _reason(error))
        return Source(name, (path,), lambda _: [claim_set])


def _export_stem(path: Path, given: Given) -> Path | None:
    """Any table stands for the export, and so does its bare stem.

    Claims may have a like name, and a summary with no quotes beside it is a profile of a chain.
    """
    if not path.exists():
        return path if csv_form.tables(path)["summary"].is_file() else None
    if stem := csv_form.stem_of(path):
        tables = csv_form.tables(stem)
        with suppress(InputError):
            rows = table_rows(path, replace(given, settings={"decimal_mark": "point"}))
            alone = "chain" in given.settings and not tables["quotes"].is_file()
            if alone or not any(row.exported for row in rows):
                return None
        if csv_form.tables(stem)["summary"].is_file() or not path.stem.endswith("_quotes"):
            return stem
    return None


def _read_tables(stem: Path, given: Given) -> list[ClaimSet]:
    bundle = csv_form.read_tables(stem, given.mark)
    borrow = "budget" not in given.settings
    notes = csv_form.borrow_budgets(stem, bundle["frontiers"]) if borrow else []
    claim_sets = read_export(f"{stem}_*.csv", bundle, given)
    for claim_set in claim_sets:
        claim_set.notes += notes
    return claim_sets


def _claims(path: Path, rows: list[Row]) -> Source:
    chains = tuple(dict.fromkeys(filter(None, (chain_path(row, path.parent) for row in rows))))
    return Source(str(path), (path,), partial(read_claims, str(path), rows, path.parent), chains)


def _reason(error: Exception) -> str:
    if isinstance(error, OSError):
        return f"cannot read {error.filename or 'it'}: {error.strerror or error}; check the path"
    return str(error)
