"""Which witnesses real distributions approach, and real ones that are next to them."""

from bisect import bisect_left, bisect_right
from fractions import Fraction
from functools import cached_property

from tailproof._exact.errors import InputError
from tailproof._exact.evidence import ONE, Progress
from tailproof._exact.payoffs.evidence import PayoffHedge, PayoffWitness, gathered, mixture
from tailproof._exact.payoffs.payoff import Payoff, single
from tailproof._exact.polynomial.program import AtomProgram
from tailproof._exact.simplex.payoff_solver import PayoffSolver
from tailproof._exact.simplex.states import State

TRACE = Fraction(1, 10**12)
"""The anchor's usual share of a distribution that stands in for a witness."""


class Anchors:
    """The anchor and the exclusions that a certificate's witnesses and hedges rely on."""

    def __init__(self, system: AtomProgram, payoffs: list[Payoff], progress: Progress) -> None:
        self._system, self._progress = system, progress
        # Only their levels and jumps matter to the solver, which takes no powers.
        self._outlines = [Payoff([leg._replace(power=0)]) for g in payoffs for leg in g.legs]
        self._solver: PayoffSolver | None = None
        self._offered: list[PayoffWitness] = []
        self.empty: frozenset[State] = frozenset()
        """The states that the exclusions remove."""

    @property
    def solver(self) -> PayoffSolver:
        if self._solver is None:
            constraints = self._system.constraints
            self._solver = PayoffSolver(constraints, self._outlines, progress=self._progress)
        return self._solver

    @property
    def exclusions(self) -> tuple[PayoffHedge, ...]:
        return self._solver.exclusions if self._solver else ()

    @property
    def anchor(self) -> PayoffWitness | None:
        """A mixture carries whatever any of its parts does."""
        found = self._solver.anchor if self._solver else None
        parts = [*self._offered, *([found] if found else [])]
        return mixture((ONE / len(parts), part) for part in parts) if parts else None

    @cached_property
    def escaping(self) -> PayoffWitness | None:
        """A witness whose mean escapes to infinity, unless a cap or an exclusion rules that out."""
        constraints = self._system.constraints
        if constraints.cap is not None:
            return None
        witness = self.solver.maximum(single("call", self._system.nodes[-1])).witness
        if witness.escape:
            return witness
        if constraints.budget is not None:
            raise InputError(
                "under this budget nothing can lie beyond the last strike, which no hedge of a "
                "curved payoff can show: give a larger budget, or a support cap"
            )
        self.approach(PayoffWitness((), escape=ONE))
        return None

    def approach(self, witness: PayoffWitness, nearby: PayoffWitness | None = None) -> bool:
        """Have the anchor carry the witness, or else widen `empty` and return False.

        A real distribution that fits, and has mass inside the right cells, saves a search.
        """
        if witness.real or self._system.constraints.budget is not None:
            return True
        needed = self._cells_of_limits(witness)
        offers = [*self._offered, *([nearby] if nearby else [])]
        if offer := next((real for real in offers if needed <= self._cells_with_atoms(real)), None):
            self._offered += [] if offer in self._offered else [offer]
        elif not self.solver.approach(witness):
            self.empty = self.solver.excluded()
            return False
        return True

    def made_real(self, witness: PayoffWitness, trace: Fraction = TRACE) -> PayoffWitness:
        """A trace of the anchor mixed in, and each limit term merged with part of its carrier.

        Under a budget there is no anchor, and the witness stays as it is.
        """
        if witness.real or (anchor := self.anchor) is None:
            return witness
        mixed = mixture([(1 - trace, witness), (trace, anchor)])
        carriers, atoms = [level for level, _ in anchor.atoms], list(mixed.atoms)
        limits = [(bisect_left(carriers, x) - 1, mass, mass * x) for x, mass in mixed.below]
        limits += [(bisect_right(carriers, x), mass, mass * x) for x, mass in mixed.above]
        limits += [(-1, Fraction(0), mixed.escape)] if mixed.escape else []
        for carrier, mass, moment in limits:
            level, held = anchor.atoms[carrier]
            lent = trace * held / (len(limits) + 1)
            atoms += [(level, -lent), ((moment + lent * level) / (mass + lent), mass + lent)]
        return PayoffWitness(gathered(atoms))

    def _cells_of_limits(self, witness: PayoffWitness) -> set[int]:
        return {node - (side < 0) for node, side in self._system.states.limits_of(witness)}

    def _cells_with_atoms(self, real: PayoffWitness) -> set[int]:
        system = self._system
        return {system.cell_of(x) for x, _ in real.atoms if x not in system.states.place}
