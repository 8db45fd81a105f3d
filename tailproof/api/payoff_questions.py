"""Questions about any payoffs: `price_range`, `joint_region` and `consistent`, and a rally."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from math import inf
from typing import Any

from tailproof._exact.certificate import Json
from tailproof._exact.evidence import Progress, quiet
from tailproof._exact.numbers import Number
from tailproof._exact.payoffs.constraints import (
    Constraints,
    as_crash_package,
    crash_payoffs,
    problem_at,
    rally_payoffs,
)
from tailproof._exact.payoffs.evidence import PayoffHedge, hedge_in_points
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.payoffs.rows import Mean, Row
from tailproof._exact.polynomial.gaps import GAP, read_gap
from tailproof._exact.polynomial.ranges import gap_of
from tailproof._exact.quotes import CrossSection, amended
from tailproof._verify.certified import Proved, prove_bound, prove_region
from tailproof._verify.certified_payoffs import prove_joint_region, prove_range, prove_rows
from tailproof._verify.certified_polynomial import prove_enclosure
from tailproof.api.constraints import (
    Interval,
    constraints_from,
    read_payoff,
    read_rows,
)
from tailproof.api.enclosed_answers import PolynomialRange
from tailproof.api.payoff_answers import (
    Consistency,
    JointRegion,
    PriceRange,
    RallyRegion,
    intervals,
)
from tailproof.api.payoff_caveats import with_payoff_caveats, with_range_caveats, with_row_caveats
from tailproof.api.portfolio import Portfolio, tradable_hedge
from tailproof.api.region import Region
from tailproof.api.strict import refuse_caveats
from tailproof.chains.python_words import caveats_in_python


def price_range(
    section: CrossSection,
    payoff: Payoff,
    *,
    given: Iterable[Interval] = (),
    budget: Number | None = None,
    support_cap: Number | None = None,
    gap: Number = GAP,
    strict: bool = False,
    progress: Progress = quiet,
) -> PriceRange:
    """The sharp range of a payoff's mean at expiry, in index points, with the hedge at each end.

    Each (payoff, low, high) in `given` is a view that distributions must meet too. A section from
    `read_chain` gives its out-of-the-money quotes, unless `select` has chosen others; one built by
    hand gives them all. The other keywords are those of `frontier`.

    A payoff of degree 2 or 3 gives a `PolynomialRange`, whose ends are enclosed to `gap` of its
    width, or are infinite. Any other range is exact.

    >>> from tailproof import payoffs
    >>> section = CrossSection([("put", 80, 1, 2), ("put", 100, 6, 7)], forward=100)
    >>> price_range(section, payoffs.put(90) - payoffs.put(80)).upper
    Fraction(3, 1)
    """
    payoff, share = read_payoff(payoff, "payoff", linear=False), read_gap(gap)
    constraints = constraints_from(section, budget, support_cap, given, progress)
    constraints = heeded(with_range_caveats(constraints, payoff), strict)
    return range_of(constraints, payoff, progress, share)


def joint_region(
    section: CrossSection,
    first: Payoff,
    second: Payoff,
    *,
    given: Iterable[Interval] = (),
    budget: Number | None = None,
    support_cap: Number | None = None,
    strict: bool = False,
    progress: Progress = quiet,
) -> JointRegion:
    """The polygon of the means of two payoffs. The keywords are those of `price_range`.

    >>> from tailproof import payoffs
    >>> section = CrossSection([("put", 80, 1, 2), ("put", 100, 6, 7)], forward=100)
    >>> joint_region(section, payoffs.below(90), payoffs.put(90)).second_range
    (Fraction(9, 8), Fraction(9, 2))
    """
    payoffs = read_payoff(first, "first"), read_payoff(second, "second")
    constraints = constraints_from(section, budget, support_cap, given, progress)
    means = {"the first mean": payoffs[0], "the second mean": payoffs[1]}
    constraints = heeded(with_payoff_caveats(constraints, means), strict)
    return JointRegion(payoffs=payoffs, **_plane(constraints, payoffs, progress))


def consistent(
    section: CrossSection,
    rows: Iterable[Interval],
    *,
    given: Iterable[Interval] = (),
    budget: Number | None = None,
    support_cap: Number | None = None,
    strict: bool = False,
    progress: Progress = quiet,
) -> Consistency:
    """Whether every (payoff, low, high) can hold at once. The keywords are those of `price_range`.

    The `given` rows are taken as true, so they are never named in the conflict.

    >>> from tailproof import payoffs
    >>> section = CrossSection([("put", 80, 1, 2), ("put", 100, 6, 7)], forward=100)
    >>> rows = [(payoffs.below(90), "20%", None), (payoffs.below(95), None, "15%")]
    >>> consistent(section, rows)
    Consistency(verdict='impossible', conflict=(0, 1))
    """
    claimed = read_rows(rows, "rows")
    constraints = constraints_from(section, budget, support_cap, given, progress)
    constraints = heeded(with_row_caveats(constraints, claimed), strict)
    proved = prove_rows(constraints, claimed, progress=progress)
    trades = _portfolios(constraints, (*proved.exclusions, *proved.refutation), claimed)
    real = proved.witness if proved.verdict == "possible" else None
    return Consistency(
        _constraints=constraints,
        rows=intervals(claimed),
        verdict=proved.verdict,
        conflict=proved.conflict,
        distribution=real.atoms if real else None,
        portfolio=trades[-1] if trades else None,
        exclusions=trades[:-1],
        certificate=proved.certificate,
    )


def range_of(
    constraints: Constraints, payoff: Payoff, progress: Progress, gap: Fraction = GAP
) -> PriceRange:
    """`price_range` on arguments that have been read."""
    if payoff.degree > 1:
        return _enclosed_range(constraints, payoff, gap, progress)
    if package := as_crash_package(constraints, payoff):
        problem, direction = package
        crash = prove_region(problem, progress=progress)
        if not crash.solution.vertices:
            return PriceRange(payoff=payoff, **_quotes_at_fault(constraints, crash))
        lower, upper, below, above, certificate = prove_bound(crash, direction)
        hedges = [hedge_in_points(problem, hedge) for hedge in (below, above)]
        premises = _crash_premises(constraints, replace(crash, certificate=certificate))
    else:
        least, most, exclusions, arbitrage, certificate = prove_range(
            constraints, payoff, progress=progress
        )
        premises = premises_of(constraints, exclusions, certificate)
        if arbitrage is not None:
            return PriceRange(payoff=payoff, **nothing_fits(constraints, premises, arbitrage))
        assert least and most and least.bound is not None and most.bound is not None
        lower, upper, hedges = least.bound, most.bound, [*least.hedges, *most.hedges]
    return PriceRange(
        payoff=payoff,
        lower=lower,
        upper=upper,
        lower_hedge=tradable_hedge(constraints, hedges[0], -payoff),
        upper_hedge=tradable_hedge(constraints, hedges[1], payoff),
        **premises,
    )


def _enclosed_range(
    constraints: Constraints, payoff: Payoff, gap: Fraction, progress: Progress
) -> PolynomialRange:
    least, most, exclusions, arbitrage, certificate = prove_enclosure(
        constraints, Mean(payoff), gap=gap, progress=progress
    )
    premises = premises_of(constraints, exclusions, certificate)
    if arbitrage is not None:
        return PolynomialRange(payoff=payoff, **nothing_fits(constraints, premises, arbitrage))
    assert least and most
    bought, sold = (
        tradable_hedge(constraints, end.hedges[0], target) if end.hedges else None
        for end, target in ((least, -payoff), (most, payoff))
    )
    return PolynomialRange(
        payoff=payoff,
        lower=least.bound if bought else -inf,
        upper=most.bound if sold else inf,
        reached=(least.reached if bought else -inf, most.reached if sold else inf),
        gap=gap_of((least, most)),
        lower_hedge=bought,
        upper_hedge=sold,
        **premises,
    )


def rally_of(constraints: Constraints, threshold: Fraction, progress: Progress) -> RallyRegion:
    """The frontier of a rally, on arguments that have been read."""
    payoffs = rally_payoffs(constraints.section, threshold)
    return RallyRegion(threshold=threshold, **_plane(constraints, payoffs, progress))


def heeded(constraints: Constraints, strict: bool) -> Constraints:
    """The constraints with their caveats in the API's words, unless `strict` refuses those."""
    caveats = caveats_in_python(constraints.section.caveats)
    refuse_caveats(caveats, strict)
    return replace(constraints, section=amended(constraints.section, caveats=caveats))


