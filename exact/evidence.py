"""What engines find: hedges, witnesses, and the solution that they add up to.

Everything is normalised: the state is X = S_T / F, and prices are divided by D F.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Protocol, TypeAlias

from tailproof._exact.problem import Problem
from tailproof._exact.quotes import CrossSection

ZERO, ONE = Fraction(0), Fraction(1)

Point: TypeAlias = tuple[Fraction, Fraction]
"""(p, L), or a direction (a, b) that stands for the payoff a 1{X <= K} + b (K - X)+."""

Progress: TypeAlias = Callable[[str], None]
"""Called now and then during a long solve, with a few words on how far it has come."""


def quiet(_: str) -> None:
    """The progress callback that shows nothing."""


@dataclass(frozen=True)
class Hedge:
    """A static portfolio that pays at least its target in every state still allowed.

    It pays `cash + forward * X`, plus each position's own put or call payoff. A position is
    (the quote's index, quantity): bought at the ask when positive, sold at the bid when negative.
    """

    target: Point
    cash: Fraction = ZERO
    forward: Fraction = ZERO
    positions: tuple[tuple[int, Fraction], ...] = ()


@dataclass(frozen=True)
class Witness:
    """Atoms (state, mass) in rising order of state, and the two limit terms.

    `above` is mass just above K, and `escape` is mean that escapes to infinity. A witness with
    neither is a real measure.
    """

    atoms: tuple[tuple[Fraction, Fraction], ...]
    above: Fraction = ZERO
    escape: Fraction = ZERO


@dataclass(frozen=True)
class Solution:
    """A region with its proof. Without a budget it is the true region, else the system's.

    There is a witness to each vertex, and a hedge to each of `polygon.sides(vertices)`, whose
    target is a positive multiple of that side's normal. When there are no vertices, the one hedge
    is an arbitrage. Exclusions and the anchor are for problems without a budget.
    """

    vertices: tuple[Point, ...]
    hedges: tuple[Hedge, ...]
    witnesses: tuple[Witness, ...] = ()
    anchor: Witness | None = None
    exclusions: tuple[Hedge, ...] = ()


def hedge_in_puts(
    problem: Problem,
    target: Point,
    puts: Mapping[int, Fraction],
    cash: Fraction = ZERO,
    forward: Fraction = ZERO,
) -> Hedge:
    """The hedge that holds these amounts of the put payoff at each quote's strike.

    Where the quote is a call, the put is made from it by parity: (k - X)+ = (X - k)+ + k - X.
    """
    section = problem.section
    positions = tuple(sorted(position for position in puts.items() if position[1]))
    for index, quantity in positions:
        quote = section.quotes[index]
        if quote.type == "call":
            cash += quantity * quote.strike / section.forward
            forward -= quantity
    return Hedge(target, cash, forward, positions)


def combine(parts: Iterable[tuple[Fraction, Hedge]]) -> Hedge:
    """The sum of positive multiples of hedges, which hedges the same sum of their targets."""
    digital = put = cash = forward = ZERO
    held: defaultdict[int, Fraction] = defaultdict(Fraction)
    for amount, hedge in parts:
        digital += amount * hedge.target[0]
        put += amount * hedge.target[1]
        cash += amount * hedge.cash
        forward += amount * hedge.forward
        for index, quantity in hedge.positions:
            held[index] += amount * quantity
    positions = tuple(sorted(position for position in held.items() if position[1]))
    return Hedge((digital, put), cash, forward, positions)


def cost(problem: Problem, hedge: Hedge) -> Fraction:
    """What the hedge costs at bid and ask, plus its charge for the budget if there is one."""
    options = options_cost(problem, hedge.positions)
    return hedge.cash + hedge.forward + options / problem.section.forward


class Priced(Protocol):
    """What the cost of options depends on, in a problem with or without a threshold."""

    @property
    def section(self) -> CrossSection: ...
    @property
    def budget(self) -> Fraction | None: ...
    @property
    def weights(self) -> tuple[Fraction, ...]: ...


def options_cost(problem: Priced, positions: Sequence[tuple[int, Fraction]]) -> Fraction:
    """What the positions cost, with their charge for the budget, in index points at expiry."""
    section, budget = problem.section, problem.budget
    premium = ZERO
    for index, quantity in positions:
        quote = section.quotes[index]
        premium += quantity * (quote.ask if quantity > 0 else quote.bid)
    total = premium / section.discount
    if budget and positions:
        weights = problem.weights
        total += budget * section.forward * max(abs(q) / weights[i] for i, q in positions)
    return total


def mix(parts: Iterable[tuple[Fraction, Witness]]) -> Witness:
    """The mixture of witnesses, in shares that are not negative and sum to 1."""
    masses: defaultdict[Fraction, Fraction] = defaultdict(Fraction)
    above = escape = ZERO
    for share, witness in parts:
        above += share * witness.above
        escape += share * witness.escape
        for state, mass in witness.atoms:
            masses[state] += share * mass
    return Witness(tuple(sorted(atom for atom in masses.items() if atom[1])), above, escape)


def crash_point(problem: Problem, witness: Witness) -> Point:
    """The witness's (p, L)."""
    level = problem.threshold
    crashes = [(state, mass) for state, mass in witness.atoms if state <= level]
    return (
        sum((mass for _, mass in crashes), ZERO),
        sum((mass * (level - state) for state, mass in crashes), ZERO),
    )


def absorb(problem: Problem, witness: Witness) -> Witness | None:
    """A real measure with the witness's prices and (p, L); None if a limit term has no carrier.

    Every payoff is affine on (K, next node] and from b_J on. So mass just above K can merge with
    an atom in the first stretch, and an atom in the second can move out to carry the escaping mean.
    """
    level, nodes = problem.threshold, problem.nodes
    beyond = [node for node in nodes if node > level]
    atoms = {state: mass for state, mass in witness.atoms if mass}
    above, escape = witness.above, witness.escape
    if above and escape and not beyond:  # When K is b_J, each limit term carries the other.
        far = level + escape / above
        atoms[far] = atoms.get(far, ZERO) + above
        above = escape = ZERO
    if above:
        carriers = [x for x in atoms if x > level and (not beyond or x <= beyond[0])]
        if not carriers:
            return None
        state = min(carriers)
        half = atoms[state] = atoms[state] / 2  # The other half may have to carry the escape.
        atoms[(half * state + above * level) / (half + above)] = half + above
    if escape:
        state = max(atoms)
        if state < nodes[-1] or state <= level:
            return None
        half = atoms[state] = atoms[state] / 2
        atoms[state + escape / half] = half
    return Witness(tuple(sorted(atoms.items())))
