"""The description of whether quotes are consistent, and by what room or what shortfall."""

from fractions import Fraction
from typing import TYPE_CHECKING

from tailproof._exact.numbers import decimal, interval, written
from tailproof.api.answers import Feasibility, Repair
from tailproof.plain_text import counted
from tailproof.render.description import Block, Description, Row, Tone
from tailproof.render.json_values import Marked, quote_data
from tailproof.render.wording import contract

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_Verdict = tuple[str, Tone, str]
_CONSISTENT: _Verdict = (
    "The quotes are consistent",
    "yes",
    "FEASIBLE: a distribution fits every quote that was used.",
)
_OPEN: _Verdict = (
    "No conflict was found",
    "caution",
    "NO CONFLICT FOUND: a distribution fits the European bounds that these American quotes imply.",
)
_INCONSISTENT: _Verdict = (
    "The quotes are inconsistent",
    "no",
    "INFEASIBLE: no distribution fits these quotes at this forward and discount.",
)


def describe(found: Feasibility) -> Description:
    def draw() -> "Figure":
        from tailproof.render.plots.proof_figures import quotes_figure
        from tailproof.render.proof import verified

        return quotes_figure(verified(found.certificate), crash_level=False)

    repairs = Block(
        text=f"A least repair moves {counted(len(found.repairs), 'quote')}:",
        header=("contract", "side", "quoted", "repaired, rounded outward"),
        rows=[_repair_row(repair) for repair in found.repairs],
    )
    fits = _CONSISTENT if found.conclusive else _OPEN
    title, tone, headline = fits if found.feasible else _INCONSISTENT
    return Description(
        title=title,
        tone=tone,
        headline=headline,
        answer=_answer(found),
        caveats=found.caveats,
        blocks=[repairs] if found.repairs else [],
        data={
            "feasible": found.feasible,
            "conclusive": found.conclusive,
            "interior_margin": found.interior_margin,
            "least_slack": found.least_slack,
            "repairs": [_repair_data(repair) for repair in found.repairs],
        },
        certificate=found.certificate,
        draw=draw,
        inconsistent=not found.feasible,
    )


def _answer(found: Feasibility) -> str:
    if found.feasible and found.interior_margin:
        return (
            f"The interior margin is {_exactly(found.interior_margin)}: every bid could rise, and "
            "every ask fall, by that share of its spread."
        )
    if found.feasible:
        return "The interior margin is 0: the quotes leave no room inside their spreads."
    if found.repairs:
        return (
            f"The least slack is {_exactly(found.least_slack)}: prices must miss the quotes by "
            "that weighted mean amount, as a share of the discounted forward."
        )
    return (
        "The least slack is 0: distributions come as close to the quotes as you like, by putting "
        "ever less probability at ever higher levels. `tailproof frontier` shows the arbitrage."
    )


def _exactly(value: Fraction) -> str:
    text = written(value)
    return f"{text}, in {interval(value, value)}" if "/" in text else text


def _repair_row(repair: Repair) -> Row:
    moved = decimal(repair.price, 6, "up" if repair.side == "ask" else "down")
    return contract(repair.quote), repair.side, written(getattr(repair.quote, repair.side)), moved


def _repair_data(repair: Repair) -> dict[str, object]:
    price = Marked(repair.price, "up" if repair.side == "ask" else "down")
    return {**quote_data(repair.quote), "side": repair.side, "price": price}
