"""The paper's three linear programs, as exact/system.py states them and rounded to floats."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from tailproof._exact.evidence import ZERO
from tailproof._exact.problem import Problem
from tailproof._exact.system import Row, System, Terms, finite_system
from tailproof._verify.replica.solver import FloatRow, Floats, Program, row_of

_MOST_MARGIN = 0.5


class FloatSystem(NamedTuple):
    """A system's rows in their own order, each as `<=` or `=`, and the two rows of G_K."""

    system: System
    rows: list[FloatRow]
    projection: Floats

    def program(self) -> Program:
        return Program.of(len(self.system.columns), self.rows)


def orientation(row: Row) -> int:
    """What to multiply a row by to write it as the paper's dual program does: A y <= q."""
    return -1 if row.sense == ">=" else 1


def float_system(problem: Problem) -> FloatSystem:
    system = finite_system(problem)
    position = {column: index for index, column in enumerate(system.columns)}

    def rounded(row: Row) -> FloatRow:
        sign = orientation(row)
        columns = np.array([position[column] for column in row.terms], np.int32)
        values = sign * np.array(list(row.terms.values()), float)
        return FloatRow(columns, values, float(sign * row.bound), row.sense == "=")

    projection = np.array([_dense(system, terms) for terms in (system.probability, system.loss)])
    return FloatSystem(system, [rounded(row) for row in system.rows], projection)


def margin_program(hard: FloatSystem, problem: Problem) -> tuple[Program, Floats]:
    """The program whose greatest value is eta*. Its last column is eta."""
    eta = len(hard.system.columns)
    spreads: dict[str, Fraction] = {}
    for index, band in enumerate(problem.bands):
        spreads[f"bid_{index}"] = spreads[f"ask_{index}"] = band.ask - band.bid
    rows = []
    for stated, row in zip(hard.system.rows, hard.rows, strict=True):
        if spread := spreads.get(stated.name):
            columns = np.append(row.columns, np.int32(eta))
            row = FloatRow(columns, np.append(row.values, float(spread)), row.limit)
        rows.append(row)
    objective = np.append(np.zeros(eta), 1.0)
    return Program.of(eta + 1, [*rows, row_of(objective, _MOST_MARGIN)]), objective


def slack_program(given: FloatSystem, problem: Problem) -> tuple[Program, Floats]:
    """The program whose greatest value is -delta*: the budget's row becomes the objective."""
    relaxed = float_system(replace(problem, budget=ZERO)) if problem.budget is None else given
    system = relaxed.system
    spent = next((row.terms for row in system.rows if row.name == "budget"), {})
    both = zip(system.rows, relaxed.rows, strict=True)
    rows = [row for stated, row in both if stated.name != "budget"]
    return Program.of(len(system.columns), rows), -_dense(system, spent)


def _dense(system: System, terms: Terms) -> Floats:
    return np.array([terms.get(column, ZERO) for column in system.columns], float)
