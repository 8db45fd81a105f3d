"""One end of a ratio of means, from both sides: a bound with its hedge, and a value reached.

Floats go first, and what they propose is rounded and tested exactly. Where that fails, or where
the end looks rational, the exact simplex method starts from their cuts and their basis.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from tailproof._exact.errors import InternalError
from tailproof._exact.evidence import ZERO, Progress, quiet
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import PayoffHedge
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.polynomial.anchors import Anchors
from tailproof._exact.polynomial.exact_search import ExactSearch, Solved
from tailproof._exact.polynomial.moments import Moments
from tailproof._exact.polynomial.program import AtomProgram
from tailproof._exact.polynomial.proposals import Proposal, rounded_distribution, rounded_hedge
from tailproof._exact.polynomial.short_numbers import just_above, nearest, power_of_ten

if TYPE_CHECKING:
    from tailproof._exact.polynomial.float_search import FloatSearch

Blend: TypeAlias = Sequence[tuple[Fraction, Payoff]]
"""A sum of multiples of declared payoffs."""

_FLOAT_RANGE = Fraction(10) ** 60
"""Floats are not asked where a level or a price is so large or so small that its cube is lost."""


class Enclosure(NamedTuple):
    """reached <= the greatest ratio <= bound. The hedge covers gain - bound * per, at no cost."""

    bound: Fraction
    hedge: PayoffHedge
    reached: Fraction
    moments: Moments


class Encloser:
    """Answers for blends of the declared payoffs. Raises NothingFits if no distribution fits."""

    def __init__(
        self,
        constraints: Constraints,
        payoffs: Sequence[Payoff],
        *,
        progress: Progress = quiet,
        floats: bool = True,
    ) -> None:
        self.constraints, self.progress = constraints, progress
        self.system = AtomProgram(constraints, payoffs)
        self.anchors = Anchors(self.system, list(payoffs), progress)
        self._exact = ExactSearch(self.system, progress)
        self._floats = _float_search(self.system, payoffs) if floats else None

    def glance(self, gain: Blend, per: Payoff, guess: float = 0) -> float | None:
        """About the greatest ratio, and no more than it, if floats can say."""
        if self._floats is None:
            return None
        return self._floats.glance(self._floats.blend(gain), self._floats.sampled(per), guess)

    def furthest(
        self,
        gain: Blend,
        per: Payoff,
        tolerance: Fraction,
        *,
        known: Moments | None = None,
        guess: float | None = None,
        exactly: bool = True,
    ) -> Enclosure:
        """The greatest E gain / E per, within the tolerance. `per` is never negative.

        If its mean can be 0, give a `known` witness under which it is not. With `exactly`, an end
        that atoms at the nodes reach is exact.
        """
        payoff = Payoff(leg for size, part in gain for leg in (size * part).legs)
        reached = known.ratio(payoff, per) if known else None
        proposal = nearby = None
        if self._floats is not None:
            floats, start = self._floats, float(reached or 0) if guess is None else guess
            proposal = floats.furthest(floats.blend(gain), floats.sampled(per), start, tolerance)
        if proposal is not None and (nearby := rounded_distribution(self.system, proposal)):
            value = nearby.ratio(payoff, per)
            if value is not None and (reached is None or value > reached):
                known, reached = nearby, value
        if known and reached is not None and proposal is not None and proposal.settled:
            close = proposal.level - reached <= tolerance and (proposal.inside or not exactly)
            target = payoff - proposal.level * per
            if close and (hedge := rounded_hedge(self.system, proposal, target)):
                return Enclosure(proposal.level, hedge, reached, known)
        if proposal is not None and self._floats is not None:
            self._exact.restart(self._proposed_cuts(proposal), self._floats.basis())
        level = proposal.level if proposal else reached or ZERO
        return self._exactly(payoff, per, tolerance, level, known, nearby)

    def _proposed_cuts(self, proposal: Proposal) -> Iterator[Fraction]:
        """Two close cuts around an atom leave little excess, and one serves where there is none."""
        held = {cell for cell, _, _ in proposal.inside}
        for level, reach in proposal.cuts:
            if reach > 0:
                step = power_of_ten(min(reach, level) / 8)
                sides = (-1, 1) if self.system.cell_of(Fraction(level)) in held else (0,)
                yield from (nearest(level + side * reach / 3, step) for side in sides)

    def _exactly(
        self,
        gain: Payoff,
        per: Payoff,
        tolerance: Fraction,
        level: Fraction,
        best: Moments | None,
        nearby: Moments | None,
    ) -> Enclosure:
        """Dinkelbach's method. After a solve with no excess, the ratio itself is tried as bound."""
        reached, tried = best.ratio(gain, per) if best else None, set()
        while True:
            target = gain - level * per
            solved = self._solve(target, nearby)
            tried.add(level)
            moments = Moments(solved.witness)
            weight = moments.mean(per)
            if weight > 0 and (reached is None or moments.mean(gain) > reached * weight):
                best, reached = moments, moments.mean(gain) / weight
            if best is None or reached is None:
                raise InternalError("a ratio was asked for with no witness that has one")
            worth_trying = not solved.excess and reached not in tried
            if solved.value <= 0 and level - reached <= tolerance and not worth_trying:
                return Enclosure(level, self._exact.hedge(solved, target), reached, best)
            self._exact.refine(tolerance * weight / 4)
            level = reached if worth_trying else just_above(reached, tolerance)

    def _solve(self, target: Payoff, nearby: Moments | None) -> Solved:
        while solved := self._exact.solve(target, self.anchors.empty):
            if self.anchors.approach(solved.witness, nearby.witness if nearby else None):
                return solved
        self.anchors.solver.maximum(Payoff())
        raise InternalError("two programs disagree on whether any distribution fits")


def _float_search(system: AtomProgram, payoffs: Sequence[Payoff]) -> "FloatSearch | None":
    from tailproof._exact.polynomial.float_search import FloatSearch

    amounts = (abs(leg.amount) for payoff in payoffs for leg in payoff.legs)
    sizes = [system.unit, *system.nodes[1:2], system.nodes[-1], *amounts]
    if all(1 / _FLOAT_RANGE < size < _FLOAT_RANGE for size in sizes):
        with suppress(OverflowError):
            return FloatSearch(system, payoffs)
    return None
