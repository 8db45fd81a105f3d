"""The description of the polygon of two payoffs' means."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from tailproof.api.payoff_answers import JointRegion, Plane
from tailproof.plain_text import counted, figure
from tailproof.render.describe.constrained import (
    describe_nothing_fits,
    premise_blocks,
    premise_notes,
    ranged_data,
    standing,
)
from tailproof.render.description import Block, Description
from tailproof.render.json_values import span
from tailproof.render.wording import between, headline, payoff_name

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def describe(region: JointRegion) -> Description:
    data = {
        "status": region.status,
        "payoffs": region.payoffs,
        "vertices": region.vertices,
        "first_range": span(region.first_range),
        "second_range": span(region.second_range),
        **ranged_data(region),
    }
    if not region.first_range or not region.second_range:
        return describe_nothing_fits(region, data)
    first, second = map(payoff_name, region.payoffs)
    answer = (
        f"The risk-neutral mean of {first} is {between(region.first_range, 1)}, "
        f"and that of {second} is {between(region.second_range, 1)}."
    )
    return describe_plane(region, "Joint region", answer, (first, second), data)


def describe_plane(
    region: Plane,
    subject: str,
    answer: str,
    axes: tuple[str, str],
    data: Mapping[str, object],
    notes: Sequence[str] = (),
    blocks: Sequence[Block] = (),
) -> Description:
    """Of any polygon that is not empty. `axes` name its two coordinates."""
    status, tone = standing(region)
    corners = Block(
        f"{counted(len(region.vertices), 'vertex', 'vertices')} (~ marks a rounded figure)",
        header=("vertex", *axes),
        rows=[(str(index), *map(figure, point)) for index, point in enumerate(region.vertices)],
    )

    def draw() -> "Figure":
        from tailproof.render.plots.payoffs import polygon_figure

        return polygon_figure(region.vertices, axes)

    return Description(
        title=f"{subject}: {status}",
        tone=tone,
        headline=headline(subject, status, region.caveats),
        answer=answer,
        caveats=region.caveats,
        notes=[*notes, *premise_notes(region)],
        blocks=[*blocks, corners, *premise_blocks(region)],
        data=data,
        certificate=region.certificate,
        draw=draw,
        caption="The quotes allow the pairs in the shaded region.",
    )
