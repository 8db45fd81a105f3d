"""Holding a solver to a payoff's range, directly and through the pytest plugin's cases."""

import pytest

from tailproof import CrossSection, payoffs
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._verify.solvers.questions import question_trial
from tailproof.api.golden import corpus
from tailproof.pytest_plugin import GoldenCase

ONE_PUT = Constraints(CrossSection([("put", 80, 1, 2)], 100))
CROSSED = Constraints(CrossSection([("put", 90, 3, 4), ("put", 100, 1, 2)], 100))


@pytest.mark.parametrize(
    ("constraints", "reply", "outcome"),
    [
        (ONE_PUT, [1, 2], "right"),
        (ONE_PUT, {"range": ["1", 2.00009]}, "right"),
        (ONE_PUT, [1, 2.0002], "wrong"),
        (ONE_PUT, [1.0002, 2], "wrong"),
        (ONE_PUT, [2, 1], "wrong"),
        (ONE_PUT, {"status": "arbitrage"}, "wrong"),
        (CROSSED, {"status": "arbitrage"}, "right"),
        (CROSSED, [1, 2], "wrong"),
        (ONE_PUT, {"status": "unsupported"}, "skipped"),
        (ONE_PUT, {"status": "arbitrage", "range": [1, 2]}, "malformed"),
        (ONE_PUT, None, "malformed"),
        (ONE_PUT, [1, float("nan")], "malformed"),
    ],
)
def test_a_quoted_put_ranges_from_its_bid_to_its_ask(constraints, reply, outcome):
    verdict = question_trial(lambda _: reply, "payoff", constraints, payoffs.put(80))
    assert verdict.outcome == outcome


def test_a_golden_case_is_put_only_to_a_solver_of_its_question():
    case, asked = GoldenCase(corpus() / "v2" / "valid" / "range-bertsimas-popescu.json"), []
    case.verify_solver(lambda x: asked.append(x) or [3.875, 5.125], question="payoff")
    assert asked[0]["payoff"] == [["call", 105.0, 1.0]] and "threshold" not in asked[0]
    with pytest.raises(pytest.fail.Exception, match="the exact one is"):
        case.verify_solver(lambda _: [4, 5], question="payoff")
    with pytest.raises(pytest.skip.Exception, match="does not ask the question 'frontier'"):
        case.verify_solver(lambda _: [4, 5])


@pytest.mark.tailproof_golden(version=2)
def test_the_corpus_of_version_2(tailproof_case):
    assert tailproof_case.path.parent.parent.name == "v2"
    tailproof_case.verify()
