"""The description of an arbitrage, which stands in for any answer on inconsistent quotes."""

from typing import TYPE_CHECKING

from tailproof._exact.numbers import decimal
from tailproof.api.region import Region
from tailproof.render.describe.blocks import portfolio_block
from tailproof.render.description import Description
from tailproof.render.wording import larger_system_note, status_note

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_EXCLUSION = "This is free and never loses, so no distribution has mass where it gains:"


def describe_arbitrage(region: Region) -> Description:
    """Of a region that is empty. The caller puts in the data of its own question."""
    forward, [portfolio] = region.section.forward, region.hedges
    where = " in the states that are left" if region.exclusions else ""
    profit = decimal(-portfolio.cost, 6, "down")
    trade = f"This brings in {profit} index points today, and never loses at expiry{where}:"

    def draw() -> "Figure":
        from tailproof.render.plots.proof_figures import arbitrage_figure
        from tailproof.render.proof import verified

        return arbitrage_figure(verified(region.certificate))

    return Description(
        title="No answer: the quotes admit an arbitrage",
        tone="no",
        headline=status_note(region),
        caveats=region.caveats,
        notes=[larger_system_note(region)],
        blocks=[
            *(portfolio_block(_EXCLUSION, held, forward) for held in region.exclusions),
            portfolio_block(trade, portfolio, forward),
        ],
        data={},
        certificate=region.certificate,
        draw=draw,
        inconsistent=True,
    )
