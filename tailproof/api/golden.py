"""Folders of golden certificates: judging them, and writing them."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from tailproof._exact.certificate import Json, certificate_text
from tailproof._exact.errors import InputError
from tailproof._verify import checker
from tailproof._verify.golden import claim_changes, confirm, reproduce
from tailproof.api.check import check, check_document, is_evidence, read_document
from tailproof.files import write_atomically
from tailproof.locations import shipped_folder


@dataclass(frozen=True)
class Outcome:
    """`fresh` is today's certificate for a file that fails and can be updated."""

    path: Path
    verdict: Literal["ok", "failed", "unreadable"]
    detail: str = ""
    fresh: Json | None = None


def corpus() -> Path:
    """The folder of certificates that ships with tailproof."""
    return shipped_folder("certificates")


def rule_to_break(path: Path) -> str | None:
    """A file named forged/RULE--ANYTHING.json is golden for being turned down under that rule."""
    rule, mark, _ = path.name.partition("--")
    return rule if mark and path.absolute().parent.name == "forged" else None


def judge(path: Path, *, engine: str = "auto") -> Outcome:
    """Whether the file's proof holds, and whether solving its problem again gives its claim."""
    if rule := rule_to_break(path):
        result = check(path)
        if result.rule == rule:
            return Outcome(path, "ok")
        found = "is accepted" if result.valid else f"fails the rule {result.rule}"
        return Outcome(path, "failed", f"this forgery must fail the rule {rule}, and {found}")
    try:
        document: Any = read_document(path)
    except checker.Refused as error:
        return Outcome(path, "unreadable", "[{}] {}".format(*error.args))
    result = check_document(document)
    reasons = [] if result.valid else [f"[{result.rule}] {result.message}"]
    if result.refused:
        return Outcome(path, "unreadable", reasons[0])
    if is_evidence(document):  # Checking an audit's evidence recomputes its verdicts.
        return Outcome(path, "failed" if reasons else "ok", "".join(reasons))
    try:
        fresh = reproduce(document, engine=engine)
    except checker.Rejected:  # It states no problem that could be solved again.
        return Outcome(path, "failed", reasons[0])
    except InputError as error:
        return Outcome(path, "unreadable", "\n".join([*reasons, f"not solved again: {error}"]))
    if fresh is None:
        alone = "only its proof is checked, since no question gives such claims"
        return Outcome(path, "failed", reasons[0]) if reasons else Outcome(path, "ok", alone)
    if changes := claim_changes(document, fresh):
        reasons += ["the claim is not what its problem gives:", *changes]
    return Outcome(path, "failed", "\n".join(reasons), fresh) if reasons else Outcome(path, "ok")


def store(path: Path, document: Json) -> tuple[str, ...]:
    """Write a valid certificate as a golden file. Returns the engines that confirmed it first."""
    engines = confirm(document)
    path.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(path, certificate_text(document))
    return engines
