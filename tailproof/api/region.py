"""The crash frontier of a cross section, and what can be read from it."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from tailproof._exact import depth, polygon
from tailproof._exact.closed_form import ClosedForm
from tailproof._exact.depth import P0, DepthArc
from tailproof._exact.errors import InputError
from tailproof._exact.numbers import Number, brief, interval, proportion
from tailproof._exact.polygon import Polygon, Range
from tailproof._exact.quotes import Caveat, CrossSection, Quote, is_outer
from tailproof._verify.certified import Proved, system_vertices
from tailproof.api.portfolio import Portfolio, tradable
from tailproof.api.result import Result
from tailproof.chains.arbitrage_advice import CAP_TOO_LOW, arbitrage_advice
from tailproof.chains.python_words import in_python


@dataclass(frozen=True, repr=False)
class Region(Result):
    """The (p, L) that the quotes allow. Get one from `tailproof.frontier`.

    Losses and depths are fractions of the forward. A range is (least, greatest), and is None where
    there is nothing to range over, as on arbitrage.
    """

    _proved: Proved

    @property
    def status(self) -> Literal["sharp", "outer", "relaxed", "arbitrage"]:
        """One of four words.

        "sharp"; "outer", a bound from American options that contains the truth; "relaxed", the
        paper's region under a budget; or "arbitrage".
        """
        if not self.vertices:
            return "arbitrage"
        if self.budget is not None:
            return "relaxed"
        return "outer" if is_outer(self.section) else "sharp"

    @property
    def vertices(self) -> Polygon:
        """(p, L), counter-clockwise from the least, none collinear. Empty on arbitrage."""
        return self._proved.solution.vertices

    @cached_property
    def system_vertices(self) -> Polygon:
        """The projection of the paper's LP, which in rare cases is larger than the truth."""
        return system_vertices(self._proved)

    @property
    def certificate(self) -> dict[str, Any]:
        """The proof, as plain JSON data. The checker has accepted it."""
        return self._proved.certificate

    @property
    def section(self) -> CrossSection:
        return self._proved.problem.section

    @property
    def caveats(self) -> tuple[Caveat, ...]:
        """Doubts about what the proof takes as given. Usually none."""
        return self.section.caveats

    @cached_property
    def advice(self) -> tuple[str, ...]:
        """On arbitrage, the quotes in conflict, and what to give `read_chain` or `select`."""
        if self.vertices:
            return ()
        said = arbitrage_advice(self.section, self.threshold)
        return tuple(map(in_python, said or [CAP_TOO_LOW] * (self.support_cap is not None)))

    @property
    def threshold(self) -> Fraction:
        return self._proved.problem.threshold

    @property
    def budget(self) -> Fraction | None:
        return self._proved.problem.budget

    @property
    def support_cap(self) -> Fraction | None:
        return self._proved.problem.cap

    @property
    def probability_range(self) -> Range | None:
        return polygon.probability_range(self.vertices) if self.vertices else None

    @property
    def loss_range(self) -> Range | None:
        return polygon.loss_range(self.vertices) if self.vertices else None

    @property
    def depth_range(self) -> Range | None:
        """The range of L / p over the points with p > 0."""
        return depth.depth_range(self.vertices)

    @property
    def depth_arcs(self) -> tuple[DepthArc, ...]:
        """The frontier in (p, depth), edge by edge."""
        return depth.depth_arcs(self.vertices)

    @property
    def benchmark(self) -> Polygon:
        """The box of the separate ranges of p and L, cut by the wedge L <= K p."""
        return depth.benchmark(self.vertices, self.threshold)

    @property
    def hedges(self) -> tuple[Portfolio, ...]:
        """The portfolio behind each edge, in the order of the vertices; or the one arbitrage."""
        return tuple(tradable(self._proved.problem, h) for h in self._proved.solution.hedges)

    @property
    def exclusions(self) -> tuple[Portfolio, ...]:
        """Free portfolios that never lose. No measure has mass where one gains. Usually none."""
        return tuple(tradable(self._proved.problem, h) for h in self._proved.solution.exclusions)

    @cached_property
    def binding_quotes(self) -> tuple[tuple[Quote, Literal["bid", "ask"]], ...]:
        """The quotes that the proof trades, each with its side, by strike."""
        legs = {(leg.quote, leg.side) for p in self.hedges + self.exclusions for leg in p.legs}
        return tuple(sorted(legs, key=lambda leg: (leg[0].strike, leg)))

    def contains(self, probability: Number, loss: Number) -> bool:
        """Whether (p, L) is in the region, boundary included."""
        point = proportion(probability, "probability"), proportion(loss, "loss")
        return polygon.contains(self.vertices, point)

    def loss_range_at(self, probability: Number) -> Range | None:
        """The vertical section at this p."""
        return polygon.loss_range_at(self.vertices, proportion(probability, "probability"))

    def depth_range_at(self, probability: Number) -> Range | None:
        """The depths that go with this p, which must be above 0 to have any."""
        p = proportion(probability, "probability")
        losses = polygon.loss_range_at(self.vertices, p)
        return (losses[0] / p, losses[1] / p) if losses and p else None

    def area(self, *, p0: Number = P0) -> ClosedForm:
        """The transformed area: that of the image in (p, depth), where p >= p0."""
        return depth.area(self.vertices, p0)

    def area_ratio(self, *, p0: Number = P0) -> ClosedForm | None:
        """The area over the benchmark's. None for a point, a segment or no benchmark area."""
        return depth.area_ratio(self.vertices, self.threshold, p0)

    def gain(self, baseline: "Region", *, p0: Number = P0) -> ClosedForm | None:
        """The identification gain over a smaller quote set's region: 1 - area / its area."""
        if not isinstance(baseline, Region) or baseline.threshold != self.threshold:
            raise InputError(f"baseline is {brief(baseline)}: give a Region at the same threshold")
        return depth.gain(self.vertices, baseline.vertices, p0) if self.vertices else None

    def __repr__(self) -> str:
        if not self.vertices:
            return "<Region: arbitrage>"
        p, loss = polygon.probability_range(self.vertices), polygon.loss_range(self.vertices)
        return (
            f"<Region: {self.status}, {len(self.vertices)} vertices, "
            f"p in {interval(*p, 4)}, L in {interval(*loss, 4)}>"
        )


def proof_of(region: Region) -> Proved:
    """The evidence behind a region, for the rest of this package."""
    return region._proved
