from fractions import Fraction
from itertools import pairwise

import pytest

from tailproof._exact.problem import pose
from tailproof._exact.quotes import CrossSection
from tailproof._verify.replica.grid import DIRECTIONS, Grid, GridPrograms, grids
from tailproof._verify.replica.solver import Solver

K = Fraction("0.9")


def test_the_papers_sixteen_grids_and_64_directions():
    assert len(set(grids())) == 16
    assert {(g.size, g.cap) for g in grids()} == {
        (size, cap) for size in (51, 101, 201, 401) for cap in (2, 3)
    }
    assert len(set(DIRECTIONS)) == 64
    assert DIRECTIONS[::16] == ((1, 0), (0, 1), (-1, 0), (0, -1))


@pytest.mark.parametrize("threshold", [K, Fraction("0.85"), Fraction("0.857")], ids=str)
def test_every_grid_spans_the_cap_and_places_the_threshold(threshold):
    for grid in grids():
        nodes, half = grid.nodes(threshold), grid.cap / (grid.size - 1) / 2
        assert (len(nodes), nodes[0], nodes[-1]) == (grid.size, 0, grid.cap)
        assert all(low < high for low, high in pairwise(nodes))
        if grid.placement == "inserted":
            assert threshold in nodes
        else:
            assert (threshold - half, threshold + half) in pairwise(nodes)


def test_a_tie_replaces_the_smaller_node():
    nodes = Grid(51, Fraction(2), "inserted").nodes(K)
    assert nodes[21:24] == [Fraction("0.84"), K, Fraction("0.92")]


def test_the_programs_on_three_nodes():
    # On 0, 0.9 and 2, a mass q at 0 prices the put at 0.9 q and leaves (1 - 2 q) / 1.1 at K.
    problem = pose(CrossSection([("put", 90, 9, 18)], forward=100), K)
    programs = GridPrograms(problem, Grid(3, Fraction(2), "inserted"), Solver())
    assert programs.least_slack() == 0
    assert programs.support((1, 0), 0) == pytest.approx(0.1 + 0.8 / 1.1)
    assert programs.support((0, 1), 0.01) == pytest.approx(0.19)


def test_a_grid_that_cannot_fit_the_quotes_needs_slack():
    # The mean of 1 allows at most half the mass at 0, so the put is worth at most 0.45.
    problem = pose(CrossSection([("put", 90, 50, 60)], forward=100), K)
    programs = GridPrograms(problem, Grid(3, Fraction(2), "inserted"), Solver())
    assert programs.least_slack() == pytest.approx(0.05)
