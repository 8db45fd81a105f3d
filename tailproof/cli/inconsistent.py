"""What to try next when no distribution fits the quotes."""

from tailproof.cli.problem_options import Posed
from tailproof.render.description import Block


def advice(asked: Posed) -> list[Block]:
    doubt = (
        "The forward is an estimate, and the estimate may be at fault rather than the market: "
        "give --forward and --discount if you have them."
    )
    remedy = "`tailproof feasibility` finds the least repair, and --budget gives a relaxed region."
    return [
        Block(text=text) for text in ([doubt] if asked.loaded.forward_estimated else []) + [remedy]
    ]
