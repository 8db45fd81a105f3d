"""Pricing by the definitions, one sum to a quote. It reads certificates' JSON and nothing else."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from operator import ge, gt, le, lt
from typing import Any, NamedTuple, TypeAlias

Pair: TypeAlias = tuple[Fraction, Fraction]
Atoms: TypeAlias = tuple[Pair, ...]
"""A law of X = S_T / F, as (state, mass)."""

NIL = Fraction(0)

_DIGITALS = {"below": lt, "at_or_below": le, "at_or_above": ge, "above": gt}


class Option(NamedTuple):
    """A quote with its strike divided by F, and its prices by D F. A call stays a call."""

    type: str
    strike: Fraction
    bid: Fraction
    ask: Fraction


class Limit(NamedTuple):
    """A law with the two limit terms: mass just above K, and mean that escapes."""

    atoms: Atoms
    above: Fraction = NIL
    escape: Fraction = NIL


@dataclass(frozen=True)
class Market:
    threshold: Fraction
    options: tuple[Option, ...]
    weights: tuple[Fraction, ...]
    budget: Fraction | None
    cap: Fraction | None

    @property
    def kinks(self) -> list[Fraction]:
        """Every payoff is affine between neighbours in this list, and beyond its end."""
        kinks = {NIL, self.threshold, *(option.strike for option in self.options)}
        return sorted(kinks if self.cap is None else {min(x, self.cap) for x in {*kinks, self.cap}})


def read_market(problem: Mapping[str, Any]) -> Market:
    forward = Fraction(problem["forward"])
    cash = forward * Fraction(problem["discount"])
    options = tuple(
        Option(kind, Fraction(strike) / forward, Fraction(bid) / cash, Fraction(ask) / cash)
        for kind, strike, bid, ask in problem["quotes"]
    )
    listed = Counter(option.strike for option in options)
    default = (Fraction(1, len(listed) * listed[option.strike]) for option in options)
    weights = tuple(map(Fraction, problem.get("weights", default)))
    budget, cap = (
        Fraction(problem[k]) if k in problem else None for k in ("budget", "support_cap")
    )
    return Market(Fraction(problem["threshold"]), options, weights, budget, cap)


def read_pairs(rows: Iterable[Sequence[str]]) -> Atoms:
    return tuple((Fraction(first), Fraction(second)) for first, second in rows)


def read_limit(witness: Mapping[str, Any]) -> Limit:
    above, escape = Fraction(witness["above"]), Fraction(witness["escape"])
    return Limit(read_pairs(witness["atoms"]), above, escape)


def payoff(kind: str, strike: Fraction, state: Fraction) -> Fraction:
    if kind in _DIGITALS:
        return Fraction(_DIGITALS[kind](state, strike))
    return max(state - strike if kind == "call" else strike - state, NIL)


def price(kind: str, strike: Fraction, atoms: Iterable[Pair], escape: Fraction = NIL) -> Fraction:
    paying = (atom for atom in atoms if (atom[0] > strike) == (kind == "call"))
    start = escape if kind == "call" else NIL
    return sum((mass * abs(state - strike) for state, mass in paying), start)


def crash_point(threshold: Fraction, atoms: Atoms) -> Pair:
    chance = sum((mass for state, mass in atoms if state <= threshold), NIL)
    return chance, price("put", threshold, atoms)


def misfit(market: Market, law: Limit) -> str | None:
    """Why the law does not fit the market, or None if it does."""
    atoms = (*law.atoms, (market.threshold, law.above))
    if min(min(atom) for atom in atoms) < 0 or law.escape < 0:
        return "it has a negative state or mass"
    if market.cap is not None and (law.escape or max(atoms)[0] > market.cap):
        return "it reaches past the cap"
    if sum(mass for _, mass in atoms) != 1 or sum(x * m for x, m in atoms) + law.escape != 1:
        return "its mass or its mean is not 1"
    spent = NIL
    for (kind, strike, bid, ask), weight in zip(market.options, market.weights, strict=True):
        if not bid <= (value := price(kind, strike, atoms, law.escape)) <= ask:
            spent += weight * max(bid - value, value - ask)
    return f"it misses the quotes by {spent}" if spent > (market.budget or 0) else None


def made_real(market: Market, witness: Limit, anchor: Atoms, share: Fraction) -> Atoms:
    """A crash witness as a real law, near it when the share of the anchor is small."""
    return absorbed(
        witness.atoms, [(market.threshold, 1, witness.above)], witness.escape, anchor, share
    )


def absorbed(
    atoms: Atoms,
    limits: Sequence[tuple[Fraction, int, Fraction]],
    escape: Fraction,
    anchor: Atoms,
    share: Fraction,
) -> Atoms:
    """A witness with this share of the anchor, whose atoms move to take up the limit terms.

    Each of those is (state, side, mass). Nothing is checked: without the right carriers the result
    is simply a law that does not fit.
    """
    pieces = len(limits) + 2
    spare = [(state, mass * share / pieces) for state, mass in anchor if mass] * pieces
    law = [(state, mass * (1 - share)) for state, mass in atoms]
    for level, side, mass in limits:
        if mass and (beyond := [atom for atom in spare if side * (atom[0] - level) > 0]):
            spare.remove(near := min(beyond) if side > 0 else max(beyond))
            total = near[1] + mass * (1 - share)
            law.append((level + (near[0] - level) * near[1] / total, total))
    if escape and spare:
        spare.remove(far := max(spare))
        law.append((far[0] + escape * (1 - share) / far[1], far[1]))
    return *law, *spare


def turn(first: Pair, second: Pair, third: Pair) -> Fraction:
    """Above 0 when the path through these points turns left."""
    (a, b), (c, d), (e, f) = first, second, third
    return (c - a) * (f - b) - (d - b) * (e - a)


def inside(vertices: Sequence[Pair], point: Pair) -> bool:
    """Whether the point is in the counter-clockwise polygon, which may be flat or empty."""
    return (
        bool(vertices)
        and min(vertices) <= point <= max(vertices)
        and all(turn(vertices[i - 1], vertex, point) >= 0 for i, vertex in enumerate(vertices))
    )
