"""Exported programs, solved by QSopt_ex and lrs, against the certified region's support values."""

import re
from fractions import Fraction as F

import pytest

from tailproof._exact.errors import InputError
from tailproof._exact.export import FORMATS, export
from tailproof._exact.problem import pose
from tailproof._exact.quotes import CrossSection
from tailproof._verify.certified import prove_region, system_vertices
from tests.exact.outside_solvers import DIRECTIONS, assert_supports, optimum
from tests.exact.projection.hard_cases import hard_problem
from tests.shared import cases, points, problem_of

every_format = pytest.mark.parametrize("file_format", FORMATS)


@every_format
def test_a_region_worked_by_hand(file_format, tmp_path):
    problem = pose(CrossSection([("put", 80, 1, 2), ("call", 100, 6, 7)], forward=100), "0.9")
    vertices = [("1/80", "9/800"), ("47/80", "9/800"), ("1/4", "9/200"), ("1/40", "9/400")]
    assert_supports(problem, points(vertices), tmp_path / f"system.{file_format}")


@every_format
def test_hard_cases_with_caps_and_a_budget_of_zero(file_format, tmp_path):
    for seed in range(60):
        problem, path = hard_problem(seed), tmp_path / f"system.{file_format}"
        vertices = system_vertices(prove_region(problem, engine="envelope"))
        assert_supports(problem, vertices, path, [DIRECTIONS[0], DIRECTIONS[1 + seed % 4]])


@every_format
@pytest.mark.parametrize("case", cases("relaxed")[:60:5] + cases("small")[-1:])
def test_reference_cases(case, file_format, tmp_path):
    path = tmp_path / f"system.{file_format}"
    assert_supports(problem_of(case), points(case["system_vertices"]), path, DIRECTIONS[2:4])


@every_format
def test_digits_that_no_float_holds_reach_the_solver(file_format, tmp_path):
    ask = 2 + F(1, 10**40)
    problem = pose(CrossSection([("put", 90, 1, ask)], forward=100, discount="0.97"), "0.9")
    path = tmp_path / f"system.{file_format}"
    path.write_text(export(problem, file_format, direction=(F(0), F(1))))
    assert optimum(path) == (-ask if path.suffix == ".mps" else ask) / 97


@every_format
def test_every_number_outside_comments_is_an_integer(file_format):
    section = CrossSection([("put", "80.5", "1.1", "2.3")], forward="99.7", discount="0.993")
    problem = pose(section, "6/7", budget="1e-5", support_cap="2.5")
    text = export(problem, file_format, direction=(F(1, 3), F(-2, 7)))
    body = "\n".join(line for line in text.splitlines() if line[0] not in "\\*")
    assert "xi_plus_0" in text
    assert not re.search(r"[./]|\d[eE]", body)
    scale = -21 if file_format == "mps" else 21
    assert f"The optimum is {scale} times the greatest (1/3) p + (-2/7) L." in text


def test_long_rows_are_wrapped_for_lp_readers():
    section = CrossSection([("put", k, 0, k) for k in range(1, 60)], forward="99.12345")
    assert max(map(len, export(pose(section, "0.9"), "lp").splitlines())) <= 100


@every_format
def test_labels_cannot_reach_a_solver(file_format):
    section = CrossSection([], forward=100, labels={"root": "\nEnd\nbegin"})
    unlabelled = CrossSection([], forward=100)
    assert export(pose(section, "0.9"), file_format) == export(pose(unlabelled, "0.9"), file_format)


def test_an_unknown_format_is_refused():
    with pytest.raises(InputError, match="format is 'nl': choose from lp, mps, ine"):
        export(pose(CrossSection([], forward=100), "0.9"), "nl")
