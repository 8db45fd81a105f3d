"""Checking a stored study afresh, from its folder alone: each proof, then all that rests on it."""

import csv
import json
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from tailproof._exact.certificate import Json
from tailproof._exact.errors import InputError, InternalError
from tailproof._exact.evidence import Progress
from tailproof._exact.numbers import brief
from tailproof._verify import checker
from tailproof.study import tidy
from tailproof.study.archive import Archive, opened
from tailproof.study.design import Design, read_design
from tailproof.study.rederive import MisfitError, confirm
from tailproof.study.store import MANIFEST, Store, checksum
from tailproof.study.summary import Summary, calibrated_budget
from tailproof.study.task import KILLED
from tailproof.study.workers import cores, run_here

_DAMAGE = LookupError, TypeError, ValueError, AttributeError, ArithmeticError, csv.Error
_PERIODS_TO_A_JOB = 16  # Fewer are checked in the time that a worker takes to start.


class Rechecked(NamedTuple):
    """What is wrong, in words. If nothing is, the manifest has the caveats of the certificates."""

    faults: list[str]
    manifest: Json


@dataclass(frozen=True)
class _PeriodCheck:
    """A task whose result is the list of one period's faults."""

    period: str
    path: Path
    design: Design

    def solve(self) -> bytes:
        with opened(self.path) as archive:
            return json.dumps(list(_archive_faults(self.period, archive, self.design))).encode()

    def abandon(self) -> bytes:
        raise InternalError(f"{self.path} could not be checked: {KILLED}")


def recheck(store: Store, progress: Progress, jobs: int | None = None) -> Rechecked:
    manifest = store.manifest()
    try:
        design, summary = read_design(manifest["design"]), Summary(manifest)
        faults = list(_period_faults(store, manifest["periods"], design, jobs, progress))
        faults = faults or list(_manifest_faults(store, manifest, design, summary))
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(
            f"the study in {store.folder} is damaged ({brief(error)}): run it again to restore it"
        ) from None
    return Rechecked(faults, manifest | summary.premises())


def _period_faults(
    store: Store, periods: list[str], design: Design, jobs: int | None, progress: Progress
) -> Iterator[str]:
    if periods != sorted(set(periods)):
        yield f"{store.folder / MANIFEST} repeats a period, or has them out of order"
    jobs = jobs or min(cores(), 1 + len(periods) // _PERIODS_TO_A_JOB)
    checks = (_PeriodCheck(period, store.path(period), design) for period in periods)
    found: dict[str, list[str]] = {}
    with closing(run_here(checks, jobs=jobs)) as results:
        for check, faults in results:
            found[check.period] = json.loads(faults)
            progress(f"{len(found):,} of {len(periods):,} periods checked")
    yield from (f"{store.path(period)}: {fault}" for period in periods for fault in found[period])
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
    for result in store.results(manifest["periods"]):
        summary.add(result)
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
