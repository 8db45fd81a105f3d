"""`tailproof.audit`."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias, Unpack

from tailproof._exact.depth import read_p0
from tailproof._exact.errors import InputError
from tailproof._exact.evidence import Point, Progress, quiet
from tailproof._exact.numbers import Number, brief, proportion, rational, written
from tailproof._exact.quotes import CrossSection
from tailproof._exact.selection import QuoteSet
from tailproof._exact.threshold import check_threshold, threshold_or_level
from tailproof.api.audit_judging import judge_sets
from tailproof.api.audit_results import Audit
from tailproof.api.strict import refuse_caveats
from tailproof.chains.options import ChainKeywords, check_keywords
from tailproof.chains.python_words import in_python, python_errors
from tailproof.claims.bases import read_base
from tailproof.claims.claim_set import ClaimSet, Given, unaudited
from tailproof.claims.claims_file import read_claims
from tailproof.claims.claims_table import table_rows
from tailproof.claims.exports.bundle import is_export, read_export
from tailproof.claims.rows import document_rows
from tailproof.claims.sources import Found, find
from tailproof.tables.source import Frame, Source

File: TypeAlias = str | os.PathLike[str]


def audit(
    claims: File | Sequence[File] | Frame | Mapping[str, Any] | Sequence[Mapping[str, Any]],
    chain: CrossSection | Source | None = None,
    *,
    threshold: Number | None = None,
    level: Number | None = None,
    quotes: QuoteSet | None = None,
    budget: Number | None = None,
    support_cap: Number | None = None,
    tolerance: Number | None = None,
    direction: tuple[Number, Number] | None = None,
    p0: Number | None = None,
    strike_count: int | None = None,
    base: Number | None = None,
    together: bool = False,
    headings: Mapping[str, str] | None = None,
    claims_sheet: str | None = None,
    strict: bool = False,
    progress: Progress = quiet,
    **chain_options: Unpack[ChainKeywords],
) -> tuple[Audit, ...]:
    """Judge reported numbers: one `Audit` to each problem that they are about, and at least one.

    `claims` is a claims file, a fitted distribution, a crashfrontier export, a folder, or a list
    of these; or the same as a data frame or as data, down to a single claim. `chain` is a
    CrossSection, of which every quote is used unless `quotes` says otherwise, or what `read_chain`
    reads, with its options. Estimates take a file's out-of-the-money quotes, however it was read.
    The other arguments are the command's flags. A file or a claim that cannot be read is
    "not audited", and raises nothing.

    >>> section = CrossSection([("put", 80, 1, 2), ("put", 100, 6, 7)], forward=100)
    >>> claim = {"claim": "loss", "lower": "1.1%", "upper": "4.4%"}
    >>> [result] = audit(claim, section, threshold="0.9")
    >>> [finding.verdict for finding in result.findings]
    ['agrees', 'refuted']
    """
    check_keywords("audit", chain_options)
    problem = {"chain": chain, "threshold": threshold, "level": level, "quotes": quotes}
    settings = {**problem, "budget": budget, "support_cap": support_cap, **chain_options}
    with python_errors():
        given = read_given(settings, tolerance, direction, p0, strike_count, progress)
        given = with_reading(given, base, together, headings, claims_sheet)
        audits = tuple(map(_in_python, noting_unused(list(_audits(claims, given)), given)))
    refuse_caveats([caveat for each in audits for caveat in each.caveats], strict)
    return audits


def _audits(claims: Any, given: Given) -> Iterator[Audit]:
    if hasattr(claims, "columns") or hasattr(claims, "read"):
        return judge_sets(_table_claim_sets(claims, given), given.tolerance)
    listed = [claims] if isinstance(claims, str | os.PathLike) else claims
    if not isinstance(listed, Mapping | Sequence) or isinstance(listed, bytes) or not listed:
        raise InputError(f"claims is {brief(claims)}: give a file, a folder, or a list of claims")
    files = [x for x in listed if isinstance(x, str | os.PathLike)]
    if isinstance(listed, Mapping) or len(files) < len(listed):
        return judge_sets(data_claim_sets(listed, given), given.tolerance)
    return audit_files(find_files(files, given), given)


def noting_unused(audits: list[Audit], given: Given) -> list[Audit]:
    """The audits, of which the first that judged anything names the options that did not count."""
    first = next((audit for audit in audits if audit.section is not None), None)
    if not given.unused:
        return audits
    flags = ", ".join(f"--{name.replace('_', '-')}" for name in given.unused)
    note = f"Given, and with no bearing on any claim: {flags}."
    return [replace(x, notes=(*x.notes, note)) if x is first else x for x in audits]


def _table_claim_sets(table: Source, given: Given) -> list[ClaimSet]:
    try:
        return read_claims("claims", table_rows(table, given), Path(), given)
    except InputError as error:
        return [unaudited("claims", str(error))]


def _in_python(result: Audit) -> Audit:
    """The audit with each flag in its advice spelt as an argument of `audit`."""

    def reworded(text: str) -> str:
        text = text.replace("--together", "together=True")
        return in_python(re.sub(r"--(quotes|base) ([a-z][\w-]*)", r"\1='\2'", text))

    return replace(
        result,
        findings=tuple(replace(x, reason=reworded(x.reason)) for x in result.findings),
        caveats=tuple(replace(x, message=reworded(x.message)) for x in result.caveats),
        notes=tuple(map(reworded, result.notes)),
    )


def read_given(
    settings: Mapping[str, Any],
    tolerance: Number | None,
    direction: Sequence[Number] | None,
    p0: Number | None,
    strike_count: int | None,
    progress: Progress,
) -> Given:
    """A caller's own arguments are checked at once: a fault in them is no finding."""
    allowed = None if tolerance is None else proportion(tolerance, "tolerance")
    if allowed is not None and allowed < 0:
        raise InputError(f"tolerance is {written(allowed)}: it must be 0 or more")
    if strike_count is not None and (not isinstance(strike_count, int) or strike_count < 1):
        raise InputError(f"strike count is {brief(strike_count)}: give a whole number above 0")
    if settings.get("threshold") is not None:
        check_threshold(threshold_or_level(settings["threshold"], settings.get("level")))
    return Given(
        settings={key: x for key, x in settings.items() if x is not None and x is not False},
        tolerance=allowed,
        direction=None if direction is None else _direction(direction),
        p0=None if p0 is None else read_p0(p0),
        strike_count=strike_count,
        progress=progress,
    )


