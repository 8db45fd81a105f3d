"""Each hedge of a certificate of version 2 against its target, as the checker compared them.

The targets are not worked out again. A private copy of the checker runs, and each comparison that
it makes is noted. This decides nothing, and on an invalid proof it stops where the checker does.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from importlib.util import module_from_spec
from typing import Any, NamedTuple

from tailproof._verify import checker
from tailproof._verify.checker import Hedge, Market, Payoff, Row, Support, Surplus


class Stretch(NamedTuple):
    """A level, or the levels between two. `end` is None for no end.

    `surplus` is the payoff less the target at the two ends, or on the last stretch at its start
    and then its slope there.
    """

    start: Fraction
    end: Fraction | None
    surplus: tuple[Fraction, Fraction]
    allowed: bool
    holds: bool


class Compared(NamedTuple):
    """`portfolio` includes what the hedge holds of rows. All is in index points, undiscounted."""

    name: str
    portfolio: Payoff
    target: Payoff
    cost: Fraction
    stretches: list[Stretch]


def comparisons(document: object) -> list[Compared]:
    spec = checker.__spec__
    assert spec is not None and spec.loader is not None
    copy: Any = module_from_spec(spec)
    spec.loader.exec_module(copy)
    found, dominates = [], copy.check_dominates

    def noting(
        market: Market, support: Support, rows: Sequence[Row], hedge: Hedge, target: Payoff
    ) -> Any:
        held = copy.row_holdings(market, hedge, rows)[0] if hedge.holdings else []
        in_detail = copy.cut_at_strikes(market, hedge, support)
        stretches = list(_stretches(copy.surplus(market, in_detail, hedge, held, target)))
        portfolio = copy.portfolio_payoff(market, hedge) + held
        cost = copy.cost(market, hedge, rows)
        found.append(Compared(hedge.name, portfolio, target, cost, stretches))
        return dominates(market, support, rows, hedge, target)

    copy.check_dominates = noting
    with suppress(copy.CertificateError):
        copy.verify(document)
    return found


def _stretches(found: Surplus) -> Iterator[Stretch]:
    """Each cell, and each node whose surplus is not that at the end of a cell beside it."""
    scale, nodes, allowed = found.support
    levels: list[Fraction | None] = [*(Fraction(node, scale) for node in nodes), None]
    for index, node in enumerate(nodes):
        start, end = Fraction(node, scale), levels[index + 1]
        [at_node], on_cell = found.values[2 * index : 2 * index + 2]
        neighbours = on_cell[0], *found.values[2 * index - 1][1 : 2 * bool(index)]
        if at_node not in neighbours or allowed[2 * index] != allowed[2 * index + 1]:
            value, is_allowed = Fraction(at_node, found.unit), allowed[2 * index]
            yield Stretch(start, start, (value, value), is_allowed, value >= 0 or not is_allowed)
        second = on_cell[1] * (scale if end is None else 1)
        ends = Fraction(on_cell[0], found.unit), Fraction(second, found.unit)
        is_allowed = allowed[2 * index + 1]
        yield Stretch(start, end, ends, is_allowed, min(on_cell) >= 0 or not is_allowed)
