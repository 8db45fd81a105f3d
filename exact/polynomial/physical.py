"""The physical frontier under power utility, where dP/dQ = S**gamma / E S**gamma."""

from dataclasses import dataclass
from fractions import Fraction

from tailproof._exact.errors import InputError
from tailproof._exact.evidence import ONE, ZERO, Point
from tailproof._exact.numbers import Number, rational, written
from tailproof._exact.payoffs.claims import Claim, End, range_claim, region_claim
from tailproof._exact.payoffs.payoff import Payoff, single
from tailproof._exact.payoffs.rows import Ratio
from tailproof._exact.polygon import Polygon
from tailproof._exact.polynomial.enclosure import Encloser
from tailproof._exact.polynomial.moments import Moments
from tailproof._exact.polynomial.outline import Outline, Probe, outline
from tailproof._exact.polynomial.ranges import Ends, ratio_range
from tailproof._exact.quotes import CrossSection

CAP = Fraction(5)
"""The support cap that is assumed unless another is given, as a multiple of the forward."""

PhysicalPayoffs = tuple[Payoff, Payoff, Payoff]


@dataclass(frozen=True)
class PhysicalFrontier:
    """The region of (q, l), and the ends of q, l and l / q. There is no depth if q is always 0."""

    outline: Outline
    probability: Ends
    loss: Ends
    depth: Ends | None

    @property
    def inner(self) -> Polygon:
        return self.outline.inner

    @property
    def outer(self) -> Polygon:
        return self.outline.outer


def read_gamma(gamma: Number) -> int:
    value = rational(gamma, "gamma")
    if value not in (1, 2):
        hint = ". Gamma 0 is the risk-neutral frontier itself" * (not value)
        raise InputError(f"gamma is {written(value)}: give a risk aversion of 1 or 2{hint}")
    return int(value)


def physical_payoffs(section: CrossSection, threshold: Fraction, gamma: int) -> PhysicalPayoffs:
    """The event, the shortfall and the weight. q and l are the first two means over the third."""
    level = threshold * section.forward
    return (
        single("at_or_below", level, gamma),
        single("put", level, gamma) / section.forward,
        single("at_or_above", ZERO, gamma),
    )


def enclose_frontier(
    encloser: Encloser, payoffs: PhysicalPayoffs, gap: Fraction, area_gap: Fraction
) -> PhysicalFrontier:
    """The ranges come first, since each of their ends is also a side of the region."""
    (event, shortfall, weight), forward = payoffs, encloser.constraints.section.forward
    probability = ratio_range(encloser, event, weight, gap)
    loss = ratio_range(encloser, shortfall, weight, gap)
    likeliest = probability[1]
    depth = None
    if likeliest.reached and likeliest.witness:
        known, threshold = Moments(likeliest.witness), event.levels[0] / forward
        depth = ratio_range(encloser, shortfall, event, gap, known=known, most=threshold)

    def located(moments: Moments) -> tuple[Point, Moments]:
        if not moments.witness.real:
            moments = Moments(encloser.anchors.made_real(moments.witness))
        return moments.point(*payoffs), moments

    def side(end: End, direction: Point, bound: Fraction) -> Probe:
        assert end.witness is not None
        return Probe(direction, bound, end.hedges[0], *located(Moments(end.witness)))

    def probe(direction: Point, tolerance: Fraction, nearest: Probe) -> Probe:
        encloser.progress("closing in on the region")
        gain = list(zip(direction, (event, shortfall), strict=True))
        found = encloser.furthest(gain, weight, tolerance, known=nearest.moments, exactly=False)
        return Probe(direction, found.bound, found.hedge, *located(found.moments))

    first = [side(end, (sign, ZERO), bound) for sign, bound, end in _signed(probability)]
    first += [side(end, (ZERO, sign), bound) for sign, bound, end in _signed(loss)]
    first += [side(end, (-bound, sign), ZERO) for sign, bound, end in _signed(depth)]
    return PhysicalFrontier(outline(first, probe, area_gap), probability, loss, depth)


def frontier_claims(frontier: PhysicalFrontier, payoffs: PhysicalPayoffs) -> list[Claim]:
    """The region, and then the ranges of probability, loss and any depth."""
    event, shortfall, weight = payoffs
    inner, witnesses, outer, hedges = frontier.outline
    claims = [
        region_claim((event, shortfall), outer, hedges, witnesses, per=weight, inner=inner),
        range_claim(Ratio(event, weight), *frontier.probability),
        range_claim(Ratio(shortfall, weight), *frontier.loss),
    ]
    if frontier.depth is not None:
        claims.append(range_claim(Ratio(shortfall, event), *frontier.depth))
    return claims


def _signed(ends: Ends | None) -> list[tuple[Fraction, Fraction, End]]:
    """Each end as an upper bound: its sign, and the bound on the quantity with that sign."""
    pairs = zip((-ONE, ONE), ends or (), strict=False)
    return [(sign, sign * end.bound, end) for sign, end in pairs if end.bound is not None]
