"""The page of `tailproof check`. Only a certificate that passes has its claim shown."""

import re
from contextlib import suppress

from tailproof._exact.certificate import Json
from tailproof._verify import checker
from tailproof.api.audit_results import VERDICTS
from tailproof.api.check import CheckResult, is_evidence
from tailproof.render.audit.page import TONES
from tailproof.render.html.download import Download
from tailproof.render.html.evidence import Evidence
from tailproof.render.html.page import render
from tailproof.render.html.region_view import RegionView
from tailproof.render.html.statement import claim_rows, given, label_rows, statement
from tailproof.render.proof import Proof, verified

# The command's own reasons for these name a path, which must not change the page.
_PATHLESS = {
    "file": "the file cannot be read",
    "against": "the proof holds, but not of the market in the chain that it was compared with",
}


def check_page(result: CheckResult, content: bytes, *, against: Json | None = None) -> str:
    """The page of a file with these bytes. `against` is its comparison with a chain, if any."""
    if against is not None:
        lists = "not_in_file", "left_out"
        against = against | {key: [[*quote.values()] for quote in against[key]] for key in lists}
    if not result.valid:
        return _failure_page(result, content, against)
    document = checker.parse(content)
    assert isinstance(document, dict)
    if is_evidence(document):
        return _evidence_page(result.message, document, content)
    proof = verified(document)
    return render(
        "check.html",
        proof=proof,
        statement=statement(proof),
        assumed=given(proof),
        labels=label_rows(proof.labels),
        against=against,
        region=claimed_region(proof),
        figures=claim_rows(proof),
        evidence=Evidence(proof),
        download=Download("certificate.json", content),
    )


def _evidence_page(message: str, document: Json, content: bytes) -> str:
    """The checker's own lines, set out by problem, with the worst findings first."""
    headline, *blocks = re.split(r"\nproblem \d+: ", message)
    problems = []
    for block in blocks:
        lines = [line.strip() for line in block.split("\n")]
        findings = [
            (verdict, line.removeprefix(f"{verdict}: "))
            for verdict in VERDICTS
            for line in lines
            if line.startswith(f"{verdict}: ")
        ]
        facts = [line for line in lines if line.partition(": ")[0] not in VERDICTS]
        tones = [TONES.get(verdict, "") for verdict, _ in findings]
        problems.append({"facts": facts, "findings": findings, "tones": tones})
    return render(
        "check_evidence.html",
        headline=headline,
        problems=problems,
        failed=any(x["verdict"] in ("refuted", "not audited") for x in document["findings"]),
        relaxed=any("budget" in problem for problem in document["problems"]),
        download=Download("evidence.json", content),
    )


def _failure_page(result: CheckResult, content: bytes, against: Json | None) -> str:
    failing, name = [], "certificate.json"
    if not result.refused and against is None:
        document = checker.parse(content)
        assert isinstance(document, dict)
        name = "evidence.json" if is_evidence(document) else name
        with suppress(checker.CertificateError):  # Not every invalid file can be read as a proof.
            unproved = Proof(document, checker.Reader().certificate(document))
            failing = Evidence(unproved).failing_hedges()
    return render(
        "check_failed.html",
        result=result,
        reason=_PATHLESS.get(result.rule or "", result.message),
        against=against,
        failing=failing,
        download=Download(name, content),
    )


def claimed_region(proof: Proof) -> RegionView | None:
    if not proof.vertices:
        return None
    return RegionView(proof.vertices, proof.market.threshold, proof.market.forward, proof.status)
