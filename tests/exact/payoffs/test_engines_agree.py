"""The closed form, the banded simplex and cddlib, on lattices small enough to be full of ties."""

import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import pytest

from tailproof._exact.envelope.few_levels import few_levels
from tailproof._exact.evidence import ZERO
from tailproof._exact.payoffs.claims import end_of, range_claim
from tailproof._exact.payoffs.constraints import Constraints, rally_payoffs
from tailproof._exact.payoffs.payoff import KINDS, Payoff
from tailproof._exact.payoffs.rows import Mean, Row
from tailproof._exact.payoffs.writer import write_certificate
from tailproof._exact.quotes import CrossSection
from tailproof._exact.simplex.joint import joint_polygon
from tailproof._exact.simplex.payoff_solver import NothingFits, PayoffSolver
from tailproof._verify import checker, golden_payoffs
from tailproof._verify.certified_payoffs import prove_joint_region, prove_range, prove_rows

any_payoff = pytest.importorskip("tailproof._exact.projection.any_payoff", exc_type=ImportError)

FORWARD = 4


def law(dice):
    """Two pairs of whole states, each pair with the forward as its mean."""
    atoms = []
    for _ in range(2):
        low, high = dice.randrange(FORWARD), dice.randrange(FORWARD + 1, 9)
        share = Fraction(FORWARD - low, high - low)
        atoms += [(low, (1 - share) / 2), (high, share / 2)]
    return atoms


def mean(payoff, atoms):
    return sum(mass * payoff(state) for state, mass in atoms)


def payoff(dice, most=3):
    legs = range(dice.randint(1, most))
    levels = [Fraction(step, 2) for step in (*range(17), *range(0, 17, 2))]
    return Payoff((dice.choice(KINDS), dice.choice(levels), dice.randint(-2, 3)) for _ in legs)


def row(dice, atoms):
    """Mostly true of the law, and often with no room."""
    about = payoff(dice, 2)
    value = mean(about, atoms) + dice.choice([0, 0, 0, Fraction(1, 4), Fraction(-1, 4)])
    value = dice.choice([value, value, Fraction(round(value))])
    return Row(Mean(about), *dice.choice([(value, value), (value, None), (None, value)]))


def problem(dice, *, plain=False):
    atoms, quotes = law(dice), []
    spreads = dice.choice([[0], [0, 0, Fraction(1, 4)], [Fraction(1, 8), Fraction(1, 2)]])
    for _ in range(dice.randrange(5)):
        kind, strike = dice.choice(["put", "call"]), dice.randint(1, 8)
        price = mean(Payoff([(kind, strike, 1)]), atoms)
        bid, ask = max(price - dice.choice(spreads), 0), price + dice.choice(spreads)
        quotes.append((kind, strike, bid / 2, ask / 2))
    section = CrossSection(quotes, FORWARD, "1/2")
    cap = dice.choice([None, None, None, Fraction(2), Fraction(3, 2)])
    if plain:
        return Constraints(section, cap=cap), atoms
    budget = dice.choice([None, None, None, Fraction(0), Fraction(1, 100)])
    given = tuple(row(dice, atoms) for _ in range(dice.choice([0, 0, 1, 2])))
    return Constraints(section, budget, cap, given), atoms


def test_ranges_are_cddlibs():
    dice, seen = random.Random(1), Counter()
    for _ in range(150):
        (constraints, _), asked = problem(dice), payoff(dice)
        lower, upper, exclusions, *_ = prove_range(constraints, asked)
        ours = [-lower.bound, upper.bound] if lower else [None, None]
        assert ours == any_payoff.greatest_means(constraints, [-asked, asked])
        seen[bool(lower), bool(exclusions)] += 1
    assert len(seen) == 4, "some kind of answer never came up"


def test_the_closed_form_and_the_banded_program_each_prove_the_same_range():
    dice, compared = random.Random(2), 0
    for _ in range(400):
        (constraints, _), asked = problem(dice, plain=True), payoff(dice, 5)
        if closed := few_levels(constraints, [asked]):
            claims = []
            for solver in closed, PayoffSolver(constraints, [asked]):
                ends = [end_of(solver, asked, upper=upper) for upper in (False, True)]
                evidence = {"exclusions": solver.exclusions, "anchor": solver.anchor}
                proof = write_certificate(constraints, range_claim(Mean(asked), *ends), **evidence)
                checker.verify(proof)
                claims.append(proof["claim"])
            assert claims[0] == claims[1]
            compared += 1
    assert compared > 100


def test_joint_regions_are_cddlibs():
    dice = random.Random(3)
    for _ in range(30):
        constraints, _ = problem(dice)
        claim = prove_joint_region(constraints, payoff(dice, 2), payoff(dice, 2)).certificate[
            "claim"
        ]
        assert golden_payoffs.confirm(constraints, [claim]) == ("simplex", "cdd")


def test_a_sweep_finds_the_vertices_that_probes_do(monkeypatch):
    monkeypatch.setattr("tailproof._exact.simplex.joint.MOST_PROBED", -1)
    dice, sizes = random.Random(6), set()
    for _ in range(40):
        constraints, _ = problem(dice)
        pair = payoff(dice, 4), payoff(dice, 4)
        probes = SimpleNamespace(maximum=PayoffSolver(constraints, pair).maximum)
        try:
            probed = joint_polygon(probes, *pair).vertices
        except NothingFits:
            probed = ()
        assert prove_joint_region(constraints, *pair).vertices == probed
        sizes.add(min(len(probed), 3))
    assert {0, 1, 3} <= sizes


def test_a_rally_is_the_same_by_the_walk_or_the_closed_form_as_by_the_banded_program():
    dice = random.Random(5)
    for _ in range(40):
        constraints = replace(problem(dice)[0], budget=dice.choice([None, ZERO, Fraction(1, 50)]))
        pair = rally_payoffs(constraints.section, Fraction(dice.randint(9, 17), 8))
        try:
            probed = joint_polygon(PayoffSolver(constraints, pair), *pair).vertices
        except NothingFits:
            probed = ()
        assert prove_joint_region(constraints, *pair).vertices == probed


def test_verdicts_are_cddlibs_and_each_row_of_a_conflict_is_needed():
    dice, seen = random.Random(4), Counter()
    for _ in range(120):
        constraints, atoms = problem(dice)
        rows = [row(dice, atoms) for _ in range(dice.randrange(4))]
        proved = prove_rows(constraints, rows)
        assert proved.verdict == any_payoff.verdict(constraints, rows)
        seen[proved.verdict] += 1
        if proved.verdict != "possible":
            blamed = [rows[index] for index in proved.conflict]
            assert any_payoff.verdict(constraints, blamed) == proved.verdict
            for left_out in range(len(blamed)):
                rest = blamed[:left_out] + blamed[left_out + 1 :]
                assert any_payoff.verdict(constraints, rest) != proved.verdict
    assert len(seen) == 3, "some verdict never came up"
