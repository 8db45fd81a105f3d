"""HiGHS looks for the best distribution and its hedge. All that it finds is a proposal.

Each round adds atoms where the hedge of the last round falls short of the target. The quotes are
narrowed by a hair, so that a distribution still fits after it has been rounded.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import inf
from typing import Any, NamedTuple, TypeAlias

import highspy
import numpy as np
from numpy.typing import NDArray

from tailproof._exact.lp import Basis
from tailproof._exact.payoffs.payoff import Payoff, tail
from tailproof._exact.polynomial.program import AtomProgram
from tailproof._exact.polynomial.proposals import Proposal
from tailproof._exact.polynomial.short_numbers import just_above

Array: TypeAlias = NDArray[Any]

_HAIR = 5e-13
"""How far each quote is narrowed, as a share of the forward."""

_MAGNIFIED = 1e3
"""Masses and costs are multiplied by this, since HiGHS takes no tolerance below 1e-10."""

_ROUNDS = 40
_OPTIONS: dict[str, bool | float | str] = {
    "output_flag": False,
    "presolve": "off",
    "solver": "simplex",
    "simplex_strategy": 4,  # Primal: new costs and new columns leave a basis feasible.
    "simplex_scale_strategy": 0,
    "primal_feasibility_tolerance": 1e-10,
    "dual_feasibility_tolerance": 1e-10,
}


class Sampled(NamedTuple):
    """A payoff in floats: what it pays in each state, and its cubic in the share of each cell."""

    states: Array
    cubics: Array


class FloatSearch:
    """One model for many questions, each started from the basis of the last."""

    def __init__(self, system: AtomProgram, payoffs: Sequence[Payoff]) -> None:
        self._system, program = system, system.program
        self._base = len(program.column_bounds)
        self._nodes = np.array([float(node) for node in system.nodes])
        self._starts = self._nodes[: system.cells]
        self._widths = np.append(np.diff(self._nodes), float(system.unit))[: system.cells]
        self._bounded = np.arange(system.cells) < system.last
        self._forward = float(system.constraints.section.forward)
        self._escapes = not any(any(tail(payoff)[2:]) for payoff in payoffs)
        self._sampled: dict[Payoff, Sampled] = {}
        self._given = [self.sampled(payoff).cubics for payoff in system.given]
        self._cells, self._shares = np.empty(0, dtype=np.int32), np.empty(0)
        self._highs = self._model()
        if system.constraints.cap is None:
            far = max(self._nodes[-1], self._forward) * np.array([1.1, 2, 10, 100])
            self._add(np.full(len(far), system.last), (far - self._nodes[-1]) / self._widths[-1])
        self._kept = len(self._cells)

    def sampled(self, payoff: Payoff) -> Sampled:
        if payoff not in self._sampled:
            system, u, h = self._system, self._starts, self._widths
            exact = system.cubics(payoff)[: system.cells]
            c0, c1, c2, c3 = np.array([[float(x[n]) for x in exact] for n in range(4)])
            value, slope = c0 + u * (c1 + u * (c2 + u * c3)), c1 + u * (2 * c2 + 3 * u * c3)
            cubics = np.array([value, h * slope, h * h * (c2 + 3 * u * c3), h**3 * c3])
            self._sampled[payoff] = Sampled(np.array(system.paid(payoff), dtype=float), cubics)
        return self._sampled[payoff]

    def blend(self, parts: Sequence[tuple[Fraction, Payoff]]) -> Sampled:
        """A sum of multiples of payoffs, each of which is sampled only once."""
        scaled = [(float(size), self.sampled(payoff)) for size, payoff in parts]
        states = np.sum([size * part.states for size, part in scaled], axis=0)
        return Sampled(states, np.sum([size * part.cubics for size, part in scaled], axis=0))

    def glance(self, gain: Sampled, per: Sampled, guess: float) -> float | None:
        """A ratio that is reached, and is near the greatest, from one solve."""
        solved = self._solve(Sampled(*(g - guess * w for g, w in zip(gain, per, strict=True))))
        if solved is None or (weight := self._paid(per) @ solved[0]) <= 0:
            return None
        return float(self._paid(gain) @ solved[0] / weight)

    def furthest(
        self, gain: Sampled, per: Sampled, guess: float, tolerance: Fraction, reached: float
    ) -> Proposal | None:
        """Dinkelbach's method: raise the level until gain - level * per has a negative price.

        The level stays above a ratio that is known to be `reached`.
        """
        room, best, atoms = float(tolerance), -inf, None
        level, settled = just_above(max(guess, reached), tolerance), False
        for _ in range(_ROUNDS):
            target = Sampled(*(g - float(level) * w for g, w in zip(gain, per, strict=True)))
            if (solved := self._solve(target)) is None:
                return None
            masses, duals = solved
            total, weight = self._paid(gain) @ masses, self._paid(per) @ masses
            if weight > 0 and total / weight > best:
                best, atoms = total / weight, self._atoms(masses)
            reached = max(reached, best)
            dips = _dips(self._surplus(target, duals), self._bounded)
            price = total - float(level) * weight + dips.depths.max(initial=0)
            settled = float(level) - reached <= 0.8 * room and price < -room * weight / 4
            deep = dips.depths > room * weight / 8
            if (
                settled
                or atoms is None
                or not (deep.any() or level != just_above(reached, tolerance))
            ):
                break
            self._deepen(dips, deep, masses)
            level = just_above(reached, tolerance)
        if atoms is None:
            return None
        cuts = self._cuts(dips, room * weight)
        self._prune()
        curved = bool(target.cubics[2:, [cell for cell, _, _ in atoms[1]]].any())
        return Proposal(level, *atoms, duals.tolist(), settled, curved, cuts)

    def basis(self) -> Basis:
        """The last basis, less the atoms that were added."""
        found = self._highs.getBasis()
        statuses = [*found.col_status[: self._base], *found.row_status]
        kinds = highspy.HighsBasisStatus.kBasic, highspy.HighsBasisStatus.kUpper
        return Basis(*(frozenset(v for v, x in enumerate(statuses) if x == kind) for kind in kinds))

    def _model(self) -> highspy.Highs:
        system, program = self._system, self._system.program
        highs = highspy.Highs()  # type: ignore[no-untyped-call]
        for name, value in _OPTIONS.items():
            highs.setOptionValue(name, value)
        highs.setOptionValue("simplex_iteration_limit", 50 * (self._base + len(program.rows)))
        least, most = _bounds(program.column_bounds)
        if not self._escapes and system.states.infinity in system.columns:
            most[system.columns.index(system.states.infinity)] = 0
        highs.addVars(self._base, least, most)
        low, high = _bounds(program.row_bounds)
        hairs = np.full(len(low), _HAIR * self._forward / float(system.unit))
        for row, payoff in zip(system.given_rows, system.given, strict=True):
            hairs[row] = _HAIR * np.abs(self.sampled(payoff).states).max()
        hairs = np.minimum(hairs, (high - low) / 2)
        starts = np.cumsum([0, *map(len, program.rows)])
        highs.addRows(
            len(low),
            (low + hairs) * _MAGNIFIED,
            (high - hairs) * _MAGNIFIED,
            int(starts[-1]),
            starts[:-1].astype(np.int32),
            np.array([column for row in program.rows for column in row], dtype=np.int32),
            np.array([entry for row in program.rows for entry in row.values()], dtype=float),
        )
        return highs

    def _add(self, cells: Array, shares: Array) -> None:
        """Columns for atoms, at these shares of the way through these cells."""
        count, given = len(cells), self._system.given_rows
        rows = [cells, cells + 1, *(np.full(count, row) for row in given)]
        entries = [1 - shares * self._bounded[cells], shares]
        entries += [_at(cubics[:, cells], shares) for cubics in self._given]
        self._highs.addCols(
            count,
            np.zeros(count),
            np.zeros(count),
            np.full(count, inf),
            count * len(rows),
            np.arange(count, dtype=np.int32) * len(rows),
            np.array(rows, dtype=np.int32).T.ravel(),
            np.array(entries).T.ravel(),
        )
        self._cells, self._shares = np.append(self._cells, cells), np.append(self._shares, shares)

    def _prune(self) -> None:
        """Drop the atoms that a question added, but for those in the basis."""
        if len(self._cells) > self._base // 2:
            statuses = self._highs.getBasis().col_status[self._base :]
            keep = np.array([x.value for x in statuses]) == highspy.HighsBasisStatus.kBasic.value
            keep[: self._kept] = True
            gone = (np.flatnonzero(~keep) + self._base).astype(np.int32)
            self._highs.deleteCols(len(gone), gone)
            self._cells, self._shares = self._cells[keep], self._shares[keep]

    def _paid(self, payoff: Sampled) -> Array:
        """What it pays in each column."""
        prices = np.zeros(self._base - len(payoff.states))
        inside = _at(payoff.cubics[:, self._cells], self._shares)
        return np.concatenate([payoff.states, prices, inside])

    def _solve(self, target: Sampled) -> tuple[Array, Array] | None:
        """The best point, and the duals."""
        near = self._starts <= self._forward
        size = np.abs(target.cubics[:, near]).max() or np.abs(target.cubics).max() or 1
        costs = self._paid(target) * (-_MAGNIFIED / size)
        shape = self._highs.getNumRow(), self._highs.getNumCol()
        # HiGHS turns down rows and columns whose entries are too large for it.
        if shape != (len(self._system.program.rows), len(costs)) or not np.isfinite(costs).all():
            return None
        self._highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
        self._highs.run()
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        found = self._highs.getSolution()
        duals = np.array(found.row_dual) * (-size / _MAGNIFIED)
        return np.array(found.col_value) / _MAGNIFIED, duals

    def _surplus(self, target: Sampled, duals: Array) -> Array:
        cells = self._system.cells
        surplus: Array = -target.cubics
        surplus[0] += duals[:cells]
        surplus[1] += duals[1 : cells + 1] - duals[:cells] * self._bounded
        for row, cubics in zip(self._system.given_rows, self._given, strict=True):
            surplus += duals[row] * cubics
        return surplus

    def _deepen(self, dips: "_Dips", deep: Array, masses: Array) -> None:
        """Add atoms across each dip, and on either side of where the cell's mass now is.

        Either the hedge or the quotes settle where the best atom lies, and these catch both.
        """
        cells = np.flatnonzero(deep)
        lowest, reach = dips.shares[cells], np.sqrt(dips.depths[cells] / dips.bends[cells])
        inside = np.maximum(masses[self._base :], 0)
        held = np.bincount(self._cells, inside, len(deep))[cells]
        moments = np.bincount(self._cells, inside * self._shares, len(deep))[cells]
        centre = np.divide(moments, held, out=lowest.copy(), where=held > 0)
        shares = np.concatenate([lowest, centre - reach / 8, centre + reach / 8])
        cells = np.tile(cells, 3)
        within = (shares > 0) & ((shares < 1) | ~self._bounded[cells])
        self._add(cells[within], shares[within])

    def _atoms(self, masses: Array) -> tuple[list[float], list[tuple[int, float, float]]]:
        held = np.flatnonzero(masses[self._base :] > 0)
        cells = self._cells[held]
        levels = self._starts[cells] + self._widths[cells] * self._shares[held]
        inside = zip(
            cells.tolist(), levels.tolist(), masses[self._base + held].tolist(), strict=True
        )
        return masses[: len(self._system.columns)].tolist(), list(inside)

    def _cuts(self, dips: "_Dips", room: float) -> list[tuple[float, float]]:
        """Where the hedge comes near its target, and how far from there it is `room` above."""
        near = np.flatnonzero(dips.depths > -dips.bends * np.maximum(dips.shares, 1) ** 2)
        levels = self._starts[near] + self._widths[near] * dips.shares[near]
        reaches = self._widths[near] * np.sqrt(room / dips.bends[near])
        return list(zip(levels.tolist(), reaches.tolist(), strict=True))


class _Dips(NamedTuple):
    """By cell, the local minimum of a surplus: where, how far below 0, and half its curvature."""

    shares: Array
    depths: Array
    bends: Array


def _dips(surplus: Array, bounded: Array) -> _Dips:
    _, slope, bend, twist = surplus
    with np.errstate(all="ignore"):
        root = np.sqrt(bend * bend - 3 * slope * twist)
        shares = np.where(bend > 0, -slope / (bend + root), (root - bend) / (3 * twist))
        found = (root > 0) & (shares > 0) & (shares < np.where(bounded, 1, inf))
    shares = np.where(found, shares, 0)
    return _Dips(shares, np.where(found, -_at(surplus, shares), -inf), np.where(found, root, 1))


def _at(cubics: Array, shares: Array) -> Array:
    return cubics[0] + shares * (cubics[1] + shares * (cubics[2] + shares * cubics[3]))  # type: ignore[no-any-return]


def _bounds(pairs: Sequence[tuple[Any, Any]]) -> tuple[Array, Array]:
    lower = [-inf if low is None else float(low) for low, _ in pairs]
    return np.array(lower), np.array([inf if high is None else float(high) for _, high in pairs])
