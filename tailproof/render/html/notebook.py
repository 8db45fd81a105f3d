"""Results as fragments of HTML, for notebooks. Their styles touch nothing outside them."""

from hashlib import sha256

from tailproof._exact.numbers import written
from tailproof.api.answers import Bound, Feasibility, Scenario
from tailproof.api.portfolio import Portfolio
from tailproof.api.region import Region
from tailproof.plain_text import figure
from tailproof.render.html.frontier import verdict_notes
from tailproof.render.html.page import Row, render
from tailproof.render.html.region_view import region_view
from tailproof.render.html.statement import claim_rows
from tailproof.render.proof import verified
from tailproof.render.wording import contract, trades

Table = tuple[str, Row, list[Row]]
"""A caption, a header and rows."""

_TONES = {"sharp": "yes", "relaxed": "caution", "arbitrage": "no"}
_SCENARIOS = {
    "possible": ("yes", "a real distribution that fits has this p and L"),
    "limit": ("caution", "real distributions come arbitrarily close, and none gets there"),
    "impossible": ("no", "a portfolio costs less than the scenario says it is worth"),
}


def region_fragment(region: Region) -> str:
    view, tables = region_view(region), []
    if view is None:
        tables = [_holdings("Exclusion", held, region) for held in region.exclusions]
        tables.append(_holdings("The arbitrage", region.hedges[0], region))
    return _fragment(
        _TONES[region.status],
        f"Crash frontier: {region.status}",
        verdict_notes(region),
        [] if view else claim_rows(verified(region.certificate)),
        tables,
        region=view,
        name=fragment_name(region.vertices, region.threshold, region.status),
    )


def bound_fragment(bound: Bound) -> str:
    region = bound.region
    if bound.lower_hedge is None or bound.upper_hedge is None:
        return region_fragment(region)
    tables = [
        _holdings("The hedge of a bought package", bound.lower_hedge, region),
        _holdings("The hedge of a sold package", bound.upper_hedge, region),
    ]
    facts = claim_rows(verified(bound.certificate))
    headline = f"Price range: {region.status}"
    return _fragment(_TONES[region.status], headline, _notes(region), facts, tables)


def scenario_fragment(scenario: Scenario) -> str:
    region, tables = scenario.region, []
    tone, meaning = _SCENARIOS[scenario.verdict]
    if scenario.portfolio is not None:
        tables.append(_holdings("The portfolio", scenario.portfolio, region))
    if scenario.distribution is not None:
        forward = region.section.forward
        atoms: list[Row] = [(figure(x * forward), figure(m)) for x, m in scenario.distribution]
        tables.append(("The distribution", ("index at expiry", "mass"), atoms))
    relaxed = "" if region.budget is None else " in the relaxed region"
    headline = f"Scenario{relaxed}: {scenario.verdict}, since {meaning}"
    facts = claim_rows(verified(scenario.certificate))
    return _fragment(tone, headline, _notes(region), facts, tables)


def feasibility_fragment(found: Feasibility) -> str:
    repairs: list[Row] = [
        (contract(x.quote), x.side, written(getattr(x.quote, x.side)), figure(x.price))
        for x in found.repairs
    ]
    tables = [("The least repair", ("contract", "side", "quoted", "moves to"), repairs)]
    facts = claim_rows(verified(found.certificate))
    if found.feasible:
        return _fragment("yes", "Feasible: a distribution fits every quote", [], facts, [])
    headline = "Infeasible: no distribution fits these quotes"
    return _fragment("no", headline, [], facts, [*tables] if repairs else [])


def fragment_name(*drawn: object) -> str:
    """A prefix for ids. Outputs share one page, and only equal pictures may share their ids."""
    return f"tailproof-{sha256(repr(drawn).encode()).hexdigest()[:10]}"


def _notes(region: Region) -> list[str | None]:
    """The crash, and the status unless it goes without saying."""
    status, crash, _ = verdict_notes(region)
    return [crash] if region.status == "sharp" else [status, crash]


def _holdings(caption: str, portfolio: Portfolio, region: Region) -> Table:
    rows: list[Row] = [*trades(portfolio, region.section.forward)]
    cost = f"{caption}, costing {figure(portfolio.cost)} index points today"
    return cost, (), rows or [("hold nothing",)]


def _fragment(
    tone: str,
    headline: str,
    notes: list[str | None],
    facts: list[Row],
    tables: list[Table],
    **region: object,
) -> str:
    values = {"tone": tone, "headline": headline, "notes": notes, "facts": facts, "tables": tables}
    return render("result.html", package=__package__, **values, **region)
