"""The engine's regions: by hand, against the closed form, and against the paper's own method."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction as F

import pytest

from benchmarks.cases import relaxed, synthetic
from tailproof._exact import envelope, simplex
from tailproof._exact.engines import paper_projection
from tailproof._exact.evidence import quiet
from tailproof._exact.problem import pose
from tailproof._exact.quotes import CrossSection
from tailproof._exact.simplex.paper import literal_region
from tailproof._exact.simplex.region import solve_by_hull
from tailproof._exact.simplex.walk import Walk, boundary, pivoting
from tests.exact.lp.proofs import AlwaysBland
from tests.exact.simplex.problems import checked, forced, generated, noisy, posed
from tests.shared import points

LOCKED_AT_K = [("put", 90, 9, 9)]
CROSSED = [("put", 90, 3, 4), ("put", 90, 1, 2)]


def solved(problem):
    return checked(problem, simplex.solve(problem))


@pytest.mark.parametrize(
    ("quotes", "options", "vertices"),
    [
        ([], {}, [(0, 0), (1, 0), (1, "9/10")]),
        ([], {"budget": 1}, [(0, 0), (1, 0), (1, "9/10")]),
        ([], {"support_cap": 2}, [(0, 0), ("10/11", 0), ("1/2", "9/20")]),
        ([("put", 95, 0, 0)], {}, [(0, 0)]),
        (LOCKED_AT_K, {}, [("1/10", "9/100"), (1, "9/100")]),
        # The one weight is 1, so L may move by the whole budget, inside the wedge L <= K p.
        (
            LOCKED_AT_K,
            {"budget": "0.009"},
            [("0.09", "0.081"), (1, "0.081"), (1, "0.099"), ("0.11", "0.099")],
        ),
        # A declared weight of 3 takes three times the budget.
        (
            LOCKED_AT_K,
            {"budget": "0.027", "weights": [3]},
            [("0.09", "0.081"), (1, "0.081"), (1, "0.099"), ("0.11", "0.099")],
        ),
        # Any L between the two intervals misses them by 0.01 in all, at a weight of 1/2.
        (
            CROSSED,
            {"budget": "0.005"},
            [("1/45", "0.02"), (1, "0.02"), (1, "0.03"), ("1/30", "0.03")],
        ),
        (CROSSED, {"budget": "0.00499"}, []),
        # Beyond the cap a call is worth nothing, whatever the law.
        ([("call", 300, 1, 2)], {"support_cap": 2}, []),
        (
            [("call", 300, 1, 2)],
            {"support_cap": 2, "budget": "0.01"},
            [(0, 0), ("10/11", 0), ("1/2", "9/20")],
        ),
    ],
)
def test_regions_worked_by_hand(quotes, options, vertices):
    assert solved(posed(quotes, **options)) == points(vertices)


def test_a_forced_atom_is_excluded_only_without_a_budget():
    problem = posed([("put", 90, 0, 0), ("put", 100, 5, 5), ("put", 110, 10, 10)])
    assert solved(problem) == ((F(1, 2), 0),)
    assert solved(replace(problem, budget=F(0))) == ((0, 0), (F(1, 2), 0))


def test_against_the_closed_form():
    shapes = Counter()
    for problem in (
        *(generated(seed, [None, None, 0]) for seed in range(500)),
        *map(forced, range(60)),
    ):
        solution = simplex.solve(problem)
        assert checked(problem, solution) == envelope.solve(problem).vertices
        shapes[min(len(solution.vertices), 3), bool(solution.exclusions)] += 1
    assert {(0, False), (1, False), (2, False), (3, False), (0, True), (1, True)} <= set(shapes)


def test_the_walk_against_the_general_solver():
    for problem in map(generated, range(1000, 1150)):
        assert solved(problem) == checked(problem, solve_by_hull(problem))


@pytest.mark.parametrize("spare", [0, F(1, 10**12), F(1, 1000)])
def test_the_walk_on_noisy_chains_at_and_just_above_the_least_slack(spare):
    for problem in map(noisy, range(12)):
        relaxed_problem = replace(problem, budget=simplex.least_slack(problem)[0] + spare)
        vertices = solved(relaxed_problem)
        assert vertices and vertices == checked(relaxed_problem, solve_by_hull(relaxed_problem))


def test_the_walk_against_the_papers_rows():
    for problem in (generated(seed, [0, "1/1000", "1/50"]) for seed in range(2000, 2080)):
        assert paper_projection(problem, solved(problem)) == literal_region(problem).vertices


def test_the_walk_under_blands_rule_alone(monkeypatch):
    problems = [*map(generated, range(3000, 3150))]
    expected = [*map(solved, problems)]
    monkeypatch.setattr(boundary, "CycleGuard", AlwaysBland)
    monkeypatch.setattr(pivoting, "CycleGuard", AlwaysBland)
    assert [*map(solved, problems)] == expected


def test_locked_quotes_on_a_line_do_not_stall_the_walk():
    quotes = [("put", k, *[F(k - 900, 2)] * 2) for k in range(1000, 1101)]
    problem = pose(CrossSection(quotes, forward=1000), "0.9", budget="5e-5")
    reports = []

    def impatient(words):
        reports.append(words)
        assert len(reports) < 20

    assert checked(problem, simplex.solve(problem, progress=impatient))


def test_a_vertex_takes_few_pivots_and_shares_its_evidence():
    problem = relaxed(synthetic(100))
    walk = Walk(problem, quiet)
    solution = walk.region()
    vertices = len(checked(problem, solution))
    atoms = {id(atom) for witness in solution.witnesses for atom in witness.atoms}
    positions = {id(position) for hedge in solution.hedges for position in hedge.positions}
    assert walk.pivots < 2 * vertices
    assert len(atoms) < 5 * vertices and len(positions) < 2 * vertices


@pytest.mark.parametrize("solve", [simplex.solve, solve_by_hull])
def test_a_long_solve_reports_and_can_be_interrupted(solve):
    def interrupt(words):
        raise KeyboardInterrupt(words)

    with pytest.raises(KeyboardInterrupt, match=r"\d+ (pivots|vertices)"):
        solve(relaxed(synthetic(100)), progress=interrupt)
