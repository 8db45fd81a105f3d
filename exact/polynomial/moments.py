"""Many means under one witness, from running sums of its moments."""

from bisect import bisect_left, bisect_right
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate

from flint import fmpq

from tailproof._exact.evidence import Point
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import PayoffWitness, mean_of
from tailproof._exact.payoffs.payoff import MAX_DEGREE, Payoff
from tailproof._exact.payoffs.rows import payoff_of
from tailproof._exact.polynomial.surplus import fast, plain


class Moments:
    """For each power of S, its mean over the first so many atoms."""

    def __init__(self, witness: PayoffWitness) -> None:
        self.witness = witness
        self._states = [fast(state) for state, _ in witness.atoms]
        terms = [fast(mass) for _, mass in witness.atoms]
        self._sums = []
        for _ in range(MAX_DEGREE + 1):
            self._sums.append(list(accumulate(terms, initial=fmpq(0))))
            terms = [term * state for term, state in zip(terms, self._states, strict=True)]

    def mean(self, payoff: Payoff) -> Fraction:
        total = fmpq(0)
        for leg in payoff.legs:
            under = (bisect_left if leg.edge < 0 else bisect_right)(self._states, fast(leg.level))
            for power, coefficient in leg.terms():
                sums = self._sums[power]
                part = sums[under] if leg.pays_under else sums[-1] - sums[under]
                total += fast(coefficient) * part
        if self.witness.real:
            return plain(total)
        return plain(total) + mean_of(payoff, replace(self.witness, atoms=()))

    def ratio(self, gain: Payoff, per: Payoff) -> Fraction | None:
        weight = self.mean(per)
        return self.mean(gain) / weight if weight > 0 else None

    def point(self, first: Payoff, second: Payoff, per: Payoff) -> Point:
        weight = self.mean(per)
        return self.mean(first) / weight, self.mean(second) / weight

    def fits(self, constraints: Constraints) -> bool:
        """Whether atoms of mass 1, whose mean is the forward, meet the other constraints."""
        section, (masses, means, *_) = constraints.section, self._sums
        top = constraints.top
        if self._states[0] < 0 or (top is not None and self._states[-1] > fast(top)):
            return False
        discount, missed = fast(section.discount), Fraction(0)
        for index, (kind, level, bid, ask) in enumerate(section.quotes):
            strike = fast(level)
            under = bisect_left(self._states, strike)
            price = strike * masses[under] - means[under]
            price = discount * (price if kind == "put" else price + means[-1] - strike)
            if (miss := max(fast(bid) - price, price - fast(ask))) > 0:
                missed += constraints.weights[index] * plain(miss / discount)
        given = ((row, self.mean(payoff_of(row))) for row in constraints.given)
        return missed <= (constraints.budget or 0) * section.forward and all(
            (row.low is None or row.low <= mean) and (row.high is None or mean <= row.high)
            for row, mean in given
        )
