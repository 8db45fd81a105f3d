"""A generated tail's quantile and mean, and the CDF: against laws that fit, and other engines."""

from fractions import Fraction
from random import Random

from tailproof._exact.engines import cdd_installed
from tailproof._exact.payoffs.evidence import PayoffWitness
from tailproof._exact.payoffs.rows import Quantile, Row, TailMean
from tailproof._exact.risk.distributions import measure_meeting
from tailproof._fuzz import naive
from tailproof._fuzz.subject import Subject, require
from tailproof._verify.certified_risk import prove_ranges
from tailproof._verify.golden_risk import overlap

Law = list[tuple[Fraction, Fraction]]

_MOST_FOR_CDD = 5
_SLIVER = Fraction(1, 10**8)


def risk_sharpness(subject: Subject, _: Random) -> None:
    """The known law is within each range, and real distributions that fit span the quantile's."""
    share, forward = subject.share, subject.example.section.forward
    level = subject.problem.threshold * forward
    proved = prove_ranges(subject.constraints, _quantities(subject), [level])
    require(
        bool(proved.ranges) == bool(subject.vertices), "it and the frontier differ on arbitrage"
    )
    if not proved.ranges:
        return
    chances = [p for p, _ in subject.vertices]
    band = [end.bound for end in proved.band[0]]
    require(band == [min(chances), max(chances)], "the band is not the frontier's range of p")
    if known := [(x * forward, mass) for x, mass in subject.example.law or ()]:
        values = [_quantiles(known, share), [_tail_mean(known, share)]]
        for (lower, upper), each in zip(proved.ranges, values, strict=True):
            assert lower.bound is not None and upper.bound is not None
            require(lower.bound <= min(each) <= max(each) <= upper.bound, "the law is outside")
    for end in proved.ranges[0]:
        if subject.market.budget is None:
            assert end.bound is not None and end.reached is not None
            require(abs(end.bound - end.reached) < _SLIVER * forward, "no quantile is near an end")
        if end.witness:
            law = _fitting(subject, end.witness)
            require(end.reached in _quantiles(law, share), "a witness has another quantile")


def risk_agreement(subject: Subject, chance: Random) -> None:
    """The closed forms, the simplex and cddlib find the same ranges, on either side."""
    constraints, section = subject.constraints, subject.example.section
    quantities = _quantities(subject, upper=chance.random() < 0.5)
    levels = [chance.choice([section.forward, *(quote.strike for quote in section.quotes)])]
    proved = prove_ranges(constraints, quantities, levels)
    if constraints.budget is None:
        searched = prove_ranges(constraints, quantities, levels, simplex=True)
        require(overlap(proved, searched), "the simplex finds other ranges")
    if cdd_installed() and len(section.quotes) <= _MOST_FOR_CDD:
        from tailproof._exact.projection.tail_risk import disputed

        disputes = list(disputed(constraints, quantities, levels, proved))
        require(not disputes, f"cddlib differs on {' and '.join(disputes)}")


def risk_between(subject: Subject, chance: Random) -> None:
    """Without a budget, any value strictly inside a range is that of a real distribution."""
    if subject.market.budget is not None:
        return
    quantities, share = _quantities(subject), subject.share
    proved = prove_ranges(subject.constraints, quantities)
    for quantity, (lower, upper) in zip(quantities, proved.ranges, strict=False):
        assert lower.bound is not None and upper.bound is not None
        if lower.bound < upper.bound:
            value = lower.bound + (upper.bound - lower.bound) * Fraction(chance.randint(1, 9), 10)
            witness = measure_meeting(subject.constraints, Row(quantity, value, value))
            require(witness, f"no distribution is found for {value}")
            assert witness is not None
            law = _fitting(subject, witness)
            if isinstance(quantity, Quantile):
                require(_is_quantile(law, share, value), "it has another quantile")
            else:
                require(_tail_mean(law, share) == value, "it has another tail mean")


def _quantities(subject: Subject, *, upper: bool = False) -> list[Quantile | TailMean]:
    return [Quantile(subject.share), TailMean(subject.share, "upper" if upper else "lower")]


def _fitting(subject: Subject, witness: PayoffWitness) -> Law:
    """Its atoms, once they are seen to fit the quotes with no help from limit terms."""
    forward = subject.example.section.forward
    normalised = naive.Limit(tuple((x / forward, mass) for x, mass in witness.atoms))
    fault = naive.misfit(subject.market, normalised)
    require(fault is None, f"a distribution does not fit: {fault}")
    return list(witness.atoms)


def _is_quantile(law: Law, share: Fraction, level: Fraction) -> bool:
    below = sum(mass for x, mass in law if x < level)
    return below <= share <= sum(mass for x, mass in law if x <= level)


def _quantiles(law: Law, share: Fraction) -> list[Fraction]:
    return [x for x, _ in law if _is_quantile(law, share, x)]


def _tail_mean(law: Law, share: Fraction) -> Fraction:
    return max(k - sum(mass * naive.payoff("put", k, x) for x, mass in law) / share for k, _ in law)
