"""Small certificates drawn at random, with no engine, each on the very boundary of its rules.

The second checker's arithmetic finds the boundary. Each family yields a certificate that is just
valid, unless the draw was unlucky, and then copies of it with one number moved by a hair.
"""

from tests.verify.checker.second_checker.shape import Broken

from .hedged import bound, crash_refutation, refutation
from .neighbouring import neighbours
from .witnessed import margin_or_slack, reached, region

FAMILIES = bound, refutation, crash_refutation, reached, region, margin_or_slack, neighbours


def drawn(family, chance, count):
    """The certificates of so many draws. One that breaks a rule while it is built is skipped."""
    for _ in range(count):
        try:
            yield from family(chance)
        except Broken:
            continue
