"""Where to ask about the CDF, when the user has not said."""

from fractions import Fraction

from tailproof._exact.quotes import CrossSection
from tailproof._exact.risk.values import short_between

_FEW_STRIKES = 5


def band_levels(section: CrossSection, count: int) -> list[Fraction]:
    """So many round levels from a little below the strikes to a little above, as dense as they."""
    marks = {section.forward, *(quote.strike for quote in section.quotes)}
    room = section.forward / 4 if len(marks) < _FEW_STRIKES else (max(marks) - min(marks)) / 20
    spaced = [max(min(marks) - room, min(marks) / 2), *sorted(marks), max(marks) + room]
    cells, edges = len(spaced) - 1, []
    for step in range(count):
        cell, part = divmod(step * cells, count)
        edges.append(spaced[cell] + (spaced[cell + 1] - spaced[cell]) * part / count)
    return list(map(short_between, edges, [*edges[1:], spaced[-1]]))
