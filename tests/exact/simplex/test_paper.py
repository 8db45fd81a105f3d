"""The paper's support programs, dual certificate and adaptive hull."""

from fractions import Fraction as F

import pytest

from tailproof._exact.engines import paper_projection
from tailproof._exact.evidence import Hedge, Witness, cost
from tailproof._exact.polygon import dot, hull
from tailproof._exact.simplex.hull import COMPASS, Support, adaptive_hull, left_of
from tailproof._exact.simplex.paper import SupportPrograms, literal_region
from tailproof._exact.system import finite_system
from tests.exact.simplex.problems import checked, generated, posed
from tests.shared import points


def test_a_dual_certificate_worked_by_hand():
    # The most loss is the put at K, bought at its ask. As a call it is K - X + (X - K)+.
    problem = posed([("put", 90, 1, 2)])
    _, dual = SupportPrograms(problem).solve((F(0), F(1)))
    assert (dual.value, dual.cash, dual.forward, dual.quotes) == (F(1, 50), F(9, 10), -1, {0: 1})
    assert dual.hedge(problem) == Hedge((0, 1), positions=((0, 1),))


def test_the_multipliers_solve_the_papers_dual_program():
    for problem in map(generated, range(40)):
        programs, system = SupportPrograms(problem), finite_system(problem)
        for direction in () if programs.arbitrage() else points([(1, -1), (-1, 3)]):
            values, dual = programs.solve(direction)
            signs = {row.name: 1 if row.sense == "<=" else -1 for row in system.rows}
            sizes = {name: signs[name] * size for name, size in dual.structural.items()}
            sizes |= {f"{'ask' if q > 0 else 'bid'}_{i}": q for i, q in dual.quotes.items()}
            sizes |= {"mass": dual.cash, "mean": dual.forward}
            objective = system.objective(direction)
            for column in system.columns:
                paid = sum(sizes.get(r.name, 0) * r.terms.get(column, 0) for r in system.rows)
                assert paid >= objective.get(column, 0)
            assert dual.value == sum(entry * values[name] for name, entry in objective.items())
            assert dual.value == cost(problem, dual.hedge(problem))


def test_the_literal_region_comes_with_a_proof():
    for problem in (generated(seed, [0, "1/100"]) for seed in range(100, 160)):
        if problem.cap is None or any(band.strike > problem.threshold for band in problem.bands):
            checked(problem, literal_region(problem))


def test_the_literal_cap_row_lets_p_reach_one():
    problem = posed([], support_cap=2)
    truth = points([(0, 0), ("10/11", 0), ("1/2", "9/20")])
    assert literal_region(problem).vertices == paper_projection(problem, truth) != truth


def test_the_secondary_program_selects_the_end_of_an_edge():
    programs = SupportPrograms(posed([("put", 90, 9, 18)]))
    assert programs.support((F(0), F(1))).vertex == (F(1, 5), F(9, 50))
    assert programs.support((F(0), F(-1))).vertex == (1, F(9, 100))


@pytest.mark.parametrize(
    ("cloud", "probes"),
    [
        ([(1, 2)], 4),
        ([(0, 0), (3, 1), (6, 2)], 4),
        ([(0, 0), (10**9, 10**8), (5 * 10**8, 5 * 10**7 + 1)], 7),  # The compass sees a segment.
        ([(x, x * x) for x in range(-9, 10)], 2 * 19),
    ],
)
def test_the_adaptive_hull_recovers_a_polygon_in_few_probes(cloud, probes):
    asked = []

    def support(direction):
        asked.append(direction)
        vertex = max(points(cloud), key=lambda x: (dot(direction, x), dot(left_of(direction), x)))
        return Support(vertex, Witness(()), Hedge(direction))

    assert adaptive_hull(support).vertices == hull(points(cloud))
    assert len(asked) <= len(COMPASS) + probes
