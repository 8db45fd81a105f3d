"""Hedges and witnesses for any payoff, and what the crash frontier's become among them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple, Protocol, TypeAlias

from tailproof._exact.evidence import ZERO, Hedge, Point, Witness, options_cost
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.payoff import Payoff, Side, tail, values_along
from tailproof._exact.payoffs.rows import Row
from tailproof._exact.problem import Problem

Atom: TypeAlias = tuple[Fraction, Fraction]
Atoms: TypeAlias = tuple[Atom, ...]
"""(state, mass) in rising order of state, with no state twice."""


class Holding(NamedTuple):
    """Units of a row, bought when positive. `strike` is for a tail mean alone."""

    row: int
    quantity: Fraction
    strike: Fraction | None = None


@dataclass(frozen=True)
class PayoffHedge:
    """Pays cash + forward * S, each position's put or call, and what it holds of rows.

    A position is (the quote's index, quantity). The claim sets the payoff to be covered, so only
    the hedge of a region's side has a `target`, which is that side's direction.
    """

    cash: Fraction = ZERO
    forward: Fraction = ZERO
    positions: tuple[tuple[int, Fraction], ...] = ()
    rows: tuple[Holding, ...] = ()
    cuts: tuple[Fraction, ...] = ()
    target: Point | None = None


@dataclass(frozen=True)
class PayoffWitness:
    """Atoms, and the limit terms: mass just below or just above states, and mean that escapes."""

    atoms: Atoms
    below: Atoms = ()
    above: Atoms = ()
    escape: Fraction = ZERO

    @property
    def real(self) -> bool:
        return not (self.escape or any(mass for _, mass in self.below + self.above))


class Optimum(NamedTuple):
    """The greatest mean, a hedge that costs just that, and a witness that has it."""

    value: Fraction
    hedge: PayoffHedge
    witness: PayoffWitness


class Maximiser(Protocol):
    """Finds greatest means. Read its exclusions and its anchor after the last of them."""

    def maximum(self, payoff: Payoff) -> Optimum: ...
    @property
    def exclusions(self) -> tuple[PayoffHedge, ...]: ...
    @property
    def anchor(self) -> PayoffWitness | None: ...


def hedge_cost(constraints: Constraints, hedge: PayoffHedge, rows: Sequence[Row] = ()) -> Fraction:
    """Its cost, undiscounted, with any charge for the budget. The rows it holds are about means."""
    section, numbered = constraints.section, (*constraints.given, *rows)
    total = hedge.cash + hedge.forward * section.forward
    for index, quantity, _ in hedge.rows:
        total += quantity * numbered[index].price(quantity)
    return total + options_cost(constraints, hedge.positions)


def scaled(hedge: PayoffHedge, factor: Fraction) -> PayoffHedge:
    """So many times as much of all that it holds."""
    return replace(
        hedge,
        cash=hedge.cash * factor,
        forward=hedge.forward * factor,
        positions=_times(hedge.positions, factor),
        rows=tuple(held._replace(quantity=held.quantity * factor) for held in hedge.rows),
    )


def _times(
    positions: Sequence[tuple[int, Fraction]], factor: Fraction
) -> tuple[tuple[int, Fraction], ...]:
    """Under a budget most positions are one of a few objects, and each is multiplied once."""
    distinct = {id(quantity): quantity for _, quantity in positions}
    products = {key: quantity * factor for key, quantity in distinct.items()}
    return tuple([(index, products[id(quantity)]) for index, quantity in positions])


def mean_of(payoff: Payoff, witness: PayoffWitness) -> Fraction:
    """The payoff's mean. If any mean escapes, the payoff's tail must be straight."""
    parts: dict[Side, Atoms] = {-1: witness.below, 0: witness.atoms, 1: witness.above}
    total = witness.escape * tail(payoff)[1] if witness.escape else ZERO
    for side, part in parts.items():
        atoms = sorted(part)
        values = values_along(payoff, [(state, side) for state, _ in atoms])
        total += sum(mass * value for (_, mass), value in zip(atoms, values, strict=False) if value)
    return total


def mixture(parts: Iterable[tuple[Fraction, PayoffWitness]]) -> PayoffWitness:
    """The mixture of witnesses, in shares that are not negative and sum to 1."""
    shared = list(parts)
    return PayoffWitness(
        gathered((x, share * mass) for share, part in shared for x, mass in part.atoms),
        gathered((x, share * mass) for share, part in shared for x, mass in part.below),
        gathered((x, share * mass) for share, part in shared for x, mass in part.above),
        sum((share * part.escape for share, part in shared), ZERO),
    )


def gathered(atoms: Iterable[tuple[Fraction, Fraction]]) -> Atoms:
    """The atoms in order, with masses at one state added up and empty ones left out."""
    masses: defaultdict[Fraction, Fraction] = defaultdict(Fraction)
    for state, mass in atoms:
        masses[state] += mass
    return tuple(sorted(atom for atom in masses.items() if atom[1]))


def hedge_in_points(problem: Problem, hedge: Hedge, scale: Fraction | int = 1) -> PayoffHedge:
    """A crash hedge in index points: it pays `scale` times what the normalised one does.

    With a scale of 1, the target (a, b) is a 1{S <= K F} + b (K F - S)+ / F.
    """
    size = scale / problem.section.forward
    return PayoffHedge(scale * hedge.cash, size * hedge.forward, _times(hedge.positions, size))


class AtomsInPoints:
    """Turns normalised atoms into index points. Those that were one object stay one object.

    Neighbouring witnesses share most of their atoms, and the writer spells each object once.
    """

    def __init__(self, forward: Fraction) -> None:
        self._forward = forward
        self._known: dict[int, tuple[Atom, Atom]] = {}  # By identity, which the second keeps.

    def __call__(self, atoms: Atoms) -> list[Atom]:
        known = self._known
        for atom in atoms:
            if id(atom) not in known:
                known[id(atom)] = (atom[0] * self._forward, atom[1]), atom
        return [known[id(atom)][0] for atom in atoms]


def witness_in_points(problem: Problem, witness: Witness) -> PayoffWitness:
    forward = problem.section.forward
    above = ((problem.threshold * forward, witness.above),) if witness.above else ()
    atoms = gathered((state * forward, mass) for state, mass in witness.atoms)
    return PayoffWitness(atoms, above=above, escape=witness.escape * forward)


def normalised_hedge(problem: Problem, hedge: PayoffHedge, target: Point) -> Hedge:
    """The inverse of `hedge_in_points`. What the hedge holds of rows must be in the target."""
    forward = problem.section.forward
    positions = tuple((index, forward * quantity) for index, quantity in hedge.positions)
    return Hedge(target, hedge.cash, forward * hedge.forward, positions)


def normalised_witness(problem: Problem, witness: PayoffWitness) -> Witness:
    """The inverse of `witness_in_points`."""
    forward = problem.section.forward
    atoms = tuple((state / forward, mass) for state, mass in witness.atoms)
    return Witness(atoms, sum((mass for _, mass in witness.above), ZERO), witness.escape / forward)
