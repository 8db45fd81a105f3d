"""Why a cross section has an arbitrage, and remedies that have been tried and found to work."""

from fractions import Fraction

from tailproof._exact.conflicts import conflicts, named
from tailproof._exact.numbers import decimal, written
from tailproof._exact.quotes import CrossSection, amended, listed_contracts, reading
from tailproof._exact.selection import select
from tailproof.chains.left_out import with_contracts
from tailproof.chains.market.forward_search import DIGITS, curing_forward
from tailproof.chains.market.plausibility import is_outside
from tailproof.chains.market.ticks import ticks_of
from tailproof.plain_text import counted

CAP_TOO_LOW = "The quotes agree with one another, but not with --support-cap: give a higher one."
_MOST_SHOWN = 6


def arbitrage_advice(section: CrossSection, threshold: Fraction | None = None) -> list[str]:
    """Paragraphs on the section's conflicts, or none if it has none."""
    found = conflicts(section)
    if not found:
        return []
    worth = [
        f"{named(conflict.contracts, _MOST_SHOWN)} (worth {decimal(conflict.worth, 3, 'down')})"
        for conflict in found[:_MOST_SHOWN]
    ]
    more = f"; and {len(found) - _MOST_SHOWN:,} more" * (len(found) > _MOST_SHOWN)
    listed = "; ".join(text.replace("; ", " with ") for text in worth)
    said = [f"Quotes in conflict, with the arbitrage's worth in points: {listed}{more}."]
    if forward := _curing_forward(section, threshold):
        said.append(
            f"The forward of {written(section.forward)} may be at fault rather than the market: "
            f"with --forward {written(forward)} there is no arbitrage."
        )
    aside, used = sum(len(conflict.contracts) for conflict in found), len(listed_contracts(section))
    if aside < used:
        said.append(
            f"--drop-conflicts sets aside {counted(aside, 'quote')} of the {used:,}, and answers "
            "from the rest."
        )
    out_of_the_money = select(section, "otm")
    source = reading(section)
    takes_all = source is not None and source.quote_set in (None, "all")
    if takes_all and out_of_the_money.quotes and not conflicts(out_of_the_money):
        said.append("With --quotes otm, which leaves out options in the money, there is none.")
    return said


def _curing_forward(section: CrossSection, threshold: Fraction | None) -> Fraction | None:
    """A forward that the file's parity supports, at which the same quote set has no arbitrage."""
    source = reading(section)
    span = source and source.parity
    candidates = [curing_forward(ticks_of(section.quotes), section.forward, section.discount)]
    if span and not span[0] <= section.forward <= span[1]:
        candidates.insert(0, Fraction(decimal((span[0] + span[1]) / 2, DIGITS)))
    for forward in filter(None, candidates):
        if span and is_outside(forward, span):
            continue
        moved = amended(section, forward=forward)
        if source is None:
            return forward
        name = source.quote_set or "all"
        chosen = select(with_contracts(moved, source.traded), name, threshold=threshold)
        if chosen.quotes and not conflicts(chosen):
            return forward
    return None
