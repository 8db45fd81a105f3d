"""The paper's support oracle: a primary program for the bound, a secondary one for the point."""

from typing import NamedTuple

import numpy as np

from tailproof._exact.evidence import Progress
from tailproof._verify.replica.plane import Pair, inner_product
from tailproof._verify.replica.solver import Floats, Optimum, Program, Solver, SolverFailure, row_of


class Support(NamedTuple):
    """One primary solve, with its direction in (p, L)."""

    direction: Pair
    optimum: Optimum


class Frame(NamedTuple):
    """The marginal box, and the coordinates in which it is the unit square."""

    low: Pair
    high: Pair

    @property
    def widths(self) -> Pair:
        return self.high[0] - self.low[0], self.high[1] - self.low[1]

    def per_width(self, pair: Pair) -> Pair:
        """Of a direction u, this is the paper's a(u)."""
        return pair[0] / self.widths[0], pair[1] / self.widths[1]

    def normalised(self, point: Pair) -> Pair:
        return self.per_width((point[0] - self.low[0], point[1] - self.low[1]))

    def original(self, point: Pair) -> Pair:
        return self.low[0] + point[0] * self.widths[0], self.low[1] + point[1] * self.widths[1]


class SupportPrograms:
    """Solves over one feasible set, and keeps each primary solve for the audit."""

    def __init__(
        self, solver: Solver, program: Program, projection: Floats, progress: Progress
    ) -> None:
        self._solver, self._program, self._projection = solver, program, projection
        self._progress = progress
        self.solved: list[Support] = []
        self.secondary_failures = 0

    def primary(self, direction: Pair) -> Optimum:
        """Eq. (support)."""
        self._progress(f"floating point: support program {len(self.solved) + 1}")
        name = f"the support program in the direction ({direction[0]:.6g}, {direction[1]:.6g})"
        optimum = self._solver.maximise(self._program, self._objective(direction), name)
        self.solved.append(Support(direction, optimum))
        return optimum

    def marginal_box(self) -> Frame:
        """The four coordinate bounds, each moved outward by its own duality gap."""

        def reach(direction: Pair) -> float:
            optimum = self.primary(direction)
            return optimum.value + abs(optimum.value - optimum.dual_value)

        low = max(0.0, -reach((-1.0, 0.0))), max(0.0, -reach((0.0, -1.0)))
        return Frame(low, (reach((1.0, 0.0)), reach((0.0, 1.0))))

    def query(self, frame: Frame, direction: Pair) -> tuple[Pair, float]:
        """x(u) and h(u) in the frame's coordinates.

        Rounding can make the optimal face look empty. The paper does not say what follows; here
        the primary solution stands in, which is on the face though perhaps not at its end.
        """
        raw, along = frame.per_width(direction), frame.per_width((-direction[1], direction[0]))
        optimum = chosen = self.primary(raw)
        face = self._program.plus([row_of(self._objective(raw), optimum.value, equality=True)])
        try:
            chosen = self._solver.maximise(face, self._objective(along), "a secondary program")
        except SolverFailure:
            self.secondary_failures += 1
        p, loss = (self._projection @ chosen.primal).tolist()
        return frame.normalised((p, loss)), optimum.value - inner_product(raw, frame.low)

    def _objective(self, direction: Pair) -> Floats:
        return np.asarray(np.array(direction) @ self._projection)
