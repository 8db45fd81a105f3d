"""One end of a ratio of means, from both sides: a bound with its hedge, and a value reached.

Floats go first, and what they propose is rounded and tested exactly. Where that fails, or where
the end looks rational, the exact simplex method starts from their cuts and their basis.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from math import inf
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from tailproof._exact.errors import InputError, InternalError
from tailproof._exact.evidence import ZERO, Progress, quiet
from tailproof._exact.lp import Basis
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import PayoffHedge
from tailproof._exact.payoffs.payoff import Payoff, single, tail
from tailproof._exact.polynomial.anchors import TRACE, Anchors
from tailproof._exact.polynomial.exact_search import ExactSearch, Solved
from tailproof._exact.polynomial.moments import Moments
from tailproof._exact.polynomial.program import AtomProgram
from tailproof._exact.polynomial.proposals import Proposal, rounded_distribution, rounded_hedge
from tailproof._exact.polynomial.short_numbers import just_above, nearest, power_of_ten

if TYPE_CHECKING:
    from tailproof._exact.polynomial.float_search import FloatSearch

Blend: TypeAlias = Sequence[tuple[Fraction, Payoff]]
"""A sum of multiples of declared payoffs."""

_LEVEL_PLACES = 8

_FLOAT_RANGE = Fraction(10) ** 60
"""Floats are not asked where a level or a price is so large or so small that its cube is lost."""


class Enclosure(NamedTuple):
    """reached <= the greatest ratio <= bound. The hedge covers gain - bound * per, at no cost."""

    bound: Fraction
    hedge: PayoffHedge
    reached: Fraction
    moments: Moments


class _Reached(NamedTuple):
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
        # With a node at the forward, a least variance of 0 is reached exactly.
        payoffs = [*payoffs, single("call", constraints.section.forward)]
        self.system = AtomProgram(constraints, payoffs)
        self.anchors = Anchors(self.system, payoffs, progress)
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
        best = _better(payoff, per, known, self._far_out(payoff, per, tolerance))
        if self._floats is None:
            return self._exactly(payoff, per, tolerance, best)
        reached = float(best.reached) if best else -inf
        start = (reached if best else 0) if guess is None else guess
        sampled = self._floats.blend(gain), self._floats.sampled(per)
        if (proposal := self._floats.furthest(*sampled, start, tolerance, reached)) is None:
            return self._exactly(payoff, per, tolerance, best)
        target, basis = payoff - proposal.level * per, self._floats.basis
        wanted = proposal.settled and (proposal.curved or not exactly)
        # For an exact end it serves only as an anchor, which only limit terms call for.
        anchoring = any(proposal.masses[self.system.last + 1 :]) or not proposal.settled
        nearby = rounded_distribution(self.system, proposal) if wanted or anchoring else None
        if wanted and (hedge := rounded_hedge(self.system, proposal, target)):
            found = nearby or self._among_proposed(proposal, basis(), target)
            best = _better(payoff, per, best and best.moments, found)
            if best and proposal.level - best.reached <= tolerance:
                return Enclosure(proposal.level, hedge, *best)
        best = _better(payoff, per, best and best.moments, nearby)
        self._exact.restart(self._proposed_cuts(proposal), basis())
        return self._exactly(payoff, per, tolerance, best, proposal.level, nearby)

    def _among_proposed(self, proposal: Proposal, basis: Basis, target: Payoff) -> Moments:
        """Quotes with no room inside them, such as locked ones, need masses that are exact."""
        step = self.system.unit / 10**_LEVEL_PLACES
        levels = [nearest(level, step) for _, level, _ in proposal.inside]
        with self._exact.restricted(levels, basis):
            return Moments(self._solve(target, None).witness)

    def _far_out(self, gain: Payoff, per: Payoff, tolerance: Fraction) -> Moments | None:
        """A distribution whose ratio is all but 0, if a little mass far out can swell `per`.

        No bound below 0 can then be proved, and with this at hand none is tried.
        """
        if not self._swells(per):
            return None
        if self.constraints.budget is not None or any(tail(gain)[2:]):
            raise InputError(
                "with no support cap, the weight of far states has no limit, and the ranges cannot "
                "be proved under a budget: give a support cap"
            )
        assert self.anchors.escaping is not None
        trace = TRACE
        while True:
            far = Moments(self.anchors.made_real(self.anchors.escaping, trace))
            if abs(far.mean(gain)) <= far.mean(per) * tolerance / 4:
                return far
            trace *= TRACE

    def _swells(self, per: Payoff) -> bool:
        return any(tail(per)[2:]) and self.anchors.escaping is not None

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
        best: _Reached | None,
        level: Fraction | None = None,
        nearby: Moments | None = None,
    ) -> Enclosure:
        """Dinkelbach's method. After a solve with no excess, the ratio itself is tried as bound."""
        if level is None:
            level = just_above(best.reached, tolerance) if best else ZERO
        tried = set()
        while True:
            target = gain - level * per
            solved = self._solve(target, nearby)
            tried.add(level)
            moments = Moments(solved.witness)
            if (best := _better(gain, per, best and best.moments, moments)) is None:
                raise InternalError("a ratio was asked for with no witness that has one")
            may_bound = best.reached > 0 or not self._swells(per)
            worth_trying = may_bound and not solved.excess and best.reached not in tried
            if solved.value <= 0 and level - best.reached <= tolerance and not worth_trying:
                return Enclosure(level, self._exact.hedge(solved, target), *best)
            self._exact.refine(tolerance * moments.mean(per) / 4)
            level = best.reached if worth_trying else just_above(best.reached, tolerance)

    def _solve(self, target: Payoff, nearby: Moments | None) -> Solved:
        while solved := self._exact.solve(target, self.anchors.empty):
            if self.anchors.approach(solved.witness, nearby.witness if nearby else None):
                return solved
        self.anchors.solver.maximum(Payoff())
        raise InternalError("two programs disagree on whether any distribution fits")


def _better(gain: Payoff, per: Payoff, *candidates: Moments | None) -> _Reached | None:
    """The first of these with the greatest ratio."""
    ratios = ((each.ratio(gain, per), each) for each in candidates if each)
    found = (_Reached(ratio, each) for ratio, each in ratios if ratio is not None)
    return max(found, key=lambda each: each.reached, default=None)


def _float_search(system: AtomProgram, payoffs: Sequence[Payoff]) -> "FloatSearch | None":
    from tailproof._exact.polynomial.float_search import FloatSearch

    amounts = (abs(leg.amount) for payoff in payoffs for leg in payoff.legs)
    sizes = [system.unit, *system.nodes[1:2], system.nodes[-1], *amounts]
    if all(1 / _FLOAT_RANGE < size < _FLOAT_RANGE for size in sizes):
        with suppress(OverflowError):
            return FloatSearch(system, payoffs)
    return None
