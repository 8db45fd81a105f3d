"""The paper's robustness specifications, each one departure from the main design."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from tailproof._exact.quotes import CrossSection, as_quoted, subset
from tailproof._exact.selection import select
from tailproof.study.records import MAIN

_TWENTY_BP = Fraction(20, 10_000)


def _wing(section: CrossSection) -> CrossSection:
    return select(section, "wing")


def _shifted(shift: Fraction, section: CrossSection) -> CrossSection:
    """The wing at a forward moved by this proportion. Strikes may enter or leave it."""
    forward = section.forward * (1 + shift)
    return _wing(CrossSection(as_quoted(section), forward, section.discount, labels=section.labels))


def _doubled(section: CrossSection) -> CrossSection:
    """Each spread doubled about its midpoint. A bid stops at 0."""
    quotes = [
        (kind, strike, max(bid - (ask - bid) / 2, Fraction(0)), ask + (ask - bid) / 2)
        for kind, strike, bid, ask in _wing(section).quotes
    ]
    return CrossSection(quotes, section.forward, section.discount, labels=section.labels)


def _thinned(section: CrossSection) -> CrossSection:
    """Every other distinct strike of the wing, starting from the lowest."""
    wing = _wing(section)
    kept = set(sorted({quote.strike for quote in wing.quotes})[::2])
    return subset(wing, [index for index, quote in enumerate(wing.quotes) if quote.strike in kept])


def _narrowest(section: CrossSection) -> CrossSection:
    """At each strike the put with the least spread. A tie goes to the lower bid."""
    wing = _wing(section)
    ranked = sorted((q.ask - q.bid, q.bid, index, q.strike) for index, q in enumerate(wing.quotes))
    best = {strike: index for _, _, index, strike in reversed(ranked)}
    return subset(wing, sorted(best.values()))


@dataclass(frozen=True)
class Specification:
    """A row of the paper's robustness table. What it leaves unset is as in the main design."""

    name: str
    title: str
    quotes: Callable[[CrossSection], CrossSection] = _wing
    quote_set: str = "wing"
    threshold: Fraction | None = None
    p0: Fraction | None = None


MAIN_SPECIFICATION = Specification(MAIN, "Main design")
SPECIFICATIONS = {
    specification.name: specification
    for specification in (
        Specification("forward-down", "Forward -20 bp", partial(_shifted, -_TWENTY_BP)),
        Specification("forward-up", "Forward +20 bp", partial(_shifted, _TWENTY_BP)),
        Specification("doubled-spread", "Doubled bid-ask spread", _doubled),
        Specification("thinning", "50% strike thinning", _thinned),
        Specification("narrowest", "Narrowest quote per strike", _narrowest),
        Specification("p0-low", "p0 = 1e-5", p0=Fraction(1, 100_000)),
        Specification("p0-high", "p0 = 1e-3", p0=Fraction(1, 1000)),
        Specification("long", "Long maturity"),
        Specification("threshold-low", "Threshold K = 0.80", threshold=Fraction(4, 5)),
        Specification("threshold-high", "Threshold K = 0.95", threshold=Fraction(19, 20)),
        Specification("calls", "Calls with puts", partial(select, quotes="all"), "all"),
    )
}
