"""Linear programs in floats, each solved from cold by HiGHS at the paper's tolerances."""

import math
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import highspy
import numpy as np
from numpy.typing import NDArray

from tailproof._exact.errors import TailproofError

Floats: TypeAlias = NDArray[np.float64]

FEASIBILITY_TOLERANCE = 1e-10

_PIVOTS_PER_LINE = 10
"""HiGHS can pivot without end on a degenerate face. A sound solve takes about one pivot for each
row and column, so one that needs this many has failed."""

_OPTIONS: dict[str, bool | float] = {
    "output_flag": False,
    "primal_feasibility_tolerance": FEASIBILITY_TOLERANCE,
    "dual_feasibility_tolerance": FEASIBILITY_TOLERANCE,
}


class SolverFailure(TailproofError):
    """HiGHS ended without an optimum."""

    def __init__(self, program: str, status: highspy.HighsModelStatus) -> None:
        super().__init__(f"HiGHS ended {program} with the status {status.name.removeprefix('k')}")
        self.infeasible = status == highspy.HighsModelStatus.kInfeasible


class FloatRow(NamedTuple):
    """The sum of value * y[column] is at most the limit, or equal to it."""

    columns: NDArray[np.int32]
    values: Floats
    limit: float
    equality: bool = False


def row_of(coefficients: Floats, limit: float, *, equality: bool = False) -> FloatRow:
    columns = np.flatnonzero(coefficients).astype(np.int32)
    return FloatRow(columns, coefficients[columns], limit, equality)


@dataclass(frozen=True)
class Program:
    """Constraints on y >= 0, stored row by row as HiGHS takes them."""

    width: int
    starts: NDArray[np.int32]
    columns: NDArray[np.int32]
    values: Floats
    lower: Floats
    upper: Floats

    @classmethod
    def of(cls, width: int, rows: Iterable[FloatRow]) -> "Program":
        indices, numbers = np.zeros(0, np.int32), np.zeros(0)
        return cls(width, indices, indices, numbers, numbers, numbers).plus(list(rows))

    def plus(self, rows: Sequence[FloatRow]) -> "Program":
        """The program with these rows after its own."""
        starts = np.cumsum([len(self.values), *(len(row.values) for row in rows)])[:-1]
        return Program(
            self.width,
            np.append(self.starts, starts).astype(np.int32),
            np.concatenate([self.columns, *(row.columns for row in rows)]),
            np.concatenate([self.values, *(row.values for row in rows)]),
            np.append(self.lower, [row.limit if row.equality else -math.inf for row in rows]),
            np.append(self.upper, [row.limit for row in rows]),
        )


class Optimum(NamedTuple):
    """A solution y, and a multiplier to each row with the signs of the paper's dual program."""

    value: float
    dual_value: float
    primal: Floats
    dual: Floats


class Solver:
    """HiGHS, with one time limit in seconds for everything that it is asked to solve."""

    def __init__(self, time_limit: float | None = None) -> None:
        self._deadline = math.inf if time_limit is None else time.monotonic() + time_limit
        self.solves = 0

    def maximise(self, program: Program, objective: Floats, name: str) -> Optimum:
        """Raises SolverFailure, which calls the program by this name, or TimeoutError."""
        remaining = self._deadline - time.monotonic()
        if remaining <= 0:
            raise TimeoutError(f"time ran out before {name}")
        self.solves += 1
        highs = highspy.Highs()  # type: ignore[no-untyped-call]
        pivots = _PIVOTS_PER_LINE * (program.width + len(program.upper))
        limits = {"time_limit": remaining, "simplex_iteration_limit": pivots}
        for option, setting in (_OPTIONS | limits).items():
            highs.setOptionValue(option, setting)
        if _load(highs, program, objective) == highspy.HighsStatus.kError:
            raise SolverFailure(name, highspy.HighsModelStatus.kModelError)
        highs.run()
        status = highs.getModelStatus()
        if status == highspy.HighsModelStatus.kTimeLimit:
            raise TimeoutError(f"time ran out in {name}")
        if status != highspy.HighsModelStatus.kOptimal:
            raise SolverFailure(name, status)
        solution = highs.getSolution()
        primal, dual = np.array(solution.col_value), np.array(solution.row_dual)
        return Optimum(float(objective @ primal), float(program.upper @ dual), primal, dual)


def _load(highs: highspy.Highs, program: Program, objective: Floats) -> highspy.HighsStatus:
    """When HiGHS maximises, a row's dual is the optimum's rate of change in that row's limit."""
    width = program.width
    return highs.passModel(
        width,
        len(program.upper),
        len(program.values),
        int(highspy.MatrixFormat.kRowwise),
        int(highspy.ObjSense.kMaximize),
        0.0,
        objective,
        np.zeros(width),
        np.full(width, math.inf),
        program.lower,
        program.upper,
        program.starts,
        program.columns,
        program.values,
        np.full(width, int(highspy.HighsVarType.kContinuous), np.int32),
    )
