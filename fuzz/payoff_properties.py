"""The range of a generated payoff: its hedges, its witnesses, and the other ways to find it."""

from fractions import Fraction
from random import Random

from tailproof._exact.engines import cdd_installed
from tailproof._exact.payoffs.claims import End
from tailproof._exact.payoffs.constraints import crash_payoffs
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.payoffs.rows import Mean, Row
from tailproof._fuzz import naive
from tailproof._fuzz.subject import Subject, require
from tailproof._verify.certified_payoffs import prove_joint_region, prove_range, prove_rows

_HAIR = Fraction(1, 10**60)
_MOST_FOR_CDD = 7


def payoff_duality(subject: Subject, _: Random) -> None:
    """Each hedge costs its end, and covers the payoff on, beside and far beyond every level."""
    section, market, proved = subject.example.section, subject.market, subject.priced
    marks = {*(kink * section.forward for kink in market.kinks), *subject.payoff.levels}
    states = {x + step for x in marks for step in (-_HAIR, 0, _HAIR, 1 / _HAIR)}
    if proved.exclusions:  # Then it need only cover where a distribution that fits has mass.
        states = {x * section.forward for x, mass in subject.example.law or () if mass}
    top = subject.constraints.top
    for sign, end in _ends(subject):
        [hedge], charge = end.hedges, naive.NIL
        cost = hedge.cash + hedge.forward * section.forward
        for index, size in hedge.positions:
            quote = section.quotes[index]
            cost += size * (quote.ask if size > 0 else quote.bid) / section.discount
            charge = max(charge, abs(size) / market.weights[index] * section.forward)
        cost += charge * (market.budget or 0)
        require(sign * cost == end.bound, "a hedge does not cost its end")
        for x in sorted(x for x in states if x >= 0 and (top is None or x <= top)):
            held = (size * naive.payoff(*section.quotes[i][:2], x) for i, size in hedge.positions)
            paid = sum(held, hedge.cash + hedge.forward * x)
            require(paid >= sign * _pays(subject.payoff, x), f"a hedge falls short at {x}")


def payoff_sharpness(subject: Subject, _: Random) -> None:
    """The known law is within the range, and real distributions that fit come up to each end."""
    forward, ends = subject.example.section.forward, _ends(subject)
    require(bool(ends) == bool(subject.vertices), "the range and the frontier differ on arbitrage")
    for sign, end in ends:
        assert end.bound is not None and end.witness is not None
        if law := subject.example.law:
            mean = sum(mass * _pays(subject.payoff, x * forward) for x, mass in law)
            require(sign * mean <= sign * end.bound, "the law that fits is outside the range")
        if subject.market.budget is None:
            witness, anchor = end.witness, subject.priced.certificate["proof"]["anchor"]
            limits = [(x, -1, mass) for x, mass in witness.below]
            limits += [(x, 1, mass) for x, mass in witness.above]
            carriers = naive.read_pairs(anchor["atoms"]) if anchor else witness.atoms
            atoms = naive.absorbed(witness.atoms, limits, witness.escape, carriers, _HAIR)
            normalised = naive.Limit(tuple((x / forward, mass) for x, mass in atoms))
            fault = naive.misfit(subject.market, normalised)
            require(fault is None, f"a distribution made from a witness does not fit: {fault}")
            mean = sum(mass * _pays(subject.payoff, x) for x, mass in atoms)
            require(abs(mean - end.bound) ** 2 < _HAIR, "no distribution comes near an end")


def payoff_agreement(subject: Subject, _: Random) -> None:
    """The general solver finds the crash frontier's vertices, and the ends that cddlib finds."""
    constraints = subject.constraints
    joint = prove_joint_region(constraints, *crash_payoffs(subject.problem))
    require(joint.vertices == subject.vertices, "the joint region is not the crash frontier")
    if cdd_installed() and len(constraints.section.quotes) <= _MOST_FOR_CDD:
        from tailproof._exact.projection.any_payoff import greatest_means

        ours = [end.bound and sign * end.bound for sign, end in _ends(subject)] or [None, None]
        theirs = greatest_means(constraints, [-subject.payoff, subject.payoff])
        require(ours == theirs, "cddlib finds another range")


def rows_and_ranges(subject: Subject, chance: Random) -> None:
    """Rows on one payoff are near possible just where they meet its range, as given rows too."""
    if not (ends := [end.bound for _, end in _ends(subject) if end.bound is not None]):
        return
    shares = (Fraction(chance.randint(-1, 5), 4) for _ in range(2))
    low, high = sorted(ends[0] + share * (ends[1] - ends[0] or 1) for share in shares)
    mean, within = Mean(subject.payoff), (max(low, ends[0]), min(high, ends[1]))
    rows = [Row(mean, low, None), Row(mean, None, high)]
    judged = prove_rows(subject.constraints, rows)
    meets = within[0] <= within[1]
    require((judged.verdict != "impossible") == meets, f"the verdict is {judged.verdict}")
    if not meets:
        require(judged.conflict == (int(high < ends[0]),), "the wrong rows are blamed")
    if subject.market.budget is None:
        lower, upper, *_ = prove_range(subject.given(rows), subject.payoff)
        found = (lower.bound, upper.bound) if lower and upper else None
        require(found == (within if judged.verdict == "possible" else None), "a view is not kept")


def _ends(subject: Subject) -> list[tuple[int, End]]:
    """Each end, after the sign of the payoff that its hedge covers. None on arbitrage."""
    ends = (-1, subject.priced.lower), (1, subject.priced.upper)
    return [(sign, end) for sign, end in ends if end]


def _pays(payoff: Payoff, state: Fraction) -> Fraction:
    terms = (size * state**n * naive.payoff(kind, x, state) for kind, x, size, n in payoff.legs)
    return sum(terms, naive.NIL)
