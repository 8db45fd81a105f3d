"""What an audit's evidence proves, in lines of text."""

from collections import Counter
from collections.abc import Iterable

from tailproof._exact.certificate import Json
from tailproof._exact.errors import InputError
from tailproof._verify import checker
from tailproof._verify.audit.evidence import hold_to_proofs
from tailproof._verify.audit.evidence_v1 import reopen
from tailproof.render.audit.words.filed import confirmed_line, filed_line, given_line


def evidence_lines(document: Json) -> list[str]:
    """Raises a CertificateError if the evidence does not prove what it says."""
    first = type(document.get("version")) is int and document["version"] == 1
    try:
        return _first_version(document) if first else _second_version(document)
    except InputError as error:  # Judging an area again takes only numbers that a user could give.
        raise checker.Refused("limit", str(error)) from None


def _second_version(document: Json) -> list[str]:
    _, *proofs = checker.confirm(document)
    problems, findings, areas = hold_to_proofs(document)
    lines = [_headline(finding.verdict for finding in findings)]
    for index, problem in enumerate(problems):
        own = [finding for finding in findings if finding.at == index]
        if any(finding.verdict != "not audited" for finding in own):
            has_threshold = "threshold" in document["problems"][index]
            lines.append(f"problem {index}: {given_line(problem, has_threshold)}")
            lines += [f"  {confirmed_line(x.claim, x.verdict, areas.get(x.place))}" for x in own]
    return [*lines, *proofs]


def _headline(verdicts: Iterable[str]) -> str:
    tally = ", ".join(f"{count} {verdict}" for verdict, count in sorted(Counter(verdicts).items()))
    return f"each verdict follows from the certificates: {tally}"


def _first_version(document: Json) -> list[str]:
    problems, findings = reopen(document)
    lines = [_headline(found.verdict for _, found in findings)]
    for index, (_, certificate) in enumerate(problems):
        stated = checker.statement(checker.verify(certificate))
        first, *rest = sorted(stated, key=lambda line: not line.startswith("given"))
        rest += [filed_line(x.claim, x.verdict, found) for x, found in findings if x.at == index]
        lines += [f"problem {index}: {first}", *(f"  {line}" for line in rest)]
    return lines
