"""Point estimates and bounds of any quantity, against a lognormal market's own formulas."""

from fractions import Fraction as F
from math import exp, log

import pytest

import tailproof
from tests.tailproof.claims import lognormal as law
from tests.tailproof.claims import two_puts
from tests.tailproof.claims.lognormal import SECTION, SPOT

VAR, ES = 1 - law.quantile(0.05) / SPOT, 1 - law.tail_mean(0.05) / SPOT
UPPER_MEAN = (100 - 0.95 * law.tail_mean(0.95)) / 0.05


def audited(claims, section=SECTION, **options):
    [result] = tailproof.audit(claims, section, **options)
    if set(result.counts) != {"not audited"}:
        assert tailproof.check(result.evidence).valid
    return result


def finding(claim, **options):
    [found] = audited(claim, **options).findings
    return found


# Each row's value is true of the lognormal, and times the factor it is true of nothing that fits.
TRUE = [
    ({"claim": "probability", "level": 87}, law.cdf(87), 1.5),
    ({"claim": "probability", "threshold": "0.87"}, law.cdf(87), 0.5),
    ({"claim": "probability", "level": "90% of spot"}, law.cdf(0.9 * SPOT), 1.5),
    ({"claim": "probability", "move": "+20%", "base": "forward"}, 1 - law.cdf(120), 2),
    ({"claim": "P(log return <= -20%) vs spot"}, law.cdf(SPOT * exp(-0.2)), 2),
    ({"claim": "loss", "threshold": "0.87"}, law.put(87) / 100, 1.2),
    ({"claim": "loss", "level": 87, "unit": "points"}, law.put(87), 0.8),
    ({"claim": "depth", "threshold": "0.87"}, law.put(87) / law.cdf(87) / 100, 2),
    ({"claim": "quantile", "share": "5%"}, law.quantile(0.05), 1.1),
    ({"claim": "95th percentile"}, law.quantile(0.95), 0.9),
    ({"claim": "5% quantile", "base": "log-forward"}, log(law.quantile(0.05) / 100), 1.5),
    ({"claim": "tail mean", "share": "5%"}, law.tail_mean(0.05), 1.05),
    ({"claim": "tail mean", "share": "5%", "tail": "upper"}, UPPER_MEAN, 0.95),
    ({"claim": "VaR 95% from spot"}, VAR, 1.4),
    ({"claim": "VaR 95% from spot"}, -VAR, 1.4),
    ({"claim": "var", "share": "5%", "base": "spot", "unit": "points"}, VAR * SPOT, 0.6),
    ({"claim": "log VaR 95%", "base": "spot"}, -log(1 - VAR), 0.6),
    ({"claim": "es", "confidence": "95%", "base": "spot"}, ES, 1.1),
    ({"claim": "upside ES 95%", "base": "forward"}, UPPER_MEAN / 100 - 1, 1.2),
    ({"claim": "87 put"}, law.put(87), 1.2),
    ({"claim": "price", "type": "C", "strike": 112}, law.call(112), 0.8),
    ({"claim": "digital call 112"}, 1 - law.cdf(112), 1.5),
    ({"claim": "price", "payoff": "put(92) - 5 below(82)"}, law.put(92) - 5 * law.cdf(82), 1.3),
    ({"claim": "variance"}, law.VARIANCE, 0.8),
    ({"claim": "SVIX"}, law.SVIX, 0.9),
]


@pytest.mark.parametrize(("claim", "value", "factor"), TRUE, ids=str)
def test_a_true_value_is_possible_and_a_false_one_refuted(claim, value, factor):
    right, wrong = (finding({**claim, "value": f"{x:.5f}"}) for x in (value, value * factor))
    assert (right.verdict, wrong.verdict, wrong.confirmed) == ("possible", "refuted", True)
    if wrong.portfolio is not None:
        assert wrong.portfolio.cost < wrong.worth


def test_all_the_true_values_are_possible_together():
    result = audited([{**claim, "value": f"{value:.5f}"} for claim, value, _ in TRUE])
    assert result.counts == {"possible": len(TRUE) + 1}


def test_a_refuting_trade_covers_its_payoff_at_every_level():
    wrong = finding({"claim": "probability", "level": 87, "value": "40.0%"})
    held = wrong.portfolio
    for level in map(F, range(200)):
        paid = sum(
            leg.quantity
            * max((level - leg.quote.strike) * (1 if leg.quote.type == "call" else -1), 0)
            for leg in held.legs
        )
        assert paid + held.cash + held.forwards * (level - 100) >= held.target(level)
    assert wrong.worth == held.target(0) * F("0.3995") > held.cost


@pytest.mark.parametrize(
    ("bound", "verdict"),
    [("upper=0.5875", "exact"), ("upper=0.6000", "conservative"), ("upper=0.5800", "refuted")],
)
def test_a_bound_at_a_level_is_the_frontiers(bound, verdict):
    side, number = bound.split("=")
    found = finding({"claim": "probability", "level": 90, side: number}, section=two_puts.SECTION)
    assert (found.verdict, found.exact) == (verdict, F(47, 80))
    if verdict == "refuted":
        assert two_puts.crash_of(found.distribution)[0] > F("0.58")


def test_a_bound_on_a_loss_is_the_opposite_bound_on_its_level():
    claim = {"claim": "VaR 95% from spot", "lower": "1.0%", "upper": f"{VAR - 0.02:.4f}"}
    lower, upper = audited(claim).findings
    assert (lower.claim, lower.verdict) == ("lower bound on VaR 95% from spot", "conservative")
    assert (upper.verdict, upper.exact < law.quantile(0.05)) == ("refuted", True)


