"""From what floats propose to an exact hedge and an exact distribution, or to nothing."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import floor, log10
from typing import NamedTuple

from flint import fmpq

from tailproof._exact.payoffs.evidence import PayoffHedge, PayoffWitness, hedge_cost
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.polynomial.moments import Moments
from tailproof._exact.polynomial.program import AtomProgram
from tailproof._exact.polynomial.short_numbers import power_of_ten
from tailproof._exact.polynomial.surplus import fast, plain, repaired

_WHOLE = 10**16
"""Masses are rounded to parts of this."""

_DIGITS = 14
"""Of a level beside the forward, and of a position beside the largest."""


class Proposal(NamedTuple):
    """A level that the ratio seems not to pass, and a distribution whose ratio seems near it."""

    level: Fraction
    masses: Sequence[float]
    """In each state."""
    inside: Sequence[tuple[int, float, float]]
    """(cell, level, mass) for each atom that is inside a cell."""
    duals: Sequence[float]
    settled: bool
    """Whether the search met its tolerance."""
    curved: bool
    """Whether an atom lies where the target bends. If none does, the end is likely rational."""
    cuts: Sequence[tuple[float, float]]
    """Levels where the hedge touches its target, each with the distance that matters there."""


def rounded_hedge(system: AtomProgram, proposal: Proposal, target: Payoff) -> PayoffHedge | None:
    """A hedge that dominates the target and costs at most 0, if the duals round to one."""
    rows = [system.last, system.last + 1, *system.given_rows, *system.quote_rows]
    largest = max(abs(proposal.duals[row]) for row in rows)
    places = _DIGITS - floor(log10(largest or 1))
    step = Fraction(10) ** -places
    counts = {row: round(proposal.duals[row] / float(step)) for row in rows}
    hedge = system.hedge({row: count * step for row, count in counts.items() if count})
    if system.constraints.cap is None:  # Rounding must not leave it falling behind a straight tail.
        hedge = replace(hedge, forward=hedge.forward + 100 * step / system.unit)
    mended = repaired(system.constraints, hedge, target)
    return mended if mended and hedge_cost(system.constraints, mended) <= 0 else None


def rounded_distribution(system: AtomProgram, proposal: Proposal) -> Moments | None:
    """A real distribution that fits, if the masses round to one.

    A limit term becomes an atom a tick from its level, or one of the least mass, very far out.
    """
    tick = fast(power_of_ten(system.constraints.section.forward) / 10**_DIGITS)
    counts: dict[fmpq, int] = {}

    def place(level: fmpq, mass: float) -> None:
        if (count := round(mass * _WHOLE)) > 0:
            counts[level] = counts.get(level, 0) + count

    for (node, side), mass in zip(system.columns, proposal.masses, strict=True):
        if mass > 0 and node <= system.last:
            place(fast(system.nodes[node]) + side * tick, mass)
        elif mass > 0:
            place(fast(system.unit) * round(mass * _WHOLE), 1 / _WHOLE)
    for _, level, mass in proposal.inside:
        place(tick * round(level / float(tick)), mass)
    counts[max(counts, key=counts.__getitem__)] += _WHOLE - sum(counts.values())
    if not _centre(system, counts, tick):
        return None
    atoms = ((plain(x), Fraction(counts[x], _WHOLE)) for x in sorted(counts) if counts[x])
    moments = Moments(PayoffWitness(tuple(atoms)))
    return moments if moments.fits(system.constraints) else None


def _centre(system: AtomProgram, counts: dict[fmpq, int], tick: fmpq) -> bool:
    """Make the mean the forward, by moving part of the heaviest atom that is free to move."""
    forward, top = fast(system.constraints.section.forward), system.constraints.top
    lacking = forward * _WHOLE - sum((x * count for x, count in counts.items()), fmpq(0))
    fixed = [fmpq(0), *(fast(system.nodes[node]) for node, _ in system.states.jumps)]
    fixed += [] if top is None else [fast(top)]
    for level in sorted(counts, key=counts.__getitem__, reverse=True):
        part = 10 ** (len(str(counts[level])) - 1)  # So the new level is a decimal too.
        step = lacking / part
        if all(abs(level - x) > abs(step) + tick for x in fixed):
            counts[level] -= part
            counts[level + step] = counts.get(level + step, 0) + part
            return True
    return not lacking
