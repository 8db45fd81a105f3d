"""The naive pricer, the textbook simplex and sympy, on derived cases."""

import ast
from fractions import Fraction as F

import pytest
import sympy

from tailproof._fuzz import naive, oracle, symbolic
from tailproof._fuzz.tableau import Tableau
from tests.fuzz.examples import CROSSED, ESCAPING_MEAN, FORCED_ATOM, TWO_PUTS, subject
from tests.shared import ROOT, points

COIN = points([("4/5", "1/2"), ("6/5", "1/2")])


@pytest.mark.parametrize("name", ["naive", "tableau", "oracle", "symbolic"])
def test_they_share_no_code_with_the_engines_or_the_checker(name):
    nodes = list(ast.walk(ast.parse((ROOT / "fuzz" / f"{name}.py").read_text())))
    imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    imported |= {alias.name for x in nodes if isinstance(x, ast.Import) for alias in x.names}
    ours = {x for x in imported if x.split(".")[0] in ("exact", "verify", "fuzz", "tailproof")}
    assert ours <= {"tailproof._fuzz.naive", "tailproof._fuzz.tableau"}


@pytest.mark.parametrize(
    ("quotes", "options", "law", "fault"),
    [
        ([("put", 90, 5, 5), ("call", 110, 5, 5)], {}, (COIN,), None),
        ([("put", 90, 6, 7)], {}, (COIN,), "misses the quotes by 1/100"),
        ([("put", 90, 6, 7)], {"budget": "0.01"}, (COIN,), None),
        ([], {"cap": "1.1"}, (COIN,), "cap"),
        ([], {}, (COIN[:1],), "mass"),
        ([], {}, (points([(0, -1), ("1/2", 2)]),), "negative"),
        ([("call", 500, 10, 10)], {}, ((), F(1), F(1, 10)), None),
    ],
)
def test_fitting(quotes, options, law, fault):
    found = naive.misfit(subject(quotes, **options).market, naive.Limit(*law))
    assert found is None if fault is None else fault in found


def test_containment_in_flat_polygons():
    segment = points([(0, 0), (2, 2)])
    assert [naive.inside(segment, x) for x in ((1, 1), (3, 3), (1, 0))] == [True, False, False]
    assert [naive.inside(segment[:1], x) for x in segment] == [True, False]
    assert not naive.inside((), (0, 0))


def test_the_simplex_survives_beales_cycle_and_redundant_rows():
    first = {"a": F(1, 4), "b": -8, "c": -1, "d": 9, "s": 1}, 0
    second = {"a": F(1, 2), "b": -12, "c": F(-1, 2), "d": 3, "t": 1}, 0
    solutions = Tableau([first, second, first, ({"c": -1, "u": -1}, -1)])
    assert solutions.maximise({"a": F(3, 4), "b": -20, "c": F(1, 2), "d": -6}) == F(5, 4)
    assert not Tableau([({"x": 1}, 1), ({"x": 1, "y": 1}, 0)]).feasible


@pytest.mark.parametrize(
    ("quotes", "options", "vertices"),
    [
        ([], {}, [(0, 0), (1, 0), (1, "9/10")]),
        ([], {"cap": 2}, [(0, 0), ("10/11", 0), ("1/2", "9/20")]),
        ([("put", 90, 9, 9)], {}, [("1/10", "9/100"), (1, "9/100")]),
        ([("put", 90, 0, 0)], {"budget": "0.09"}, [(0, 0), (1, 0), (1, "0.09"), ("0.1", "0.09")]),
        (FORCED_ATOM, {}, [("1/2", 0)]),
        (FORCED_ATOM, {"budget": 0}, [(0, 0), ("1/2", 0)]),
        (ESCAPING_MEAN, {}, []),
        (CROSSED, {}, []),
    ],
)
def test_regions(quotes, options, vertices):
    assert oracle.region(subject(quotes, **options).market) == points(vertices)


def test_attainment_margin_and_slack():
    free = subject([]).market
    assert oracle.attained(free, (F(1, 2), F(1, 10)))
    assert not oracle.attained(free, (F(1), F(1, 10)))  # All mass under K cannot have mean 1.
    assert oracle.margin(subject(TWO_PUTS).market) == F(1, 2)
    assert oracle.margin(subject([("put", 90, 1, 3), ("put", 90, 2, 4)]).market) == F(1, 4)
    assert oracle.margin(subject(CROSSED).market) is None
    # The put at 90 is worth at most 9/10 of the ask 2 at 100, so its bid 3 gives up 1.2.
    assert oracle.least_slack(subject(CROSSED).market) == F(12, 1000) / 2


@pytest.mark.parametrize(
    ("target", "cash", "positions", "losing"),
    [
        # Ten puts at 100 pay the digital at 90. Nine fall short from 8/9 to K, K included.
        (["1", "0"], "0", [[1, "10"]], sympy.EmptySet),
        (["1", "0"], "0", [[1, "9"]], sympy.Interval.Lopen(F(8, 9), F(9, 10))),
        (["-1", "0"], "-1", [], sympy.Interval.open(F(9, 10), sympy.oo)),
        (["0", "1"], "0", [[0, "1"]], sympy.Interval.Ropen(0, F(9, 10))),
    ],
)
def test_sympy_finds_just_where_a_hedge_falls_short(target, cash, positions, losing):
    hedge = {"target": target, "cash": cash, "forward": "0", "positions": positions}
    assert symbolic.losing_states(subject(TWO_PUTS).market, hedge) == losing


def test_sympy_integrates_a_box_and_the_wedge():
    box = points([("1/4", 0), ("1/2", 0), ("1/2", "1/10"), ("1/4", "1/10")])
    assert sympy.expand_log(symbolic.area(box, F(1, 100)) - sympy.log(2) / 10) == 0
    assert symbolic.area(points([(0, 0), (1, 0), (1, "9/10")]), F(1, 10)) == F(81, 100)
    assert not symbolic.within(sympy.log(2), F("0.6931471805"), F("0.69314718055"))
