"""One generated example: quotes, the question asked of them, and perhaps a law that fits."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from tailproof._exact.numbers import written
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.payoffs.writer import payoff_data
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import CrossSection, as_quoted
from tailproof._fuzz.naive import Atoms


@dataclass(frozen=True, repr=False)
class QuoteSet:
    """The arguments of `tailproof.frontier`, with what is known of the answer.

    `law` is a measure that fits every quote, as (state, mass) with the state a fraction of the
    forward. It is None when the quotes were not made from one. `kind` is what was aimed at.
    A `payoff`, and the `share` of a quantile, are there only if the strategy was asked for them.
    """

    section: CrossSection
    threshold: Fraction
    budget: Fraction | None = None
    support_cap: Fraction | None = None
    law: Atoms | None = None
    kind: str = ""
    payoff: Payoff | None = None
    share: Fraction | None = None

    def __repr__(self) -> str:
        section = self.section
        terms = f"{list(as_quoted(section))}, {written(section.forward)!r}"
        terms += f", {written(section.discount)!r}"
        if section.weights is not None:
            terms += f", weights={list(map(written, section.weights))}"
        given = {key: getattr(self, key) for key in ("threshold", "budget", "support_cap", "share")}
        options = ", ".join(f"{key}={x!r}" for key, x in given.items() if x is not None)
        if self.payoff is not None:
            options += f", payoff=Payoff({payoff_data(self.payoff)})"
        return f"QuoteSet(CrossSection({terms}), {options})"

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        """Hypothesis would otherwise print the fields, and a section's repr has no quotes."""
        printer.text(repr(self))


def problem_of(example: QuoteSet) -> Problem:
    return Problem(example.section, example.threshold, example.budget, example.support_cap)
