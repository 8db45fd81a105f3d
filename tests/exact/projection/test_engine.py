"""The projection engine against derived cases, the reference cases and the closed form."""

import subprocess
import sys
from collections import Counter
from fractions import Fraction as F

import pytest

import tailproof
from tailproof._exact import envelope, projection
from tailproof._exact.certificate import region_certificate
from tailproof._exact.engines import paper_projection
from tailproof._exact.errors import InputError
from tailproof._exact.evidence import quiet
from tailproof._exact.problem import pose
from tailproof._verify.certified import accepted, prove_region
from tests.exact.outside_solvers import assert_supports
from tests.exact.projection.hard_cases import hard_problem
from tests.shared import ROOT, cases, points, problem_of, section_of

pytest.importorskip("cdd.gmp", reason="the 'cdd' extra is not installed")

from tailproof._exact.projection import sweep, whole


def solved(quotes, **options):
    section = tailproof.CrossSection(quotes, forward=100)
    return tailproof.frontier(section, "0.9", engine="cdd", **options)


def uniform_law(count, spread):
    """Puts priced by the uniform law on [0, 200], which gives k^2 / 400."""
    strikes = [F(200 * i, count + 1) for i in range(1, count + 1)]
    quotes = [("put", k, k * k / 400, k * k / 400 + spread) for k in strikes]
    return tailproof.CrossSection(quotes, forward=100)


@pytest.mark.parametrize(
    ("quotes", "options", "vertices"),
    [
        ([], {}, [(0, 0), (1, 0), (1, "9/10")]),
        ([], {"budget": 1}, [(0, 0), (1, 0), (1, "9/10")]),
        # On [0, 2] with mean 1, L + p (2 - K) <= 1.
        ([], {"support_cap": 2}, [(0, 0), ("10/11", 0), ("1/2", "9/20")]),
        ([("put", 90, 9, 9)], {}, [("1/10", "9/100"), (1, "9/100")]),
        ([("put", 95, 0, 0)], {}, [(0, 0)]),
        # One quote has weight 1, so the budget widens it to [4.5, 13.5].
        (
            [("put", 90, 9, 9)],
            {"budget": "0.045"},
            [("1/20", "9/200"), (1, "9/200"), (1, "27/200"), ("3/20", "27/200")],
        ),
        # A call beyond the cap is worth nothing.
        ([("call", 300, 1, 2)], {"support_cap": 2}, []),
        ([("call", 300, 1, 2)], {"support_cap": 2, "budget": "0.009"}, []),
    ],
)
def test_regions_worked_by_hand(quotes, options, vertices):
    assert solved(quotes, **options).vertices == points(vertices)


def test_mass_just_above_the_threshold_is_excluded_when_nothing_carries_it():
    quotes = [("put", 90, 0, 0), ("put", 100, 5, 5), ("put", 110, 10, 10)]
    region = solved(quotes)
    assert region.vertices == ((F(1, 2), 0),)
    assert [portfolio.cost for portfolio in region.exclusions] == [0]
    assert region.system_vertices == solved(quotes, budget=0).vertices == ((0, 0), (F(1, 2), 0))


def test_escaping_mean_is_excluded_when_nothing_carries_it():
    region = solved([("call", 110, 1, 1), ("call", 120, 1, 1)])
    assert (region.status, len(region.exclusions)) == ("arbitrage", 1)
    assert region.system_vertices


def test_an_arbitrage_is_sized_to_one_option():
    problem = pose(tailproof.CrossSection([("put", 90, 1, 2), ("put", 90, 3, 4)], 100), "0.5")
    assert projection.solve(problem).hedges[0].positions == ((0, 1), (1, -1))


@pytest.mark.parametrize("case", cases("small") + cases("relaxed")[:60] + cases("market")[::4])
def test_reference_cases(case):
    limits = {key: case.get(key) for key in ("budget", "support_cap")}
    region = tailproof.frontier(section_of(case), case["threshold"], engine="cdd", **limits)
    assert region.system_vertices == points(case["system_vertices"])
    if "vertices" in case:
        assert region.vertices == points(case["vertices"])


