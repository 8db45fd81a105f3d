"""Pieces of text and JSON output that several commands print."""

import textwrap
from fractions import Fraction

from tailproof._exact.certificate import Json
from tailproof._exact.numbers import decimal, written
from tailproof.api.portfolio import Portfolio
from tailproof.api.region import Region
from tailproof.chains.assumptions import assumptions
from tailproof.cli.output import show
from tailproof.cli.problem_options import Posed
from tailproof.render.json_values import exact_or_null, portfolio_json
from tailproof.render.terminal import table
from tailproof.render.wording import larger_system_note, status_note, trades

MOST_ROWS = 24
_WIDTH = 100


def paragraph(text: str) -> None:
    show(textwrap.fill(text, _WIDTH))


def show_rows(rows: list[tuple[str, ...]], *, header: tuple[str, ...] | None = None) -> None:
    """A table, cut short where it would flood the screen."""
    show(table([*([header] if header else []), *rows[:MOST_ROWS]]))
    if len(rows) > MOST_ROWS:
        show(f"  ... and {len(rows) - MOST_ROWS:,} more; --json lists them all")


def show_portfolio(portfolio: Portfolio, forward: Fraction) -> None:
    show_rows([*trades(portfolio, forward)] or [("hold nothing",)])


def show_assumptions(asked: Posed) -> None:
    show("\nAssumed")
    for topic, text in assumptions(asked.loaded, asked.quote_set, asked.problem):
        first = f"  {topic:<10}"
        show(textwrap.fill(text, _WIDTH, initial_indent=first, subsequent_indent=" " * len(first)))


def show_arbitrage(asked: Posed, region: Region) -> None:
    """Why there is no region, and what to try next."""
    forward, [portfolio] = region.section.forward, region.hedges
    paragraph(status_note(region))
    for exclusion in region.exclusions:
        show("\nThis is free and never loses, so no distribution has mass where it gains:")
        show_portfolio(exclusion, forward)
    where = " in the states that are left" if region.exclusions else ""
    profit = decimal(-portfolio.cost, 6, "down")
    show(f"\nThis brings in {profit} index points today, and never loses at expiry{where}:")
    show_portfolio(portfolio, forward)
    show()
    for note in filter(None, [larger_system_note(region), forward_doubt(asked)]):
        paragraph(note)
    paragraph(
        "`tailproof feasibility` finds the least repair, and --budget gives a relaxed region."
    )
    show_assumptions(asked)


def forward_doubt(asked: Posed) -> str | None:
    if not asked.loaded.forward_estimated:
        return None
    return (
        "The forward is an estimate, and the estimate may be at fault rather than the market: "
        "give --forward and --discount if you have them."
    )


def arbitrage_json(region: Region) -> Json | None:
    return None if region.vertices else portfolio_json(region.hedges[0])


def assumed_json(asked: Posed) -> Json:
    loaded, problem = asked.loaded, asked.problem
    return {
        "date": loaded.date and loaded.date.isoformat(),
        "expiry": loaded.expiry and loaded.expiry.isoformat(),
        "days": loaded.days,
        "root": loaded.root,
        "forward": written(problem.section.forward),
        "forward_source": loaded.forward_source,
        "forward_estimated": loaded.forward_estimated,
        "discount": written(problem.section.discount),
        "discount_source": loaded.discount_source,
        "quote_set": asked.quote_set,
        "quotes_used": len(problem.section.quotes),
        "quotes_passed": len(loaded.section.quotes),
        "filters": list(loaded.filters),
        "dropped": dict(loaded.dropped),
        "budget": exact_or_null(problem.budget),
        "support_cap": exact_or_null(problem.cap),
    }