def test_a_variance_has_no_upper_bound_without_a_cap():
    claim = {"claim": "variance", "upper": "3.000"}
    assert finding(claim).verdict == "refuted"
    assert finding(claim, support_cap=2).verdict == "conservative"


@pytest.mark.parametrize(
    "rows",
    [
        [("P(S <= 86)", "19.5%"), ("P(S <= 87)", "16.0%")],
        [("P(S <= 79)", "4.80%"), ("5% quantile", "77.00")],
        [("variance", "0.0300"), ("SVIX", "30.0%")],
    ],
)
def test_rows_that_are_each_possible_and_not_together(rows):
    claims = [{"claim": name, "value": value} for name, value in rows]
    *each, joint = audited(
        [*claims, {"claim": "110 call", "value": f"{law.call(110):.2f}"}]
    ).findings
    assert ({found.verdict for found in each}, joint.verdict) == ({"possible"}, "refuted")
    assert [place[:9] for place in joint.conflict] == ["claims[0]", "claims[1]"]
    apart = [{**claim, "model": name} for claim, name in zip(claims, "AB", strict=True)]
    assert audited(apart).counts == {"possible": 2}


@pytest.mark.parametrize(
    "rows",
    [
        [("20% quantile", "85.0"), ("tail mean 20%", "88.0")],
        [("tail mean 20%", "86.0"), ("tail mean 25%", "82.0")],
    ],
)
def test_a_tail_mean_above_its_quantile_or_above_a_wider_one(rows):
    loose = tailproof.CrossSection([("put", 100, 1, 9)], 100)
    result = audited([{"claim": name, "value": value} for name, value in rows], loose)
    assert [found.verdict for found in result.findings] == ["possible", "possible", "refuted"]


def test_labels_part_estimates_only_where_they_name_models():
    rows = [("P(S <= 86)", "19.5%"), ("P(S <= 87)", "16.0%")]

    def labelled(rows, labels):
        listed = zip(rows, labels, strict=True)
        return [{"claim": name, "value": x, "label": label} for (name, x), label in listed]

    assert not audited(labelled(rows, ["table 1", "table 2"])).passed
    rivals = labelled([rows[0], ("P(S <= 86)", "16.0%")], "AB")
    assert (audited(rivals).passed, audited(rivals, together=True).passed) == (True, False)


def test_scenarios_are_alternatives_unless_grouped():
    points = [("0.2", "0.02"), ("0.3", "0.03")]
    claims = [{"claim": "scenario", "probability": p, "loss": loss} for p, loss in points]
    assert two_puts.audited(claims).counts == {"exact": 2}
    grouped = two_puts.audited([{**claim, "group": "one"} for claim in claims])
    assert grouped.counts == {"refuted": 1, "exact": 2}


@pytest.mark.parametrize(
    ("claim", "advice"),
    [
        ({"claim": "VaR 95%", "value": "22%"}, "base='spot'"),
        ({"claim": "P(drop >= 10%)", "value": "22%"}, "base='spot'"),
        ({"claim": "probability", "level": "90%", "value": "22%"}, "base='spot'"),
        ({"claim": "probability", "level": "0.9", "value": "22%"}, "90% of spot"),
        ({"claim": "probability", "level": 90, "value": "22"}, "write 22%"),
        ({"claim": "VaR 95% from spot", "value": "22"}, "unit=points"),
        ({"claim": "VaR 95% from spot", "value": "-0.1%"}, "loss or a gain"),
        ({"claim": "VaR 95% from spot", "value": "220%"}, "never below 0"),
        ({"claim": "5% quantile", "value": "22%"}, "signed return"),
        ({"claim": "5% quantile", "value": "0.77"}, "signed return"),
        ({"claim": "5% quantile", "value": "77.0", "level": 70}, "its level is 70"),
        ({"claim": "ES 95%", "value": "30%", "base": "log-spot"}, "mean of log returns"),
        ({"claim": "P(drop >= 10%)", "level": 70, "value": "2%"}, "does not lead to"),
        ({"claim": "VaR 95%", "share": "1%", "value": "22%", "base": "spot"}, "keep one"),
        ({"claim": "10-day VaR 99%", "value": "22%"}, "not understood"),
        ({"claim": "ATM vol", "value": "22%"}, "svix or variance"),
        ({"claim": "SVIX", "value": "23.9"}, "write 23.9%"),
        ({"claim": "90 put", "value": "200"}, "never above 90"),
        ({"claim": "price", "payoff": "__import__('os')", "value": 1}, "write it as"),
    ],
)
def test_what_a_row_leaves_open_is_asked(claim, advice):
    found = finding(claim)
    assert (found.verdict, advice in found.reason) == ("not audited", True), found.reason


def test_a_log_level_is_enclosed_and_its_tolerance_widened():
    claim = {"claim": "P(log return <= -10%) vs forward", "value": "27.70%"}
    result = audited(claim)
    [leg] = result.evidence["findings"][0]["claim"]["quantity"]["payoff"]
    assert float(F(leg[1])) == pytest.approx(100 * exp(-0.1), rel=1e-15)
    assert 0 < result.findings[0].tolerance - F("0.00005") < F(1, 10**15)


def test_a_given_tolerance_is_in_the_numbers_own_unit():
    claim = {"claim": "es", "share": "5%", "base": "spot", "value": f"{ES + 0.03:.6f}"}
    assert finding(claim).verdict == "refuted"
    assert finding(claim, tolerance="3%").tolerance == F(3, 100) * SPOT
    assert finding(claim, tolerance="3%").verdict == "possible"
