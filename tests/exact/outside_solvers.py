"""Run Debian's solvers on an exported file. An optimum of None means infeasible."""

import re
import shutil
import subprocess
from fractions import Fraction as F

import pytest

from tailproof._exact.export import export, objective_scale

DIRECTIONS = [(F(1), F(0)), (F(-1), F(0)), (F(-1, 3), F(5, 2)), (F(1), F(-20)), (F(0), F(0))]


def assert_supports(problem, vertices, path, directions=DIRECTIONS):
    for a, b in directions:
        path.write_text(export(problem, path.suffix[1:], direction=(a, b)))
        greatest = max((a * p + b * loss for p, loss in vertices), default=None)
        scale = objective_scale((a, b), path.suffix[1:])
        assert optimum(path) == (None if greatest is None else scale * greatest)


def optimum(path):
    return _lrs(path) if path.suffix == ".ine" else _esolver(path)


def _esolver(path):
    solution = path.with_suffix(".sol")
    _run("qsopt-ex", "esolver", *["-L"] * (path.suffix == ".lp"), "-O", solution, path)
    text = solution.read_text()
    if "status = INFEASIBLE" in text:
        return None
    assert "status = OPTIMAL" in text
    return F(re.search(r"Value = (\S+)", text)[1])


def _lrs(path):
    text = _run("lrslib", "lrs", path)
    if "No feasible solution" in text:
        return None
    return F(re.findall(r"\*Obj= ?(\S+)", text)[-1])


def cbc(path):
    solution = path.with_suffix(".sol")
    _run("coinor-cbc", "cbc", path, "solve", "solution", solution)
    return float(re.match(r"Optimal - objective value (\S+)", solution.read_text())[1])


def glpk(path):
    solution = path.with_suffix(".sol")
    form = "--lp" if path.suffix == ".lp" else "--freemps"
    _run("glpk-utils", "glpsol", form, path, "--output", solution)
    return float(re.search(r"OPTIMAL\nObjective: +support = (\S+)", solution.read_text())[1])


def _run(package, program, *arguments):
    if shutil.which(program) is None:
        pytest.skip(f"{program} is absent: apt install {package}")
    done = subprocess.run([program, *arguments], capture_output=True, text=True, timeout=60)
    return done.stdout
