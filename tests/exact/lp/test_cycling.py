"""Programs on which the textbook simplex method goes round for ever."""

from fractions import Fraction as F

import pytest

from tailproof._exact.lp import Optimal, Simplex, Unbounded, solver
from tailproof._exact.lp.cycling import CycleGuard
from tests.exact.lp.proofs import AlwaysBland, assert_proved, program_of

# Maximise c x, with x >= 0 and A x <= b: (c, rows of A with b last, the optimum or None).
CLASSICS = {
    "Beale": (
        "3/4 -150 1/50 -6",
        ["1/4 -60 -1/25 9 0", "1/2 -90 -1/50 3 0", "0 0 1 0 1"],
        F(1, 20),
    ),
    "Kuhn": ("2 3 -1 -12", ["-2 -9 1 9 0", "1/3 1 -1/3 -2 0", "2 3 -1 -12 2"], 2),
    "Marshall and Suurballe": (
        "10 -57 -9 -24",
        ["1/2 -11/2 -5/2 9 0", "1/2 -3/2 -1/2 1 0", "1 0 0 0 1"],
        1,
    ),
    "Hall and McKinnon": (
        "2.3 2.15 -13.55 -0.4",
        ["0.4 0.2 -1.4 -0.2 0", "-7.8 -1.4 7.8 0.4 0"],
        None,
    ),
}


def classic(name):
    costs, rows, _ = CLASSICS[name]
    objective = dict(enumerate(map(F, costs.split())))
    table = [(row.split()[:-1], None, F(row.split()[-1])) for row in rows]
    return program_of([(0, None)] * len(objective), table), objective


class CyclingError(Exception):
    pass


def give_up(pivots):
    if pivots > 200:
        raise CyclingError


@pytest.mark.parametrize("name", CLASSICS)
def test_the_classic_examples_end(name):
    program, objective = classic(name)
    result = Simplex(program, on_pivot=give_up).maximise(objective)
    assert_proved(program, objective, result)
    if (best := CLASSICS[name][2]) is None:
        assert isinstance(result, Unbounded)
    else:
        assert isinstance(result, Optimal) and result.value == best


def test_the_guard_is_what_ends_the_example_that_defeats_the_greedy_rules(monkeypatch):
    monkeypatch.setattr(CycleGuard, "record", lambda *_, **__: None)
    program, objective = classic("Hall and McKinnon")
    with pytest.raises(CyclingError):
        Simplex(program, on_pivot=give_up).maximise(objective)


@pytest.mark.parametrize("name", CLASSICS)
def test_blands_rule_alone_ends_too(name, monkeypatch):
    monkeypatch.setattr(solver, "CycleGuard", AlwaysBland)
    program, objective = classic(name)
    assert_proved(program, objective, Simplex(program, on_pivot=give_up).maximise(objective))


def test_the_guard_calls_for_the_rule_from_a_return_until_a_gain():
    guard, called = CycleGuard(), []
    for basis, gained in (
        ("a", False),
        ("b", False),
        ("a", False),
        ("c", False),
        ("d", True),
        ("a", False),
    ):
        guard.record(lambda basis=basis: basis, gained=gained)
        called.append(guard.bland)
    assert called == [False, False, True, True, False, False]


def test_the_klee_minty_cube():
    size = 7
    rows = [([2 ** (i - j + 1) for j in range(i)] + [1], None, 5 ** (i + 1)) for i in range(size)]
    objective = {j: 2 ** (size - 1 - j) for j in range(size)}
    assert Simplex(program_of([(0, None)] * size, rows)).maximise(objective).value == 5**size
