"""Checking a stored study afresh, from its folder alone: each proof, then all that rests on it."""

import csv
import datetime
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

from tailproof._exact.certificate import Json
from tailproof._exact.errors import InputError
from tailproof._exact.evidence import Progress
from tailproof._exact.numbers import brief
from tailproof._exact.quotes import CrossSection, as_quoted, slack_weights
from tailproof._exact.selection import select
from tailproof._verify import checker
from tailproof.study import tidy
from tailproof.study.archive import Archive, opened
from tailproof.study.design import HORIZONS
from tailproof.study.figures import describe
from tailproof.study.records import MAIN, Case
from tailproof.study.store import MANIFEST, Store
from tailproof.study.summary import Summary

_STANDINGS = ["margin"], ["arbitrage", "slack"]


def faults(store: Store, manifest: Json, progress: Progress) -> list[str]:
    """What is wrong with the study, in words. Nothing, if every figure follows from a proof."""
    try:
        return list(_faults(store, manifest, progress))
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, csv.Error) as error:
        raise InputError(
            f"the study in {store.folder} is damaged ({brief(error)}): run it again to restore it"
        ) from None


def _faults(store: Store, manifest: Json, progress: Progress) -> Iterator[str]:
    summary, periods, sound = Summary(manifest), manifest["periods"], True
    for done, period in enumerate(periods):
        progress(f"{done:,} of {len(periods):,} periods checked")
        with opened(store.path(period)) as archive:
            found = list(_archive_faults(archive, manifest["design"]))
            summary.add(archive.result)
        sound = sound and not found
        yield from (f"{store.path(period)}: {fault}" for fault in found)
    if sound and (place := tidy.first_difference(store, manifest)):
        yield f"{place} is not what the certificates give"
    if sound and summary.as_json() != manifest["summary"]:
        yield f"the summary in {store.folder / MANIFEST} is not what the certificates give"


def _archive_faults(archive: Archive, design: Json) -> Iterator[str]:
    accepted: dict[str, Any] = {}
    for name, text in archive.certificates(checker.MAX_BYTES):
        try:
            checker.verify(document := checker.parse(text))
            accepted[name] = document
        except checker.CertificateError as error:
            yield f"{name} breaks the rule {error.args[0]}: {error.args[1]}"
    for case in archive.result.cases:
        sets = {figures.quote_set: figures.certificate for figures in case.regions}
        largest = case.regions[-1].certificate
        if lacking := [name for name in (*case.evidence, *sets.values()) if name not in accepted]:
            yield f"a case rests on {lacking[0]}, which is missing or invalid"
        elif describe(case.heading, case.evidence, sets, accepted) != case:
            yield f"the figures recorded for {largest} are not what its certificates give"
        elif not _labelled(case, accepted[largest]["problem"], design):
            yield f"{largest} is not about the case that cites it"
        elif not _one_market(case, accepted):
            yield f"the certificates cited with {largest} are not about its quotes"


def _labelled(case: Case, problem: Json, design: Json) -> bool:
    """Whether the certificate has the case's date, expiry and root, and the study's budget."""
    heading, labels = case.heading, problem.get("labels", {})
    start, end = map(datetime.date.fromisoformat, (heading.date, heading.expiry))
    return (
        all(labels.get(name) == getattr(heading, name) for name in ("date", "expiry", "root"))
        and labels.get("specification", MAIN) in (MAIN, heading.specification)
        and heading.days == (end - start).days
        and HORIZONS[heading.horizon].covers(heading.days)
        and "support_cap" not in problem
        and problem.get("budget") == (None if case.margin is not None else design["budget"])
    )


def _one_market(case: Case, certificates: Mapping[str, Json]) -> bool:
    """Whether the standing is that of the largest set, and the others are drawn from it."""
    whole = certificates[case.regions[-1].certificate]["problem"]
    section, cited = _section(whole), [certificates[name] for name in case.evidence]
    if [certificate["claim"]["kind"] for certificate in cited] not in _STANDINGS:
        return False
    if any(_section(certificate["problem"]) != section for certificate in cited):
        return False
    for figures in case.regions[:-1]:
        name: Any = figures.quote_set
        part = select(section, name, threshold=Fraction(case.threshold))
        expected = {**whole, "quotes": list(map(list, as_quoted(part)))}
        if "budget" in whole:
            expected["weights"] = list(map(str, slack_weights(part)))
        if certificates[figures.certificate]["problem"] != expected:
            return False
    return True


def _section(problem: Json) -> CrossSection:
    quotes, weights = problem["quotes"], problem.get("weights")
    return CrossSection(quotes, problem["forward"], problem["discount"], weights=weights)
