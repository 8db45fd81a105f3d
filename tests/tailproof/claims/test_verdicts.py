"""Each kind of claim, right and then moved by 1e-6 either way."""

from fractions import Fraction as F

import pytest

import tailproof
from tests.tailproof.claims.two_puts import (
    AREA,
    BENCHMARK_AREA,
    FLOOR,
    QUOTES,
    RANGES,
    VERTICES,
    audited,
    crash_of,
    finding,
)

STEP = F(1, 10**6)
CROSSED = tailproof.CrossSection([("put", 90, 3, 4), ("put", 100, 1, 2)], forward=100)
MIDDLE = F(1, 5), F(1, 50)


@pytest.mark.parametrize(("side", "outward"), [("lower", -1), ("upper", 1)])
@pytest.mark.parametrize("name", RANGES)
def test_an_end_of_a_range(name, side, outward):
    truth = RANGES[name][outward > 0]

    def moved(by):
        return finding(claim=name, **{side: truth + outward * by})

    assert (moved(0).verdict, moved(0).exact, moved(0).error) == ("exact", truth, 0)
    for by, safe in [(STEP**2, True), (-(STEP**2), False)]:
        assert (moved(by).verdict, moved(by).safe) == ("agrees", safe)
    assert (moved(STEP).verdict, moved(STEP).error) == ("conservative", outward * STEP)

    wrong = moved(-STEP)
    p, loss = crash_of(wrong.distribution)
    reached = {"probability": p, "loss": loss, "depth": loss / p}[name]
    assert (wrong.verdict, wrong.point) == ("refuted", (p, loss))
    assert outward * reached > outward * truth - STEP
    assert tailproof.check(wrong.certificate).valid


@pytest.mark.parametrize("kind", ["portfolio", "halfplane"])
@pytest.mark.parametrize(("shift", "verdict"), [(0, "exact"), (1, "conservative"), (-1, "refuted")])
def test_a_package(kind, shift, verdict):
    upper = F(47, 80) - FLOOR + shift * STEP
    assert finding(claim=kind, digital=1, put=-1, upper=upper).verdict == verdict


@pytest.mark.parametrize(
    ("name", "truth"),
    [
        ("area", AREA),
        ("benchmark area", BENCHMARK_AREA),
        ("area ratio", AREA / BENCHMARK_AREA),
        ("eta*", 0.5),
        ("delta*", 0.0),
    ],
)
def test_a_value(name, truth):
    assert finding(claim=name, value=truth).verdict in ("exact", "agrees")
    for shift in (1e-6, -1e-6):
        wrong = finding(claim=name, value=truth + shift)
        assert (wrong.verdict, float(wrong.error)) == ("refuted", pytest.approx(shift))
    assert finding(claim=name, upper=truth + 1e-6).verdict == "conservative"
    assert finding(claim=name, lower=truth + 1e-6).verdict == "refuted"


def test_a_gain_is_over_the_named_set():
    # A far put that is worth at most 0.1 cuts the pair's region, and the pair gains nothing.
    more = tailproof.CrossSection([("put", 70, 0, "0.1"), *QUOTES], forward=100)
    area = float(finding(more, claim="area", upper=1).exact)
    assert area < AREA
    assert finding(more, claim="gain", baseline="pair", value=1 - area / AREA).verdict == "agrees"
    assert finding(claim="gain", baseline="pair", value=1e-6).verdict == "refuted"


def scaled(factor):
    return [[m + factor * (x - m) for x, m in zip(v, MIDDLE, strict=True)] for v in VERTICES]


@pytest.mark.parametrize(
    ("kind", "smaller", "larger"),
    [
        ("inner", "conservative", "refuted"),
        ("outer", "refuted", "conservative"),
        ("polygon", "refuted", "refuted"),
    ],
)
def test_a_polygon(kind, smaller, larger):
    verdicts = [finding(claim=kind, points=scaled(1 + k * STEP)).verdict for k in (-1, 0, 1)]
    assert verdicts == [smaller, "exact", larger]


def test_a_polygon_with_a_corner_missing_is_refuted_by_a_law_beyond_it():
    wrong = finding(claim="outer", points=[VERTICES[0], *VERTICES[2:]])
    assert crash_of(wrong.distribution)[0] > F(1, 4)


