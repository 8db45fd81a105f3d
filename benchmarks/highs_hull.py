"""Baseline (b): an adaptive hull on warm-started HiGHS, made as fast as we know how.

The model is built once with numpy, each direction changes only the objective, and no secondary
program, interior check or dual certificate is computed. There are two formulations: the paper's
(z, m, a_K) rows, and a banded one over put prices, which is much the faster.
"""

import time
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import highspy
import numpy as np
from numpy.typing import NDArray

from tailproof._exact.problem import Problem

Floats: TypeAlias = NDArray[np.float64]

INF = highspy.kHighsInf
EDGE_TOLERANCE = 1e-8  # The paper's, in coordinates that make the marginal box a unit square.
SAME_POINT = 1e-6


class FloatProblem(NamedTuple):
    """Normalised put quotes as arrays. Making them is not timed, just as parsing is not."""

    strikes: Floats
    bids: Floats
    asks: Floats
    weights: Floats
    threshold: float
    budget: float | None


def to_floats(problem: Problem) -> FloatProblem:
    strikes, bids, asks = np.array(problem.bands, dtype=float).T
    budget = None if problem.budget is None else float(problem.budget)
    weights = np.array(problem.weights, dtype=float)
    return FloatProblem(strikes, bids, asks, weights, float(problem.threshold), budget)


class Model(NamedTuple):
    highs: highspy.Highs
    projection: Floats  # The two rows of G_K, over the first columns.


def banded_model(problem: FloatProblem) -> Model:
    """Columns: the put price at each node, then p, then any slacks."""
    nodes = np.unique([0.0, problem.threshold, *problem.strikes])
    count, at = len(nodes), np.searchsorted(nodes, problem.strikes)
    level, step = int(np.searchsorted(nodes, problem.threshold)), 1 / np.diff(nodes)
    lower, upper = np.append(np.maximum(nodes - 1, 0), 0), np.append(nodes, 1)
    if problem.budget is None:
        np.maximum.at(lower, at, problem.bids)
        np.minimum.at(upper, at, problem.asks)
    highs = _highs(lower, upper)
    inner = np.arange(count - 2)[:, None] + np.arange(3)
    _add(highs, 0, INF, inner, np.c_[step[:-1], -step[:-1] - step[1:], step[1:]])
    _add(highs, -INF, 1, [[count - 2, count - 1]], [[-step[-1], step[-1]]])
    _add(highs, 0, INF, [[level - 1, level, count]], [[step[level - 1], -step[level - 1], 1]])
    if level + 1 < count:
        _add(highs, 0, INF, [[level, level + 1, count]], [[-step[level], step[level], -1]])
    if problem.budget is not None:
        slacks = _slacks(highs, problem)
        _add(
            highs, problem.bids, problem.asks, np.c_[at, slacks], np.tile([1, 1, -1], (len(at), 1))
        )
    projection = np.zeros((2, count + 1))
    projection[0, count] = projection[1, level] = 1
    return Model(highs, projection)


def paper_model(problem: FloatProblem) -> Model:
    """Columns: z, m, a_K, then any slacks. Each quote's row sums over the cells above it."""
    nodes = np.unique([0.0, problem.threshold, *problem.strikes])
    count, level = len(nodes), int(np.searchsorted(nodes, problem.threshold))
    z, m, atom, ones = np.arange(count), np.arange(count) + count, 2 * count, np.ones(count)
    highs = _highs(np.zeros(atom + 1), np.full(atom + 1, INF))
    _add(highs, 1, 1, [z, m], [ones, ones])
    _add(highs, 0, INF, np.c_[z, m], np.c_[-nodes, ones])
    _add(highs, 0, INF, np.c_[z, m][:-1], np.c_[nodes[1:], -ones[1:]])
    _add(highs, 0, INF, [[level, atom]], [[1, -1]])
    if level + 1 < count:
        edge = nodes[level + 1]
        _add(highs, 0, INF, [[level, count + level, atom]], [[edge, -1, nodes[level] - edge]])
    above = nodes >= problem.strikes[:, None]
    values = np.c_[-problem.strikes[:, None] * above, above]
    columns = np.tile(np.r_[z, m], (len(above), 1))
    if problem.budget is not None:
        columns = np.c_[columns, _slacks(highs, problem)]
        values = np.c_[values, np.tile([1, -1], (len(above), 1))]
    parity = 1 - problem.strikes
    _add(highs, problem.bids + parity, problem.asks + parity, columns, values)
    crash = z < level
    rows = [np.r_[crash, np.zeros(count), 1], np.r_[problem.threshold * crash, -1.0 * crash, 0]]
    return Model(highs, np.array(rows))


