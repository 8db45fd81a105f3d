"""Counting, shrinking and carrying on, with properties whose smallest failure is known."""

from fractions import Fraction as F

import pytest
from hypothesis import strategies as st

from tailproof._fuzz.campaign import Campaign
from tailproof._fuzz.findings import Finding, finding_text, read_finding
from tailproof._fuzz.properties import Property, matches
from tailproof._fuzz.strategies import quote_sets
from tailproof._fuzz.subject import require
from tests.fuzz.examples import TWO_PUTS, drawn, subject


def short(tried, _):
    require(len(tried.market.options) < 3, "three quotes")


def callless(tried, _):
    require(all(option.type == "put" for option in tried.market.options), "a call")


def harmless(tried, _):
    require(tried.market.options, "no quotes")


def test_each_failure_is_shrunk_and_the_campaign_goes_on():
    campaign = Campaign(
        quote_sets("market", budgets=True), [*map(Property, (short, callless, harmless))]
    )
    found = {finding.property: finding.example for finding in campaign.run(100, 0)}
    assert {name: len(x.section.quotes) for name, x in found.items()} == {"short": 3, "callless": 1}
    assert all(example.budget is None for example in found.values())
    assert campaign.tally.examples == 100
    assert campaign.tally.trials["harmless"] >= 98


def test_examples_are_distinct_and_a_narrow_strategy_ends():
    assert len({repr(s.example) for s in drawn(quote_sets("locked"), 200)}) == 200
    assert len(drawn(st.just(subject(TWO_PUTS).example), 10)) == 1


def test_a_share_is_roughly_kept():
    campaign = Campaign(quote_sets(), [Property(harmless, 25)])
    assert not list(campaign.run(400, 0))
    assert 70 < campaign.tally.trials["harmless"] < 130


def test_a_failure_that_does_not_come_back_is_still_reported():
    answers = iter([True] * 20 + [False])
    once = Property(lambda *_: require(next(answers, True), "once"))
    assert [finding.message for finding in Campaign(quote_sets(), [once]).run(50, 0)] == ["once"]


def test_a_wrong_answer_does_not_shrink_into_a_crash():
    def solver(problem):
        return {"loss_range": [-1, problem["quotes"][1][1]]}

    [finding] = Campaign(quote_sets("calls-with-puts"), [matches(solver, F(0))]).run(5, 0)
    assert finding.message.startswith("wrong")
    assert len(finding.example.section.quotes) == 2


def test_our_own_fault_is_not_blamed_on_the_solver(monkeypatch):
    monkeypatch.setattr("tailproof._verify.solvers.judging.prove_region", lambda _: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        list(Campaign(quote_sets(), [matches(lambda _: [], F(0))]).run(5, 0))


def test_a_finding_survives_its_file(tmp_path):
    path = tmp_path / "finding.json"
    for tried in drawn(quote_sets(budgets=True, support_caps=True), 100):
        path.write_text(finding_text(Finding("parity", "why", tried.example, 7, F(1, 3))))
        again = read_finding(path)
        assert (again.property, again.salt, again.tolerance) == ("parity", 7, F(1, 3))
        assert vars(again.example) == {**vars(tried.example), "kind": ""}
