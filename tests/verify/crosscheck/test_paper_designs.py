"""The paper's ten synthetic validations, and its threshold-nonuniformity example."""

from fractions import Fraction

import numpy as np
import pytest

from tailproof._exact.polygon import contains, probability_range
from tailproof._exact.problem import pose
from tailproof._verify.certified import prove_region, prove_scenario
from tailproof._verify.crosscheck.findings import exactly
from tailproof._verify.crosscheck.judging import judge_run
from tailproof._verify.crosscheck.polygons import outside
from tailproof._verify.replica.designs import quoted, straddling_laws, validation_laws
from tailproof._verify.replica.procedure import float_frontier
from tailproof._verify.replica.programs import float_system
from tailproof._verify.replica.solver import Solver, row_of

KNOWN = [  # (K, design, p, L), read off each law.
    ("0.85", "atom at K", "0.15", "0"),
    ("0.85", "atom below K", "0.15", "1.5e-7"),
    ("0.85", "atom above K", "0", "0"),
    ("0.85", "far tail", "0", "0"),
    ("0.85", "bimodal", "0.5", "0.015"),
    ("0.9", "atom at K", "0.15", "0"),
    ("0.9", "atom below K", "0.15", "1.5e-7"),
    ("0.9", "atom above K", "0", "0"),
    ("0.9", "far tail", "0.4", "0"),
    ("0.9", "bimodal", "0.5", "0.04"),
]


def is_law(law):
    moments = sum(mass for _, mass in law), sum(x * mass for x, mass in law)
    return moments == (1, 1) and all(x >= 0 and mass > 0 for x, mass in law)


@pytest.mark.parametrize(("threshold", "design", "p", "loss"), KNOWN)
def test_synthetic_validation(threshold, design, p, loss):
    law, known = validation_laws(Fraction(threshold))[design], (Fraction(p), Fraction(loss))
    assert is_law(law)
    problem = pose(quoted([law]), threshold)

    # The paper's checks: feasible with both coordinates imposed, inside the outer polygon, and
    # classified as degenerate, which a locked put at K makes each of them.
    system, run = float_system(problem), float_frontier(problem)
    pins = zip(system.projection, known, strict=True)
    pinned = system.program().plus([row_of(g, float(x), equality=True) for g, x in pins])
    found = Solver().maximise(pinned, np.zeros(pinned.width), "the pinned program")
    assert system.projection @ found.primal == pytest.approx([float(x) for x in known], abs=1e-10)
    assert not outside([known], [exactly(x) for x in run.outer], Fraction(1, 10**10))[1]
    assert run.stop in ("point", "segment")

    # And exactly: a real law has that (p, L), and the arithmetic of the float run is sound.
    proved = prove_region(problem)
    assert contains(proved.solution.vertices, known)
    assert prove_scenario(proved, known).verdict == "possible"
    assert {f.check for f in judge_run(run, proved) if not f.agrees} <= {"true region"}


@pytest.mark.parametrize("epsilon", ["1e-3", "1e-6", "1e-12", "1e-30"])
def test_prices_converge_while_probabilities_stay_alpha_apart(epsilon):
    level, alpha, epsilon = Fraction("0.9"), Fraction("0.15"), Fraction(epsilon)
    laws = straddling_laws(level, alpha=alpha, beta=Fraction("0.6"), epsilon=epsilon)
    assert all(map(is_law, laws))
    section = quoted(laws)
    assert 0 < max(quote.ask - quote.bid for quote in section.quotes) <= 4 * alpha * epsilon

    # A quarter of the mass is at 0. Each law's own point is attained, and they are alpha apart.
    proved = prove_region(pose(section, level))
    base = Fraction(1, 4)
    for point in [(base + alpha, base * level + alpha * epsilon), (base, base * level)]:
        assert prove_scenario(proved, point).verdict == "possible"
    low, high = probability_range(proved.solution.vertices)
    assert alpha <= high - low <= alpha + 100 * epsilon
