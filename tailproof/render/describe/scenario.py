"""The description of a scenario's verdict."""

from dataclasses import replace
from typing import TYPE_CHECKING

from tailproof._exact.numbers import decimal
from tailproof._exact.quotes import is_outer
from tailproof.api.answers import Scenario
from tailproof.api.portfolio import Portfolio
from tailproof.api.region import proof_of
from tailproof.plain_text import figure
from tailproof.render.describe.arbitrage import describe_arbitrage
from tailproof.render.describe.blocks import portfolio_block
from tailproof.render.description import Block, Description, Tone
from tailproof.render.json_values import span
from tailproof.render.wording import crash_definition, package, scaled, standing, status_note

if TYPE_CHECKING:
    from matplotlib.figure import Figure

VERDICTS: dict[str, tuple[str, Tone]] = {
    "possible": ("POSSIBLE", "yes"),
    "limit": ("ONLY AS A LIMIT", "caution"),
    "impossible": ("IMPOSSIBLE", "no"),
}


def describe(scenario: Scenario, *, alone: bool = False) -> Description:
    """`alone` says that only a probability was given, so the loss is merely an example."""
    region, p = scenario.region, scenario.probability
    data = {
        "status": region.status,
        "verdict": scenario.verdict,
        "conclusive": scenario.conclusive,
        "threshold": region.threshold,
        "probability": p,
        "loss": scenario.loss,
        "depth_range": span(scenario.depth_range),
        "loss_range": span(region.loss_range_at(p)),
        "distribution": scenario.distribution,
        "portfolio": scenario.portfolio,
    }
    # For a probability alone the answer is a section of the region, so that is what is certified.
    certificate = region.certificate if alone else scenario.certificate
    if not region.vertices:
        return replace(describe_arbitrage(region), data=data, certificate=certificate)
    (word, tone), status = VERDICTS[scenario.verdict], standing(region)
    if not scenario.conclusive:
        word = "NOT RULED OUT"  # What fits the European bounds need not fit the American quotes.
    word += "" if status == "sharp" else f" ({status})"
    point = "" if alone else f" with {_loss_and_depth(scenario)}"

    def draw() -> "Figure":
        from tailproof.render.plots.region import region_view

        return region_view(region).with_point((p, scenario.loss), "the scenario")

    return Description(
        title=f"Scenario: {word.lower()}",
        tone="caution" if tone == "yes" and status != "sharp" else tone,
        headline=f"{word}: a risk-neutral crash probability of {figure(p)}{point}.",
        caveats=scenario.caveats,
        notes=[
            crash_definition(proof_of(region).problem),
            None if status == "sharp" else status_note(region),
        ],
        blocks=[_section_block(scenario), *_reasons(scenario, alone)],
        data=data,
        certificate=certificate,
        draw=draw,
    )


def _loss_and_depth(scenario: Scenario) -> str:
    p, loss = scenario.probability, scenario.loss
    return f"loss {figure(loss)}" + (f" and depth {figure(loss / p)}" if p else "")


def _section_block(scenario: Scenario) -> Block:
    region, forward = scenario.region, scenario.region.section.forward
    losses = region.loss_range_at(scenario.probability)
    if losses is None:
        assert region.probability_range is not None
        return Block(text=f"The probability must lie in {scaled(region.probability_range, 1)}.")
    rows = [
        (name, scaled(ends, 1), f"{scaled(ends, forward)} index points")
        for name, ends in (("depth", scenario.depth_range), ("expected loss", losses))
        if ends
    ]
    return Block("At this probability, rounded outward", rows=rows)


def _reasons(scenario: Scenario, alone: bool) -> list[Block]:
    region, forward = scenario.region, scenario.region.section.forward
    if scenario.distribution:
        fitted = " the European bounds" if is_outer(region.section) else ""
        fitted += "" if region.budget is None else " within the budget"
        example = f", with {_loss_and_depth(scenario)}" if alone else ""
        rows = [
            (figure(x * forward), figure(x), figure(mass), "crash" if x <= region.threshold else "")
            for x, mass in scenario.distribution
        ]
        header = "index", "share of the forward", "probability", ""
        return [Block("", f"This distribution fits{fitted}{example}:", header, rows)]
    if scenario.portfolio and not alone:
        text = _refutation(scenario, scenario.portfolio)
        return [portfolio_block(text, scenario.portfolio, forward)]
    if scenario.verdict == "limit":
        text = (
            f"The point with {_loss_and_depth(scenario)} is on the frontier. Distributions come as "
            "close to it as you like, and none has it exactly: it needs probability just above the "
            "crash level, or ever less probability at ever higher levels."
        )
        return [Block(text=text)]
    return []


def _refutation(scenario: Scenario, hedge: Portfolio) -> str:
    section = scenario.region.section
    worth = hedge.digital * scenario.probability + hedge.put * scenario.loss
    worth *= section.forward * section.discount
    if hedge.cost >= 0:
        claim = f"{package(hedge.digital, hedge.put)} is worth {decimal(worth, 6, 'down')}"
        offer = f"pays as much or more in every state, and costs {decimal(hedge.cost, 6, 'up')}"
    else:
        claim = f"{package(-hedge.digital, -hedge.put)} is worth {decimal(-worth, 6, 'up')}"
        offer = f"never owes more than that pays, and brings in {decimal(-hedge.cost, 6, 'down')}"
    charge = "" if scenario.region.budget is None else ", a gap that the budget cannot close"
    return f"In this scenario {claim} index points. Yet this {offer}{charge}:"
