import numpy as np
import pytest

from tailproof._verify.replica import solver
from tailproof._verify.replica.solver import Program, Solver, SolverFailure, row_of


def program(*rows):
    return Program.of(2, [row_of(np.array(a, float), q, equality=eq) for a, q, eq in rows])


def test_multipliers_have_the_signs_of_the_papers_dual():
    # max 3x + y with x <= 1 and x + y = 4: A'lambda = c gives 2 on the first and 1 on the second.
    rows = program(([1, 0], 1, False), ([1, 1], 4, True))
    optimum = Solver().maximise(rows, np.array([3.0, 1.0]), "it")
    assert optimum.primal.tolist() == [1, 3]
    assert optimum.dual.tolist() == [2, 1]
    assert optimum.value == optimum.dual_value == 6


@pytest.mark.parametrize(("excess", "feasible"), [(1e-11, True), (1e-9, False)])
def test_the_feasibility_tolerance_is_the_papers(excess, feasible):
    rows = program(([1, 1], 1, False), ([-1, -1], -1 - excess, False))
    if feasible:
        assert Solver().maximise(rows, np.ones(2), "it").value == pytest.approx(1)
    else:
        with pytest.raises(SolverFailure, match="ended it with the status Infeasible") as caught:
            Solver().maximise(rows, np.ones(2), "it")
        assert caught.value.infeasible


@pytest.mark.parametrize(
    ("row", "status"), [(([1, 0], 1, False), "Unbounded"), (([1e20, 1], 1, False), "ModelError")]
)
def test_other_failures_are_not_taken_for_infeasibility(row, status):
    with pytest.raises(SolverFailure, match=status) as caught:
        Solver().maximise(program(row), np.ones(2), "it")
    assert not caught.value.infeasible


def test_a_solve_that_pivots_too_long_is_a_failure(monkeypatch):
    monkeypatch.setattr(solver, "_PIVOTS_PER_LINE", 0)
    monkeypatch.setitem(solver._OPTIONS, "presolve", "off")
    with pytest.raises(SolverFailure, match="IterationLimit"):
        Solver().maximise(program(([1, 2], 4, False), ([3, 1], 6, False)), np.ones(2), "it")


def test_no_solve_starts_after_the_time_limit():
    with pytest.raises(TimeoutError):
        Solver(0).maximise(program(([1, 1], 1, False)), np.ones(2), "it")
