"""The paper's method to the letter: support programs over (z, m, a_K), and their duals.

It is slow, as each quote's row sums over every cell above it. The engine is tested against it.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from tailproof._exact.evidence import (
    ONE,
    ZERO,
    Hedge,
    Point,
    Progress,
    Solution,
    Witness,
    hedge_in_puts,
    mix,
    quiet,
)
from tailproof._exact.lp import Duals, Infeasible, Linear, Program
from tailproof._exact.problem import Problem
from tailproof._exact.simplex.hull import Support, adaptive_hull, left_of
from tailproof._exact.simplex.running import optimum, solver_for
from tailproof._exact.system import ATOM, Terms, finite_system


@dataclass(frozen=True)
class DualCertificate:
    """The paper's decomposition of a support value. Multipliers of 0 are left out.

    `quotes` holds the call at each quote's strike: bought at the ask if positive, else sold at the
    bid. `structural` holds the multipliers, all positive, of the cell, atom, cap and budget rows.
    """

    direction: Point
    value: Fraction
    cash: Fraction
    forward: Fraction
    quotes: Mapping[int, Fraction]
    structural: Mapping[str, Fraction]

    def hedge(self, problem: Problem) -> Hedge:
        """The portfolio alone. The checker needs no structural term: it tries every state."""
        strikes = sum(size * problem.bands[i].strike for i, size in self.quotes.items())
        forward = self.forward + sum(self.quotes.values())
        return hedge_in_puts(problem, self.direction, self.quotes, self.cash - strikes, forward)


class SupportPrograms:
    """Eq. (support) for any direction, each started from the last one's basis."""

    def __init__(self, problem: Problem, *, progress: Progress = quiet) -> None:
        self._problem, self._system = problem, finite_system(problem)
        program = Program()
        self._columns = {name: program.add_column(0, None) for name in self._system.columns}
        for _, terms, sense, bound in self._system.rows:
            lower, upper = None if sense == "<=" else bound, None if sense == ">=" else bound
            program.add_row(self._form(terms), lower, upper)
        self._simplex = solver_for(program, None, progress)

    def arbitrage(self) -> DualCertificate | None:
        """Farkas's proof that the system is infeasible, if it is."""
        found = self._simplex.maximise({})
        return self._decompose((ZERO, ZERO), found.duals) if isinstance(found, Infeasible) else None

    def solve(self, direction: Point) -> tuple[dict[str, Fraction], DualCertificate]:
        """The solution that the secondary program selects, by column, and the primary's dual."""
        forms = (self._form(self._system.objective(u)) for u in (direction, left_of(direction)))
        best = optimum(self._simplex, *forms)
        values = dict(zip(self._columns, best.point, strict=True))
        return values, self._decompose(direction, best.duals)

    def support(self, direction: Point) -> Support[Witness, Hedge]:
        values, dual = self.solve(direction)
        p, loss = (
            sum((entry * values[name] for name, entry in terms.items()), ZERO)
            for terms in (self._system.probability, self._system.loss)
        )
        return Support((p, loss), self._witness(values), dual.hedge(self._problem))

    def _form(self, terms: Terms) -> Linear:
        return {self._columns[name]: entry for name, entry in terms.items()}

    def _decompose(self, direction: Point, duals: Duals) -> DualCertificate:
        rows = self._system.rows
        value = sum((dual * rows[row].bound for row, dual in duals.items()), ZERO)
        named = {rows[row].name: dual for row, dual in duals.items()}
        cash, forward = named.pop("mass", ZERO), named.pop("mean", ZERO)
        quotes = {
            i: size
            for i in range(len(self._problem.bands))
            if (size := named.pop(f"bid_{i}", ZERO) + named.pop(f"ask_{i}", ZERO))
        }
        structural = {name: abs(dual) for name, dual in named.items()}
        return DualCertificate(direction, value, cash, forward, quotes, structural)

    def _witness(self, values: Mapping[str, Fraction]) -> Witness:
        """Split each cell's mass between its two ends. Mean that finds no place there escapes."""
        level, cap, starts = self._problem.threshold, self._problem.cap, self._system.boundaries
        atoms, above, escape = [(level, values[ATOM])], ZERO, ZERO
        for j, (start, end) in enumerate(zip(starts, [*starts[1:], cap], strict=True)):
            mass, far = values[f"z_{j}"], ZERO
            excess = values[f"m_{j}"] - start * mass
            mass -= values[ATOM] if start == level else 0
            if end is not None and excess:
                end = min(end, cap or end)
                atoms.append((end, far := min(mass, excess / (end - start))))
                excess -= far * (end - start)
            escape += excess
            if start == level:
                above = mass - far
            else:
                atoms.append((start, mass - far))
        return mix([(ONE, Witness(tuple(atoms), above, escape))])


def literal_region(problem: Problem, *, progress: Progress = quiet) -> Solution:
    """The projection of the paper's rows by its adaptive hull, or an arbitrage.

    Where `engines.paper_projection` adds vertices, their witnesses break the cap, as they must.
    """
    programs = SupportPrograms(problem, progress=progress)
    if proof := programs.arbitrage():
        return Solution((), (proof.hedge(problem),))
    return adaptive_hull(programs.support, progress=progress)
