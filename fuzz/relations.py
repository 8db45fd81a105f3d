"""Properties of two answers: what may only shrink a region, and what must leave it as it is."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from random import Random

from tailproof._exact.polygon import Polygon
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import CrossSection, Quote
from tailproof._fuzz.naive import NIL, inside
from tailproof._fuzz.subject import Subject, require
from tailproof._verify.certified import prove_region

_SHARES = [Fraction(1, 2), Fraction(1, 10), Fraction(1, 10**9), NIL]
_SCALES = [Fraction(100), Fraction(1, 7), Fraction(10873, 10000)]


def more_quotes(subject: Subject, chance: Random) -> None:
    """The region lies in that of any subset of its quotes, which keep their weights."""
    problem, quotes = subject.problem, subject.problem.section.quotes
    kept = chance.sample(range(len(quotes)), chance.randrange(len(quotes) or 1))
    fewer = _requoted(problem, [quotes[i] for i in kept], [problem.weights[i] for i in kept])
    _require_nested(subject.vertices, _region(fewer), f"adding to the quotes {sorted(kept)}")


def narrower_spreads(subject: Subject, chance: Random) -> None:
    """Raising bids and lowering asks never enlarges the region."""
    narrower = []
    for kind, strike, bid, ask in subject.problem.section.quotes:
        up, down = (chance.choice(_SHARES) * (ask - bid) for _ in range(2))
        narrower.append(Quote(kind, strike, bid + up, ask - down))
    _require_nested(_region(_requoted(subject.problem, narrower)), subject.vertices, "narrowing")


def smaller_budget(subject: Subject, chance: Random) -> None:
    """A smaller budget, or none, never enlarges the region. Nor does a cap."""
    problem = subject.problem
    if problem.budget:
        less = replace(
            problem, budget=chance.choice([None, problem.budget * chance.choice(_SHARES)])
        )
        _require_nested(_region(less), subject.vertices, f"the budget {less.budget}")
    else:
        more = replace(problem, budget=chance.choice(_SHARES) / 100)
        _require_nested(subject.vertices, _region(more), f"a budget below {more.budget}")
    if problem.cap is not None:
        _require_nested(subject.vertices, _region(replace(problem, cap=None)), "the cap")


def order(subject: Subject, chance: Random) -> None:
    """The order of the quotes changes nothing."""
    problem, quotes = subject.problem, subject.problem.section.quotes
    places = chance.sample(range(len(quotes)), len(quotes))
    declared = problem.section.weights
    shuffled = _requoted(
        problem, [quotes[i] for i in places], declared and [declared[i] for i in places]
    )
    require(_region(shuffled) == subject.vertices, f"the order {places} changes the region")


def currency(subject: Subject, chance: Random) -> None:
    """Nor does the currency, or a change of discount that the prices follow."""
    section, scale, carry = subject.problem.section, chance.choice(_SCALES), chance.choice(_SCALES)
    quotes = [
        Quote(kind, strike * scale, bid * scale * carry, ask * scale * carry)
        for kind, strike, bid, ask in section.quotes
    ]
    forward, discount = section.forward * scale, section.discount * carry
    rescaled = CrossSection(quotes, forward, discount, weights=section.weights)
    same = _region(replace(subject.problem, section=rescaled)) == subject.vertices
    require(same, f"scaling by {scale} and discounting by {carry} changes the region")


def parity(subject: Subject, chance: Random) -> None:
    """Nor does quoting a put as its call, or a call as its put."""
    section = subject.problem.section
    quotes = [_twin(section, q) if chance.random() < 0.7 else q for q in section.quotes]
    same = _region(_requoted(subject.problem, quotes)) == subject.vertices
    require(same, "put-call parity changes the region")


def _twin(section: CrossSection, quote: Quote) -> Quote:
    """The other type at this strike, unless its ask would be negative. A bid below 0 is idle."""
    call_less_put = section.discount * (section.forward - quote.strike)
    shift = call_less_put if quote.type == "put" else -call_less_put
    if quote.ask + shift < 0:
        return quote
    bid, ask = max(quote.bid + shift, NIL), quote.ask + shift
    return Quote("call" if quote.type == "put" else "put", quote.strike, bid, ask)


def _requoted(
    problem: Problem, quotes: Sequence[Quote], weights: Iterable[Fraction] | None = None
) -> Problem:
    section = problem.section
    weights = section.weights if weights is None else weights
    other = CrossSection(quotes, section.forward, section.discount, weights=weights)
    return replace(problem, section=other)


def _region(problem: Problem) -> Polygon:
    return prove_region(problem).solution.vertices


def _require_nested(smaller: Polygon, larger: Polygon, change: str) -> None:
    require(all(inside(larger, vertex) for vertex in smaller), f"{change} enlarges the region")
