"""The cross-check passes a sound float run, and catches each kind of wrong one."""

from dataclasses import replace
from fractions import Fraction

import highspy
import pytest

from tailproof._exact.problem import pose
from tailproof._exact.quotes import CrossSection
from tailproof._verify.certified import prove_region
from tailproof._verify.crosscheck.judging import judge_run
from tailproof._verify.replica.procedure import float_frontier
from tailproof._verify.replica.solver import Solver, SolverFailure
from tests.shared import cases, points, problem_of

QUOTES = [("put", 70, "0.3", "0.4"), ("put", 80, 1, "1.2"), ("put", 100, 6, 7)]
PROBLEM = pose(CrossSection(QUOTES, forward=100), "0.9")
NUDGE = 1e-6


@pytest.fixture(scope="module")
def run():
    return float_frontier(PROBLEM)


def faults(run, problem=PROBLEM, **options):
    findings = judge_run(run, prove_region(problem), **options)
    return {finding.check: finding for finding in findings if not finding.agrees}


def own_faults(quotes, **limits):
    problem = pose(CrossSection(quotes, forward=1), "0.9", **limits)
    return faults(float_frontier(problem), problem)


def with_first_solve(run, **changes):
    first, *rest = run.supports
    return replace(run, supports=(first._replace(optimum=first.optimum._replace(**changes)), *rest))


def fail_on(monkeypatch, words):
    maximise = Solver.maximise

    def failing(self, program, objective, name):
        if words in name:
            raise SolverFailure(name, highspy.HighsModelStatus.kSolveError)
        return maximise(self, program, objective, name)

    monkeypatch.setattr(Solver, "maximise", failing)


def test_a_sound_run_agrees_but_is_not_exact(run):
    assert not faults(run)
    assert {"support values", "area"} <= set(faults(run, tolerance=Fraction(0)))


def test_each_dropped_vertex_is_named(run):
    for vertex in prove_region(PROBLEM).solution.vertices:
        inner = tuple(x for x in run.inner if x != pytest.approx(tuple(map(float, vertex))))
        assert faults(replace(run, inner=inner))["missed vertices"].points == (vertex,)


def test_a_false_vertex_is_named_with_its_distance(run):
    p, loss = max(run.inner)
    wrong = replace(run, inner=(*run.inner, (p + NUDGE, loss)))
    found = faults(wrong)["false vertices"]
    assert found.points == ((Fraction(p + NUDGE), Fraction(loss)),)
    assert float(found.error) == pytest.approx(NUDGE)
    assert "false vertices" not in faults(wrong, tolerance=found.error)


def test_an_outer_polygon_must_hold_the_region_and_may_hold_more(run):
    assert set(faults(replace(run, outer=run.inner[1:]))) == {"outer polygon"}
    assert not faults(replace(run, outer=((0.0, 0.0), (1.0, 0.0), (1.0, 1.0))))


@pytest.mark.parametrize("shift", [NUDGE, -NUDGE])
@pytest.mark.parametrize(
    ("field", "check"),
    [("area", "area"), ("area_ratio", "area ratio"), ("margin", "interior margin")],
)
def test_a_wrong_number(run, field, check, shift):
    found = faults(replace(run, **{field: getattr(run, field) + shift}))
    assert set(found) == {check}
    assert float(found[check].error) == pytest.approx(NUDGE)


def test_a_wrong_least_slack(run):
    assert set(faults(replace(run, least_slack=NUDGE))) == {"least slack"}


def test_a_speck_beside_the_origin_gives_a_wrong_depth(run):
    assert "greatest depth" in faults(replace(run, inner=(*run.inner, (1e-17, 1e-17))))


@pytest.mark.parametrize(("shift", "words"), [(NUDGE, "1 too high"), (-NUDGE, "1 too low")])
def test_a_wrong_support_value(run, shift, words):
    found = faults(with_first_solve(run, value=run.supports[0].optimum.value + shift))
    assert set(found) == {"support values"}
    assert words in found["support values"].detail


def test_wrong_solutions_and_multipliers(run):
    optimum = run.supports[0].optimum
    assert "primal residual" in faults(with_first_solve(run, primal=optimum.primal * (1 + NUDGE)))
    found = faults(with_first_solve(run, dual=optimum.dual * (1 + 1e-4)))
    assert {"duality gap", "dual residual", "complementarity"} <= set(found)


def test_feasible_quotes_called_infeasible(run):
    assert set(faults(replace(run, feasible=False))) == {"feasibility"}


def test_highs_itself_overlooks_an_arbitrage_below_its_tolerance():
    quotes = [("put", "0.8", "0.020000000001", "0.03"), ("put", "0.8", "0.01", "0.02")]
    assert own_faults(quotes)["feasibility"].detail == "float: feasible; exact: infeasible"


def test_the_papers_cutoff_itself_denies_a_narrow_interior():
    quotes = [("put", "0.8", "0.0199999999", "0.03"), ("put", "0.8", "0.01", "0.02")]
    assert own_faults(quotes)["interior condition"].detail == "float: fails; exact: holds"


def test_the_papers_program_itself_is_too_large_without_an_interior():
    # The locked puts force half the mass onto K, which the program may count as just above it.
    quotes = [("put", "0.9", 0, 0), ("put", 1, "0.05", "0.05"), ("put", "1.1", "0.1", "0.1")]
    found = own_faults(quotes)
    assert set(found) == {"true region"}
    assert float(found["true region"].error) == pytest.approx(0.5)


def test_the_area_rule_itself_leaves_out_corners():
    strikes = [Fraction(k, 100) for k in range(76, 106)]
    found = own_faults([("put", k, k**8 / 20, k**8 / 20) for k in strikes], budget="1e-3")
    assert {"missed vertices", "area"} <= set(found)
    assert not {"false vertices", "outer polygon", "support values"} & set(found)


@pytest.mark.parametrize("program", ["feasibility", "interior-margin", "direction (1, 0)"])
def test_a_solver_failure_is_a_finding(monkeypatch, program):
    fail_on(monkeypatch, program)
    found = faults(float_frontier(PROBLEM))
    assert set(found) == {"solver"}
    assert program in found["solver"].detail
    assert "SolveError" in found["solver"].detail


def test_failed_secondary_programs_are_reported_and_judged_by_their_effect(monkeypatch):
    fail_on(monkeypatch, "secondary")
    findings = judge_run(float_frontier(PROBLEM), prove_region(PROBLEM))
    assert "secondary ones failed" in findings[0].detail
    assert all(finding.agrees for finding in findings)


@pytest.mark.parametrize("case", cases("small"))
def test_on_small_cases_the_only_fault_is_a_program_larger_than_the_truth(case):
    problem = problem_of(case)
    larger = points(case["vertices"]) != points(case["system_vertices"])
    assert set(faults(float_frontier(problem), problem)) == ({"true region"} if larger else set())
