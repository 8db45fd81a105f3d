"""What the descriptions of answers about any payoffs share."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING

from tailproof._exact.numbers import decimal
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.quotes import is_outer
from tailproof.api.payoff_answers import Constrained, Intervals, Ranged
from tailproof.api.portfolio import Portfolio
from tailproof.plain_text import figure
from tailproof.render.describe.arbitrage import describe_arbitrage
from tailproof.render.describe.blocks import portfolio_block
from tailproof.render.description import Block, Description, Tone
from tailproof.render.wording import payoff_name

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def standing(result: Ranged) -> tuple[str, Tone]:
    """What the answer may be called, and its tone."""
    status = result.status
    return "outer bound" if status == "outer" else status, "yes" if status == "sharp" else "caution"


def premise_notes(result: Constrained) -> list[str]:
    """A sentence on each thing that keeps an answer from being about the quotes as they stand."""
    notes = []
    if result.budget is not None:
        notes.append(
            f"RELAXED: prices may miss the quotes by a weighted slack of {figure(result.budget)}. "
            "The cost of a portfolio leaves out its charge for that."
        )
    if is_outer(result.section):
        notes.append(
            "OUTER BOUND: the options are American, so their quotes only bound European prices. "
            "What is ruled out here is ruled out, and some of the rest may be out of reach too."
        )
    return notes


def premise_blocks(result: Constrained) -> list[Block]:
    """The given rows, and the exclusions that the hedges lean on."""
    blocks = [rows_block("Given, as means at expiry", dict(enumerate(result.given)))]
    free = "This is free and never loses, so no distribution has mass where it gains:"
    held = [portfolio_block(free, each, result.section.forward) for each in result.exclusions]
    return [*(blocks if result.given else ()), *held]


def rows_block(
    heading: str, rows: Mapping[int, tuple[Payoff, Fraction | None, Fraction | None]]
) -> Block:
    listed = [
        (str(index), payoff_name(payoff), *("-" if end is None else figure(end) for end in ends))
        for index, (payoff, *ends) in rows.items()
    ]
    return Block(heading, header=("", "payoff", "low", "high"), rows=listed, whole=True)


def rows_data(rows: Intervals) -> list[dict[str, object]]:
    return [{"payoff": payoff, "low": low, "high": high} for payoff, low, high in rows]


def ranged_data(result: Ranged) -> dict[str, object]:
    given, exclusions = rows_data(result.given), result.exclusions
    return {"given": given, "exclusions": exclusions, "arbitrage": result.arbitrage}


def profit_block(result: Constrained, portfolio: Portfolio) -> Block:
    where = " in the states that are left" if result.exclusions else ""
    profit = decimal(-portfolio.cost, 6, "down")
    text = f"This brings in {profit} index points in today's money, and never loses{where}:"
    return portfolio_block(text, portfolio, result.section.forward)


def describe_nothing_fits(result: Ranged, data: Mapping[str, object]) -> Description:
    """In place of an answer, when the quotes or the given rows leave no distribution."""
    if result._empty_region is not None:
        return replace(describe_arbitrage(result._empty_region), data=data)
    portfolio = result.arbitrage
    assert portfolio is not None

    def draw() -> "Figure":
        from tailproof.render.plots.payoffs import portfolios_figure

        return portfolios_figure(result.section, {"What the portfolio pays": portfolio})

    return Description(
        title="No answer: the given rows cannot hold",
        tone="no",
        headline="NO ANSWER: no distribution that fits the quotes meets the given rows.",
        answer="Taken as prices, they are an arbitrage. Widen or leave out a row traded below.",
        caveats=result.caveats,
        notes=premise_notes(result),
        blocks=[*premise_blocks(result), profit_block(result, portfolio)],
        data=data,
        certificate=result.certificate,
        draw=draw,
    )
