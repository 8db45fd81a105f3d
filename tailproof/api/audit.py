"""`tailproof.audit`."""

import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias, Unpack

from tailproof._exact.depth import read_p0
from tailproof._exact.errors import InputError
from tailproof._exact.evidence import Point, Progress, quiet
from tailproof._exact.numbers import Number, brief, proportion, rational, written
from tailproof._exact.problem import read_threshold
from tailproof._exact.quotes import CrossSection
from tailproof._exact.selection import QuoteSet
from tailproof.api.audit_judging import judge_claims
from tailproof.api.audit_results import Audit
from tailproof.chains.options import ChainKeywords, check_keywords
from tailproof.claims.claim_set import ClaimSet, Given
from tailproof.claims.claims_file import read_claims
from tailproof.claims.exports.bundle import is_export, read_export
from tailproof.claims.rows import document_rows
from tailproof.claims.sources import Found, find
from tailproof.tables.source import Source

File: TypeAlias = str | os.PathLike[str]


def audit(
    claims: File | Sequence[File] | Mapping[str, Any] | Sequence[Mapping[str, Any]],
    chain: CrossSection | Source | None = None,
    *,
    threshold: Number | None = None,
    quotes: QuoteSet | None = None,
    budget: Number | None = None,
    support_cap: Number | None = None,
    tolerance: Number | None = None,
    direction: tuple[Number, Number] | None = None,
    p0: Number | None = None,
    strike_count: int | None = None,
    progress: Progress = quiet,
    **chain_options: Unpack[ChainKeywords],
) -> tuple[Audit, ...]:
    """Judge reported numbers: one `Audit` to each problem that they are about, and at least one.

    `claims` is a claims file, a crashfrontier export, a folder, or a list of these; or the same as
    data, down to a single claim. `chain` is a CrossSection, of which every quote is used unless
    `quotes` says otherwise, or what `read_chain` reads, with its options. The other arguments are
    the command's flags. A file or a claim that cannot be read is "not audited", and raises nothing.

    >>> section = CrossSection([("put", 80, 1, 2), ("put", 100, 6, 7)], forward=100)
    >>> claim = {"claim": "loss", "lower": "1.1%", "upper": "4.4%"}
    >>> [result] = audit(claim, section, threshold="0.9")
    >>> [finding.verdict for finding in result.findings]
    ['agrees', 'refuted']
    """
    check_keywords("audit", chain_options)
    problem = {"chain": chain, "threshold": threshold, "quotes": quotes, "budget": budget}
    settings = {**problem, "support_cap": support_cap, **chain_options}
    given = read_given(settings, tolerance, direction, p0, strike_count, progress)
    listed = [claims] if isinstance(claims, str | os.PathLike) else claims
    if not isinstance(listed, Mapping | Sequence) or isinstance(listed, bytes) or not listed:
        raise InputError(f"claims is {brief(claims)}: give a file, a folder, or a list of claims")
    files = [x for x in listed if isinstance(x, str | os.PathLike)]
    if isinstance(listed, Mapping) or len(files) < len(listed):
        return tuple(
            judge_claims(claim_set, given.tolerance) for claim_set in data_claim_sets(listed, given)
        )
    return tuple(audit_files(find_files(files, given), given))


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
        read_threshold(settings["threshold"])
    return Given(
        settings={key: value for key, value in settings.items() if value is not None},
        tolerance=allowed,
        direction=None if direction is None else _direction(direction),
        p0=None if p0 is None else read_p0(p0),
        strike_count=strike_count,
        progress=progress,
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
    named = (given.settings.get(key) for key in ("chain", "forward_file", "zero_curve"))
    found = find(files, [Path(x) for x in named if isinstance(x, str | os.PathLike)], given.mark)
    if not found.sources:
        passed = "; ".join(f"{path}: {why}" for path, why in found.skipped.items())
        raise InputError(f"there is nothing to audit ({passed}): name a claims file or an export")
    return found


def audit_files(found: Found, given: Given) -> Iterator[Audit]:
    for number, source in enumerate(found.sources, 1):
        given.progress(f"auditing file {number} of {len(found.sources)}")
        for claim_set in source.claim_sets(given):
            yield judge_claims(claim_set, given.tolerance)
