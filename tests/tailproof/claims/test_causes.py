"""Each usual mistake is made for real, and the audit of its numbers names it."""

from fractions import Fraction as F

import pytest

import tailproof
from tests.tailproof.claims.two_puts import audited

QUOTES = [
    ("put", 70, "0.3", "0.5"),
    ("put", 80, 1, "1.4"),
    ("put", 85, "1.8", 2),
    ("put", 100, 6, 7),
]
SECTION = tailproof.CrossSection(QUOTES, forward=100, discount="0.98")
MIDS = [(kind, strike, *[(F(bid) + F(ask)) / 2] * 2) for kind, strike, bid, ask in QUOTES]


def ranges(section, threshold="0.9"):
    region = tailproof.frontier(section, threshold)
    spans = {"probability": region.probability_range, "loss": region.loss_range}
    return [
        {"claim": name, "lower": f"{float(low):.8f}", "upper": f"{float(high):.8f}"}
        for name, (low, high) in spans.items()
    ]


@pytest.mark.parametrize(
    ("section", "words"),
    [
        (tailproof.CrossSection(QUOTES, forward=97, discount="0.98"), "The spot, 97, used for"),
        (tailproof.CrossSection(QUOTES, forward=100), "The discount left out"),
        (tailproof.CrossSection(MIDS, forward=100, discount="0.98"), "Mid prices"),
        (tailproof.CrossSection(QUOTES[2:], forward=100, discount="0.98"), "('pair')"),
    ],
)
def test_the_wrong_input_is_named(section, words):
    [cause] = audited(ranges(section), SECTION, spot=97).causes
    assert words in cause
    assert "every number" in cause


def test_a_strict_inequality_is_named():
    # The locked puts force half the mass onto K, and none below it.
    quotes = [("put", 90, 0, 0), ("put", 100, 5, 5), ("put", 110, 10, 10)]
    section = tailproof.CrossSection(quotes, forward=100)
    causes = audited({"claim": "probability", "lower": 0, "upper": 0}, section).causes
    assert any("Q(X < K)" in cause for cause in causes)


def test_paired_marginals_are_named():
    [cause] = audited({"claim": "scenario", "probability": "58.0%", "loss": "4.40%"}).causes
    assert "Separate bounds paired" in cause


@pytest.mark.parametrize(
    "claims",
    [
        ranges(SECTION),
        {"claim": "loss", "lower": "0.0271828", "upper": "0.0314159"},
        {"claim": "scenario", "probability": "99.0%", "loss": "4.40%"},
    ],
)
def test_no_cause_is_invented(claims):
    assert audited(claims, SECTION).causes == ()
