"""The caveats of a question about payoffs: its section's, and those of what is asked."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from tailproof._exact.payoffs.constraints import Constraints, problem_at, rally_payoffs
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.payoffs.rows import Mean, Row, payoff_of
from tailproof._exact.polygon import Range
from tailproof._exact.polynomial.gaps import ROUGH_GAP
from tailproof._exact.quotes import CrossSection, with_caveats
from tailproof._verify.certified_payoffs import ProvedRange, prove_range
from tailproof._verify.certified_polynomial import prove_enclosure
from tailproof.api.constraints import with_unit_caveat
from tailproof.chains.left_out import left_out_caveats, refuse_empty
from tailproof.chains.result_caveats import budget_caveats

_MOST_RANGED = 3
"""Of a table's rows. Each costs several solves."""


def with_payoff_caveats(constraints: Constraints, ranged: Mapping[str, Payoff]) -> Constraints:
    """`ranged` has the payoffs whose ranges are asked for, by what a caveat calls their means."""
    constraints = with_unit_caveat(constraints, ranged.values())
    section = constraints.section
    refuse_empty(section)

    def ranges_of(quotes: CrossSection) -> dict[str, Range] | None:
        """More quotes would change a budget's weights, so relaxed ranges are not compared."""
        found = {}
        for name, payoff in ranged.items():
            if constraints.budget is None:
                lower, upper, *_ = _proved(replace(constraints, section=quotes), payoff)
                if lower and upper and lower.bound is not None and upper.bound is not None:
                    found[name] = lower.bound, upper.bound
        return found or None

    # A table may well reach past the strikes, so a payoff is judged by its level nearest the money.
    inner = ([level for level in payoff.levels if level] for payoff in ranged.values())
    levels = [min(each, key=lambda x: abs(x - section.forward)) for each in inner if each]
    left_out = left_out_caveats(section, ranges_of, levels=levels)
    more = with_caveats(section, *left_out, *budget_caveats(problem_at(constraints)))
    return replace(constraints, section=more)


def _proved(constraints: Constraints, payoff: Payoff) -> ProvedRange:
    if payoff.degree > 1:
        return prove_enclosure(constraints, Mean(payoff), gap=ROUGH_GAP)
    return prove_range(constraints, payoff)


def with_range_caveats(constraints: Constraints, payoff: Payoff) -> Constraints:
    return with_payoff_caveats(constraints, {"the mean at expiry": payoff})


def with_rally_caveats(constraints: Constraints, threshold: Fraction) -> Constraints:
    section = constraints.section
    chance, gain = rally_payoffs(section, threshold)
    ranged = {"p in percent": 100 * chance, "G in points": section.forward * gain}
    return with_payoff_caveats(constraints, ranged)


def with_row_caveats(constraints: Constraints, rows: Sequence[Row]) -> Constraints:
    """Rows that are possible might not be so on quotes that were left out."""
    payoffs = list(map(payoff_of, rows))
    ranged = {f"the mean of row {i}": payoff for i, payoff in enumerate(payoffs[:_MOST_RANGED])}
    return with_payoff_caveats(with_unit_caveat(constraints, payoffs), ranged)
