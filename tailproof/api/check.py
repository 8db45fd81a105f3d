"""Checking a certificate from Python, and reading one from wherever it is."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias, TypeGuard

from tailproof._verify import checker

CertificateSource: TypeAlias = dict[str, Any] | str | bytes | os.PathLike[str]

AUDIT_EVIDENCE = "tailproof-evidence"


@dataclass(frozen=True)
class CheckResult:
    """True only when valid. `message` says what was proved, or why nothing was.

    `rule` names the rule that failed. `refused` tells input that is not in the format, or past a
    limit, from a proof that is wrong.
    """

    valid: bool
    message: str
    rule: str | None = None
    refused: bool = False

    def __bool__(self) -> bool:
        return self.valid


def check(certificate: CertificateSource) -> CheckResult:
    """Verify a certificate or an audit's evidence: JSON data, JSON text, or a file's path.

    Nothing raises: a file that cannot be read is refused like any other.

    >>> check({"format": "tailproof-certificate", "version": 99}).rule
    'version'
    """
    try:
        return check_document(read_document(certificate))
    except checker.CertificateError as error:
        return failure(error)


def check_document(document: object) -> CheckResult:
    """Verify JSON data. A string is data here, never a path."""
    try:
        if is_evidence(document):
            from tailproof.api.audit_evidence import evidence_lines

            return CheckResult(True, "\n".join(evidence_lines(document)))
        return CheckResult(True, "\n".join(checker.confirm(document)))
    except checker.CertificateError as error:
        return failure(error)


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
