"""What to try next when no distribution fits the quotes."""

from tailproof.chains.arbitrage_advice import CAP_TOO_LOW, arbitrage_advice
from tailproof.cli.problem_options import Posed


def advice(asked: Posed, *, takes_budget: bool) -> list[str]:
    problem = asked.problem
    said = arbitrage_advice(problem.section, problem.threshold)
    if not said and problem.cap is not None:
        return [CAP_TOO_LOW]
    relax = "`tailproof feasibility` finds the least repair, and --budget relaxes the quotes."
    return [*said, relax] if takes_budget else said
