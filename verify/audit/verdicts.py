"""A verdict, and the rule that turns an error into one."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from tailproof._exact.closed_form import ClosedForm
from tailproof._exact.evidence import Point
from tailproof._exact.problem import Problem
from tailproof._verify.audit.claims import Figure, Side
from tailproof._verify.audit.hedges import Repair

Verdict: TypeAlias = Literal["exact", "agrees", "conservative", "refuted", "not audited"]
RIGHT: frozenset[Verdict] = frozenset(["exact", "agrees"])


class Beyond(NamedTuple):
    """The claim is broken by any distribution of the problem with normal . (p, L) > limit."""

    problem: Problem
    normal: Point
    limit: Fraction


class At(NamedTuple):
    """The claim is broken by what the problem makes of this (p, L): in the region, or out."""

    problem: Problem
    point: Point


@dataclass(frozen=True)
class Judgement:
    """`error` is reported less exact, or for points their distance from the region, outward.

    `safe` is None where no side is safer. `breach` says where to look for a counterexample, and
    `remark` is what the numbers do not say.
    """

    verdict: Verdict
    exact: Fraction | ClosedForm | None = None
    error: Fraction | None = None
    tolerance: Fraction | None = None
    safe: bool | None = None
    breach: Beyond | At | None = None
    repair: Repair | None = None
    remark: str = ""

    @property
    def fails(self) -> bool:
        """Whether the claim was audited and is further from the truth than its tolerance."""
        return self.verdict in ("conservative", "refuted")


def compare(figure: Figure, exact: Fraction, side: Side) -> Judgement:
    """The verdict on a number that is claimed to equal the exact one, or to bound it."""
    error = figure.value - exact
    safe = None if side == "value" else error >= 0 if side == "upper" else error <= 0
    verdict: Verdict = "conservative" if safe else "refuted"
    if abs(error) <= figure.tolerance:
        verdict = "agrees" if error else "exact"
    return Judgement(verdict, exact, error, figure.tolerance, safe)