@pytest.mark.slow
@pytest.mark.parametrize("case", cases("relaxed")[60:61] or cases("relaxed"))
def test_a_real_relaxed_case_matches_its_floating_point_support_values(case):
    exact = prove_region(problem_of(case), engine="cdd").solution.vertices
    for direction in [(a, b) for a in (-1, 0, 1) for b in (-30, -5, 0, 5, 30)]:
        ours, theirs = (
            max(direction[0] * p + direction[1] * loss for p, loss in vertices)
            for vertices in (exact, points(case["float_vertices"]))
        )
        assert abs(ours - theirs) < 1e-7 * max(1, abs(direction[1]))


@pytest.mark.slow
@pytest.mark.parametrize("prune_every_cell", [False, True])
def test_hard_cases_equal_the_closed_form(prune_every_cell, monkeypatch):
    if prune_every_cell:  # Otherwise small cases never reach cddlib's pruning mid-sweep.
        monkeypatch.setattr(sweep, "_GROWTH", -99)
    met = Counter()
    for seed in range(prune_every_cell, 1600, 2):
        problem = hard_problem(seed)
        solution = prove_region(problem, engine="cdd").solution
        assert solution.vertices == envelope.solve(problem).vertices, seed
        met[min(len(solution.vertices), 3), bool(solution.exclusions)] += 1
    assert set(met) == {(0, False), (1, False), (2, False), (3, False), (0, True), (1, True)}


def test_the_whole_system_under_no_slack_equals_the_sweep():
    for seed in range(150):
        problem = hard_problem(seed, budgets=[0])
        solution = whole.solve(problem, quiet)
        accepted(region_certificate(problem, solution))
        assert solution.vertices == projection.solve(problem).vertices, seed


def test_relaxed_regions_have_the_support_values_of_the_papers_rows(tmp_path):
    for seed in range(30):
        problem = hard_problem(seed, budgets=["1/1000", "1/100", "1/7"], most=5)
        vertices = prove_region(problem, engine="cdd").solution.vertices
        assert_supports(problem, paper_projection(problem, vertices), tmp_path / "system.lp")


@pytest.mark.parametrize("spread", [0, F(1, 10)])
def test_a_long_chain_whose_every_ask_binds(spread):
    problem = pose(uniform_law(150, spread), "0.9")
    vertices = prove_region(problem, engine="cdd").solution.vertices
    assert vertices == envelope.solve(problem).vertices != ()


def test_a_relaxed_problem_past_the_stated_size_is_refused():
    most = projection.MOST_RELAXED_QUOTES
    assert projection.applies(pose(uniform_law(most, 1), "0.9", budget=1))
    assert projection.applies(pose(uniform_law(most + 1, 1), "0.9", budget=0))
    too_large = pose(uniform_law(most + 1, 1), "0.9", budget=1)
    assert not projection.applies(too_large)
    with pytest.raises(InputError, match=f"at most {most} quotes, and there are {most + 1}: use"):
        projection.solve(too_large)


@pytest.mark.parametrize(("count", "budget"), [(60, None), (5, "0.001")])
def test_a_solve_reports_progress_and_can_be_interrupted(count, budget):
    problem, heard = pose(uniform_law(count, 1), "0.9", budget=budget), []

    def interrupt(status):
        heard.append(status)
        if len(heard) == 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        projection.solve(problem, progress=interrupt)
    assert heard[0] != heard[1]


def test_a_missing_pycddlib_gets_its_remedy(monkeypatch):
    monkeypatch.setitem(sys.modules, "cdd.gmp", None)
    with pytest.raises(InputError, match=r'pip install "tailproof\[cdd\]".*libcdd-dev libgmp-dev'):
        solved([])


def test_it_imports_no_other_engine_and_needs_no_pycddlib_to_load():
    script = (
        "import sys, tailproof._exact.projection; assert 'cdd' not in sys.modules; "
        "import tailproof._exact.projection.cells; "
        "import tailproof._exact.projection.whole; print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()
    assert "tailproof._exact.projection.sweep" in loaded
    assert not {"tailproof._exact.envelope", "tailproof._exact.simplex"} & set(loaded)
