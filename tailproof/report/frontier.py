"""The page and the plot of `tailproof frontier`."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from matplotlib.figure import Figure

from exact.certificate import certificate_text
from exact.depth import P0
from exact.errors import InputError
from tailproof.region import Region, proof_of
from tailproof.report.download import Download
from tailproof.report.drawing import Undrawable
from tailproof.report.evidence import Evidence
from tailproof.report.frontier_figure import frontier_figure
from tailproof.report.page import render
from tailproof.report.proof import verified
from tailproof.report.proof_figures import arbitrage_figure
from tailproof.report.summary import RegionView
from tailproof.wording import crash_definition, larger_system_note, status_note


def frontier_page(
    region: Region,
    assumed: Sequence[tuple[str, str]],
    *,
    nested: Mapping[str, Region] | None = None,
    doubts: Sequence[str | None] = (),
    p0: Fraction = P0,
) -> str:
    """The page of a region or an arbitrage. `doubts` are warnings to stand beside the verdict."""
    proof = verified(region.certificate)
    return render(
        "frontier.html",
        status=region.status,
        notes=[*verdict_notes(region), *doubts],
        assumed=assumed,
        region=region_view(region, nested, p0),
        evidence=Evidence(proof),
        download=Download("certificate.json", certificate_text(region.certificate).encode()),
    )


def frontier_plot(region: Region, nested: Mapping[str, Region] | None = None) -> Figure:
    """The page's first figure, or on arbitrage the payoff of the portfolio."""
    try:
        if view := region_view(region, nested):
            return frontier_figure(view.vertices, view.threshold, view.status, view.nested)
        return arbitrage_figure(verified(region.certificate))
    except Undrawable:
        raise InputError("--plot: these numbers are too large to draw; leave it out") from None


def verdict_notes(region: Region) -> list[str | None]:
    problem = proof_of(region).problem
    return [status_note(region), crash_definition(problem), larger_system_note(region)]


def region_view(
    region: Region, nested: Mapping[str, Region] | None = None, p0: Fraction = P0
) -> RegionView | None:
    if not region.vertices:
        return None
    larger = {name: other.vertices for name, other in (nested or {}).items()}
    forward = region.section.forward
    return RegionView(region.vertices, region.threshold, forward, region.status, larger, p0)
