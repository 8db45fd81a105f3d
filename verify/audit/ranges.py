"""The range of any quantity, from the engine for its kind, once the checker has accepted it."""

from collections.abc import Sequence
from typing import NamedTuple

from tailproof._exact.payoffs.claims import End, range_claim
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import PayoffHedge, PayoffWitness, mean_of
from tailproof._exact.payoffs.rows import Mean, Quantity, Ratio
from tailproof._exact.payoffs.writer import write_certificate
from tailproof._exact.simplex.payoff_solver import PayoffSolver
from tailproof._verify.certified import accepted
from tailproof._verify.certified_risk import prove_ranges


class Ranged(NamedTuple):
    lower: End
    upper: End
    exclusions: Sequence[PayoffHedge]
    anchor: PayoffWitness | None


def prove_quantity(constraints: Constraints, quantity: Quantity) -> Ranged | None:
    """Some distribution must fit. None if none of them gives the quantity a value."""
    if not isinstance(quantity, Mean | Ratio):
        proved = prove_ranges(constraints, [quantity])
        return Ranged(*proved.ranges[0], proved.exclusions, proved.anchor)
    if isinstance(quantity, Mean):
        solver = PayoffSolver(constraints, [quantity.payoff])
        lower, upper = (solver.end(quantity.payoff, upper=side) for side in (False, True))
    else:
        solver = PayoffSolver(constraints, [quantity.payoff, quantity.per])
        start = solver.maximum(quantity.per)
        if start.value <= 0:
            return None
        lower, upper = (_ratio_end(solver, quantity, start.witness, sign) for sign in (-1, 1))
    claim, exclusions, anchor = (
        range_claim(quantity, lower, upper),
        solver.exclusions,
        solver.anchor,
    )
    accepted(write_certificate(constraints, claim, exclusions=exclusions, anchor=anchor))
    return Ranged(lower, upper, exclusions, anchor)


def _ratio_end(solver: PayoffSolver, ratio: Ratio, witness: PayoffWitness, sign: int) -> End:
    """Dinkelbach's iteration, for a payoff that is 0 wherever its divisor is, as a depth's is."""
    while True:
        value = mean_of(ratio.payoff, witness) / mean_of(ratio.per, witness)
        best = solver.maximum((ratio.payoff - ratio.per * value) * sign)
        if best.value <= 0:
            return End(value, [best.hedge], value, witness)
        witness = best.witness
