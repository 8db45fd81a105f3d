"""What a page says first: the terms that a proof takes as given, and the figures that it proves."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial

from markupsafe import Markup

from exact import depth, polygon
from exact.closed_form import ClosedForm
from exact.numbers import written
from exact.polygon import Polygon, Range
from tailproof.report.drawing import picture
from tailproof.report.frontier_figure import SET_NAMES, frontier_figure
from tailproof.wording import counted, figure, scaled
from verify.checker import Market

Row = tuple[str, ...]

_MOST_LABELS, _LONGEST_LABEL = 12, 200


@dataclass(frozen=True)
class RegionView:
    """A region that is not empty, for the templates of region.html."""

    vertices: Polygon
    threshold: Fraction
    forward: Fraction
    status: str
    nested: Mapping[str, Polygon] = field(default_factory=dict)
    p0: Fraction = depth.P0

    @property
    def shape(self) -> str:
        count = len(self.vertices)
        return {1: "a single point", 2: "a segment"}.get(count, f"a polygon of {count:,} vertices")

    def picture(self, name: str = "frontier") -> Markup:
        draw = partial(frontier_figure, self.vertices, self.threshold, self.status, self.nested)
        return picture(draw, name, f"The {self.status} crash frontier, {self.shape}")

    def range_rows(self) -> list[Row]:
        p, loss, depths = _ranges(self.vertices)
        ranges = [
            ("crash probability p", p, Fraction(100), "percent"),
            ("expected loss L", loss, self.forward, "index points"),
            ("depth L/p", depths, self.forward, "index points"),
        ]
        return [(n, scaled(r, 1), f"{scaled(r, by)} {unit}") for n, r, by, unit in ranges if r]

    def area_rows(self) -> list[Row]:
        ratio = depth.area_ratio(self.vertices, self.threshold, self.p0)
        area = _digits(depth.area(self.vertices, self.p0))
        return [
            ("transformed area", area, f"in (p, depth), where p \u2265 {written(self.p0)}"),
            ("area ratio", _digits(ratio), "the share of the marginal benchmark that is left"),
        ]

    def nested_rows(self) -> list[Row]:
        """(set, p, L, the gain of the whole over it)."""
        return [
            (
                SET_NAMES[name],
                *(scaled(span, 1) for span in _ranges(larger)[:2]),
                _digits(depth.gain(self.vertices, larger, self.p0)),
            )
            for name, larger in self.nested.items()
        ]

    def vertex_rows(self) -> list[Row]:
        rows: list[Row] = []
        for index, (p, loss) in enumerate(self.vertices):
            depths = [figure(loss / p * by) if p else "-" for by in (1, self.forward)]
            points = figure(loss * self.forward)
            rows.append((str(index), figure(p), figure(loss), depths[0], points, depths[1]))
        return rows


def given(market: Market) -> list[Row]:
    """The terms of a certificate, for a reader who has nothing else."""
    level = figure(market.threshold * market.forward)
    rows: list[Row] = [
        ("crash", f"the index at or below {level} at expiry, {_term(market.threshold)} forwards"),
        ("forward", _term(market.forward)),
        ("discount", _term(market.discount)),
        ("quotes", f"{counted(len(market.strikes), 'European option')}, listed below"),
    ]
    if market.cap is not None:
        rows.append(("support", f"the index ends at most at {_term(market.cap)} forwards"))
    if market.budget is not None:
        rows.append(("budget", f"{figure(market.budget)}: the result is relaxed"))
    return rows


def label_rows(labels: Mapping[str, str]) -> list[Row]:
    """Labels cut short, so that they cannot bury the result. The certificate has them whole."""
    rows = [(_cut(key), _cut(text)) for key, text in list(labels.items())[:_MOST_LABELS]]
    more = len(labels) - len(rows)
    return [*rows, *([("...", counted(more, "more label"))] if more else [])]


def _cut(text: str) -> str:
    return text if len(text) <= _LONGEST_LABEL else f"{text[:_LONGEST_LABEL]}..."


def _term(value: Fraction) -> str:
    return figure(value, 20)


def _ranges(vertices: Polygon) -> tuple[Range, Range, Range | None]:
    spans = polygon.probability_range(vertices), polygon.loss_range(vertices)
    return *spans, depth.depth_range(vertices)


def _digits(value: ClosedForm | None) -> str:
    return "undefined: no area" if value is None else value.interval()
