"""The paper's rows: written out by hand, met by real measures, and solved by cddlib."""

from fractions import Fraction as F

import pytest

from tailproof._exact.problem import pose
from tailproof._exact.quotes import CrossSection
from tailproof._exact.system import Row, finite_system
from tests.shared import cases, points, problem_of

QUOTES = [("call", 110, 2, 3), ("put", 80, 1, 2)]


def system_of(quotes=QUOTES, **options):
    return finite_system(pose(CrossSection(quotes, forward=100), "0.9", **options))


def value(terms, point):
    return sum(coefficient * point.get(column, 0) for column, coefficient in terms.items())


def broken(system, point):
    gaps = ((row, value(row.terms, point) - row.bound) for row in system.rows)
    return [
        row.name
        for row, gap in gaps
        if (gap > 0 and row.sense != ">=") or (gap < 0 and row.sense != "<=")
    ]


def test_the_rows_of_one_put_are_the_papers():
    system = system_of([("put", 100, 6, 7)])
    k = F(9, 10)
    assert system.boundaries == (0, k, 1)
    assert system.rows == (
        Row("mass", {"z_0": 1, "z_1": 1, "z_2": 1}, "=", 1),
        Row("mean", {"m_0": 1, "m_1": 1, "m_2": 1}, "=", 1),
        Row("cell_low_0", {"m_0": 1}, ">=", 0),
        Row("cell_high_0", {"m_0": 1, "z_0": -k}, "<=", 0),
        Row("cell_low_1", {"m_1": 1, "z_1": -k}, ">=", 0),
        Row("cell_high_1", {"m_1": 1, "z_1": -1}, "<=", 0),
        Row("cell_low_2", {"m_2": 1, "z_2": -1}, ">=", 0),
        Row("atom_mass", {"a_K": 1, "z_1": -1}, "<=", 0),
        Row("atom_mean", {"m_1": 1, "z_1": -1, "a_K": 1 - k}, "<=", 0),
        Row("bid_0", {"m_2": 1, "z_2": -1}, ">=", F(6, 100)),
        Row("ask_0", {"m_2": 1, "z_2": -1}, "<=", F(7, 100)),
    )
    assert system.probability == {"z_0": 1, "a_K": 1}
    assert system.loss == {"z_0": k, "m_0": -1}
    assert system.objective((F(9), F(-10))) == {"m_0": 10, "a_K": 9}


# Masses 1/10 at 0.7, 2/10 at 0.9, 5/10 at 1, 2/10 at 1.25: the put is worth 1 and the call 3.
MEASURE = {
    "z_0": F(1, 10),
    "z_2": F(7, 10),
    "z_3": F(2, 10),
    "a_K": F(2, 10),
    "m_0": F(7, 100),
    "m_2": F(68, 100),
    "m_3": F(25, 100),
}


def test_a_measure_that_fits_is_a_solution_with_its_own_crash_point():
    system = system_of()
    assert broken(system, MEASURE) == []
    assert value(system.probability, MEASURE) == F(3, 10)
    assert value(system.loss, MEASURE) == F(2, 100)


@pytest.mark.parametrize(("cap", "rows"), [("1.25", []), ("1.2", ["cap"]), ("1.01", ["cap"])])
def test_the_cap_rules_out_mass_beyond_it(cap, rows):
    assert broken(system_of(support_cap=cap), MEASURE) == rows


def test_a_cap_below_strikes_ends_their_cells():
    system = system_of([("call", 150, 0, 9), ("call", 200, 0, 9)], support_cap="1.2")
    rows = {row.name: row.terms for row in system.rows}
    assert rows["atom_mean"] == {"m_1": 1, "z_1": F(-12, 10), "a_K": F(3, 10)}
    assert rows["cell_high_2"] == {"m_2": 1, "z_2": F(-12, 10)}
    assert rows["cell_low_2"] == {"m_2": 1, "z_2": F(-15, 10)}


def test_slacks_widen_quotes_and_are_charged_to_the_budget():
    quotes = [("call", 110, 1, 2), ("put", 80, 2, 3), ("put", 80, 0, 5)]
    repaired = MEASURE | {"xi_plus_0": F(1, 100), "xi_minus_1": F(1, 100)}
    spent = F(1, 2) * F(1, 100) + F(1, 4) * F(1, 100)
    assert broken(system_of(quotes), repaired) == ["ask_0", "bid_1"]
    assert broken(system_of(quotes, budget=spent), repaired) == []
    assert broken(system_of(quotes, budget=spent - F(1, 10**9)), repaired) == ["budget"]


@pytest.mark.parametrize("case", cases("small", "relaxed")[:-3:3] or cases("small"))
def test_cddlibs_optimum_over_the_rows_is_the_reference_support_value(case):
    cdd = pytest.importorskip("cdd")
    gmp = pytest.importorskip("cdd.gmp")
    system, vertices = finite_system(problem_of(case)), points(case["system_vertices"])
    rows = [[0, *(int(x == column) for x in system.columns)] for column in system.columns]
    for row in system.rows:
        entries = [-row.bound, *(row.terms.get(x, 0) for x in system.columns)]
        signs = {">=": [1], "<=": [-1], "=": [1, -1]}[row.sense]
        rows += [[sign * entry for entry in entries] for sign in signs]
    for a, b in (1, 0), (-1, 7), (1, -9):
        terms = system.objective((F(a), F(b)))
        objective = [0, *(terms.get(x, 0) for x in system.columns)]
        program = gmp.linprog_from_array([*rows, objective], cdd.LPObjType.MAX)
        gmp.linprog_solve(program)
        found = program.obj_value if program.status == cdd.LPStatusType.OPTIMAL else None
        assert found == max((a * p + b * loss for p, loss in vertices), default=None)
