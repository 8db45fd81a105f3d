"""The page and the plot of `tailproof frontier`."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from matplotlib.figure import Figure

from tailproof._exact.certificate import certificate_text
from tailproof._exact.depth import P0
from tailproof.api.region import Region, proof_of
from tailproof.render.html.download import Download
from tailproof.render.html.evidence import Evidence
from tailproof.render.html.page import render
from tailproof.render.html.region_view import region_view
from tailproof.render.plots.proof_figures import arbitrage_figure
from tailproof.render.proof import verified
from tailproof.render.wording import crash_definition, larger_system_note, status_note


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
    """The page's frontier figures as one, or on arbitrage the payoff of the portfolio."""
    view = region_view(region, nested)
    return view.figure() if view else arbitrage_figure(verified(region.certificate))


def verdict_notes(region: Region) -> list[str | None]:
    problem = proof_of(region).problem
    return [status_note(region), crash_definition(problem), larger_system_note(region)]
