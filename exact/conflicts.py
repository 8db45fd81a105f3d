"""Setting aside the quotes that make an arbitrage.

Every leg of an arbitrage goes, the richest arbitrage first, until none is left. That takes no side
between the quotes in conflict.
"""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from tailproof._exact.envelope.ceiling import (
    Ceiling,
    Row,
    Trade,
    arbitrage,
    bids_reaching,
    ceiling,
    sell_and_cover,
)
from tailproof._exact.envelope.proof import solve
from tailproof._exact.numbers import decimal, written
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import (
    Caveat,
    CrossSection,
    Lattice,
    Quote,
    amended,
    lattice,
    listed_contracts,
    real_contract,
    subset,
    with_caveats,
)

_MOST_NAMED = 60
_LARGE = 2000
"""Beyond this many quotes a pass takes many conflicts, as one to a pass would be quadratic."""


class Conflict(NamedTuple):
    """Listed contracts that cannot all be right, and what their arbitrage brings in, in points."""

    contracts: tuple[Quote, ...]
    worth: Fraction


def conflicts(section: CrossSection) -> list[Conflict]:
    """Conflicts that share no contract, and without which some distribution fits the quotes."""
    unit, rows = lattice(section)
    points = section.forward * section.discount / unit
    behind = [real_contract(section, quote) for quote in section.quotes]
    number = {contract: index for index, contract in enumerate(behind)}
    owner = [number[contract] for contract in behind]
    found: list[Conflict] = []
    gone: set[int] = set()
    while True:
        trades = _arbitrages(ceiling(Lattice(unit, rows)))
        priced = [(_legs(trade), -_cost(trade, unit) * points) for trade in trades]
        if not priced and (legs := _weak_conflict(section, [row[3] for row in rows])):
            priced = [(legs, Fraction(0))]
        if not priced:
            return found
        for legs, worth in priced:
            if gone.isdisjoint(owners := {owner[leg] for leg in legs}):
                gone |= owners
                found.append(Conflict(tuple(sorted(behind[index] for index in owners)), worth))
        rows = [row for row in rows if owner[row[3]] not in gone]


def _arbitrages(curve: Ceiling) -> list[Trade]:
    richest = arbitrage(curve)
    if richest is None or len(curve.rows) <= _LARGE:
        return [richest] if richest else []
    too_cheap = [row for row in curve.rows if row[2] < max(0, row[0] - curve.unit)]
    if too_cheap:
        alone = (arbitrage(ceiling(Lattice(curve.unit, [row]))) for row in too_cheap)
        return [trade for trade in alone if trade]
    worst: dict[int, tuple[int, int, Row]] = {}  # Bids under one edge of the ceiling share legs.
    for found in bids_reaching(curve):
        edge = bisect_left(curve.knots, found[2][:1])
        worst[edge] = max(found, worst.get(edge, found))
    above = [(Fraction(excess, run), row) for excess, run, row in worst.values() if excess]
    return [sell_and_cover(curve, row) for _, row in sorted(above, reverse=True)]


def _legs(trade: Trade) -> list[int]:
    return [row[3] for row, amount in trade.puts if amount and row[3] >= 0]


def _cost(trade: Trade, unit: int) -> Fraction:
    options = sum(amount * (row[2] if amount > 0 else row[1]) for row, amount in trade.puts)
    return options + (trade.cash + trade.forward) * unit


def _weak_conflict(section: CrossSection, keep: list[int]) -> list[int]:
    """The legs of a conflict that brings in nothing today, and yet rules out every distribution."""
    solution = solve(Problem(subset(section, keep), Fraction(1, 2)))
    hedges = () if solution.vertices else solution.hedges + solution.exclusions
    return [keep[index] for hedge in hedges for index, _ in hedge.positions]


def without_conflicts(section: CrossSection) -> CrossSection:
    """The quotes that are in no conflict, with a caveat that lists the others."""
    found = conflicts(section)
    aside = sorted(contract for conflict in found for contract in conflict.contracts)
    if not aside:
        return amended(section, _unrepaired=section)
    gone = set(aside)
    keep = [i for i, q in enumerate(section.quotes) if real_contract(section, q) not in gone]
    richest = decimal(max(conflict.worth for conflict in found), 3, "up")
    message = (
        f"{len(aside):,} of {len(listed_contracts(section)):,} quotes are in arbitrages worth "
        f"up to {richest} points, and are set aside. The result is that of the rest. Set aside: "
        f"{named(aside, _MOST_NAMED)}"
    )
    rest = amended(subset(section, keep), _unrepaired=section, set_aside=tuple(aside))
    return with_caveats(rest, Caveat("repaired", message))


def restored(section: CrossSection) -> CrossSection:
    """The section as it was before `without_conflicts`, with any caveat that it has had since."""
    if section._unrepaired is None:
        return section
    caveats = tuple(caveat for caveat in section.caveats if caveat.code != "repaired")
    return amended(section._unrepaired, caveats=caveats, labels=dict(section.labels))


def named(contracts: Sequence[Quote], most: int) -> str:
    """Contracts in a few words, such as "puts 4400, 4500; call 5200"."""
    parts = []
    for kind in ("put", "call"):
        if strikes := [written(quote.strike) for quote in contracts[:most] if quote.type == kind]:
            parts.append(f"{kind}{'s' * (len(strikes) > 1)} {', '.join(strikes)}")
    more = f"; and {len(contracts) - most:,} more" if len(contracts) > most else ""
    return "; ".join(parts) + more
