"""What to try next when no distribution fits the quotes."""

from tailproof.chains.arbitrage_advice import arbitrage_advice
from tailproof.cli.problem_options import Posed


def advice(asked: Posed) -> list[str]:
    problem = asked.problem
    said = arbitrage_advice(problem.section, problem.threshold)
    if not said and problem.cap is not None:
        return ["The quotes agree with one another, but not with --support-cap: give a higher one."]
    return [
        *said,
        "`tailproof feasibility` finds the least repair, and --budget relaxes the quotes.",
    ]
