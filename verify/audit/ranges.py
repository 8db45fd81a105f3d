"""The range of any quantity, from the engine for its kind, once the checker has accepted it."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from tailproof._exact.certificate import Json
from tailproof._exact.payoffs.claims import Claim, End, range_claim
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import PayoffHedge, PayoffWitness, mean_of
from tailproof._exact.payoffs.rows import Mean, Quantity, Ratio
from tailproof._exact.payoffs.writer import write_certificate
from tailproof._exact.simplex.payoff_solver import PayoffSolver
from tailproof._verify.audit.verdicts import Confirmation
from tailproof._verify.certified import accepted
from tailproof._verify.certified_payoffs import prove_range
from tailproof._verify.certified_polynomial import prove_enclosure, prove_physical
from tailproof._verify.certified_risk import prove_ranges

GAPS = Fraction(1, 10**6), Fraction(1, 10**10)
"""How closely the ends of a curved quantity are enclosed: at first, and if that does not decide."""


class Ranged(NamedTuple):
    """`claim` is the index of the range in the certificate."""

    lower: End
    upper: End
    exclusions: Sequence[PayoffHedge]
    certificate: Json
    claim: int = 0


def is_curved(quantity: Quantity) -> bool:
    return isinstance(quantity, Mean | Ratio) and quantity.payoff.degree > 1


def prove_quantity(
    constraints: Constraints, quantity: Quantity, gap: Fraction = GAPS[0]
) -> Ranged | None:
    """None if no distribution that fits gives the quantity a value."""
    return _proved(constraints, quantity, gap, labels_of(constraints))


def labels_of(constraints: Constraints) -> object:
    """For a cache's key: equal cross sections may differ in these, and their certificates too."""
    return constraints.section.caveats, *constraints.section.labels.items()


@lru_cache(maxsize=8)
def _proved(
    constraints: Constraints, quantity: Quantity, gap: Fraction, _: object
) -> Ranged | None:
    """Cached, since the two ends of a range are claimed in turn."""
    if not isinstance(quantity, Mean | Ratio):
        risks = prove_ranges(constraints, [quantity])
        return (
            Ranged(*risks.ranges[0], risks.exclusions, risks.certificate) if risks.ranges else None
        )
    if isinstance(quantity, Ratio):
        if not is_curved(quantity) and quantity.per.degree < 2:
            return _linear_ratio(constraints, quantity)
        if quantity.per.levels[-1]:
            return _physical_depth(constraints, quantity, gap)
    if isinstance(quantity, Mean) and not is_curved(quantity):
        proved = prove_range(constraints, quantity.payoff)
    else:
        proved = prove_enclosure(constraints, quantity, gap=gap)
    if proved.lower is None or proved.upper is None:
        return None
    return Ranged(proved.lower, proved.upper, proved.exclusions, proved.certificate)


def _physical_depth(constraints: Constraints, depth: Ratio, gap: Fraction) -> Ranged | None:
    """Its divisor may be 0, so its ends are found from the likeliest crash, with the frontier."""
    threshold = depth.per.levels[-1] / constraints.section.forward
    proved = prove_physical(
        constraints, threshold, depth.per.degree, gap=gap, area_gap=Fraction(1, 2)
    )
    if proved.frontier is None or proved.frontier.depth is None:
        return None
    return Ranged(
        *proved.frontier.depth, proved.exclusions, proved.certificate, len(proved.claims) - 1
    )


def _linear_ratio(constraints: Constraints, ratio: Ratio) -> Ranged | None:
    solver = PayoffSolver(constraints, [ratio.payoff, ratio.per])
    start = solver.maximum(ratio.per)
    if start.value <= 0:
        return None
    lower, upper = (_ratio_end(solver, ratio, start.witness, sign) for sign in (-1, 1))
    claim, exclusions = range_claim(ratio, lower, upper), solver.exclusions
    document = write_certificate(constraints, claim, exclusions=exclusions, anchor=solver.anchor)
    return Ranged(lower, upper, exclusions, accepted(document))


def _ratio_end(solver: PayoffSolver, ratio: Ratio, witness: PayoffWitness, sign: int) -> End:
    """Dinkelbach's iteration, for a payoff that is 0 wherever its divisor is, as a depth's is."""
    while True:
        value = mean_of(ratio.payoff, witness) / mean_of(ratio.per, witness)
        best = solver.maximum((ratio.payoff - ratio.per * value) * sign)
        if best.value <= 0:
            return End(value, [best.hedge], value, witness)
        witness = best.witness


def confirmed_of(
    constraints: Constraints, certificate: Json, of: int, claim: Claim
) -> Confirmation:
    """The certificate with one more claim, about the one at that index. It names no witness."""
    more = write_certificate(constraints, Claim({**claim.statement, "of": of}, claim.step))
    claims = [*certificate["claim"].get("claims", [certificate["claim"]]), more["claim"]]
    proof = {
        **certificate["proof"],
        "steps": certificate["proof"]["steps"] + more["proof"]["steps"],
    }
    document = {**certificate, "claim": {"kind": "list", "claims": claims}, "proof": proof}
    return Confirmation(accepted(document), len(claims) - 1)
