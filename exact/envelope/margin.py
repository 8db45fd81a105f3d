"""The paper's interior margin eta*, with no LP."""

from fractions import Fraction

from tailproof._exact.envelope.ceiling import (
    CAP,
    NOTHING,
    arbitrage,
    as_hedge,
    capped_lattice,
    ceiling,
)
from tailproof._exact.envelope.thinning import thinned
from tailproof._exact.evidence import ZERO, Hedge, Witness, cost
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import Lattice


def interior_margin(problem: Problem) -> tuple[Fraction, Witness, tuple[Hedge, ...]] | None:
    """eta*, a witness that far inside every quote, and the hedge, if any, that rules out more.

    None when the system is infeasible. A locked quote has no interior, and makes eta* 0.

    An arbitrage in the tightened quotes costs nothing at some smaller margin, which is the next to
    try. There are finitely many such trades, and none comes back, so the search ends.
    """
    quotes = capped_lattice(problem)
    spread = {quote: ask - bid for _, bid, ask, quote in quotes.rows}
    locked = any(bid == ask and quote != CAP for _, bid, ask, quote in quotes.rows)
    margin = ZERO if locked else Fraction(1, 2)
    hedges: tuple[Hedge, ...] = ()
    while trade := arbitrage(curve := ceiling(_tightened(quotes, margin))):
        hedge = as_hedge(problem, NOTHING, trade)
        price = cost(problem, hedge)
        if price < 0:
            return None
        spreads = sum(abs(size) * spread[i] for i, size in hedge.positions)
        margin, hedges = price * quotes.unit / spreads, (hedge,)
    top = thinned(curve, ()).law
    return margin, Witness(tuple(a for a in top.atoms if a[1]), escape=top.escape), hedges


def _tightened(quotes: Lattice, margin: Fraction) -> Lattice:
    """Each bid raised, and each ask lowered, by this share of its spread."""
    share, whole = margin.numerator, margin.denominator
    rows = [
        (k * whole, bid * whole + share * (ask - bid), ask * whole - share * (ask - bid), quote)
        for k, bid, ask, quote in quotes.rows
    ]
    return Lattice(quotes.unit * whole, rows)
