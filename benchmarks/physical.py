"""Time the physical frontier, proof and check included, beside a floating-point cone solver.

    pip install '.[benchmarks]'
    python -m benchmarks.physical [QUOTES ...]

The baseline is 64 support problems on Clarabel, in directions spread evenly around the region's
box. Its matrices are built once, outside the timing, and each solve only changes the objective.
Each time is the least processor time of several runs.
"""

import sys
from collections.abc import Callable
from functools import partial
from itertools import pairwise, product
from math import comb, cos, pi, sin

import clarabel
import numpy as np
from scipy import sparse

import tailproof
from benchmarks.cases import THRESHOLD, synthetic
from benchmarks.highs_hull import to_floats
from benchmarks.payoffs import seconds
from tailproof._exact.problem import Problem

DIRECTIONS = 64
CAP = 5.0


class ConeProgram:
    """Columns: the put price at each node, the moments of each cell, and a scale.

    Moments are of the share of the way through the cell. All is divided by E X**gamma, so q and l
    are linear (Charnes and Cooper), and the scale is the total mass.
    """

    def __init__(self, problem: Problem, gamma: int) -> None:
        quotes, level = to_floats(problem), float(problem.threshold)
        nodes = np.unique([0.0, level, CAP, *quotes.strikes])
        self.equal, self.signs, self.cones = [{0: 1}], [], []
        self.scale, self.width = len(nodes), len(nodes) + 1
        self.q, self.loss, weight = {}, {}, {}
        before: dict[int, float] = {}
        for node, (start, end) in enumerate(pairwise(nodes)):
            step, degree = end - start, gamma + (end <= level)
            moments = self._cell(degree)
            # The put's slope at the end of a cell is the mass so far.
            inside = {node + 1: 1 / step, node: -1 / step, moments[1]: 1.0}
            slope = {column: -entry for column, entry in before.items()}
            for column, entry in {**inside, moments[0]: -1.0}.items():
                slope[column] = slope.get(column, 0) + entry
            self.equal.append(slope)
            before = inside

            def power(n: int, start=start, step=step, moments=moments) -> dict[int, float]:
                return {moments[k]: comb(n, k) * start ** (n - k) * step**k for k in range(n + 1)}

            weight |= power(gamma)
            if end <= level:
                self.q |= power(gamma)
                lower = power(gamma)
                self.loss |= {j: level * lower.get(j, 0) - x for j, x in power(degree).items()}
        self.equal += [{**before, self.scale: -1}, {len(nodes) - 1: 1, self.scale: 1 - CAP}, weight]
        places = np.searchsorted(nodes, quotes.strikes)
        for node, bid, ask in zip(places, quotes.bids, quotes.asks, strict=True):
            self.signs += [{node: 1, self.scale: -bid}, {node: -1, self.scale: ask}]

    def _cell(self, degree: int) -> list[int]:
        """Hausdorff's conditions for moments on [0, 1]."""
        m = list(range(self.width, self.width + degree + 1))
        self.width += degree + 1
        if degree == 1:
            self.signs += [{m[1]: 1}, {m[0]: 1, m[1]: -1}]
        elif degree == 2:
            self.signs.append({m[1]: 1, m[2]: -1})
            self.cones += [{m[0]: 1, m[2]: 1}, {m[0]: 1, m[2]: -1}, {m[1]: 2}]
        else:
            self.cones += [{m[1]: 1, m[3]: 1}, {m[1]: 1, m[3]: -1}, {m[2]: 2}]
            self.cones += [dict(zip(m, signs, strict=True)) for signs in _DIFFERENCES]
        return m

    def matrix(self, rows: list[dict[int, float]]) -> sparse.csc_matrix:
        entries = [(x, i, j) for i, row in enumerate(rows) for j, x in row.items() if x]
        values, *places = zip(*entries, strict=True)
        return sparse.csc_matrix((values, places), shape=(len(rows), self.width))


_DIFFERENCES = (1, -1, 1, -1), (1, -1, -1, 1), (0, 2, -2, 0)


def cone_supports(
    problem: Problem, gamma: int, box: tuple[float, float]
) -> Callable[[], np.ndarray]:
    """A function that finds the 64 support points."""
    program = ConeProgram(problem, gamma)
    matrix = -program.matrix([*program.equal, *program.signs, *program.cones])
    sides = np.zeros(matrix.shape[0])
    sides[len(program.equal) - 1] = -1
    cones = [clarabel.ZeroConeT(len(program.equal)), clarabel.NonnegativeConeT(len(program.signs))]
    cones += [clarabel.SecondOrderConeT(3)] * (len(program.cones) // 3)
    plane = program.matrix([program.q, program.loss]).toarray()
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.presolve_enable = False, False
    square = sparse.csc_matrix((program.width, program.width))

    def run() -> np.ndarray:
        solver = clarabel.DefaultSolver(square, plane[0], matrix, sides, cones, settings)
        points = []
        for turn in range(DIRECTIONS):
            angle = 2 * pi * turn / DIRECTIONS
            solver.update(q=-np.array([cos(angle) * box[1] / box[0], sin(angle)]) @ plane)
            points.append(plane @ solver.solve().x)
        return np.array(points)

    return run


def against_clarabel(problem: Problem, gamma: int) -> tuple[float, float]:
    ours = partial(tailproof.physical_frontier, problem.section, THRESHOLD, gamma=gamma)
    region = ours()
    ends = np.array([region.probability_range, region.loss_range], dtype=float)
    baseline = cone_supports(problem, gamma, tuple(ends[:, 1] - ends[:, 0]))
    found = np.array([[min(column), max(column)] for column in baseline().T])
    if not np.allclose(found, ends, rtol=1e-3):
        raise SystemExit(f"the baseline finds {found}, and tailproof {ends}")
    return seconds(ours), seconds(baseline)


def main(sizes: list[int]) -> None:
    for size, gamma in product(sizes, (1, 2)):
        ours, theirs = against_clarabel(synthetic(size), gamma)
        print(
            f"{size} quotes, gamma {gamma}: Clarabel takes {1000 * theirs:.0f} ms, "
            f"and we {ours / theirs:.2f} times that"
        )


if __name__ == "__main__":
    main([int(word) for word in sys.argv[1:]] or [80])
