from fractions import Fraction

import highspy
import pytest

from tailproof._exact.problem import pose
from tailproof._exact.quotes import CrossSection
from tailproof._verify.crosscheck.findings import TOLERANCE
from tailproof._verify.crosscheck.grid import BUDGET_FLOOR, judge_grids
from tailproof._verify.replica.designs import quoted, validation_laws
from tailproof._verify.replica.grid import Grid, GridPrograms, grids
from tailproof._verify.replica.solver import SolverFailure

K, CAP = Fraction("0.9"), Fraction(2)
COARSE = Grid(51, CAP, "inserted")
CROSSED = pose(CrossSection([("put", 90, 3, 4), ("put", 100, 1, 2)], forward=100), K)


def design(name):
    return pose(quoted([validation_laws(K)[name]]), K)


@pytest.mark.parametrize("size", [51, 401])
def test_the_inserted_plateau_is_the_mass_of_the_atom(size):
    # The node at K counts all 0.15 as a crash. A continuous state can put it just above K.
    [result] = judge_grids(design("atom at K"), [Grid(size, CAP, "inserted")])
    assert float(result.max_error) == pytest.approx(0.15, abs=1e-5)
    assert result.budget == pytest.approx(BUDGET_FLOOR, abs=1e-15)
    assert result.agrees(TOLERANCE)
    assert not result.agrees(TOLERANCE, Fraction("0.14"))


def test_the_centred_plateau_is_half_of_it_plus_a_term_in_the_step():
    # The grid splits the atom between the nodes beside K, so its p is 0.075 where 0 is possible.
    chosen = [Grid(size, CAP, "centred") for size in (201, 401)]
    coarse, fine = judge_grids(design("atom at K"), chosen)
    towards_least_p = 32
    assert float(fine.differences[towards_least_p]) == pytest.approx(-0.075, abs=1e-5)
    assert coarse.max_error > fine.max_error > Fraction("0.075")
    assert float(2 * fine.max_error - coarse.max_error) == pytest.approx(0.075, abs=1e-5)


def test_with_no_atom_at_the_threshold_the_error_vanishes():
    coarse, fine = judge_grids(design("bimodal"), [COARSE, Grid(201, CAP, "inserted")])
    assert coarse.max_error > Fraction("0.01")
    assert fine.max_error < Fraction("1e-6")


def test_the_shared_budget_covers_inconsistent_quotes():
    # delta* is 0.006: the bid at 0.9 must fall from 0.03 to 0.9 of the ask at 1, at weight 1/2.
    results = judge_grids(CROSSED, grids([51]))
    assert all(result.agrees(TOLERANCE) for result in results)
    assert all(result.budget >= Fraction("0.006") + BUDGET_FLOOR for result in results)
    assert float(results[0].budget) == pytest.approx(0.006, abs=1e-9)


def test_a_grid_that_claims_more_than_any_law_is_caught(monkeypatch):
    support = GridPrograms.support
    monkeypatch.setattr(GridPrograms, "support", lambda *given: support(*given) + 1e-6)
    [result] = judge_grids(design("atom at K"), [COARSE])
    assert float(result.overshoot) == pytest.approx(1e-6, rel=1e-3)
    assert not result.agrees(TOLERANCE)


def test_a_law_where_none_fits_is_caught(monkeypatch):
    # Under a cap of 2 the put is worth at most 0.45, so a least slack of 0 is false.
    monkeypatch.setattr(GridPrograms, "least_slack", lambda self: 0.0)
    monkeypatch.setattr(GridPrograms, "support", lambda *given: 0.0)
    [result] = judge_grids(pose(CrossSection([("put", 90, 50, 60)], forward=100), K), [COARSE])
    assert "none fits" in result.failure
    assert not result.agrees(TOLERANCE)


def test_a_solver_failure_is_a_finding_and_the_other_grids_still_run(monkeypatch):
    def failing(self):
        raise SolverFailure("it", highspy.HighsModelStatus.kUnknown)

    monkeypatch.setattr(GridPrograms, "least_slack", failing)
    results = judge_grids(CROSSED, grids([51]))
    assert [result.failure for result in results] == ["HiGHS ended it with the status Unknown"] * 4
    assert not any(result.agrees(TOLERANCE) for result in results)
