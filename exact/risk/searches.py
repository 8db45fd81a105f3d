"""Quantiles, tail means and the CDF by the simplex method: for any budget, cap and given rows."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from tailproof._exact.errors import InternalError
from tailproof._exact.evidence import Progress
from tailproof._exact.payoffs.claims import End
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import PayoffHedge, PayoffWitness
from tailproof._exact.payoffs.payoff import Payoff, single
from tailproof._exact.risk import tail_mean_search
from tailproof._exact.risk.quantile_search import quantile_end
from tailproof._exact.risk.system import Maximiser, System
from tailproof._exact.risk.values import tail_mean_gap, tail_mean_of
from tailproof._exact.simplex.payoff_solver import NothingFits, PayoffSolver
from tailproof._exact.simplex.walk.payoff_walk import PayoffWalk


class Searches:
    """The same questions as `ClosedForms`. The CDF may be asked about only at these levels."""

    def __init__(
        self, constraints: Constraints, levels: Iterable[Fraction], progress: Progress
    ) -> None:
        self._constraints, self._progress, self._excluded = constraints, progress, Payoff()
        digitals = [single("at_or_below", level) for level in levels]
        self.arbitrage: PayoffHedge | None = None
        self.exclusions: tuple[PayoffHedge, ...] = ()
        self.anchor: PayoffWitness | None = None
        self._solver: Maximiser
        if constraints.budget is not None and not constraints.given:
            self._solver = walk = PayoffWalk(constraints, digitals)
            self.arbitrage = walk.arbitrage
            return
        self._solver = solver = PayoffSolver(constraints, digitals)
        try:
            solver.maximum(Payoff())
            if constraints.budget is None:
                self._excluded, self.anchor = solver.exhaust(), solver.anchor
        except NothingFits as proof:
            self.arbitrage = proof.hedge
        self.exclusions = solver.exclusions

    @cached_property
    def system(self) -> System:
        return System(self._constraints, self._excluded, self._progress)

    def quantile(self, share: Fraction, upper: bool) -> End:
        self._progress("quantile")
        return quantile_end(self.system, share, upper)

    def least_tail_mean(self, share: Fraction) -> End:
        end = tail_mean_search.least_tail_mean(self.system, share)
        if self._constraints.budget is not None or end.witness is None:
            return end
        gap = tail_mean_gap(self.system.forward, share)
        if (real := tail_mean_search.real_near(self.system, share, end.witness, gap)) is None:
            raise InternalError("no real distribution is near a witness that is approached")
        return replace(end, reached=tail_mean_of(real, share), witness=real)

    def greatest_tail_mean(self, share: Fraction) -> End:
        return tail_mean_search.greatest_tail_mean(self.system, share)

    def band(self, levels: Sequence[Fraction]) -> Iterator[tuple[End, End]]:
        """Up one edge and back down the other, so that each solve starts next to its answer."""
        ends: dict[int, list[End]] = {-1: [], 1: []}
        for sign, edge in ends.items():
            for level in levels[::-sign]:
                self._progress(f"band: {len(ends[-1]) + len(ends[1])} of {2 * len(levels)} ends")
                value, hedge, witness = self._solver.maximum(single("at_or_below", level) * sign)
                edge.append(End(sign * value, [hedge], sign * value, witness))
        return zip(ends[-1], reversed(ends[1]), strict=True)
