"""A case's figures, read from its certificates and from nothing else.

The study and a later recheck both come through here, so what is tabulated is what was proved.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from exact import depth
from exact.certificate import Json
from exact.closed_form import ClosedForm
from exact.numbers import decimal
from exact.polygon import Polygon, Range, loss_range, probability_range
from tailproof.study.records import Case, Figures, Heading, Span, Standing

_DIGITS = 20


def describe(
    heading: Heading,
    evidence: Sequence[str],
    sets: Mapping[str, str],
    certificates: Mapping[str, Json],
) -> Case:
    """The case that the named certificates prove. `sets` gives each quote set's, largest last."""
    *_, last = sets.values()
    largest, p0 = _vertices(certificates[last]), Fraction(heading.p0)
    regions = []
    for quote_set, name in sets.items():
        figures = _figures(quote_set, name, certificates[name], p0)
        if largest and name != last:
            gain = depth.gain(largest, _vertices(certificates[name]), p0)
            figures = replace(figures, gain=_enclosed(gain))
        regions.append(figures)
    claims = {
        (claim := certificates[name]["claim"])["kind"]: claim.get("value") for name in evidence
    }
    problem = certificates[last]["problem"]
    return Case(
        heading=heading,
        threshold=problem["threshold"],
        standing=_standing(claims.get("margin"), regions[-1]),
        budget=problem.get("budget"),
        margin=claims.get("margin"),
        least_slack=claims.get("slack", "0"),
        evidence=tuple(evidence),
        regions=tuple(regions),
    )


def _standing(margin: str | None, largest: Figures) -> Standing:
    if margin is not None:
        return "interior" if Fraction(margin) > 0 else "boundary"
    return "relaxed" if largest.vertices else "beyond budget"


def _figures(quote_set: str, name: str, certificate: Json, p0: Fraction) -> Figures:
    polygon, problem = _vertices(certificate), certificate["problem"]
    bare = Figures(
        quote_set=quote_set,
        certificate=name,
        status=certificate["claim"].get("status", "arbitrage"),
        quotes=len(problem["quotes"]),
        vertices=len(polygon),
    )
    if not polygon:
        return bare
    low, high = probability_range(polygon)
    return replace(
        bare,
        probability=_outward((low, high)),
        loss=_outward(loss_range(polygon)),
        depth=_outward(depth.depth_range(polygon)),
        width=_outward((high - low, high - low)),
        area=_enclosed(depth.area(polygon, p0)),
        area_ratio=_enclosed(depth.area_ratio(polygon, Fraction(problem["threshold"]), p0)),
    )


def _vertices(certificate: Json) -> Polygon:
    return tuple((Fraction(p), Fraction(loss)) for p, loss in certificate["claim"]["vertices"])


def _enclosed(value: ClosedForm | None) -> Span | None:
    # With digits to spare, the rounded ends do not depend on how tight Arb's ball happens to be.
    return None if value is None else _outward(value.enclosure(2 * _DIGITS))


def _outward(span: Range | None) -> Span | None:
    return span and (decimal(span[0], _DIGITS, "down"), decimal(span[1], _DIGITS, "up"))
