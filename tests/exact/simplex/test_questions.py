"""The least slack, the interior margin, and whether a real measure attains a point."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction as F

import pytest

from benchmarks.cases import relaxed, synthetic
from tailproof._exact import envelope, simplex
from tailproof._exact.certificate import status
from tailproof._exact.evidence import Witness
from tailproof._exact.questions import blend
from tailproof._exact.simplex.paper import SupportPrograms
from tests.exact.simplex.problems import check_claim, checked, forced, generated, posed


def verdict(problem, solution, point):
    found = simplex.attain(problem, point)
    if isinstance(found, Witness):
        word, evidence = "possible", {"witnesses": [found]}
    else:
        limit = [blend(solution, point)]
        word, evidence = "limit", {"hedges": found, "witnesses": limit, "anchor": solution.anchor}
    claim = {"status": status(problem), "probability": point[0], "loss": point[1], "verdict": word}
    check_claim(problem, "scenario", claim, **evidence)
    return word


@pytest.mark.parametrize(
    ("quotes", "options", "slack"),
    [
        ([("put", 90, 1, 2)], {}, 0),
        ([("put", 90, 3, 4), ("put", 90, 1, 2)], {}, F(1, 200)),
        ([("put", 90, 3, 4), ("put", 90, 1, 2)], {"weights": [5, 3]}, F(3, 100)),
        ([("put", 120, 0, 19)], {}, F(1, 100)),
        ([("call", 300, 1, 2)], {"support_cap": 2}, F(1, 100)),
    ],
)
def test_least_slacks_worked_by_hand(quotes, options, slack):
    assert simplex.least_slack(posed(quotes, **options))[0] == slack


def test_the_least_slack_is_proved_and_is_where_the_papers_system_begins():
    inconsistent = 0
    for problem in (generated(seed, [None]) for seed in range(150)):
        value, witness, hedge = simplex.least_slack(problem)
        hedges = [hedge] if value else []
        check_claim(problem, "slack", {"value": value}, hedges=hedges, witnesses=[witness])
        if value:
            inconsistent += 1
            least = replace(problem, budget=value)
            assert checked(least, simplex.solve(least))
            assert simplex.least_slack(replace(problem, budget=F(1)))[0] == value
            assert SupportPrograms(replace(problem, budget=value * F(999, 1000))).arbitrage()
    assert inconsistent > 30


def test_the_interior_margin_against_the_closed_form():
    wide = [posed([("put", 90, 1, 3), ("put", 90, 2, 4)]), synthetic(80)]
    margins = set()
    for problem in *(generated(seed, [None]) for seed in range(200)), *wide:
        found, expected = simplex.interior_margin(problem), envelope.interior_margin(problem)
        margins.add(found and found[0])
        assert (found and found[0]) == (expected and expected[0])
        if found:
            check_claim(
                problem, "margin", {"value": found[0]}, hedges=found[2], witnesses=[found[1]]
            )
    assert {None, 0, F(1, 4), F(1, 2)} <= margins


@pytest.mark.parametrize("budget", [None, "1/100"])
@pytest.mark.parametrize(
    ("point", "expected"),
    [
        ((0, 0), "possible"),  # All at the forward.
        ((F(1, 2), F(9, 20)), "possible"),  # Half at 0, and half at 2.
        ((1, 0), "limit"),  # A sure crash cannot have mean 1.
        ((1, F(1, 2)), "limit"),
    ],
)
def test_the_wedge_is_attained_except_at_a_sure_crash(point, expected, budget):
    problem = posed([], budget=budget)
    assert verdict(problem, simplex.solve(problem), tuple(map(F, point))) == expected


def test_every_vertex_and_midpoint_gets_a_proved_verdict():
    verdicts = Counter()
    for problem in *map(generated, range(80)), *map(forced, range(15)):
        solution = simplex.solve(problem)
        corners = solution.vertices[:4]
        middles = [((p + corners[0][0]) / 2, (x + corners[0][1]) / 2) for p, x in corners[1:]]
        for point in *corners, *middles:
            verdicts[verdict(problem, solution, point), bool(problem.budget)] += 1
    assert len(verdicts) == 4


def test_a_large_problem_starts_from_a_suggested_basis_and_is_still_proved():
    problem = relaxed(synthetic(100))
    solution = simplex.solve(problem)
    assert {verdict(problem, solution, x) for x in solution.vertices[::40]} == {"possible", "limit"}
