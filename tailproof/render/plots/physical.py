"""A physical frontier, beside the risk-neutral one of the same quotes."""

from matplotlib.figure import Figure

from tailproof.api.enclosed_answers import PhysicalRegion
from tailproof.plain_text import figure
from tailproof.render.plots.drawing import legend_below
from tailproof.render.plots.plane import Plane
from tailproof.render.plots.style import BLUE, INK, ORANGE, new_figure, styled


@styled()
def physical_figure(region: PhysicalRegion) -> Figure:
    canvas, neutral = new_figure(3.5), region.risk_neutral.vertices
    losses, depths = canvas.subplots(1, 2)
    plane = Plane(losses, depths, [*region.outer, *neutral])
    plane.shape(neutral, "risk-neutral", BLUE, 0.2, linewidth=1.2)
    plane.shape(region.inner, f"physical at gamma {region.gamma}: inner", ORANGE, 0.5, linewidth=0)
    plane.shape(region.outer, "physical: outer", INK, linewidth=0.9)
    level = figure(region.threshold * region.section.forward)
    losses.set(title=f"Under a declared utility, at a crash level of {level}")
    losses.set(xlabel="crash probability (%)", ylabel="expected loss (% of forward)")
    if plane.has_depth:
        depths.set(title="The same, by depth", ylabel="depth (% of forward)")
        depths.set(xlabel="crash probability (%, log axis)")
    legend_below(canvas, [losses, depths])
    return canvas
