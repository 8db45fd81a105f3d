"""What a page says first: the terms that a proof takes as given, and the figures of its claim."""

from collections.abc import Mapping
from fractions import Fraction

from tailproof._exact.numbers import decimal, interval
from tailproof._verify import checker
from tailproof.plain_text import counted, figure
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
    """The terms of a certificate, for a reader who has nothing else."""
    market = proof.market
    level, share = figure(proof.crash_level), _term(proof.threshold)
    rows: list[Row] = [
        ("crash", f"the index at or below {level} at expiry, {share} of the forward"),
        ("forward", _term(market.forward)),
        ("discount", _term(market.discount)),
        ("quotes", f"{counted(len(market.strikes), 'European option')}, in the certificate"),
    ]
    if market.cap is not None:
        rows.append(("support", f"the index ends at most at {_term(market.cap)} forwards"))
    if market.budget is not None:
        rows.append(("budget", f"{figure(market.budget)} of weighted slack, so this is relaxed"))
    return rows


def label_rows(labels: Mapping[str, str]) -> list[Row]:
    """Labels cut short, so that they cannot bury the result. The certificate has them whole."""
    rows = [(_cut(key), _cut(text)) for key, text in list(labels.items())[:_MOST_LABELS]]
    more = len(labels) - len(rows)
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


def _cut(text: str) -> str:
    return text if len(text) <= _LONGEST_LABEL else f"{text[:_LONGEST_LABEL]}..."


def _term(value: Fraction) -> str:
    return figure(value, _TERM_DIGITS)
