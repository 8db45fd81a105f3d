"""A verdict as data, and the rule that turns an error into one."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from tailproof._exact.certificate import Json
from tailproof._exact.closed_form import ClosedForm
from tailproof._exact.evidence import Point
from tailproof._exact.payoffs.evidence import PayoffHedge, PayoffWitness
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.problem import Problem
from tailproof._verify.audit.claims import Figure, Side
from tailproof._verify.audit.hedges import Repair

Verdict: TypeAlias = Literal[
    "exact", "agrees", "possible", "conservative", "refuted", "not audited"
]
RIGHT: frozenset[Verdict] = frozenset(["exact", "agrees", "possible"])

Remark: TypeAlias = Literal[
    "inconsistent",  # No distribution fits the quotes.
    "undefined",  # The quantity has no value on this region.
    "undecided",  # The proofs at hand do not settle it.
    "limit",  # Only a limit of distributions has the point.
    "not a corner",
    "few digits",  # Only its rounding saves the number.
    "other quotes",  # The verdict flips on quotes that the user did not choose to leave out.
    "outer",  # The quotes only bound those of American options.
    "ungrouped",  # Scenarios are in conflict that may be alternatives.
]


class Beyond(NamedTuple):
    """The claim is broken by any distribution of the problem with normal . (p, L) > limit."""

    problem: Problem
    normal: Point
    limit: Fraction


class At(NamedTuple):
    """The claim is broken by what the problem makes of this (p, L): in the region, or out."""

    problem: Problem
    point: Point


class Confirmation(NamedTuple):
    """An accepted certificate, and the index of the claim in it that gives a verdict."""

    certificate: Json
    claim: int = 0


class Trade(NamedTuple):
    """The hedge pays at least `covered`, and costs less than the reported numbers make that worth.

    `worth` is in index points at expiry.
    """

    hedge: PayoffHedge
    covered: Payoff
    worth: Fraction


@dataclass(frozen=True)
class Judgement:
    """`error` is reported less exact, or for points their distance from the region, outward.

    `safe` is None where no side is safer. `breach` says where to look for a counterexample, and
    `remark` is what the numbers do not say. For an estimate, `span` is its quantity's range, in
    which None is infinite, `exact` is the end that it was held to, and a `trade` or a `witness`
    refutes it. `conflict` are the members of a joint claim that cannot all hold, and `elsewhere` is
    the judgement on the other quotes.
    """

    verdict: Verdict
    exact: Fraction | ClosedForm | None = None
    error: Fraction | None = None
    tolerance: Fraction | None = None
    safe: bool | None = None
    breach: Beyond | At | None = None
    repair: Repair | None = None
    remark: Remark | None = None
    span: tuple[Fraction | None, Fraction | None] | None = None
    trade: Trade | None = None
    witness: PayoffWitness | None = None
    conflict: tuple[int, ...] = ()
    elsewhere: "Judgement | None" = None
    confirmations: tuple[Confirmation, ...] = ()

    @property
    def fails(self) -> bool:
        """Whether the claim was audited and is further from the truth than its tolerance."""
        return self.verdict in ("conservative", "refuted")


INCONSISTENT = Judgement("not audited", remark="inconsistent")
"""The data is at fault, not the claim."""


def compare_between(figure: Figure, low: Fraction, high: Fraction, side: Side) -> Judgement:
    """The same, of a value that is only known to lie between two. Both must give one verdict."""
    first, second = (compare(figure, end, side) for end in (low, high))
    nearer = min(first, second, key=lambda found: abs(found.error or Fraction(0)))
    if low == high:
        return nearer
    if not first.fails and not second.fails:
        return replace(nearer, verdict="agrees")
    if first.verdict == second.verdict and not low <= figure.value <= high:
        return nearer
    return replace(nearer, verdict="not audited", remark="undecided")


def compare(figure: Figure, exact: Fraction, side: Side) -> Judgement:
    """The verdict on a number that is claimed to equal the exact one, or to bound it."""
    error = figure.value - exact
    safe = None if side == "value" else error >= 0 if side == "upper" else error <= 0
    verdict: Verdict = "conservative" if safe else "refuted"
    if abs(error) <= figure.tolerance:
        verdict = "agrees" if error else "exact"
    return Judgement(verdict, exact, error, figure.tolerance, safe)
