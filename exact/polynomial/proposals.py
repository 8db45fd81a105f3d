"""From what floats propose to an exact hedge and an exact distribution, or to nothing."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import groupby
from math import floor, log10
from operator import itemgetter
from typing import NamedTuple

from flint import fmpq

from tailproof._exact.numbers import from_flint, to_flint
from tailproof._exact.payoffs.evidence import PayoffHedge, PayoffWitness, hedge_cost
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.polynomial.moments import Moments
from tailproof._exact.polynomial.program import AtomProgram
from tailproof._exact.polynomial.short_numbers import power_of_ten
from tailproof._exact.polynomial.surplus import repaired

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
    grain = float(step)
    counts = {row: round(proposal.duals[row] / grain) for row in rows}
    top, bottom = step.as_integer_ratio()
    hedge = system.hedge({row: Fraction(n * top, bottom) for row, n in counts.items() if n})
    if system.constraints.cap is None:  # Rounding must not leave it falling behind a straight tail.
        hedge = replace(hedge, forward=hedge.forward + 100 * step / system.unit)
    mended = repaired(system.constraints, hedge, target)
    return mended if mended and hedge_cost(system.constraints, mended) <= 0 else None


def rounded_distribution(system: AtomProgram, proposal: Proposal) -> Moments | None:
    """A real distribution that fits, if the masses round to one.

    A limit term becomes an atom a tick from its level, or one of the least mass, very far out.
    """
    tick = to_flint(power_of_ten(system.constraints.section.forward) / 10**_DIGITS)
    grain = float(tick)
    placed = [(tick * round(level / grain), mass) for _, level, mass in proposal.inside]
    for (node, side), mass in zip(system.columns, proposal.masses, strict=True):
        if mass > 0 and node <= system.last:
            placed.append((to_flint(system.nodes[node]) + side * tick, mass))
        elif mass > 0:
            placed.append((to_flint(system.unit) * round(mass * _WHOLE), 1 / _WHOLE))
    counts = sorted(((round(mass * _WHOLE), level) for level, mass in placed), reverse=True)
    counts[0] = _WHOLE - sum(count for count, _ in counts[1:]), counts[0][1]
    if not _centre(system, counts, tick):
        return None
    by_level = groupby(sorted(counts, key=itemgetter(1)), key=itemgetter(1))
    totals = ((level, sum(count for count, _ in group)) for level, group in by_level)
    atoms = tuple((from_flint(level), Fraction(total, _WHOLE)) for level, total in totals if total)
    moments = Moments(PayoffWitness(atoms))
    return moments if _fits(system, moments) else None


def _fits(system: AtomProgram, moments: Moments) -> bool:
    """Whether atoms of mass 1, whose mean is the forward, meet the other constraints."""
    constraints, atoms = system.constraints, moments.witness.atoms
    if atoms[0][0] < 0 or (constraints.top is not None and atoms[-1][0] > constraints.top):
        return False
    missed = Fraction(0)
    for index, (strike, low, high) in enumerate(system.bands):
        if not low <= (price := moments.put(strike)) <= high:
            missed += constraints.weights[index] * from_flint(max(low - price, price - high))
    given = zip(constraints.given, map(moments.mean, system.given), strict=True)
    return missed <= (constraints.budget or 0) * constraints.section.forward and all(
        (row.low is None or row.low <= mean) and (row.high is None or mean <= row.high)
        for row, mean in given
    )


def _centre(system: AtomProgram, counts: list[tuple[int, fmpq]], tick: fmpq) -> bool:
    """Make the mean the forward, by moving part of the first atom that is free to move."""
    forward, top = to_flint(system.constraints.section.forward), system.constraints.top
    lacking = forward * _WHOLE - sum((level * count for count, level in counts), fmpq(0))
    fixed = [fmpq(0), *(to_flint(system.nodes[node]) for node, _ in system.states.jumps)]
    fixed += [] if top is None else [to_flint(top)]
    for index, (count, level) in enumerate(counts):
        part = 10 ** (len(str(count)) - 1)  # So the new level is a decimal too.
        step = lacking / part
        if count > 0 and all(abs(level - x) > abs(step) + tick for x in fixed):
            counts[index : index + 1] = (count - part, level), (part, level + step)
            return True
    return not lacking
