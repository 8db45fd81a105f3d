"""The page of `tailproof check`. Only a certificate that passes has its claim shown."""

from contextlib import suppress
from fractions import Fraction

from exact.certificate import Json
from exact.numbers import decimal
from tailproof.checking import CheckResult, is_evidence
from tailproof.report.download import Download
from tailproof.report.evidence import Evidence
from tailproof.report.page import render
from tailproof.report.proof import Proof, verified
from tailproof.report.summary import RegionView, Row, given, label_rows
from tailproof.wording import figure, package, scaled
from verify import checker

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
        download = Download("evidence.json", content)
        return render("check_evidence.html", lines=result.message.split("\n"), download=download)
    proof = verified(document)
    return render(
        "check.html",
        proof=proof,
        statement=checker.statement(proof.certificate),
        assumed=given(proof.market),
        labels=label_rows(proof.labels),
        against=against,
        region=claimed_region(proof),
        figures=claim_rows(proof),
        evidence=Evidence(proof),
        download=Download("certificate.json", content),
    )


def _failure_page(result: CheckResult, content: bytes, against: Json | None) -> str:
    failing = []
    if not result.refused and against is None:
        document = checker.parse(content)
        assert isinstance(document, dict)
        with suppress(checker.CertificateError):  # Not every invalid file can be read as a proof.
            failing = Evidence(
                Proof(document, checker.Reader().certificate(document))
            ).failing_hedges()
    return render(
        "check_failed.html",
        result=result,
        reason=_PATHLESS.get(result.rule or "", result.message),
        against=against,
        failing=failing,
        download=Download("certificate.json", content),
    )


def claimed_region(proof: Proof) -> RegionView | None:
    if not proof.vertices:
        return None
    return RegionView(proof.vertices, proof.market.threshold, proof.market.forward, proof.status)


def claim_rows(proof: Proof) -> list[Row]:
    """The figures of a claim other than a region."""
    claim, forward = proof.claim, proof.market.forward
    today = forward * proof.market.discount
    match claim["kind"]:
        case "bound":
            span = claim["lower"], claim["upper"]
            return [
                ("package", package(claim["digital"], claim["put"])),
                (f"{proof.status} price range", f"{scaled(span, 1)} of the forward, undiscounted"),
                ("in index points today", scaled(span, today)),
            ]
        case "scenario":
            return _scenario_rows(claim["probability"], claim["loss"], forward)
        case "arbitrage":
            profit = decimal(claim["profit"] * today, 6, "down")
            return [("sure profit", f"at least {profit} index points today")]
        case "margin":
            meaning = "each quote can be tightened at both ends by this share of its spread"
            return [("interior margin", f"{figure(claim['value'])}: {meaning}")]
        case "slack":
            meaning = "the least weighted amount by which prices must miss the quotes"
            return [("least slack", f"{figure(claim['value'])}: {meaning}")]
    return []


def _scenario_rows(p: Fraction, loss: Fraction, forward: Fraction) -> list[Row]:
    amounts = [("expected loss L", loss), *([("depth L/p", loss / p)] if p else [])]
    return [
        ("crash probability p", figure(p)),
        *((name, f"{figure(x)}, or {figure(x * forward)} index points") for name, x in amounts),
    ]
