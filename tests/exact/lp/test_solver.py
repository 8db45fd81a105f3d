"""The general solver: against its own proofs, against cddlib, and from bad starts."""

import random
import subprocess
import sys
from collections import Counter
from fractions import Fraction as F

import pytest

from tailproof._exact.lp import (
    Basis,
    Infeasible,
    Optimal,
    Program,
    Simplex,
    Unbounded,
    suggest_basis,
)
from tailproof._exact.lp.suggest import suggestion
from tests.exact.lp.proofs import assert_proved, program_of, value_of
from tests.shared import ROOT


def generated(seed, most=7):
    """A program with small entries, so with many ties, and with every kind of bound."""
    rng = random.Random(seed)
    width = rng.randint(1, most)
    inside = [rng.randint(-1, 1) for _ in range(width)]

    def bounds(centre):
        centre += rng.random() < 0.1
        return tuple(
            rng.choice([None, centre, centre + way * F(rng.randint(1, 5), 2)]) for way in (-1, 1)
        )

    def entries():
        return [rng.choice([0, 0, 1, -1, 2, F(-1, 3)]) for _ in range(width)]

    forms = [entries() for _ in range(rng.randint(0, most + 2))]
    rows = [(form, *bounds(value_of(dict(enumerate(form)), inside))) for form in forms]
    return program_of(map(bounds, inside), rows), dict(enumerate(entries()))


def outcome(result):
    return result.value if isinstance(result, Optimal) else type(result)


def test_every_result_carries_its_proof():
    kinds = Counter()
    for seed in range(600):
        program, objective = generated(seed, most=7 if seed % 10 else 25)
        result = Simplex(program).maximise(objective)
        assert_proved(program, objective, result)
        kinds[type(result)] += 1
    assert min(kinds[kind] for kind in (Optimal, Infeasible, Unbounded)) > 40


def test_against_cddlib():
    cdd, gmp = pytest.importorskip("cdd"), pytest.importorskip("cdd.gmp")

    def by_cdd(program, objective):
        width = len(program.column_bounds)
        forms = [{column: 1} for column in range(width)] + program.rows
        table = [[1] + [0] * width]
        for form, bounds in zip(forms, program.column_bounds + program.row_bounds, strict=True):
            for sign, bound in zip((1, -1), bounds, strict=True):
                if bound is not None:
                    table.append([-sign * bound, *(sign * form.get(j, 0) for j in range(width))])
        costs = [0, *(objective.get(j, 0) for j in range(width))]
        lp = gmp.linprog_from_array([*table, costs], cdd.LPObjType.MAX)
        gmp.linprog_solve(lp)
        return lp.obj_value if lp.status == cdd.LPStatusType.OPTIMAL else None

    for seed in range(400):
        program, objective = generated(seed)
        expected = by_cdd(program, objective)
        if expected is None:
            expected = Infeasible if by_cdd(program, {}) is None else Unbounded
        assert outcome(Simplex(program).maximise(objective)) == expected, seed


def test_any_start_is_repaired():
    for seed in range(200):
        program, objective = generated(seed)
        rng, size = random.Random(seed), len(program.column_bounds) + len(program.rows)
        start = Basis(
            *(frozenset(rng.sample(range(-1, size + 1), rng.randint(0, size))) for _ in "bu")
        )
        result = Simplex(program, start).maximise(objective)
        assert_proved(program, objective, result)
        assert outcome(result) == outcome(Simplex(program).maximise(objective))


def test_a_warm_start_survives_new_objectives_and_bounds():
    for seed in range(100):
        program, objective = generated(seed)
        simplex = Simplex(program)
        for bounds in (0, 1), (None, None), (-1, -1):
            simplex.set_bounds([0], *bounds)
            program.column_bounds[0] = bounds
            objective = {column: -cost for column, cost in objective.items()}
            assert_proved(program, objective, simplex.maximise(objective))


