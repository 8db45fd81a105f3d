"""The finite system as amounts placed on a row of states, with the quotes struck at each.

A cell's (z_j, m_j) lies in the cone of (1, b_j) and (1, b_{j+1}), so it is a mass at each end. The
cell that starts at K has a third, just above K, and the tail has mean that escapes to infinity.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import NamedTuple, TypeAlias

from tailproof._exact.evidence import ZERO, Hedge, Point, Witness, hedge_in_puts
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import lattice

CASH, FORWARD = -1, -2

Holdings: TypeAlias = Mapping[int, int | Fraction]
"""Amounts of CASH, of FORWARD, and of the put payoff at each quote, by the quote's index."""

Amounts: TypeAlias = Mapping[int, Fraction]
"""What a solution places on each state that it uses, by the state's position."""


class State(NamedTuple):
    """What one unit placed here adds to (Z, M), and the put quotes (index, bid, ask) struck here.

    That is (1, x) for the state x, and (0, 1) for infinity. Like prices, M is counted in ticks.
    """

    mass: int
    moment: int
    quotes: tuple[tuple[int, int, int], ...] = ()


@dataclass(frozen=True)
class Layout:
    """The states in rising order. Those before `jump`, which is K+, make up the crash."""

    problem: Problem
    unit: int  # Ticks in 1.
    states: tuple[State, ...]
    jump: int
    closed: frozenset[int]  # States that can hold nothing: beyond the cap, or excluded.

    def witness(self, amounts: Amounts) -> Witness:
        atoms = [
            (Fraction(self.states[j].moment, self.unit), amount)
            for j, amount in sorted(amounts.items())
            if j != self.jump and self.states[j].mass
        ]
        escape = sum((x for j, x in amounts.items() if not self.states[j].mass), ZERO)
        return Witness(tuple(atoms), amounts.get(self.jump, ZERO), escape)

    def hedge(self, target: Point, holdings: Holdings) -> Hedge:
        puts = {key: Fraction(amount) for key, amount in holdings.items()}
        cash, forward = puts.pop(CASH, ZERO), puts.pop(FORWARD, ZERO)
        return hedge_in_puts(self.problem, target, puts, cash, forward)


def lay_out(problem: Problem) -> Layout:
    """The strikes, 0, K, K+, and then the cap among them or infinity after them."""
    coarse, rows = lattice(problem.section)
    unit = lcm(coarse, problem.threshold.denominator, (problem.cap or ZERO).denominator)
    finer, level = unit // coarse, int(problem.threshold * unit)
    top = None if problem.cap is None else int(problem.cap * unit)
    struck: dict[int, list[tuple[int, int, int]]] = {node: [] for node in (0, level, top or 0)}
    for strike, bid, ask, index in rows:
        struck.setdefault(strike * finer, []).append((index, bid * finer, ask * finer))
    nodes = sorted(struck)
    states = [State(1, node, tuple(struck[node])) for node in nodes]
    jump = nodes.index(level) + 1
    states.insert(jump, State(1, level))
    if top is None:
        return Layout(problem, unit, (*states, State(0, unit)), jump, frozenset())
    beyond = frozenset(j for j, state in enumerate(states) if state.moment > top)
    return Layout(problem, unit, tuple(states), jump, beyond)


def pooled(parts: Iterable[tuple[Fraction, Holdings]]) -> Holdings:
    """The sum of these multiples of holdings."""
    total: defaultdict[int, Fraction] = defaultdict(Fraction)
    for multiple, holdings in parts:
        for key, amount in holdings.items():
            total[key] += multiple * amount
    return total
