"""What is said of an audit as a whole: likely causes, fitted tables and the measure."""

from fractions import Fraction

from tailproof._exact.numbers import written
from tailproof._exact.selection import QUOTE_SETS
from tailproof._verify.audit.diagnosis import Cause
from tailproof._verify.audit.fitted_table import TableFit
from tailproof.plain_text import counted, figure
from tailproof.render.audit.words.names import (
    MOST_NAMED,
)

_MISTAKES = {
    "paper's program": "The paper's LP, which here allows more than real distributions do",
    "paired bounds": "Separate bounds on p and L paired as if any two went together",
    "loose benchmark": "The benchmark cut by L <= K p + 1e-10, not by L <= K p",
    "strict inequality": "Probability taken as Q(X < K), without the mass at K",
    "spot for forward": "The {spot}, used for the forward",
    "threshold on spot": "The threshold taken as a fraction of the {spot}",
    "no discount": "The discount left out",
    "mid prices": "Mid prices for quotes",
    "relaxed mid prices": "Mid prices for quotes, relaxed until they are consistent",
}


def cause_text(cause: Cause, spot_is_known: bool) -> str:
    name, explained, failed, detail = cause
    if name == "rounding":
        return "Rounding: every number that failed agrees within the default tolerance."
    if name == "paired scenario":
        which = "the refuted scenario" if failed == 1 else f"each of {failed} refuted scenarios"
        return (
            f"Separate bounds paired as a scenario: in {which}, the probability and the size of "
            "the crash are each possible alone, but not together."
        )
    if isinstance(detail, str):
        mistake = f"Another quote set, {QUOTE_SETS[detail]} ('{detail}')"
    else:
        spot = f"spot, {written(detail or Fraction(0))}{' (taken as D F)' * (not spot_is_known)}"
        mistake = _MISTAKES[name].format(spot=spot)
    share = "every number" if explained == failed else f"{explained} of the {failed} numbers"
    return f"{mistake}: {share} that failed would then agree."


def table_summary(fit: TableFit, forward: Fraction) -> str:
    """Whether a fitted table is a distribution at all, and how it prices the quotes."""
    levels = ", ".join(map(figure, fit.negative[:MOST_NAMED]))
    sign = f"It has negative mass at {levels}" if levels else "It has no negative mass"
    return (
        f"The table has a mass of {figure(fit.mass)} on its grid. {sign}. Its mean is "
        f"{figure(fit.mean)}, and the forward {figure(forward)}. It misprices "
        f"{len(fit.mispriced):,} of the {counted(fit.priced, 'quote')} struck on the grid"
        f"{_worst_miss(fit)}."
    )


def _worst_miss(fit: TableFit) -> str:
    if not fit.mispriced:
        return ""
    worst = fit.mispriced[0]
    size = (
        f"{figure(abs(worst.spreads), 3)} spreads" if worst.spreads else figure(abs(worst.miss), 3)
    )
    return f", the {figure(worst.quote.strike)} {worst.quote.type} by {size}"


def table_assumption(fit: TableFit) -> str:
    between = "the CDF is straight"
    if fit.table.density:
        between = "the CDF is the cubic with the given densities as slopes"
    if not fit.table.cdf:
        between = "the density is straight, to within how much it bends"
    return (
        f"grid: between the table's levels {between}, and the mass beyond them lies where it best "
        "fits the quotes. Its mean and prices rest on that, and a verdict on CDF values does not"
    )


def table_caveat(fit: TableFit, forward: Fraction) -> str:
    return (
        "As interpolated, the table is itself no distribution that fits. "
        f"{table_summary(fit, forward)} A verdict on its values says only whether some other "
        "distribution, which does fit, has them."
    )


def physical_note(gamma: int) -> str:
    return f"measure: physical, which rests on a declared power utility with gamma {gamma}"
