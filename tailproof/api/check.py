"""Checking a certificate from Python, and reading one from wherever it is."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, TypeGuard, Unpack

from tailproof._exact.caveat_labels import from_labels
from tailproof._exact.errors import InputError
from tailproof._exact.quotes import Caveat, QuoteSet
from tailproof._verify import checker
from tailproof.api.result import Result
from tailproof.api.strict import refuse_caveats
from tailproof.chains.python_words import caveats_in_python, python_errors

if TYPE_CHECKING:
    from tailproof.api.check_against import Comparison
    from tailproof.chains.options import ChainKeywords, ChainOptions
    from tailproof.tables.source import Source

CertificateSource: TypeAlias = dict[str, Any] | str | bytes | os.PathLike[str]

AUDIT_EVIDENCE = "tailproof-evidence"


@dataclass(frozen=True)
class CheckResult(Result):
    """True only when valid. `message` says what was proved, or why nothing was.

    `rule` names the rule that failed. `refused` tells input that is not in the format, or past a
    limit, from a proof that is wrong. `caveats` are those that the certificate's author declared,
    and those of any chain that it was held against.
    """

    valid: bool
    message: str
    rule: str | None = None
    refused: bool = False
    caveats: tuple[Caveat, ...] = ()
    comparisons: "Sequence[Comparison]" = field(default=(), repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.valid


def check(
    certificate: CertificateSource,
    *,
    against: "Source | None" = None,
    quotes: QuoteSet | None = None,
    strict: bool = False,
    **options: "Unpack[ChainKeywords]",
) -> CheckResult:
    """Verify a certificate or an audit's evidence: JSON data, JSON text, or a file's path.

    No certificate makes this raise: a file that cannot be read is refused like any other.

    With `against`, a chain that is read with the keywords of `read_chain`, it is valid only if it
    is also true of that market. `quotes` is the set that stands for the market. A chain that cannot
    be used raises InputError, as does a caveat with `strict`.

    >>> check({"format": "tailproof-certificate", "version": 99}).rule
    'version'
    """
    if against is None and (given := [*options, *["quotes"] * bool(quotes)]):
        raise InputError(f"{given[0]} is about a chain: give that as against")
    try:
        document = read_document(certificate)
    except checker.CertificateError as error:
        return failure(error)
    result = check_document(document)
    if against is not None:
        from tailproof.chains.options import ChainOptions, check_keywords

        check_keywords("check", options)
        with python_errors():
            result = held_against(result, document, against, ChainOptions(**options), quotes)
    result = replace(result, caveats=caveats_in_python(result.caveats))
    refuse_caveats(result.caveats, strict)
    return result


def held_against(
    result: CheckResult,
    document: Any,
    chain: "Source",
    options: "ChainOptions",
    quotes: QuoteSet | None,
) -> CheckResult:
    """The result of a check, once a valid document has been compared with the user's market."""
    from tailproof.api.check_against import compare

    if not result.valid:
        return result
    found = compare(document, chain, options, quotes)
    caveats = dict.fromkeys([*(x for each in found for x in each.caveats), *result.caveats])
    result = replace(result, caveats=tuple(caveats), comparisons=found)
    if found[0].holds:
        return result
    is_open = found[0].extent == "undecided"
    reason = "is not shown to be true" if is_open else "is not true"
    message = f"the proof holds, but its claim {reason} of the market that it was compared with"
    return replace(result, valid=False, message=message, rule="against", refused=is_open)


def check_document(document: Any) -> CheckResult:
    """Verify JSON data. A string is data here, never a path."""
    try:
        if is_evidence(document):
            from tailproof.api.audit_evidence import evidence_lines

            lines = evidence_lines(document)
        else:
            lines = checker.confirm(document)
    except checker.CertificateError as error:
        return failure(error)
    return CheckResult(True, "\n".join(lines), caveats=declared_caveats(document))


def declared_caveats(document: dict[str, Any]) -> tuple[Caveat, ...]:
    """Those in the labels of a valid certificate, or of each certificate in an audit's evidence."""
    documents = document["certificates"] if is_evidence(document) else [document]
    labels = (inner["problem"].get("labels", {}) for inner in documents)
    return tuple(dict.fromkeys(caveat for each in labels for caveat in from_labels(each)))


def is_evidence(document: object) -> TypeGuard[dict[str, Any]]:
    return isinstance(document, dict) and document.get("format") == AUDIT_EVIDENCE


def failure(error: checker.CertificateError) -> CheckResult:
    rule, reason = error.args
    return CheckResult(False, reason, rule, isinstance(error, checker.Refused))


def read_document(source: CertificateSource) -> object:
    """JSON data from text or a file, by the checker's own strict parser."""
    if isinstance(source, bytes) or (isinstance(source, str) and source.lstrip()[:1] == "{"):
        return checker.parse(source)
    if not isinstance(source, str | os.PathLike):
        return source
    try:
        with Path(source).open("rb") as file:
            return checker.parse(file.read(checker.MAX_BYTES + 1))
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or "that is no file name"
        place = checker.quoted(os.fspath(source)[-40:])
        raise checker.Refused("file", f"cannot read {place}: {cause}; check the path") from None
