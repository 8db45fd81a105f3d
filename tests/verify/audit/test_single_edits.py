"""After any one edit, evidence is turned down, or what it then says is still true."""

import random
from fractions import Fraction as F

import pytest

import tailproof
from tailproof._verify import checker
from tests.tailproof.claims.two_puts import QUOTES, audited
from tests.verify.audit.oracle import STATES, Oracle, number, pays
from tests.verify.checker.documents import changed, failure

SLACK = 1e-4  # The oracle's grid is this coarse.
WORDS = [
    "exact",
    "agrees",
    "possible",
    "conservative",
    "refuted",
    "impossible",
    "lower",
    "upper",
    "value",
    "inner",
    "outer",
]

CLAIMS = [
    {"claim": "probability", "lower": "1.00%", "upper": "50.0%"},
    {"claim": "probability", "level": 85, "value": "20.0%"},
    {"claim": "95 put", "value": "9.00"},
    {"claim": "20% quantile", "value": "86.0"},
    {"claim": "scenario", "probability": "50.0%", "loss": "4.0%"},
    {"claim": "outer", "points": [("0.00", "0.000"), ("0.60", "0.000"), ("0.20", "0.090")]},
    {"claim": "hedge", "put": 1, "positions": [("put", 100, "0.8")], "upper": "0.056"},
]
EVIDENCE = audited(CLAIMS).evidence


def edits(data, path=""):
    """(path, new value) for each value in the document. `...` removes it."""
    inner = (
        data.items()
        if isinstance(data, dict)
        else enumerate(data)
        if isinstance(data, list)
        else ()
    )
    for key, value in inner:
        yield f"{path}{key}", ...
        yield from ((f"{path}{key}", other) for other in others(value))
        yield from edits(value, f"{path}{key}.")


def others(value):
    if isinstance(value, bool):
        return [not value]
    if isinstance(value, int):
        return [value + 1, value - 1]
    if isinstance(value, str) and checker.NUMBER.fullmatch(value):
        return [
            str(x)
            for x in {F(value) * F(11, 10), F(value) * 100, F(value) - F(1, 50), -F(value)}
            - {F(value)}
        ]
    return [word for word in WORDS if value in WORDS and word != value]


def mean_rows(row, slack):
    """A certificate's row as the oracle's, made wider or narrower."""
    value, tolerance = number(row["value"]), number(row["tolerance"])
    low, high, quantity = value - tolerance, value + tolerance, row["quantity"]
    if quantity["kind"] == "mean":
        return [(pays(quantity["payoff"]), low - slack, high + slack)]
    share = number(quantity["share"])
    return [(1.0 * (low > STATES), 0, share + slack), (1.0 * (high >= STATES), share - slack, 1)]


def require_true(claim, claims):
    """What the checker would print of a verdict is so, as far as the oracle can tell."""
    if claim["kind"] == "scenario":
        slack = 0.05 if claim["verdict"] == "possible" else 0  # A level may lie between its states.
        rows = [part for row in claim["rows"] for part in mean_rows(row, slack)]
        assert (Oracle(QUOTES, rows).least(0 * STATES) is not None) == (
            claim["verdict"] == "possible"
        )
    elif claim["kind"] == "report" and claims[claim["of"]]["kind"] == "range":
        upper = claim["figure"] == "upper"
        exact = Oracle(QUOTES).range(pays(claims[claim["of"]]["quantity"]["payoff"]))[upper]
        error, tolerance = number(claim["value"]) - exact, number(claim["tolerance"])
        safe = {"upper": error > 0, "lower": error < 0, "value": False}[claim["side"]]
        far = "conservative" if safe else "refuted"
        assert claim["verdict"] == far if abs(error) > tolerance + SLACK else True
        assert claim["verdict"] != far if abs(error) < tolerance - SLACK else True
    elif claim["kind"] == "polygon":
        boxes = [list(map(number, point)) for point in claim["points"]]
        payoffs = list(map(pays, claims[claim["of"]]["payoffs"]))
        for a, b in (1, 0), (-1, 0), (0, 1), (0, -1), (1, 5), (-1, 2):
            reach = max(a * x + b * y + abs(a) * wide + abs(b) * tall for x, y, wide, tall in boxes)
            covered = Oracle(QUOTES).range(a * payoffs[0] + b * payoffs[1])[1] <= reach + SLACK
            assert covered or claim["verdict"] == "refuted" or claim["role"] == "inner"


def verdict_lines(message):
    return {
        line for line in message.split("\ncertificate 0:")[0].split("\n") if line.startswith("  ")
    }


HONEST = verdict_lines(tailproof.check(EVIDENCE).message)
EDITS = list(edits(EVIDENCE))


def test_the_honest_evidence_is_true_by_the_oracle():
    assert [finding["verdict"] for finding in EVIDENCE["findings"]].count("refuted") == 5
    for certificate in EVIDENCE["certificates"]:
        claims = certificate["claim"].get("claims", [certificate["claim"]])
        for claim in claims if certificate["version"] == 2 else ():
            require_true(claim, claims)


@pytest.mark.parametrize(
    ("part", "count"), [("findings", 150), ("problems", 20), (".claim.", 200), (".proof.", 80)]
)
def test_an_edit_is_turned_down_or_leaves_the_truth(part, count):
    chosen = [edit for edit in EDITS if part in edit[0]]
    for path, value in random.Random(14).sample(chosen, min(count, len(chosen))):
        document = changed(EVIDENCE, {path: value})
        if failure(document) is not None:
            continue
        for finding in document["findings"]:
            for at, index in finding["proved"]:
                certificate = document["certificates"][at]
                if certificate not in EVIDENCE["certificates"]:
                    claims = certificate["claim"].get("claims", [certificate["claim"]])
                    require_true(claims[index], claims)
        result = tailproof.check(document)
        assert not result.valid or verdict_lines(result.message) <= HONEST, (path, value)
