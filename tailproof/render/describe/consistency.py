"""The description of a verdict on rows."""

from typing import TYPE_CHECKING

from tailproof.api.payoff_answers import Consistency
from tailproof.plain_text import counted, figure
from tailproof.render.describe.constrained import (
    premise_blocks,
    premise_notes,
    profit_block,
    rows_block,
    rows_data,
)
from tailproof.render.description import Block, Description, Tone
from tailproof.render.wording import headline

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def describe(result: Consistency) -> Description:
    subject = f"{counted(len(result.rows), 'row')} together"
    word = result.verdict if result.conclusive else "not ruled out"
    conflict = {index: result.rows[index] for index in result.conflict}
    blocks = [rows_block("Rows in conflict, each of them needed", conflict)] if conflict else []
    blocks += premise_blocks(result)
    if result.portfolio is not None:
        blocks.append(profit_block(result, result.portfolio))
    if result.distribution is not None:
        atoms = [(figure(level), figure(mass)) for level, mass in result.distribution]
        blocks.append(Block("One such distribution", header=("level", "probability"), rows=atoms))

    def draw() -> "Figure":
        from tailproof.render.plots.payoffs import distribution_figure, portfolios_figure

        if result.portfolio is None:
            return distribution_figure(result.distribution or (), result.section)
        return portfolios_figure(result.section, {"What the portfolio pays": result.portfolio})

    return Description(
        title=f"{subject}: {word}",
        tone=_tone(result),
        headline=headline(subject, word, result.caveats),
        answer=_answer(result),
        caveats=result.caveats,
        notes=premise_notes(result),
        blocks=blocks,
        data={
            "verdict": result.verdict,
            "conclusive": result.conclusive,
            "rows": rows_data(result.rows),
            "given": rows_data(result.given),
            "conflict": result.conflict,
            "distribution": result.distribution,
            "portfolio": result.portfolio,
            "exclusions": result.exclusions,
        },
        certificate=result.certificate,
        draw=draw,
    )


def _tone(result: Consistency) -> Tone:
    if result.verdict != "possible":
        return "no"
    return "caution" if result.budget is not None or not result.conclusive else "yes"


def _answer(result: Consistency) -> str:
    if result.verdict == "possible":
        fitted = "quotes" if result.conclusive else "European bounds of these American quotes,"
        return f"A risk-neutral distribution fits the {fitted} and meets every row."
    if result.verdict == "limit":
        return "Distributions that fit come arbitrarily close to meeting the rows, and none does."
    if result.conflict:
        return "No risk-neutral distribution that fits the quotes comes near meeting the rows."
    others = "the quotes and the given rows" if result.given else "the quotes"
    return f"No distribution fits {others}, so the rows are not at fault."
