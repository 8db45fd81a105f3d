"""Keep the smallest failing example that Hypothesis comes on, and then prune it further."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from tailproof._exact.evidence import ONE, Progress
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.quotes import CrossSection, subset
from tailproof._fuzz.findings import Finding
from tailproof._fuzz.naive import Limit, misfit
from tailproof._fuzz.properties import Property, Skipped
from tailproof._fuzz.quote_set import QuoteSet
from tailproof._fuzz.subject import Subject

_PATIENCE = 600
"""Trials that Hypothesis may spend on shrinking. A count, not a time, so that runs repeat."""

_TIME_OUT_COST = 200


@dataclass
class Shrinker:
    property: Property
    best: Finding
    progress: Progress
    spent: int = 0

    def tired(self) -> bool:
        return self.spent >= _PATIENCE

    def fails(self, example: QuoteSet) -> bool:
        """Whether the example fails as the first did: a wrong answer never shrinks into a crash."""
        self.progress(f"shrinking a failure, now of {len(self.best.example.section.quotes)} quotes")
        try:
            message = self.property.fault(Subject(example), self.best.salt)
        except Skipped:
            message = None
        self.spent += _TIME_OUT_COST if _cause(message or "") == "time-out" else 1
        if message is None or _cause(message) != _cause(self.best.message):
            return False
        if _size(example) < _size(self.best.example):
            self.best = replace(self.best, message=message, example=example)
        return True

    def smallest(self) -> Finding:
        """A finding from which no quote can be dropped, unless it is the last."""
        while True:
            size = _size(self.best.example)
            simpler = (
                _lawful(other) for other in _simpler(self.best.example) if _size(other) < size
            )
            if not any(map(self.fails, simpler)):
                return self.best


def _cause(message: str) -> str:
    """The verdict or the exception that a message begins with, if any."""
    word = message.split(" ")[0]
    return word[:-1] if word.endswith(":") else ""


def _size(example: QuoteSet) -> tuple[int, int]:
    return len(example.section.quotes), len(repr(example))


def _simpler(example: QuoteSet) -> Iterator[QuoteSet]:
    """Runs of quotes dropped, the longest first; then options dropped; then rounder numbers."""
    section = example.section
    places = range(len(section.quotes))
    run = len(places) // 2
    while run:
        for start in places[::run]:
            kept = [*places[:start], *places[start + run :]]
            yield replace(example, section=subset(section, kept))
        run //= 2
    yield from _simpler_subjects(example)
    yield replace(example, budget=None)
    yield replace(example, support_cap=None)
    yield replace(example, threshold=Fraction(9, 10))
    scale = 100 / section.forward
    worth = scale / section.discount
    quotes = [(kind, k * scale, bid * worth, ask * worth) for kind, k, bid, ask in section.quotes]
    payoff = example.payoff and Payoff(
        x._replace(level=x.level * scale) for x in example.payoff.legs
    )
    rescaled = CrossSection(quotes, 100, weights=section.weights)
    yield replace(example, section=rescaled, payoff=payoff)
    yield replace(example, section=CrossSection(section.quotes, section.forward, section.discount))
    for digits in 0, 1, 2, 4:
        yield from _rounded(example, digits)


def _simpler_subjects(example: QuoteSet) -> Iterator[QuoteSet]:
    yield replace(example, share=None)
    yield replace(example, payoff=None)
    for leg in (legs := example.payoff.legs if example.payoff else ()):
        others = [other for other in legs if other is not leg]
        yield replace(example, payoff=Payoff(others))
        for plainer in leg._replace(amount=ONE), leg._replace(level=round(leg.level, 0)):
            yield replace(example, payoff=Payoff([*others, plainer]))


def _rounded(example: QuoteSet, digits: int) -> Iterator[QuoteSet]:
    section = example.section
    for index, (kind, *numbers) in enumerate(section.quotes):
        strike, bid, ask = (round(number, digits) for number in numbers)
        if strike:
            quotes = [
                *section.quotes[:index],
                (kind, strike, bid, ask),
                *section.quotes[index + 1 :],
            ]
            other = CrossSection(quotes, section.forward, section.discount, weights=section.weights)
            yield replace(example, section=other)


def _lawful(example: QuoteSet) -> QuoteSet:
    """The example without its law, if pruning has left that no longer fitting."""
    if example.law and misfit(Subject(example).market, Limit(example.law)):
        return replace(example, law=None)
    return example