@pytest.mark.parametrize("patience", [0, 20])
def test_a_solver_that_soon_turns_to_highs_proves_the_same(patience):
    for seed in range(100):
        program, objective = generated(seed)
        expected = Simplex(program).maximise(objective)
        result = Simplex(program, patience=patience).maximise(objective)
        assert_proved(program, objective, result)
        assert outcome(result) == outcome(expected)
        blamed = Simplex(program, patience=patience).at_fault(range(len(program.rows)))
        assert (blamed is not None) == isinstance(expected, Infeasible)
        if blamed is not None:
            bounds, forms = ([x[row] for row in blamed] for x in (program.row_bounds, program.rows))
            alone = Program(program.column_bounds, bounds, forms)
            assert isinstance(Simplex(alone).maximise({}), Infeasible)


def test_an_optimal_basis_needs_no_pivot():
    for seed in range(100):
        program, objective = generated(seed)
        first = Simplex(program)
        if isinstance(best := first.maximise(objective), Optimal):
            second = Simplex(program, first.basis)
            assert (second.maximise(objective), second.pivots) == (best, 0)


@pytest.mark.parametrize(("then", "point"), [({0: 1}, (2, 1)), ({0: -1}, (1, 2))])
def test_a_second_objective_picks_an_end_of_the_best_face(then, point):
    program = program_of([(0, 2), (0, 2)], [([1, 1], None, 3)])
    assert Simplex(program).maximise({0: 1, 1: 1}, then=then) == Optimal(3, point, {0: 1})


def test_a_suggested_basis_saves_pivots_and_changes_no_answer():
    pivots = Counter()
    for seed in range(40):
        program, objective = generated(seed, most=20)
        cold, warm = Simplex(program), Simplex(program, suggest_basis(program, objective))
        assert outcome(warm.maximise(objective)) == outcome(cold.maximise(objective))
        pivots.update(cold=cold.pivots, warm=warm.pivots)
    assert pivots["warm"] < pivots["cold"] / 2


@pytest.mark.parametrize("most", [1, None])
def test_highs_goes_on_from_a_feasible_start_to_the_optimum_by_either_method(most):
    program = program_of([(0, most)] * 3, [([1, 1, 0], None, 1), ([0, 1, 1], None, 1)])
    objective = {0: 2, 1: 3, 2: 2}
    basis, _ = suggestion(program, objective, Simplex(program).basis, feasible=True)
    assert Simplex(program, basis).values(range(3)) == {0: 1, 2: 1}


@pytest.mark.parametrize("tiny", [F(1, 10**30), F(1, 10**400)])
def test_differences_that_no_float_can_see(tiny):
    close = program_of([(0, None)] * 2, [([1, 1], None, 1), ([1 / tiny, 0], None, 2 / tiny)])
    for better in 0, 1:
        objective = {0: 1, 1: 1} | {better: 1 + tiny}
        assert (
            Simplex(close, suggest_basis(close, objective)).maximise(objective).point[better] == 1
        )
    empty = program_of([(None, 1)], [([1], 1 + tiny, None)])
    assert isinstance(Simplex(empty, suggest_basis(empty, {})).maximise({}), Infeasible)


@pytest.mark.parametrize("threads", [1, 3])
def test_a_basis_is_suggested_after_the_caller_has_used_highs(threads):
    script = (
        "import highspy; from tailproof._exact.lp import Program, suggest_basis; "
        "own = highspy.Highs(); own.addCol(1, 0, 1, 0, [], []); "
        f"own.setOptionValue('threads', {threads}); own.run(); "
        "program = Program(); program.add_row({program.add_column(0, 2): 1}, None, 1); "
        "assert suggest_basis(program, {0: 1}) is not None"
    )
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)


def test_a_cold_solve_loads_no_floating_point_library():
    script = (
        "import sys, doctest, tailproof._exact.lp, tailproof._exact.simplex; "
        "assert doctest.testmod(tailproof._exact.lp)[:2] == (0, 5); "
        "assert not {'highspy', 'numpy', 'tailproof._exact.envelope'} & sys.modules.keys()"
    )
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)


def test_a_program_with_nothing_in_it():
    assert Simplex(Program()).maximise({}) == Optimal(0, (), {})


def test_malformed_programs_are_refused():
    with pytest.raises(ValueError, match="above the upper bound"):
        Program().add_column(1, 0)
    with pytest.raises(ValueError, match="has not been added"):
        Program().add_row({0: 1}, None, 1)
