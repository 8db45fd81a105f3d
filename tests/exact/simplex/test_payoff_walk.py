"""The walk's maximum of any payoff, against the general solver's and the checker."""

import random
from fractions import Fraction as F

import pytest

from tailproof._exact.payoffs.claims import End, range_claim, region_claim
from tailproof._exact.payoffs.constraints import constraints_of
from tailproof._exact.payoffs.payoff import KINDS, Payoff, single
from tailproof._exact.payoffs.rows import Mean
from tailproof._exact.payoffs.writer import write_certificate
from tailproof._exact.simplex.joint import joint_polygon
from tailproof._exact.simplex.payoff_solver import NothingFits, PayoffSolver
from tailproof._exact.simplex.walk import pricing
from tailproof._exact.simplex.walk.curve import MASS
from tailproof._exact.simplex.walk.duals import surplus
from tailproof._exact.simplex.walk.payoff_sweep import PayoffSweep
from tailproof._exact.simplex.walk.payoff_walk import PayoffWalk
from tailproof._verify.certified import accepted
from tests.exact.simplex.problems import generated


def any_payoff(rng):
    levels = [0, 80, 90, F(281, 3), 100, 110, 125, 150, 400]
    return Payoff((rng.choice(KINDS), rng.choice(levels), rng.randint(-3, 3)) for _ in range(3))


@pytest.mark.parametrize("seed", range(60))
def test_it_agrees_with_the_general_solver(seed):
    rng, constraints = random.Random(seed), constraints_of(generated(seed, (0, "1/100", "1/5")))
    payoffs = [any_payoff(rng) for _ in range(4)]
    walk, solver = PayoffWalk(constraints, payoffs), PayoffSolver(constraints, payoffs)
    if walk.arbitrage:
        with pytest.raises(NothingFits):
            solver.maximum(Payoff())
        return
    for payoff in payoffs:
        value, hedge, witness = walk.maximum(payoff)
        assert value == solver.maximum(payoff).value
        claim = range_claim(Mean(payoff), upper=End(value, [hedge], value, witness))
        accepted(write_certificate(constraints, claim))


@pytest.mark.parametrize("seed", range(60))
def test_its_sweep_meets_every_vertex_that_the_general_solver_finds(seed):
    rng, constraints = random.Random(seed), constraints_of(generated(seed, (0, "1/100", "1/5")))
    first = any_payoff(rng)
    pair = first, any_payoff(rng) if seed % 6 else rng.randint(-1, 1) * first + single("call", F(0))
    if not PayoffSweep(constraints, pair).feasible:
        return
    expected = joint_polygon(PayoffSolver(constraints, pair), *pair).vertices
    polygon = joint_polygon(PayoffSweep(constraints, pair), *pair)
    assert polygon.vertices == expected
    accepted(write_certificate(constraints, region_claim(pair, *polygon)))
    if len(expected) > 6:
        assert {x.vertex for x in PayoffSweep(constraints, pair).sweep(*pair)} >= set(expected)


def test_the_first_mass_to_gain_of_all_nodes_is_at_a_corner(monkeypatch):
    at_corners, found = pricing._rival_at_corners, []

    def compared(curve, turned, towards):
        losses, gains = (surplus(curve, dual, 1, len(curve.xs) - 2) for dual in (turned, towards))
        both = enumerate(zip(losses, gains, strict=True), 1)
        rivals = [((j, MASS), loss, -gain) for j, (loss, gain) in both if loss <= 0 and gain < 0]
        found.append(at_corners(curve, turned, towards))
        assert found[-1] == (pricing._first(rivals) if rivals else None)
        return found[-1]

    monkeypatch.setattr(pricing, "_rival_at_corners", compared)
    digitals = [single("at_or_below", F(level)) for level in range(60, 150, 3)]
    for seed in range(20):
        walk = PayoffWalk(constraints_of(generated(seed, ("1/100", "1/5"))), digitals)
        for digital in () if walk.arbitrage else digitals:
            walk.maximum(digital)
    assert any(found) and not all(found)
