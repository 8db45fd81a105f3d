"""Small problems with ties, locked quotes and pinned pieces, and questions that aim at them."""

import random
from dataclasses import replace
from fractions import Fraction as F

from tailproof import payoffs
from tailproof._exact.payoffs.constraints import constraints_of
from tailproof._exact.payoffs.rows import Mean, Quantile, Row, TailMean
from tests.exact.projection.hard_cases import hard_problem
from tests.exact.simplex.problems import forced, generated

SHARES = F(1, 20), F(1, 4), F(1, 3), F(2, 5), F(1, 2), F(3, 5), F(3, 4), F(19, 20)


def constraints_at(seed, *, budgets=(None,), given=False):
    rng = random.Random(seed)
    maker = forced if seed % 7 == 0 else generated if seed % 2 else hard_problem
    constraints = replace(constraints_of(maker(seed)), budget=rng.choice(budgets))
    rows = [_row(rng, constraints) for _ in range(rng.randint(1, 2) * given)]
    return replace(constraints, given=tuple(rows))


def questions_at(seed, constraints):
    """A quantile and a tail mean, and levels on, beside and beyond the strikes."""
    rng = random.Random(-seed)
    share = rng.choice(SHARES)
    levels = sorted({_level(rng, constraints) for _ in range(5)})
    return [Quantile(share), TailMean(share, rng.choice(["lower", "upper"]))], levels


def bounds(ends):
    return [(lower.bound, upper.bound) for lower, upper in ends]


def _level(rng, constraints):
    forward = constraints.section.forward
    strikes = [quote.strike for quote in constraints.section.quotes]
    level = rng.choice([*strikes, *strikes, F(0), forward, 4 * forward, constraints.top or forward])
    return level + rng.choice([0, 0, forward / 30])


def _row(rng, constraints):
    kind = rng.choice([payoffs.below, payoffs.at_or_below, payoffs.at_or_below])
    value = rng.choice(SHARES)
    low, high = rng.choice([(value, None), (None, value), (value, value), (value / 2, value)])
    return Row(Mean(kind(_level(rng, constraints))), low, high)
