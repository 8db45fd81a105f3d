"""The description of any payoff's price range."""

from typing import TYPE_CHECKING

from tailproof.api.enclosed_answers import PolynomialRange
from tailproof.api.payoff_answers import PriceRange
from tailproof.render.describe import polynomial_range
from tailproof.render.describe.bound import hedge_block
from tailproof.render.describe.constrained import (
    describe_nothing_fits,
    premise_blocks,
    premise_notes,
    ranged_data,
    standing,
)
from tailproof.render.description import Block, Description
from tailproof.render.json_values import lower, upper
from tailproof.render.wording import between, headline, payoff_name, scaled

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def describe(result: PriceRange) -> Description:
    if isinstance(result, PolynomialRange):
        return polynomial_range.describe(result)
    section, sold, bought = result.section, result.upper_hedge, result.lower_hedge
    data = {
        "status": result.status,
        "payoff": result.payoff,
        "lower": lower(result.lower),
        "upper": upper(result.upper),
        "lower_hedge": bought,
        "upper_hedge": sold,
        **ranged_data(result),
    }
    if result.arbitrage is not None:
        return describe_nothing_fits(result, data)
    assert result.lower is not None and result.upper is not None and sold and bought
    ends, (status, tone) = (result.lower, result.upper), standing(result)
    subject = f"Price of {payoff_name(result.payoff)}"
    prices = [
        ("index points, today", scaled(ends, section.discount)),
        ("mean at expiry, undiscounted", scaled(ends, 1)),
    ]
    where = "every state that is left" if result.exclusions else "every state"

    def draw() -> "Figure":
        from tailproof.render.plots.payoffs import portfolios_figure

        panels = {"The hedge of the payoff bought": bought, "The hedge of the payoff sold": sold}
        return portfolios_figure(section, panels)

    return Description(
        title=f"{subject}: {status}",
        tone=tone,
        headline=headline(subject, status, result.caveats),
        answer=f"Its risk-neutral price today is {between(ends, section.discount)} index points.",
        caveats=result.caveats,
        notes=premise_notes(result),
        blocks=[
            Block("Price range, rounded outward", rows=prices),
            *premise_blocks(result),
            hedge_block("sold", sold, section.forward, where),
            hedge_block("bought", bought, section.forward, where),
        ],
        data=data,
        certificate=result.certificate,
        draw=draw,
    )
