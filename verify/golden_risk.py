"""Golden files about tail risk: ranges of quantiles and tail means, and then any of the CDF."""

from fractions import Fraction
from typing import NamedTuple

from tailproof._exact.certificate import Json
from tailproof._exact.engines import cdd_installed
from tailproof._exact.errors import InternalError
from tailproof._exact.payoffs.claims import End
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.payoff import single
from tailproof._exact.payoffs.reader import read_quantity
from tailproof._exact.payoffs.rows import Mean, Quantile, TailMean
from tailproof._exact.risk import closed_form
from tailproof._exact.risk.found import Ranges
from tailproof._verify.certified_risk import prove_ranges

_MOST_LEVELS_FOR_CDD = 10


class Asked(NamedTuple):
    quantities: list[Quantile | TailMean]
    levels: list[Fraction]


def applies(claims: list[Json]) -> bool:
    return _asked(claims) is not None


def reproduce(constraints: Constraints, claims: list[Json]) -> Json:
    return prove_ranges(constraints, *_asked(claims) or Asked([], [])).certificate


def confirm(constraints: Constraints, claims: list[Json]) -> tuple[str, ...]:
    """The simplex checks the closed forms, and cddlib either if the problem is small."""
    quantities, levels = _asked(claims) or Asked([], [])
    found = prove_ranges(constraints, quantities, levels)
    methods: tuple[str, ...] = ("simplex",)
    if closed_form.applies(constraints):
        if not overlap(found, prove_ranges(constraints, quantities, levels, simplex=True)):
            raise InternalError("the engines envelope and simplex disagree on these ranges")
        methods = "envelope", "simplex"
    if not cdd_installed():
        return methods
    from tailproof._exact.projection import any_payoff, tail_risk

    if len(levels) > _MOST_LEVELS_FOR_CDD or not any_payoff.Dense(constraints, []).small:
        return methods
    if dispute := next(tail_risk.disputed(constraints, quantities, levels, found), None):
        raise InternalError(f"the engines {methods[0]} and cdd disagree on {dispute}")
    return *methods, "cdd"


def overlap(first: Ranges, second: Ranges) -> bool:
    """Whether they can be the same ranges: each end's bracket meets the other's."""

    def brackets(found: Ranges) -> list[list[Fraction]]:
        ends: list[End] = [end for both in found.ranges + found.band for end in both]
        return [sorted(x for x in (end.bound, end.reached) if x is not None) for end in ends]

    ours, theirs = brackets(first), brackets(second)
    pairs = zip(ours, theirs, strict=False)
    return len(ours) == len(theirs) and all(a[0] <= b[-1] and b[0] <= a[-1] for a, b in pairs)


def _asked(claims: list[Json]) -> Asked | None:
    """None unless they are the claims that `prove_ranges` makes, in its order."""
    asked = Asked([], [])
    for claim in claims:
        match read_quantity(claim["quantity"]) if claim["kind"] == "range" else None:
            case Quantile() | TailMean() as quantity if not asked.levels:
                asked.quantities.append(quantity)
            case Mean(payoff) if payoff.legs and payoff == single("at_or_below", payoff.levels[0]):
                asked.levels.append(payoff.levels[0])
            case _:
                return None
    return asked
