"""The finitely many states that stand for all of [0, infinity), and which of them carry which.

Every quote and payoff is affine on a cell between two nodes, so mass inside the cell acts like mass
at its two ends. An end is the node itself, unless a payoff jumps there: then it is a limit state,
just beside the node. The far end of the last cell is infinity, whose "mass" is mean that escapes.
"""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import TypeAlias

from tailproof._exact.evidence import ONE, ZERO
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import Atoms, PayoffWitness, gathered
from tailproof._exact.payoffs.payoff import Payoff, PayoffLeg

State: TypeAlias = tuple[int, int]
"""(node, side), where the side is -1, 0 or 1. Infinity is just below a node after the last."""

Cell: TypeAlias = tuple[State, State]
Masses: TypeAlias = Mapping[State, Fraction]
"""Only the states that have mass."""


class States:
    """The nodes are 0, the strikes and the payoffs' levels, and they end at the cap if any."""

    def __init__(self, constraints: Constraints, payoffs: Iterable[Payoff]) -> None:
        section, top = constraints.section, constraints.top
        legs = [leg for payoff in payoffs for leg in payoff.legs]
        levels = {ZERO, *(quote.strike for quote in section.quotes), *(leg.level for leg in legs)}
        if top is not None:
            levels = {top, *(level for level in levels if level < top)}
        self.nodes = sorted(levels) if len(levels) > 1 else [ZERO, section.forward]
        self.place = {level: node for node, level in enumerate(self.nodes)}
        self.last = len(self.nodes) - 1
        self.infinity: State = self.last + 1, -1
        jumps = {(self.place[x.level], x.edge) for x in legs if x.jumps and x.level in self.place}
        jumps -= {(0, -1)} if top is None else {(0, -1), (self.last, 1)}
        self.jumps: list[State] = sorted(jumps)
        limits = jumps | {self.infinity} if top is None else jumps

        def end(node: int, side: int) -> State:
            return (node, side) if (node, side) in limits else (node, 0)

        # Each limit state, with the cell that it is an end of.
        self.cells: dict[State, Cell] = {
            (node, side): (end(node - (side < 0), 1), end(node + (side > 0), -1))
            for node, side in sorted(limits)
        }

    def ends_beside(self, states: Iterable[State]) -> set[State]:
        """Both ends of each cell in which one of these is a limit state."""
        return {end for state in states for end in self.cells.get(state, ())}

    def emptied(self, paying: set[State]) -> set[State]:
        """What an exclusion that pays in these states removes: them, and the cells beside them."""
        return paying | {limit for limit, cell in self.cells.items() if paying.intersection(cell)}

    def paying_beside(self, ends: set[State]) -> Payoff:
        """A payoff that is positive inside each cell with one of these ends, and 0 elsewhere."""
        legs = []
        for node, start in enumerate(self.nodes):
            near = (node, 1) if (node, 1) in self.cells else (node, 0)
            far = (node + 1, -1) if (node + 1, -1) in self.cells else (node + 1, 0)
            if near in ends or far in ends:
                legs.append(PayoffLeg("above", start, ONE))
                if node < self.last:
                    legs.append(PayoffLeg("at_or_above", self.nodes[node + 1], -ONE))
                else:  # So that it pays on mean that escapes.
                    legs.append(PayoffLeg("call", start, ONE))
        return Payoff(legs)

    def witness(self, masses: Masses) -> PayoffWitness:
        sides: dict[int, list[tuple[Fraction, Fraction]]] = {-1: [], 0: [], 1: []}
        for (node, side), mass in sorted(masses.items()):
            if node <= self.last:
                sides[side].append((self.nodes[node], mass))
        escape = masses.get(self.infinity, ZERO)
        return PayoffWitness(tuple(sides[0]), tuple(sides[-1]), tuple(sides[1]), escape)

    def limits_of(self, witness: PayoffWitness) -> set[State]:
        sides = (-1, witness.below), (1, witness.above)
        found = {(self.place[x], side) for side, atoms in sides for x, mass in atoms if mass}
        return found | {self.infinity} if witness.escape else found

    def made_real(self, masses: Masses) -> PayoffWitness:
        """The same means from atoms alone, given mass at the other end of each limit term's cell.

        A node lends half of its mass to the cell on either side, and gets back what is not used.
        """
        atoms = [(self.nodes[node], mass) for (node, side), mass in masses.items() if not side]
        for cell in {self.cells[state] for state in masses if state in self.cells}:
            lent = [masses[end] if end[1] else masses[end] / 2 for end in cell]
            atoms += [
                (self.nodes[j], -x) for (j, side), x in zip(cell, lent, strict=True) if not side
            ]
            atoms += self._drawn_in(cell, lent[0], lent[1])
        return PayoffWitness(gathered(atoms))

    def _drawn_in(self, cell: Cell, near: Fraction, far: Fraction) -> Atoms:
        """Atoms with the mass and mean of these at the cell's ends, and none at a limit state.

        They lie at round shares of the cell, which keeps a certificate's common denominator small.
        """
        (first, open_start), (second, open_end) = cell
        start = self.nodes[first]
        if cell[1] == self.infinity:
            return ((start + far / near, near),)
        mass, width = near + far, self.nodes[second] - start
        centre, step = far / mass, Fraction(1, 10)
        while not step * open_start < centre < 1 + step * open_end:
            step /= 10
        low, high = step * open_start, 1 + step * open_end
        raised = mass * (centre - low) / (high - low)
        return (start + low * width, mass - raised), (start + high * width, raised)
