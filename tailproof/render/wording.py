"""Results in a risk manager's words, shared by the terminal and the reports."""

from collections.abc import Sequence
from fractions import Fraction

from tailproof._exact.numbers import decimal, interval, written
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.polygon import Range
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import Caveat, Quote
from tailproof._verify.explain import Cell
from tailproof.api.portfolio import Portfolio
from tailproof.api.region import Region
from tailproof.plain_text import counted, figure

_LONGEST_PAYOFF = 70
SET_NAMES = {"pair": "put pair", "local8": "eight nearest puts", "wing": "put wing"}


def standing(region: Region) -> str:
    """What an answer from this region may be called."""
    return "outer bound" if region.status == "outer" else region.status


def headline(subject: str, status: str, caveats: Sequence[Caveat]) -> str:
    """A status never stands unqualified beside a caveat."""
    proviso = f", subject to {counted(len(caveats), 'caveat')}" if caveats else ""
    return f"{subject}: {status}{proviso}, and its certificate passed the checker."


def between(span: Range, factor: Fraction | int, unit: str = "") -> str:
    """The range times a positive factor, for a sentence: four digits, rounded outward."""
    low, high = decimal(span[0] * factor, 4, "down"), decimal(span[1] * factor, 4, "up")
    return f"exactly {low}{unit}" if low == high else f"between {low}{unit} and {high}{unit}"


def scaled(span: Range, factor: Fraction | int) -> str:
    """The range times a positive factor, rounded outward."""
    return interval(span[0] * factor, span[1] * factor)


def contract(quote: Quote) -> str:
    return f"{written(quote.strike)} {quote.type}"


def package(digital: Fraction, put: Fraction) -> str:
    """Such as "1 digital - 0.5 put"."""
    terms = [
        f"{figure(size)} {name}" for size, name in ((digital, "digital"), (put, "put")) if size
    ]
    return " + ".join(terms).replace("+ -", "- ").replace("+ ~-", "- ~") or "nothing"


def payoff_name(payoff: Payoff) -> str:
    """The payoff in full if that is short."""
    text = str(payoff)
    return (
        text if len(text) <= _LONGEST_PAYOFF else f"a payoff of {counted(len(payoff.legs), 'leg')}"
    )


def crash_definition(problem: Problem) -> str:
    level = problem.threshold * problem.section.forward
    return (
        f"A crash is the index at or below {figure(level)} at expiry, "
        f"{figure(problem.threshold)} of the forward."
    )


def status_note(region: Region) -> str:
    """What the region's status means, in a sentence or two."""
    if region.budget is not None:
        budget = f"a weighted slack of {figure(region.budget)}"
        if region.vertices:
            return f"RELAXED: an outer region, in which prices may miss the quotes by {budget}."
        return f"ARBITRAGE: no distribution fits the quotes, even when relaxed by {budget}."
    if region.status == "outer":
        return (
            "OUTER BOUND: the options are American, so their quotes only bound European prices. "
            "The truth lies inside this region, and some of its points may be out of reach."
        )
    if region.vertices:
        word = "Sharp only if the premises hold" if region.caveats else "Sharp"
        return f"{word}: distributions that fit the quotes used come arbitrarily near each point."
    capped = "" if region.support_cap is None else " under the support cap"
    return f"ARBITRAGE: no distribution{capped} fits these quotes at this forward and discount."


def larger_system_note(region: Region) -> str | None:
    """A warning for when the paper's LP allows more than the truth does."""
    if region.system_vertices == region.vertices:
        return None
    low, high = min(region.system_vertices)[0], max(region.system_vertices)[0]
    cause = (
        "The quotes rule out some levels"
        if region.exclusions
        else "No strike lies above the crash level"
    )
    return (
        f"{cause}, so the region of the paper's linear program is larger than the truth: "
        f"it allows p in {interval(low, high)}."
    )


def trades(portfolio: Portfolio, forward: Fraction) -> list[tuple[str, str, str, str]]:
    """(action, amount, instrument, terms) for each part of a portfolio."""

    def row(amount: Fraction, verbs: str, *rest: str) -> tuple[str, str, str, str]:
        return verbs.split()[amount < 0], figure(abs(amount)), rest[0], rest[1]

    rows = [
        row(
            leg.quantity,
            "buy sell",
            contract(leg.quote),
            f"at the {leg.side}, {written(leg.price)}",
        )
        for leg in portfolio.legs
    ]
    for leg in portfolio.rows:
        name = f"{'given' if leg.given else 'row'} {leg.index}: {payoff_name(leg.payoff)}"
        terms = f"at its {'high' if leg.quantity > 0 else 'low'}, {figure(leg.price)}, at expiry"
        rows.append(row(leg.quantity, "buy sell", name, terms))
    if portfolio.forwards:
        rows.append(row(portfolio.forwards, "buy sell", "forward", f"struck at {written(forward)}"))
    if portfolio.cash:
        rows.append(row(portfolio.cash, "lend borrow", "index points", "due at expiry"))
    return rows


def cell_rows(cells: list[Cell], forward: Fraction, threshold: Fraction) -> list[tuple[str, ...]]:
    """A header, and a row to each cell: its index levels, and each value at both its ends."""
    rows: list[tuple[str, ...]] = [("index level", "payoff", "target", "surplus", "")]
    for cell in cells:
        opening = "(" if cell.start == threshold else "["
        end, link = (
            ("inf)", ", slope ") if cell.end is None else (f"{figure(cell.end * forward)}]", " to ")
        )
        values = (link.join(map(figure, pair)) for pair in (cell.payoff, cell.target, cell.surplus))
        verdict = "SHORT" if not cell.holds else "ok" if all(cell.allowed) else "excluded inside"
        rows.append((f"{opening}{figure(cell.start * forward)}, {end}", *values, verdict))
    return rows
