"""From the system to real measures: find each limit term a carrier, or prove that it has none.

Mass just above K needs something on the next state, and escaping mean on the state before it.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from tailproof._exact.errors import InternalError
from tailproof._exact.evidence import ZERO, Hedge, Witness, absorb, mix
from tailproof._exact.projection import cddlib
from tailproof._exact.projection.states import CASH, FORWARD, Amounts, Holdings, Layout, pooled
from tailproof._exact.projection.sweep import Sweep, quote_rows


class Exclusion(NamedTuple):
    hedge: Hedge
    closed: frozenset[int]  # All the states that are closed once it is applied.


def anchor_or_exclusion(
    layout: Layout, up: Sweep, down: Sweep, solutions: Sequence[Amounts]
) -> Witness | Exclusion:
    """A real measure that carries these solutions' limit terms, or the proof that one is void."""
    carriers, known = _carriers(layout), list(solutions)
    chosen: list[Amounts] = []

    def uses(pool: Sequence[Amounts], state: int) -> bool:
        return any(state in amounts for amounts in pool)

    # A solution that is brought in to carry one limit term may have the other.
    while lacking := [
        c for term, c in carriers.items() if uses(known, term) and not uses(chosen, c)
    ]:
        at_hand = next((amounts for amounts in known if lacking[0] in amounts), None)
        found = at_hand or _most_on(layout, up, down, lacking[0])
        if isinstance(found, Exclusion):
            return found
        known.append(found)
        chosen.append(found)
    parts = [layout.witness(amounts) for amounts in chosen or known[:1]]
    anchor = absorb(layout.problem, mix((Fraction(1, len(parts)), part) for part in parts))
    if anchor is None:
        raise InternalError("a limit term of the anchor has no carrier")
    return anchor


def _carriers(layout: Layout) -> dict[int, int]:
    """The carrier of each limit term. When K is the last node, each is the other's."""
    last = len(layout.states) - 1
    return {layout.jump: layout.jump + 1} | ({} if layout.states[last].mass else {last: last - 1})


def _most_on(layout: Layout, up: Sweep, down: Sweep, at: int) -> Amounts | Exclusion:
    """A solution that places the most on this state or, if that is 0, the dual as an exclusion.

    The program has three columns: the sums (Z, M) before the state, and the amount on it.
    """
    state = layout.states[at]
    before, after = up.polygon(at) + quote_rows(state), down.polygon(at + 1)
    rows = [(*row[:3], 0) for row in before]
    rows += [(*row[:3], row.z * state.mass + row.m * state.moment) for row in after]
    most, (z, m, _), multipliers = cddlib.maximise((0, 0, 1), rows)
    if most:
        beyond = z + most * state.mass, m + most * state.moment
        return up.amounts(at, (z, m)) | {at: most} | down.amounts(at + 1, beyond)
    proofs = before + after
    holdings = pooled((y, proofs[row].holdings) for row, y in multipliers.items())
    closed = layout.closed | _where_it_pays(layout, holdings)
    closed |= {limit for limit, carrier in _carriers(layout).items() if carrier in closed}
    return Exclusion(layout.hedge((ZERO, ZERO), holdings), closed)


def _where_it_pays(layout: Layout, holdings: Holdings) -> set[int]:
    """The states where the holdings pay more than 0, found from the top down."""
    level, slope = holdings.get(CASH, 0) * layout.unit, holdings.get(FORWARD, 0)
    paying = set()
    for at, state in reversed(list(enumerate(layout.states))):
        if level * state.mass + slope * state.moment > 0:
            paying.add(at)
        puts = sum(holdings.get(index, 0) for index, _, _ in state.quotes)
        level, slope = level + puts * state.moment, slope - puts
    return paying