@pytest.mark.parametrize(
    ("p", "verdict"),
    [(F(47, 80), "exact"), (F(47, 80) + STEP, "refuted"), (F(47, 80) - STEP, "refuted")],
)
def test_a_vertex(p, verdict):
    assert finding(claim="vertex", probability=p, loss=FLOOR).verdict == verdict


def test_an_impossible_scenario_is_ruled_out_by_a_portfolio():
    wrong = finding(claim="scenario", probability="50.0%", depth="8.0%")
    held = wrong.portfolio
    assert wrong.verdict == "refuted"
    assert 100 * (held.digital * F(1, 2) + held.put * F(1, 25)) > held.cost
    for level in map(F, (0, 80, 90, "90.000001", 100, 1000)):
        paid = sum(leg.quantity * max(leg.quote.strike - level, 0) for leg in held.legs)
        owed = 100 * held.digital + held.put * (90 - level) if level <= 90 else 0
        assert paid + held.cash + held.forwards * (level - 100) >= owed


def test_a_scenario_called_impossible_is_refuted_by_its_law():
    p, loss = MIDDLE
    assert finding(claim="scenario", probability=p, loss=loss).verdict == "exact"
    wrong = finding(claim="scenario", probability=p, loss=loss, value="impossible")
    assert (wrong.verdict, crash_of(wrong.distribution)) == ("refuted", MIDDLE)


def test_feasibility_and_the_interior():
    assert finding(claim="feasible", value="yes").verdict == "exact"
    assert finding(claim="interior", value="no").verdict == "refuted"
    assert crash_of(finding(claim="feasible", value="no").distribution)
    assert finding(CROSSED, claim="feasible", value="yes").portfolio.cost < 0
    # The bid at 0.9 must fall from 0.03 to 0.9 of the ask at 1, at weight 1/2.
    assert finding(CROSSED, claim="delta*", value="0.006").verdict == "exact"


@pytest.mark.parametrize(
    "claim",
    [
        {"claim": "probability", "upper": 1},
        {"claim": "probability", "value": "10%"},
        {"claim": "scenario", "probability": "0.1", "loss": "0.01", "value": "no"},
        {"claim": "eta*", "value": 0},
    ],
)
def test_on_inconsistent_quotes_the_data_is_at_fault(claim):
    found = finding(CROSSED, **claim)
    assert (found.verdict, "the data is at fault" in found.reason) == ("not audited", True)


@pytest.mark.parametrize(
    ("written", "tolerance", "verdict"),
    [
        ("0.59", None, "agrees"),
        ("0.590", None, "conservative"),
        ("58.7%", None, "agrees"),
        ("58.70%", None, "refuted"),
        ("5875 bp", None, "exact"),
        ("5874bp", None, "refuted"),
        ("5.87e-1", None, "agrees"),
        ("0.5874999995", None, "agrees"),
        ("0.5874999995", 0, "refuted"),
        ("0.59", 0, "conservative"),
        ("0.5800", "1%", "agrees"),
        (0.59, None, "conservative"),
    ],
)
def test_the_tolerance_is_half_the_last_digit_unless_it_is_given(written, tolerance, verdict):
    assert finding(claim="p", upper=written, tolerance=tolerance).verdict == verdict


@pytest.mark.parametrize(
    ("claim", "words"),
    [
        ({"claim": "skew", "upper": 1}, "use probability"),
        ({"claim": "loss", "upper": "much"}, "much"),
        ({"claim": "loss"}, "has no number"),
        ({"claim": "loss", "cash": 1}, "takes only value, lower, upper"),
        ({"claim": "portfolio", "upper": 1}, "give digital, put or both"),
        ({"claim": "scenario", "probability": 0, "depth": 1}, "has no depth"),
        ({"claim": "gain", "value": 0}, "baseline"),
        ({"claim": "outer", "points": []}, "list of [p, L]"),
    ],
)
def test_a_claim_that_cannot_be_read_is_no_pass_and_stops_no_other(claim, words):
    result = audited([claim, {"claim": "loss", "upper": F(9, 200)}])
    assert [found.verdict for found in result.findings] == ["not audited", "exact"]
    assert words in result.findings[0].reason
    assert not result.passed
