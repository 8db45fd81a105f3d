"""The page of `tailproof check`. Only a certificate that passes has its claim shown."""

import re
from contextlib import suppress

from markupsafe import Markup

from tailproof._exact.caveat_labels import from_labels
from tailproof._exact.certificate import Json
from tailproof._verify import checker
from tailproof.api.audit_results import VERDICTS
from tailproof.api.check import CheckResult, is_evidence
from tailproof.render.audit.page import TONES
from tailproof.render.describe.blocks import ranges_block, vertices_block
from tailproof.render.describe.region import CAPTION
from tailproof.render.description import Block
from tailproof.render.html.download import Download
from tailproof.render.html.evidence import Evidence
from tailproof.render.html.page import render
from tailproof.render.html.statement import claim_rows, given, label_rows, statement
from tailproof.render.origin import Origin
from tailproof.render.plots.drawing import picture
from tailproof.render.plots.region import RegionView
from tailproof.render.proof import Proof, verified

# The command's own reasons for these name a path, which must not change the page.
_PATHLESS = {
    "file": "the file cannot be read",
    "against": "the proof holds, but not of the market in the chain that it was compared with",
}


def check_page(
    result: CheckResult,
    content: bytes,
    *,
    against: Json | None = None,
    origin: Origin | None = None,
) -> str:
    """The page of a file with these bytes. `against` is its comparison with a chain, if any."""
    if against is not None:
        lists = "not_in_file", "left_out"
        against = against | {key: [[*quote.values()] for quote in against[key]] for key in lists}
    if not result.valid:
        return _failure_page(result, content, against, origin)
    document = checker.parse(content)
    assert isinstance(document, dict)
    if is_evidence(document):
        return _evidence_page(result.message, document, content, origin)
    proof = verified(document)
    return render(
        "check.html",
        proof=proof,
        statement=statement(proof),
        assumed=given(proof),
        labels=label_rows(proof.labels),
        against=against,
        caveats=from_labels(proof.labels),
        blocks=_claim_blocks(proof),
        picture=_claim_picture(proof),
        caption=CAPTION,
        origin=origin,
        evidence=Evidence(proof),
        download=Download("certificate.json", content),
    )


def _evidence_page(message: str, document: Json, content: bytes, origin: Origin | None) -> str:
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
        origin=origin,
        headline=headline,
        problems=problems,
        failed=any(x["verdict"] in ("refuted", "not audited") for x in document["findings"]),
        relaxed=any("budget" in problem for problem in document["problems"]),
        download=Download("evidence.json", content),
    )


def _failure_page(
    result: CheckResult, content: bytes, against: Json | None, origin: Origin | None
) -> str:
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
        origin=origin,
        result=result,
        reason=_PATHLESS.get(result.rule or "", result.message),
        against=against,
        failing=failing,
        download=Download(name, content),
    )


def _claim_blocks(proof: Proof) -> list[Block]:
    vertices, forward = proof.vertices, proof.market.forward
    if vertices:
        return [ranges_block(vertices, forward, proof.status), vertices_block(vertices, forward)]
    relaxed = "relaxed " if proof.status == "relaxed" else ""
    return [Block(f"The {relaxed}claim", rows=claim_rows(proof))]


def _claim_picture(proof: Proof) -> Markup | None:
    if not proof.vertices:
        return None
    view = RegionView(proof.vertices, proof.threshold, proof.market.forward, proof.status)
    return picture(view.figure, "frontier", f"The {proof.status} crash frontier")
