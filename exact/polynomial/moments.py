"""Many means under one witness, from running sums of its moments."""

from bisect import bisect_left, bisect_right
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate

from flint import fmpq

from tailproof._exact.evidence import Point
from tailproof._exact.numbers import from_flint, to_flint
from tailproof._exact.payoffs.evidence import PayoffWitness, mean_of
from tailproof._exact.payoffs.payoff import MAX_DEGREE, Payoff


class Moments:
    """For each power of S, its mean over the first so many atoms."""

    def __init__(self, witness: PayoffWitness) -> None:
        self.witness = witness
        self._states = [to_flint(state) for state, _ in witness.atoms]
        terms = [to_flint(mass) for _, mass in witness.atoms]
        self._sums = []
        for _ in range(MAX_DEGREE + 1):
            self._sums.append(list(accumulate(terms, initial=fmpq(0))))
            terms = [term * state for term, state in zip(terms, self._states, strict=True)]

    def mean(self, payoff: Payoff) -> Fraction:
        total = fmpq(0)
        for leg in payoff.legs:
            count_under = bisect_left if leg.edge < 0 else bisect_right
            under = count_under(self._states, to_flint(leg.level))
            for power, coefficient in leg.terms():
                sums = self._sums[power]
                part = sums[under] if leg.pays_under else sums[-1] - sums[under]
                total += to_flint(coefficient) * part
        if self.witness.real:
            return from_flint(total)
        return from_flint(total) + mean_of(payoff, replace(self.witness, atoms=()))

    def ratio(self, gain: Payoff, per: Payoff) -> Fraction | None:
        weight = self.mean(per)
        return self.mean(gain) / weight if weight > 0 else None

    def point(self, first: Payoff, second: Payoff, per: Payoff) -> Point:
        weight = self.mean(per)
        return self.mean(first) / weight, self.mean(second) / weight

    def put(self, strike: fmpq) -> fmpq:
        """The atoms' mean of a put."""
        under = bisect_left(self._states, strike)
        price: fmpq = strike * self._sums[0][under] - self._sums[1][under]
        return price
