"""Examples for the tests: seeded draws, and a few whose answers are derived."""

from fractions import Fraction as F

from tailproof._exact.quotes import CrossSection
from tailproof._fuzz.campaign import Campaign
from tailproof._fuzz.properties import Property
from tailproof._fuzz.quote_set import QuoteSet
from tailproof._fuzz.subject import Subject


def subject(quotes, *, budget=None, cap=None, law=None):
    budget, cap = (None if x is None else F(x) for x in (budget, cap))
    return Subject(QuoteSet(CrossSection(quotes, forward=100), F(9, 10), budget, cap, law))


def drawn(strategy, count, seed=0):
    found = []
    collect = Property(lambda tried, _: found.append(tried))
    assert not list(Campaign(strategy, [collect]).run(count, seed))
    return found


TWO_PUTS = [("put", 80, 1, 2), ("put", 100, 6, 7)]
FORCED_ATOM = [("put", 90, 0, 0), ("put", 100, 5, 5), ("put", 110, 10, 10)]
ESCAPING_MEAN = [("call", 110, 1, 1), ("call", 120, 1, 1)]
CROSSED = [("put", 90, 3, 4), ("put", 100, 1, 2)]
