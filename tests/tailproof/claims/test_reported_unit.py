"""An audit answers in the terms of the number that was reported.

With the 80 put from 1 to 2 and the 100 put from 6 to 7, the mean of the lowest 10% runs from
80 - 2 / 0.1 = 60 to 6580/79 = 83.29. From a forward of 100 that is a loss of 16.71% to 40%.
"""

import pytest

import tailproof
from tailproof.render.audit.figure import _position
from tailproof.render.audit.summary import error_text, exact_text

SECTION = tailproof.CrossSection([("put", 80, 1, 2), ("put", 100, 6, 7)], forward=100)


def finding_on(**claim):
    [result] = tailproof.audit(claim, SECTION)
    return result.findings[0]


@pytest.mark.parametrize(
    ("kind", "fields", "exact", "error"),
    [
        ("es", {"value": "45.0%"}, "16.7088% to 40%", "+5%"),
        ("es", {"value": "10.0%"}, "16.7088% to 40%", "-6.71%"),
        ("es", {"value": "45.0", "unit": "%"}, "16.7088% to 40%", "+5%"),
        ("es", {"value": "4500 bp"}, "1670.88bp to 4000bp", "+500bp"),
        ("es", {"value": "0.450"}, "0.167088 to 0.4", "+0.05"),
        ("es", {"value": "45.0", "unit": "points"}, "16.7088 to 40", "+5"),
        ("es", {"value": "-45.0%"}, "-40% to -16.7088%", "-5%"),
        ("es", {"upper": "35.0%"}, "16.7088% to 40%", "-5%"),
        ("tail_mean", {"value": "-45.0%"}, "-40% to -16.7088%", "-5%"),
        ("tail_mean", {"value": "55.0"}, "60 to 83.2912", "-5"),
    ],
)
def test_a_shortfall_is_answered_as_it_was_written(kind, fields, exact, error):
    finding = finding_on(claim=kind, share="10%", base="forward", **fields)
    assert (finding.verdict, exact_text(finding), error_text(finding)) == ("refuted", exact, error)
    assert finding.reason.startswith(f"The quotes allow {exact}, so it is")
    assert ("too high" if error.startswith("+") else "too low") in finding.reason


def test_an_understated_loss_is_drawn_below_its_range_and_its_data_stay_levels():
    finding = finding_on(claim="es", share="10%", base="forward", value="10.0%")
    assert _position(finding) < 0
    assert (finding.value, finding.exact_range[0]) == (90, 60)


def test_a_loss_of_the_upper_tail_rises_with_the_level():
    """The call at the forward costs at most 7, so at most 10% can lie 70 points above it."""
    finding = finding_on(claim="var", share="10%", tail="upper", base="forward", value="200.0%")
    assert exact_text(finding).endswith(" to 70%")
    assert error_text(finding) == "+130%"


def test_a_log_return_is_answered_as_a_level_and_says_so():
    finding = finding_on(claim="var", share="10%", base="log-forward", value="90.0%")
    assert exact_text(finding) == "60 to 97.7778"
    assert "so that level is 19.3 too low" in finding.reason  # 100 exp(-0.9) is 40.66.


def test_a_bound_on_the_crash_frontier_keeps_its_basis_points():
    """The greatest loss is half of each ask: 4.5 points."""
    finding = finding_on(claim="loss", threshold="0.9", upper="440 bp")
    assert (exact_text(finding), error_text(finding)) == ("450bp", "-10bp")
