"""The exact simplex method on control points, for any quotes, with or without room inside them.

A concave piece of the target lies under its control points. With those as columns, the dual is a
hedge that dominates as it stands. Real atoms at the same levels meet the same quotes, so the one
solution is also a witness. Pieces whose mass is overpaid are cut until the two values are close.
"""

from bisect import insort
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from heapq import merge
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from flint import fmpq_poly

from tailproof._exact.errors import InputError
from tailproof._exact.evidence import ZERO, Progress
from tailproof._exact.lp import Basis, Optimal, Program, Simplex
from tailproof._exact.numbers import from_flint, to_flint
from tailproof._exact.payoffs.evidence import PayoffHedge, PayoffWitness
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.polynomial.program import AtomProgram
from tailproof._exact.polynomial.short_numbers import nearest, power_of_ten
from tailproof._exact.polynomial.surplus import Piece, cubic_of, with_cuts
from tailproof._exact.simplex.running import solver_for
from tailproof._exact.simplex.states import State

_FURTHEST = 10**30
"""The last cut stays within this multiple of the forward."""

_SPLITS = 4

_Name: TypeAlias = int | tuple[Fraction]
"""A variable of the program without atoms, or the level of an atom."""


class _Atom(NamedTuple):
    """A column inside a cell. It is paid `value`, which is `excess` more than the target pays."""

    cell: int
    level: Fraction
    value: Fraction
    excess: Fraction = ZERO
    piece: tuple[Fraction, Fraction] | None = None


class Solved(NamedTuple):
    """The hedge costs `value`, which is `excess` above the witness's mean of the target."""

    value: Fraction
    excess: Fraction
    witness: PayoffWitness
    duals: dict[int, Fraction]


