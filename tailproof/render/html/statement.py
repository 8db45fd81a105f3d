"""What a page says first: the terms that a proof takes as given, and the figures of its claim."""

from collections.abc import Mapping
from fractions import Fraction

from tailproof._exact.caveat_labels import from_labels
from tailproof._exact.certificate import Json
from tailproof._exact.numbers import decimal, interval
from tailproof._verify import checker
from tailproof.plain_text import counted, cut_short, figure
from tailproof.render.description import Row
from tailproof.render.proof import Proof
from tailproof.render.wording import package, scaled

_MOST_LABELS, _LONGEST_LABEL = 12, 200
_TERM_DIGITS = 20


def statement(proof: Proof) -> list[str]:
    """The checker's own words, save that a price range is rounded outward, not to the nearest."""
    first, *rest = checker.statement(proof.certificate)
    if (claim := proof.claim)["kind"] == "bound":
        span = interval(claim["lower"], claim["upper"], 12)
        priced = package(claim["digital"], claim["put"])
        first = f"the {proof.status} price range of {priced} is {span}"
    return [first, *rest]


def given(proof: Proof) -> list[Row]:
    return terms(proof.document["problem"])


def terms(problem: Json) -> list[Row]:
    """The problem of a valid certificate, for a reader who has nothing else."""
    forward = Fraction(problem["forward"])
    rows: list[Row] = []
    if "threshold" in problem:
        share = Fraction(problem["threshold"])
        level = figure(share * forward)
        rows.append(
            ("crash", f"the index at or below {level} at expiry, {_term(share)} of the forward")
        )
    rows += [
        ("forward", _term(forward)),
        ("discount", _term(Fraction(problem["discount"]))),
        ("quotes", f"{counted(len(problem['quotes']), 'European option')}, in the certificate"),
    ]
    if "support_cap" in problem:
        cap = _term(Fraction(problem["support_cap"]))
        rows.append(("support", f"the index ends at most at {cap} forwards"))
    if "budget" in problem:
        budget = figure(Fraction(problem["budget"]))
        rows.append(("budget", f"{budget} of weighted slack, so this is relaxed"))
    if problem.get("given"):
        rows.append(("views", f"{counted(len(problem['given']), 'stated value')}, taken as true"))
    return rows


def label_rows(labels: Mapping[str, str]) -> list[Row]:
    """Labels cut short, so that they cannot bury the result. The certificate has them whole."""
    others = [(key, text) for key, text in labels.items() if not from_labels({key: text})]
    rows = [
        (cut_short(key, _LONGEST_LABEL), cut_short(text, _LONGEST_LABEL))
        for key, text in others[:_MOST_LABELS]
    ]
    more = len(others) - len(rows)
    return [*rows, *([("...", counted(more, "more label"))] if more else [])]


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


def _term(value: Fraction) -> str:
    return figure(value, _TERM_DIGITS)