def with_reading(
    given: Given,
    base: Number | None,
    together: bool,
    headings: Mapping[str, str] | None,
    claims_sheet: str | None,
) -> Given:
    """With what the caller says of how to read the claims."""
    if base is not None:
        read_base(base)
    if not isinstance(headings, Mapping | None):
        raise InputError(f"headings is {brief(headings)}: give a dict, such as {{'Wert': 'value'}}")
    return replace(
        given,
        base=None if base is None else str(base),
        together=together,
        headings=headings or {},
        claims_sheet=claims_sheet,
    )


def _direction(given: Sequence[Number]) -> Point:
    if not isinstance(given, list | tuple) or len(given) != 2:
        raise InputError(f"direction is {brief(given)}: give two numbers, such as 1,-1 for p - L")
    return rational(given[0], "direction"), rational(given[1], "direction")


def data_claim_sets(data: Any, given: Given) -> list[ClaimSet]:
    if is_export(data):
        return read_export("export", data, given)
    return read_claims("claims", document_rows(data, stored=False), Path(), given)


def find_files(files: Sequence[File], given: Given) -> Found:
    given_files = (given.settings.get(key) for key in ("chain", "forward_file", "zero_curve"))
    named = (x for each in given_files for x in (each if isinstance(each, list) else [each]))
    found = find(files, [Path(x) for x in named if isinstance(x, str | os.PathLike)], given)
    if not found.sources:
        passed = "; ".join(f"{path}: {why}" for path, why in found.skipped.items())
        raise InputError(f"there is nothing to audit ({passed}): name a claims file or an export")
    return found


def audit_files(found: Found, given: Given) -> Iterator[Audit]:
    for number, source in enumerate(found.sources, 1):
        given.progress(f"auditing file {number} of {len(found.sources)}")
        yield from judge_sets(source.claim_sets(given), given.tolerance)
