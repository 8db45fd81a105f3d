"""The description of a package's price range."""

from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING

from tailproof._exact.numbers import decimal, written
from tailproof.api.answers import Bound
from tailproof.api.portfolio import Portfolio
from tailproof.api.region import proof_of
from tailproof.plain_text import figure
from tailproof.render.describe.arbitrage import describe_arbitrage
from tailproof.render.describe.blocks import portfolio_block
from tailproof.render.description import Block, Description
from tailproof.render.json_values import lower, upper
from tailproof.render.wording import (
    between,
    crash_definition,
    headline,
    package,
    scaled,
    standing,
    status_note,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def describe(bound: Bound) -> Description:
    region, section = bound.region, bound.region.section
    data = {
        "status": region.status,
        "threshold": region.threshold,
        "digital": bound.digital,
        "put": bound.put,
        "lower": lower(bound.lower),
        "upper": upper(bound.upper),
        "lower_hedge": bound.lower_hedge,
        "upper_hedge": bound.upper_hedge,
        "arbitrage": None if region.vertices else region.hedges[0],
    }
    if bound.lower is None or bound.upper is None:
        return replace(describe_arbitrage(region), data=data)
    assert bound.lower_hedge and bound.upper_hedge
    ends, today = (bound.lower, bound.upper), section.forward * section.discount
    subject, status = f"Price of {package(bound.digital, bound.put)}", standing(region)
    level = figure(region.threshold * section.forward)
    charge = "" if region.budget is None else " The range includes each hedge's charge for that."
    prices = [
        ("share of the forward, undiscounted", scaled(ends, 1)),
        ("index points, today", scaled(ends, today)),
    ]

    def draw() -> "Figure":
        from tailproof.render.plots.proof_figures import hedges_figure
        from tailproof.render.proof import verified

        titles = "The hedge of a bought package", "The hedge of a sold package"
        return hedges_figure(verified(bound.certificate), titles)

    return Description(
        title=f"{subject}: {status}",
        tone="yes" if region.status == "sharp" else "caution",
        headline=headline(subject, status, bound.caveats),
        answer=f"Its risk-neutral price today is {between(ends, today)} index points.",
        caveats=bound.caveats,
        notes=[
            crash_definition(proof_of(region).problem),
            f"A digital pays {written(section.forward)} points in a crash; "
            f"the put's strike is {level}.",
            None if status == "sharp" else status_note(region) + charge,
        ],
        blocks=[
            Block("Price range, rounded outward", rows=prices),
            hedge_block("sold", bound.upper_hedge, section.forward),
            hedge_block("bought", bound.lower_hedge, section.forward),
        ],
        data=data,
        certificate=bound.certificate,
        draw=draw,
    )


def hedge_block(
    side: str, hedge: Portfolio, forward: Fraction, where: str = "every state"
) -> Block:
    price = f"costs {decimal(hedge.cost, 6, 'up')}"
    if hedge.cost < 0:
        price = f"brings in {decimal(-hedge.cost, 6, 'down')}"
    text = f"This covers a {side} package in {where}, and {price} index points:"
    return portfolio_block(text, hedge, forward)
