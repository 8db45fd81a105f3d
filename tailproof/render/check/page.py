"""The page of `tailproof check`. Only a certificate that passes has its claim shown."""

import re
from contextlib import suppress

from tailproof._exact.certificate import Json
from tailproof._verify import checker
from tailproof.api.audit_results import VERDICTS
from tailproof.api.check import CheckResult, is_evidence
from tailproof.render.audit.page import TONES
from tailproof.render.check.declared import cut_caveats
from tailproof.render.conversion import conversion_note
from tailproof.render.describe.blocks import crash_answer, vertices_block
from tailproof.render.describe.region import CAPTION
from tailproof.render.description import Block
from tailproof.render.html.download import Download
from tailproof.render.html.evidence import Evidence
from tailproof.render.html.page import render
from tailproof.render.html.proof_listing import proof_listing
from tailproof.render.html.statement import (
    claim_rows,
    label_rows,
    statement,
    terms,
)
from tailproof.render.origin import Origin
from tailproof.render.plots.drawing import picture
from tailproof.render.plots.region import RegionView
from tailproof.render.proof import Proof, verified

_OPENING_LINES = 5
# The command's own reason names a path, which must not change the page.
_PATHLESS = {"file": "the file cannot be read"}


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
        return _evidence_page(result, document, content, against, origin)
    labels = document["problem"].get("labels", {})
    shown = _crash_claim(verified(document)) if document["version"] == 1 else _any_claim(document)
    return render(
        "check.html",
        **shown,
        relaxed="budget" in document["problem"],
        conversion=conversion_note(document["problem"]),
        assumed=terms(document["problem"]),
        caveats=cut_caveats(result.caveats),
        labels=label_rows(labels),
        against=against,
        origin=origin,
        download=Download("certificate.json", content),
    )


def _crash_claim(proof: Proof) -> Json:
    vertices, forward = proof.vertices, proof.market.forward
    shown = {
        "statement": statement(proof),
        "unwelcome": _is_a_no(proof.document["claim"]),
        "evidence": Evidence(proof),
    }
    if not vertices:
        relaxed = "relaxed " if proof.status == "relaxed" else ""
        return shown | {"blocks": [Block(f"The {relaxed}claim", rows=claim_rows(proof))]}
    view = RegionView(vertices, proof.threshold, forward, proof.status)
    return shown | {
        "answer": crash_answer(vertices, forward),
        "blocks": [view.ranges, vertices_block(vertices, forward)],
        "picture": picture(view.figure, "frontier", f"The {proof.status} crash frontier"),
        "caption": CAPTION,
    }


def _any_claim(document: Json) -> Json:
    """The checker's own lines say it all. A long list of claims is folded below the first few."""
    lines = checker.statement(checker.verify(document))
    rest = [(line,) for line in lines[_OPENING_LINES:]]
    claims = document["claim"].get("claims", [document["claim"]])
    return {
        "statement": lines[:_OPENING_LINES],
        "unwelcome": any(map(_is_a_no, claims)),
        "blocks": [Block("The rest of the claim", rows=rest)] if rest else [],
        "listing": proof_listing(document),
    }


def _is_a_no(claim: Json) -> bool:
    return claim["kind"] == "arbitrage" or claim.get("verdict") == "impossible"


def _evidence_page(
    result: CheckResult, document: Json, content: bytes, against: Json | None, origin: Origin | None
) -> str:
    """The checker's own lines, set out by problem, with the worst findings first."""
    starts = r"problem \d+|certificate \d+|(?=finding 0: )"
    headline, *parts = re.split(rf"\n({starts})(?:: )?", result.message)
    problems = []
    for heading, block in zip(parts[::2], parts[1::2], strict=True):
        lines = [line.strip() for line in block.split("\n")]
        findings = [
            (verdict, line.removeprefix(f"{verdict}: "))
            for verdict in VERDICTS
            for line in lines
            if line.startswith(f"{verdict}: ")
        ]
        facts = [line for line in lines if line.partition(": ")[0] not in VERDICTS]
        tones = [TONES.get(verdict, "") for verdict, _ in findings]
        title = heading.capitalize() or "Findings"
        problems.append({"title": title, "facts": facts, "findings": findings, "tones": tones})
    return render(
        "check_evidence.html",
        origin=origin,
        headline=headline,
        caveats=cut_caveats(result.caveats),
        against=against,
        alone=document["version"] > 1,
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
            failing = Evidence(unproved).failing_hedges() if document["version"] == 1 else []
    return render(
        "check_failed.html",
        origin=origin,
        result=result,
        reason=_PATHLESS.get(result.rule or "", result.message),
        against=against,
        failing=failing,
        download=Download(name, content),
    )