def _plane(
    constraints: Constraints, payoffs: tuple[Payoff, Payoff], progress: Progress
) -> dict[str, Any]:
    """The fields of a polygon. The crash frontier itself keeps its closed form and version 1."""
    package = as_crash_package(constraints, payoffs[0])
    if package and crash_payoffs(package[0]) == payoffs:
        crash = prove_region(package[0], progress=progress)
        if not (vertices := crash.solution.vertices):
            return _quotes_at_fault(constraints, crash)
        premises = _crash_premises(constraints, crash)
        sides = crash.solution.hedges
        hedges = tuple(replace(hedge_in_points(package[0], x), target=x.target) for x in sides)
    else:
        proved = prove_joint_region(constraints, *payoffs, progress=progress)
        premises = premises_of(constraints, proved.exclusions, proved.certificate)
        if proved.arbitrage is not None:
            return nothing_fits(constraints, premises, proved.arbitrage)
        vertices, hedges = proved.vertices, proved.hedges
    return {**premises, "vertices": vertices, "_sides": hedges, "_payoffs": payoffs}


def _portfolios(
    constraints: Constraints, hedges: Iterable[PayoffHedge], rows: Sequence[Row] = ()
) -> tuple[Portfolio, ...]:
    return tuple(tradable_hedge(constraints, hedge, Payoff(), rows) for hedge in hedges)


def premises_of(
    constraints: Constraints, exclusions: Iterable[PayoffHedge], certificate: Json
) -> dict[str, Any]:
    free = _portfolios(constraints, exclusions)
    return {"_constraints": constraints, "exclusions": free, "certificate": certificate}


def _crash_premises(constraints: Constraints, crash: Proved) -> dict[str, Any]:
    exclusions = (hedge_in_points(crash.problem, hedge) for hedge in crash.solution.exclusions)
    return premises_of(constraints, exclusions, crash.certificate)


def nothing_fits(
    constraints: Constraints, premises: dict[str, Any], hedge: PayoffHedge
) -> dict[str, Any]:
    """Blame the quotes alone if they are at fault: that arbitrage is short, and in version 1."""
    crash = prove_region(problem_at(constraints))
    if not crash.solution.vertices:
        return _quotes_at_fault(constraints, crash)
    return {**premises, "arbitrage": tradable_hedge(constraints, hedge, Payoff())}


def _quotes_at_fault(constraints: Constraints, crash: Proved) -> dict[str, Any]:
    region = Region(crash)
    return {
        "_constraints": constraints,
        "exclusions": region.exclusions,
        "certificate": region.certificate,
        "arbitrage": region.hedges[0],
        "_empty_region": region,
    }
