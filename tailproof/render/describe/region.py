"""The description of a crash frontier."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING

from tailproof._exact.closed_form import ClosedForm
from tailproof._exact.depth import P0
from tailproof._exact.numbers import written
from tailproof.api.region import Region, proof_of
from tailproof.render.describe.arbitrage import describe_arbitrage
from tailproof.render.describe.blocks import (
    area_block,
    area_digits,
    crash_answer,
    ranges_block,
    vertices_block,
)
from tailproof.render.description import Block, Description
from tailproof.render.json_values import enclosed, quote_data, span
from tailproof.render.wording import (
    SET_NAMES,
    contract,
    crash_definition,
    headline,
    larger_system_note,
    scaled,
    standing,
    status_note,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure

CAPTION = (
    "The quotes allow the pairs in the shaded region. Depth is the expected fall below the crash "
    "level, given a crash. A dashed outline is what the separate ranges of p and L would allow."
)


def describe(
    region: Region, nested: Mapping[str, Region] | None = None, p0: Fraction = P0
) -> Description:
    """`nested` has, by name, the regions of smaller quote sets to compare with."""
    nested, proved = nested or {}, proof_of(region)
    area = region.area(p0=p0) if region.vertices else None
    ratio = region.area_ratio(p0=p0) if region.vertices else None
    gains = {name: region.gain(larger, p0=p0) for name, larger in nested.items()}
    data = {
        **_polygon_data(region),
        "p0": p0,
        "area": enclosed(area),
        "area_ratio": enclosed(ratio),
        "gains": {name: enclosed(gain) for name, gain in gains.items()},
    }
    if area is None:
        return replace(describe_arbitrage(region), data=data)
    forward, status = region.section.forward, standing(region)

    def draw() -> "Figure":
        from tailproof.render.plots.region import region_view

        return region_view(region, nested).figure()

    return Description(
        title="Crash frontier",
        tone="yes" if region.status == "sharp" else "caution",
        headline=headline("Crash frontier", status, region.caveats),
        answer=crash_answer(region.vertices, forward),
        caveats=region.caveats,
        notes=[
            crash_definition(proved.problem),
            status_note(region),
            larger_system_note(region),
            f"The engines {', '.join(proved.engines)} agree." if proved.engines[1:] else None,
        ],
        blocks=[
            ranges_block(region.vertices, forward, status),
            vertices_block(region.vertices, forward),
            area_block(area, ratio, p0),
            *([_nested_block(nested, gains)] if nested else []),
            _binding_block(region),
        ],
        data=data,
        certificate=region.certificate,
        draw=draw,
        caption=CAPTION,
    )


def _nested_block(nested: Mapping[str, Region], gains: Mapping[str, ClosedForm | None]) -> Block:
    rows = [
        (SET_NAMES[name], scaled(p, 1), scaled(loss, 1), area_digits(gains[name]))
        for name, larger in nested.items()
        if (p := larger.probability_range) and (loss := larger.loss_range)
    ]
    return Block(
        "Nested quote sets",
        "The gain is the share of a smaller set's area that the other quotes rule out. Each set's "
        "region passed the checker, but the certificate is only that of the whole.",
        ("quote set", "p", "L", "gain"),
        rows,
    )


def _binding_block(region: Region) -> Block:
    rows = [
        (contract(quote), written(quote.bid), written(quote.ask), side)
        for quote, side in region.binding_quotes
    ]
    header = "contract", "bid", "ask", "binds at"
    return Block("Binding quotes", "" if rows else "There are none.", header, rows)


def _polygon_data(region: Region) -> dict[str, object]:
    return {
        "status": region.status,
        "threshold": region.threshold,
        "vertices": region.vertices,
        "system_vertices": region.system_vertices,
        "probability_range": span(region.probability_range),
        "loss_range": span(region.loss_range),
        "depth_range": span(region.depth_range),
        "depth_arcs": [
            {"start": arc.start, "end": arc.end, "alpha": arc.alpha, "beta": arc.beta}
            for arc in region.depth_arcs
        ],
        "benchmark": region.benchmark,
        "binding_quotes": [
            {**quote_data(quote), "side": side} for quote, side in region.binding_quotes
        ],
        "arbitrage": None if region.vertices else region.hedges[0],
        "engines": proof_of(region).engines,
    }
