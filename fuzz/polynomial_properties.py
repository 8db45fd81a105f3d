"""Enclosures of curved payoffs and of the physical frontier, against definitions and sympy."""

from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from random import Random

import sympy

from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import PayoffHedge
from tailproof._exact.payoffs.payoff import MAX_DEGREE, Payoff
from tailproof._exact.payoffs.rows import Mean
from tailproof._exact.polynomial.gaps import AREA_GAP
from tailproof._exact.polynomial.outline import area_gap
from tailproof._exact.polynomial.physical import CAP
from tailproof._fuzz import naive
from tailproof._fuzz.subject import Subject, require
from tailproof._verify.certified import prove_region
from tailproof._verify.certified_polynomial import prove_enclosure, prove_physical

_S = sympy.Symbol("S")


def polynomial_signs(subject: Subject, chance: Random) -> None:
    """By counting roots, sympy finds no state where a curved payoff's hedge falls short."""
    forward, constraints = subject.example.section.forward, subject.constraints
    powers = [(leg, chance.randint(1, MAX_DEGREE - leg.degree)) for leg in subject.payoff.legs[:3]]
    payoff = Payoff(x._replace(amount=x.amount / forward**n, power=n) for x, n in powers)
    if constraints.budget is not None and constraints.cap is None:
        constraints = replace(constraints, cap=CAP)  # Or else there may be no answer to prove.
    lower, upper, exclusions, *_ = prove_enclosure(constraints, Mean(payoff))
    law = subject.example.law if constraints == subject.constraints else None
    for sign, end in (-1, lower), (1, upper):
        if end is None or end.bound is None:
            continue
        if law:
            mean = sum(mass * payoff(state * forward) for state, mass in law)
            require(sign * mean <= sign * end.bound, "the law that fits is outside the range")
        if not exclusions:
            where = shortfall(constraints, end.hedges[0], sign * payoff)
            require(where is None, f"a hedge falls short {where}")


def physical_sharpness(subject: Subject, chance: Random) -> None:
    """The known law is in the outer polygon, and one that fits is at each inner vertex."""
    gamma, forward = chance.choice([1, 2]), subject.example.section.forward
    law, threshold = subject.example.law, subject.example.threshold
    cap = subject.constraints.cap or max(CAP, law[-1][0] if law else CAP)
    frontier = prove_physical(replace(subject.constraints, cap=cap), threshold, gamma).frontier
    neutral = prove_region(replace(subject.problem, cap=cap)).solution.vertices
    require(bool(frontier) == bool(neutral), "the two frontiers differ on arbitrage")
    if frontier is None:
        return
    inner, witnesses, outer, _ = frontier.outline
    require(area_gap(inner, outer) <= AREA_GAP, "the polygons are too far apart")
    if law:
        point = physical_point(law, threshold, gamma)
        require(naive.inside(outer, point), "the law that fits is left out")
    for vertex, witness in zip(inner, witnesses, strict=True):
        if witness.real or subject.market.budget is None:
            atoms = tuple((level / forward, mass) for level, mass in witness.atoms)
            fault = naive.misfit(replace(subject.market, cap=cap), naive.Limit(atoms))
            require(fault is None, f"the distribution at a vertex does not fit: {fault}")
            require(physical_point(atoms, threshold, gamma) == vertex, "a vertex is not reached")
    if gamma == 1:
        chances = [threshold * p - loss for p, loss in neutral]
        for end, value in zip(frontier.probability, (min(chances), max(chances)), strict=True):
            require(end.bound == end.reached == value, "q is not K p - L")


def physical_point(law: naive.Atoms, threshold: Fraction, gamma: int) -> naive.Pair:
    """The crash point of the law, reweighted by the power of the state."""
    total = sum(mass * state**gamma for state, mass in law)
    return naive.crash_point(threshold, tuple((x, mass * x**gamma / total) for x, mass in law))


def shortfall(constraints: Constraints, hedge: PayoffHedge, target: Payoff) -> str | None:
    """Where a hedge of quotes alone pays less than the target. Its cuts are not used."""
    quotes, top = constraints.section.quotes, constraints.top
    held = Payoff((*quotes[index][:2], size) for index, size in hedge.positions)
    surplus = held + Payoff([("call", 0, hedge.forward)]) + hedge.cash - target
    nodes = [x for x in sorted({naive.NIL, *surplus.levels}) if top is None or x < top]
    for node in [*nodes, *([top] if top else [])]:
        if surplus(node) < 0:
            return f"at {node}"
    for start, end in pairwise([*nodes, top]):
        assert start is not None
        step = (end - start) / 5 if end else Fraction(1)
        samples = [start + step * count for count in range(1, 5)]
        points = [tuple(map(sympy.Rational, (x, surplus(x)))) for x in samples]
        cubic = sympy.Poly(sympy.interpolate(points, _S), _S)
        if min(map(surplus, samples)) < 0 or _changes_sign(cubic, start, end):
            return f"between {start} and {end}"
    return None


def _changes_sign(cubic: sympy.Poly, start: Fraction, end: Fraction | None) -> bool:
    """Whether it has a root of odd order strictly between these."""
    ends = [sympy.Rational(start), None if end is None else sympy.Rational(end)]
    for factor, order in cubic.sqf_list()[1]:
        at_ends = sum(factor.eval(x) == 0 for x in ends if x is not None)
        if order % 2 and factor.count_roots(*ends) > at_ends:
            return True
    return False