def adaptive_hull(
    problem: FloatProblem, build: Callable[[FloatProblem], Model], seconds: float
) -> list[Floats]:
    """Support points, counter-clockwise. Raises TimeoutError past the limit."""
    deadline = time.perf_counter() + seconds
    highs, projection = build(problem)
    used = np.flatnonzero(projection.any(axis=0)).astype(np.int32)
    projection = projection[:, used]

    def support(direction: Floats) -> Floats:
        if time.perf_counter() > deadline:
            raise TimeoutError
        costs = direction @ projection
        highs.changeColsCost(len(used), used, -costs / np.abs(direction).max())
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            highs.clearSolver()  # A warm start can go astray; a cold one may still succeed.
            highs.run()
        if highs.getModelStatus() == highspy.HighsModelStatus.kTimeLimit:
            raise TimeoutError
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            raise ArithmeticError(f"HiGHS ended with {highs.getModelStatus().name}")
        return projection @ np.asarray(highs.getSolution().col_value)[used]

    highs.setOptionValue("time_limit", seconds)
    found = [support(np.array(axis)) for axis in ((-1.0, 0), (0, -1.0), (1.0, 0), (0, 1.0))]
    scale = np.maximum(np.ptp(found, axis=0), 1e-10)
    pending, hull = [found[0], *found[:0:-1]], [found[0]]

    def is_new(point: Floats) -> bool:
        # Solver noise moves a known corner by more than the edge tolerance, again and again.
        return np.abs((np.array(hull + pending) - point) / scale).max(axis=1).min() > SAME_POINT

    while pending:
        step = (pending[-1] - hull[-1]) / scale
        length = np.hypot(*step)
        if length > EDGE_TOLERANCE:
            normal = np.array([step[1], -step[0]]) / length / scale
            point = support(normal)
            if normal @ (point - hull[-1]) > EDGE_TOLERANCE and is_new(point):
                pending.append(point)
                continue
            hull.append(pending[-1])
        pending.pop()
    return hull


def _highs(lower: Floats, upper: Floats) -> highspy.Highs:
    highs = highspy.Highs()
    options = {"output_flag": False, "presolve": "off", "threads": 1, "simplex_strategy": 0}
    options |= {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    highs.addVars(len(lower), lower, upper)
    return highs


def _slacks(highs: highspy.Highs, problem: FloatProblem) -> NDArray[np.int64]:
    """Two slack columns to a quote, and the budget's row over them."""
    count = 2 * len(problem.strikes)
    columns = highs.getNumCol() + np.arange(count)
    highs.addVars(count, np.zeros(count), np.full(count, INF))
    _add(highs, -INF, problem.budget, [columns], [np.repeat(problem.weights, 2)])
    return columns.reshape(-1, 2)


def _add(
    highs: highspy.Highs, lower: object, upper: object, columns: object, values: object
) -> None:
    """Add rows given as equally shaped arrays of columns and coefficients, dropping the zeros."""
    index, value = np.asarray(columns, dtype=np.int32), np.asarray(values, dtype=float)
    kept = value != 0
    starts = np.r_[0, np.cumsum(kept.sum(axis=1))[:-1]].astype(np.int32)
    limits = (np.zeros(len(index)) + limit for limit in (lower, upper))
    highs.addRows(len(index), *limits, int(kept.sum()), starts, index[kept], value[kept])
