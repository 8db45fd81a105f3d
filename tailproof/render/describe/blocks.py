"""Sentences and tables that the descriptions of several results share."""

from collections.abc import Sequence
from fractions import Fraction

from tailproof._exact import depth, polygon
from tailproof._exact.closed_form import ClosedForm
from tailproof._exact.numbers import written
from tailproof._exact.polygon import Polygon
from tailproof.api.portfolio import Portfolio
from tailproof.plain_text import counted, figure
from tailproof.render.description import Block, Row
from tailproof.render.wording import between, scaled, trades


def portfolio_block(text: str, portfolio: Portfolio, forward: Fraction) -> Block:
    return Block(text=text, rows=trades(portfolio, forward) or [("hold nothing",)])


def crash_answer(vertices: Polygon, forward: Fraction) -> str:
    chance = between(polygon.probability_range(vertices), 100, "%")
    loss = between(polygon.loss_range(vertices), forward)
    return (
        f"The risk-neutral probability of a crash is {chance}, and the expected loss below the "
        f"crash level is {loss} index points."
    )


def ranges_block(vertices: Polygon, forward: Fraction, status: str) -> Block:
    ranges = [
        ("probability p", polygon.probability_range(vertices), Fraction(100), "percent"),
        ("expected loss L", polygon.loss_range(vertices), forward, "index points"),
        ("depth L/p", depth.depth_range(vertices), forward, "index points"),
    ]
    rows = [
        (name, scaled(ends, 1), f"{scaled(ends, scale)} {unit}")
        for name, ends, scale, unit in ranges
        if ends
    ]
    kind = "Ranges" if status == "sharp" else f"{status.capitalize()} ranges"
    return Block(f"{kind}, risk-neutral and rounded outward", rows=rows)


def vertices_block(vertices: Polygon, forward: Fraction) -> Block:
    rows: list[Row] = []
    for index, (p, loss) in enumerate(vertices):
        share, points = (figure(loss / p * scale) if p else "-" for scale in (1, forward))
        rows.append((str(index), figure(p), figure(loss), share, figure(loss * forward), points))
    return Block(
        f"{counted(len(vertices), 'vertex', 'vertices')} (~ marks a rounded figure)",
        header=("vertex", "p", "L", "depth", "L in points", "depth in points"),
        rows=rows,
    )


def area_block(area: ClosedForm, ratio: ClosedForm | None, p0: Fraction) -> Block:
    rows: Sequence[Row] = [
        ("transformed area", area_digits(area)),
        ("share of what the separate ranges allow", area_digits(ratio)),
    ]
    return Block(f"Area in (p, depth), where p >= {written(p0)}", rows=rows)


def area_digits(value: ClosedForm | None) -> str:
    return "undefined: no area" if value is None else value.interval()
