"""The description of a physical frontier, beside the risk-neutral one."""

from fractions import Fraction
from typing import TYPE_CHECKING

from tailproof._exact.numbers import decimal, written
from tailproof._exact.polygon import Range
from tailproof.api.enclosed_answers import PhysicalRegion
from tailproof.api.region import proof_of
from tailproof.plain_text import counted, figure
from tailproof.render.describe.constrained import (
    describe_nothing_fits,
    premise_blocks,
    premise_notes,
    standing,
)
from tailproof.render.describe.polynomial_range import inward, reached_text, within_gap
from tailproof.render.description import Block, Description
from tailproof.render.json_values import span, upper
from tailproof.render.wording import between, crash_definition, headline, scaled

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_CAPTION = (
    "The physical region contains the shaded polygon and lies within the line around it. It rests "
    "on the declared utility. The risk-neutral region, from the same quotes, does not."
)


def describe(region: PhysicalRegion) -> Description:
    chance, loss, forward = region.probability_range, region.loss_range, region.section.forward
    data = _data(region)
    if not chance or not loss:
        return describe_nothing_fits(region, data)
    status, tone = standing(region)
    subject = f"Physical crash frontier at gamma {region.gamma}"

    def draw() -> "Figure":
        from tailproof.render.plots.physical import physical_figure

        return physical_figure(region)

    return Description(
        title=subject,
        tone=tone,
        headline=headline(subject, within_gap(status), region.caveats),
        answer=(
            f"Under the declared utility, the physical probability of a crash is "
            f"{between(chance, 100, '%')}, and the expected loss below the crash level is "
            f"{between(loss, forward)} index points."
        ),
        caveats=region.caveats,
        notes=[
            crash_definition(proof_of(region.risk_neutral).problem),
            _utility(region),
            *premise_notes(region),
        ],
        blocks=[
            _ranges_block(region),
            _enclosure_block(region),
            _vertices_block(region),
            *premise_blocks(region),
        ],
        data=data,
        certificate=region.certificate,
        draw=draw,
        caption=_CAPTION,
    )


def _utility(region: PhysicalRegion) -> str:
    cap = region.support_cap
    capped = (
        "" if cap is None else f" The index is assumed to end at most at {written(cap)} forwards."
    )
    return (
        f"These numbers rest on a declared utility, which no quote can confirm: an investor who "
        f"holds the index, with constant relative risk aversion (gamma) of {region.gamma}.{capped}"
    )


def _data(region: PhysicalRegion) -> dict[str, object]:
    neutral = region.risk_neutral
    return {
        "status": region.status,
        "threshold": region.threshold,
        "gamma": region.gamma,
        "support_cap": region.support_cap,
        "utility": "power, declared",
        "inner": region.inner,
        "outer": region.outer,
        "probability_range": span(region.probability_range),
        "loss_range": span(region.loss_range),
        "depth_range": span(region.depth_range),
        "probability_reached": inward(region.probability_reached),
        "loss_reached": inward(region.loss_reached),
        "depth_reached": inward(region.depth_reached),
        "gap": upper(region.gap),
        "area_gap": upper(region.area_gap),
        "risk_neutral": {
            "vertices": neutral.vertices,
            "probability_range": span(neutral.probability_range),
            "loss_range": span(neutral.loss_range),
            "depth_range": span(neutral.depth_range),
        },
        "exclusions": region.exclusions,
        "arbitrage": region.arbitrage,
    }


def _measures(region: PhysicalRegion) -> list[tuple[str, str, Fraction]]:
    """The label, the stem of the attributes' names, and the scale of each range."""
    forward = region.section.forward
    return [
        ("probability, percent", "probability", Fraction(100)),
        ("expected loss, points", "loss", forward),
        ("depth, points", "depth", forward),
    ]


def _ranges_block(region: PhysicalRegion) -> Block:
    def shown(ends: Range | None, scale: Fraction) -> str:
        return scaled(ends, scale) if ends else "no crash"

    both = region, region.risk_neutral
    rows = [
        (label, *(shown(getattr(each, f"{stem}_range"), scale) for each in both))
        for label, stem, scale in _measures(region)
    ]
    return Block("Ranges, rounded outward", header=("", "physical", "risk-neutral"), rows=rows)


def _enclosure_block(region: PhysicalRegion) -> Block:
    assert region.gap is not None and region.area_gap is not None
    rows = [
        (label, reached_text(getattr(region, f"{stem}_range"), reached, scale))
        for label, stem, scale in _measures(region)
        if (reached := getattr(region, f"{stem}_reached"))
    ]
    text = (
        f"No bound is further than {decimal(region.gap, 2, 'up')} of its range's size from a value "
        f"that is reached. The outer polygon, with a hedge at each edge, has at most "
        f"{decimal(100 * region.area_gap, 2, 'up')}% more area than the inner one, with a "
        "distribution at each vertex."
    )
    return Block("Proved from both sides", text, rows=rows)


def _vertices_block(region: PhysicalRegion) -> Block:
    rows = [
        (str(index), figure(q), figure(loss), figure(loss / q) if q else "-")
        for index, (q, loss) in enumerate(region.inner)
    ]
    count = counted(len(rows), "inner vertex", "inner vertices")
    return Block(
        f"{count}, with loss and depth as shares of the forward (~ marks a rounded figure)",
        header=("vertex", "probability", "loss", "depth"),
        rows=rows,
    )