class ExactSearch:
    """Keeps its cuts and its basis from one solve to the next."""

    def __init__(self, system: AtomProgram, progress: Progress) -> None:
        self._system, self._progress = system, progress
        self._cuts: defaultdict[int, list[Fraction]] = defaultdict(list)
        self._simplex: Simplex | None = None
        self._start = Basis(frozenset())
        self._names: Sequence[_Name] = ()  # Of the variables of the solver, or of the start.
        self._empty: Collection[State] = ()
        self._controls = True
        self._overpaid: list[tuple[_Atom, Fraction]] = []

    def restart(self, cuts: Iterable[Fraction], basis: Basis) -> None:
        """Take these cuts in place of those so far, and a basis of the program without atoms."""
        self._cuts.clear()
        for level in cuts:
            self._cut(level)
        base = self._system.program
        self._simplex, self._start = None, basis
        self._names = range(len(base.column_bounds) + len(base.rows))

    @contextmanager
    def restricted(self, levels: Sequence[Fraction], basis: Basis) -> Iterator[None]:
        """Look only among real atoms at these levels, which start basic.

        That is much quicker. It finds a witness, but its duals are no hedge.
        """
        self.restart(levels, basis)
        added = range(len(self._names), len(self._names) + len(levels))
        self._names = [*self._names, *((level,) for level in levels)]
        self._start, self._controls = Basis(basis.basic.union(added), basis.at_upper), False
        try:
            yield
        finally:
            self._controls = True

    def solve(self, target: Payoff, empty: Collection[State]) -> Solved | None:
        """The cheapest hedge that these cuts can prove, or None if nothing fits.

        No mass lies in the `empty` states, or in the cells beside them. A witness cannot value a
        curved tail while mean escapes, so the last cut moves out until none does.
        """
        system = self._system
        last = cubic_of(target, system.nodes[-1], 1)
        curved = last.degree() > 1 and system.last in self._open_cells(empty)
        while True:
            far = max([system.nodes[-1], *self._cuts[system.last]])
            _, slope, *bends = Piece(last, to_flint(far), None).controls()
            if not curved or max(bends) <= 0:
                solved = self._solve(target, from_flint(slope), empty)
                if solved is None or not (curved and solved.witness.escape):
                    return solved
            if far > _FURTHEST * system.constraints.section.forward:
                raise InputError(
                    "under this budget the quotes fit only in the limit, as mean escapes to "
                    "infinity, where a curved payoff has no value: give a larger budget"
                )
            self._cut(2 * max(far, system.constraints.section.forward))

    def hedge(self, solved: Solved, target: Payoff) -> PayoffHedge:
        system = self._system
        levels = sorted([*system.nodes, *(x for cuts in self._cuts.values() for x in cuts)])
        return with_cuts(system.constraints, system.hedge(solved.duals), target, levels)

    def refine(self, room: Fraction) -> None:
        """Cut each piece that holds more than its share of this much excess."""
        for atom, mass in self._overpaid:
            if atom.piece and mass * atom.excess * len(self._overpaid) > room:
                start, end = atom.piece
                step = power_of_ten((end - start) / (4 * _SPLITS))
                for part in range(1, _SPLITS):
                    self._cut(nearest(start + (end - start) * part / _SPLITS, step))

    def _cut(self, level: Fraction) -> None:
        system = self._system
        cell = system.cell_of(level)
        if 0 <= cell < system.cells and level not in (system.nodes[cell], *self._cuts[cell]):
            insort(self._cuts[cell], level)

    def _open_cells(self, empty: Collection[State]) -> list[int]:
        system = self._system
        return [c for c in range(system.cells) if not any(x in empty for x in system.ends(c))]

    def _atoms(self, cubic: fmpq_poly, cell: int) -> Iterator[_Atom]:
        """The cuts, and the control points that are above their piece's chord."""
        nodes = self._system.nodes
        if cubic.degree() < 2:
            return
        for level in self._cuts[cell]:
            yield _Atom(cell, level, from_flint(cubic(to_flint(level))))
        levels = [nodes[cell], *self._cuts[cell], *nodes[cell + 1 : cell + 2]]
        for start, end in pairwise(levels if self._controls else ()):
            first, *middle, last = Piece(cubic, to_flint(start), to_flint(end)).controls()
            for thirds, control in enumerate(middle, 1):
                if 3 * control > (3 - thirds) * first + thirds * last:
                    level = start + (end - start) * thirds / 3
                    excess = control - cubic(to_flint(level))
                    yield _Atom(cell, level, from_flint(control), from_flint(excess), (start, end))

    def _solver(self, atoms: list[_Atom], empty: Collection[State]) -> Simplex:
        """The last one if the columns are the same, and otherwise a new one at its basis."""
        system, base = self._system, self._system.program
        width, height = len(base.column_bounds), len(base.rows)
        names: list[_Name] = [*range(width), *((atom.level,) for atom in atoms)]
        names += range(width, width + height)
        if self._simplex is not None and (names, empty) == (self._names, self._empty):
            return self._simplex
        bounds, rows = list(base.column_bounds), [dict(row) for row in base.rows]
        for column, state in enumerate(system.columns):
            if state in empty:
                bounds[column] = 0, 0
        for column, atom in enumerate(atoms, width):
            bounds.append((0, None))
            for row, entry in system.atom_column(atom.cell, atom.level).items():
                rows[row][column] = entry
        old = self._start if self._simplex is None else self._simplex.basis
        places = {name: variable for variable, name in enumerate(names)}

        def moved(variables: Iterable[int]) -> frozenset[int]:
            return frozenset(places[x] for v in variables if (x := self._names[v]) in places)

        start = Basis(moved(old.basic), moved(old.at_upper))
        self._simplex = solver_for(Program(bounds, base.row_bounds, [*rows]), start, self._progress)
        self._names, self._empty = names, empty
        return self._simplex

    def _solve(self, target: Payoff, slope: Fraction, empty: Collection[State]) -> Solved | None:
        system, width = self._system, len(self._system.program.column_bounds)
        cubics = system.cubics(target)
        atoms = [x for cell in self._open_cells(empty) for x in self._atoms(cubics[cell], cell)]
        objective = dict(enumerate(system.paid(target)))
        if system.constraints.cap is None:
            objective[system.columns.index(system.states.infinity)] = slope * system.unit
        objective |= {column: atom.value for column, atom in enumerate(atoms, width)}
        best = self._solver(atoms, empty).maximise(objective)
        if not isinstance(best, Optimal):
            return None
        held = [pair for pair in zip(atoms, best.point[width:], strict=True) if pair[1]]
        self._overpaid = [(atom, mass) for atom, mass in held if atom.excess > 0]
        excess = sum((mass * atom.excess for atom, mass in held), ZERO)
        masses = {state: x for state, x in zip(system.columns, best.point, strict=False) if x}
        ends = system.states.witness(masses)
        every = tuple(merge(ends.atoms, sorted((atom.level, mass) for atom, mass in held)))
        witness = PayoffWitness(every, ends.below, ends.above, ends.escape * system.unit)
        return Solved(best.value, excess, witness, best.duals)
