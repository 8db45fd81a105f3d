"""Checking a stored study afresh, from its folder alone: each proof, then all that rests on it."""

import csv
import json
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from tailproof._exact.certificate import Json
from tailproof._exact.errors import InputError
from tailproof._exact.evidence import Progress
from tailproof._exact.numbers import brief
from tailproof._verify import checker
from tailproof.study import tidy
from tailproof.study.archive import Archive, opened
from tailproof.study.design import Design, read_design
from tailproof.study.rederive import MisfitError, confirm
from tailproof.study.store import MANIFEST, Store, checksum
from tailproof.study.summary import Summary, calibrated_budget

_DAMAGE = LookupError, TypeError, ValueError, AttributeError, ArithmeticError, csv.Error


class Rechecked(NamedTuple):
    """What is wrong, in words. If nothing is, the manifest has the caveats of the certificates."""

    faults: list[str]
    manifest: Json


def recheck(store: Store, progress: Progress) -> Rechecked:
    manifest = store.manifest()
    try:
        design, summary = read_design(manifest["design"]), Summary(manifest)
        faults = list(_period_faults(store, manifest, design, summary, progress))
        faults = faults or list(_manifest_faults(store, manifest, design, summary))
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(
            f"the study in {store.folder} is damaged ({brief(error)}): run it again to restore it"
        ) from None
    return Rechecked(faults, manifest | summary.premises())


def _period_faults(
    store: Store, manifest: Json, design: Design, summary: Summary, progress: Progress
) -> Iterator[str]:
    periods = manifest["periods"]
    if periods != sorted(set(periods)):
        yield f"{store.folder / MANIFEST} repeats a period, or has them out of order"
    for done, period in enumerate(periods):
        progress(f"{done:,} of {len(periods):,} periods checked")
        with opened(store.path(period)) as archive:
            found = list(_archive_faults(period, archive, design))
            if not found:
                summary.add(archive.result)
        yield from (f"{store.path(period)}: {fault}" for fault in found)
    yield from (f"{path} is left out of the study" for path in store.others(periods))


def _archive_faults(period: str, archive: Archive, design: Design) -> Iterator[str]:
    accepted: dict[str, Any] = {}
    if repeated := [name for name, count in Counter(archive.names()).items() if count > 1]:
        yield f"{repeated[0]} is in the archive twice"
    for name, text in archive.certificates(checker.MAX_BYTES):
        try:
            checker.verify(document := checker.parse(text))
            accepted[name] = document
        except checker.CertificateError as error:
            yield f"{name} breaks the rule {error.args[0]}: {error.args[1]}"
    try:
        confirm(period, archive.result, accepted, design)
    except MisfitError as misfit:
        yield str(misfit)


def _manifest_faults(
    store: Store, manifest: Json, design: Design, summary: Summary
) -> Iterator[str]:
    path = store.folder / MANIFEST
    if place := tidy.first_difference(store, manifest):
        yield f"{place} is not what the certificates give"
    if _text(summary.as_json()) != _text(manifest["summary"]):
        yield f"the summary in {path} is not what the certificates give"
    for key, derived in summary.premises().items():
        if _text(manifest.get(key, derived)) != _text(derived):
            yield f'"{key}" in {path} is not what the certificates give'
    if until := manifest["inference"]["calibrate_until"]:
        results = store.results(manifest["periods"])
        if calibrated_budget(results, design, until) != design.budget:
            yield f"the budget in {path} is below what its calibration gives"
    if manifest.get("checksum", checksum(manifest)) != checksum(manifest):
        yield f"{path} was changed after the study wrote it"


def _text(data: object) -> str:
    """To compare by, since in Python True == 1 == 1.0."""
    return json.dumps(data, sort_keys=True)
