"""The paper's robustness specifications, each one departure from the main design."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from tailproof._exact.american import as_american
from tailproof._exact.conflicts import restored
from tailproof._exact.quotes import (
    CrossSection,
    Quote,
    amended,
    is_outer,
    listed_contracts,
    reading,
    with_quotes,
)
from tailproof._exact.selection import select
from tailproof.study.records import MAIN

_TWENTY_BP = Fraction(20, 10_000)


def with_contracts(section: CrossSection, contracts: Iterable[Quote]) -> CrossSection:
    """The section's market and caveats with these listed options, converted if it is American."""
    return (as_american if is_outer(section) else with_quotes)(section, contracts)


def _wing(section: CrossSection) -> CrossSection:
    return select(section, "wing")


def _shifted(shift: Fraction, section: CrossSection) -> CrossSection:
    """The wing at a forward moved by this proportion. Strikes may enter or leave it."""
    whole, source = restored(section), reading(section)
    moved = amended(whole, forward=section.forward * (1 + shift))
    moved = with_contracts(moved, listed_contracts(whole))
    return select(moved, "wing", drop_conflicts=source is not None and source.drop_conflicts)


def _doubled(section: CrossSection) -> CrossSection:
    """Each spread doubled about its midpoint. A bid stops at 0."""
    wing = _wing(section)
    quotes = [
        Quote(kind, strike, max(bid - (ask - bid) / 2, Fraction(0)), ask + (ask - bid) / 2)
        for kind, strike, bid, ask in listed_contracts(wing)
    ]
    return with_contracts(wing, quotes)


def _thinned(section: CrossSection) -> CrossSection:
    """Every other distinct strike of the wing, starting from the lowest."""
    wing = _wing(section)
    puts = listed_contracts(wing)
    kept = set(sorted({put.strike for put in puts})[::2])
    return with_contracts(wing, [put for put in puts if put.strike in kept])


def _narrowest(section: CrossSection) -> CrossSection:
    """At each strike the put with the least spread. A tie goes to the lower bid."""
    wing = _wing(section)
    ranked = sorted(listed_contracts(wing), key=lambda put: (put.ask - put.bid, put.bid))
    return with_contracts(wing, sorted({put.strike: put for put in reversed(ranked)}.values()))


@dataclass(frozen=True)
class Specification:
    """A row of the paper's robustness table. What it leaves unset is as in the main design."""

    name: str
    title: str
    quotes: Callable[[CrossSection], CrossSection] = _wing
    quote_set: str = "wing"
    threshold: Fraction | None = None
    p0: Fraction | None = None
    beyond_wing: bool = False  # Whether it may use quotes that the main wing lacks.


MAIN_SPECIFICATION = Specification(MAIN, "Main design")
SPECIFICATIONS = {
    specification.name: specification
    for specification in (
        Specification(
            "forward-down", "Forward -20 bp", partial(_shifted, -_TWENTY_BP), beyond_wing=True
        ),
        Specification(
            "forward-up", "Forward +20 bp", partial(_shifted, _TWENTY_BP), beyond_wing=True
        ),
        Specification("doubled-spread", "Doubled bid-ask spread", _doubled),
        Specification("thinning", "50% strike thinning", _thinned),
        Specification("narrowest", "Narrowest quote per strike", _narrowest),
        Specification("p0-low", "p0 = 1e-5", p0=Fraction(1, 100_000)),
        Specification("p0-high", "p0 = 1e-3", p0=Fraction(1, 1000)),
        Specification("long", "Long maturity"),
        Specification("threshold-low", "Threshold K = 0.80", threshold=Fraction(4, 5)),
        Specification("threshold-high", "Threshold K = 0.95", threshold=Fraction(19, 20)),
        Specification(
            "calls", "Calls with puts", partial(select, quotes="all"), "all", beyond_wing=True
        ),
    )
}
