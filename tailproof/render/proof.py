"""A certificate in a desk's terms. Pages show the checker's reading of it, not an engine's."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from tailproof._exact.certificate import Json
from tailproof._exact.polygon import Polygon
from tailproof._exact.quotes import Quote
from tailproof._verify import checker
from tailproof._verify.explain import Cell, cell_tables, crash_claim, crash_threshold
from tailproof.api.portfolio import Leg, Portfolio


@dataclass(frozen=True)
class Trade:
    """A hedge or an exclusion. Its cells are normalised, like `bound`, the checker's cost of it."""

    name: str
    portfolio: Portfolio
    bound: Fraction
    budget_charge: Fraction
    cells: list[Cell]
    scaled: bool


@dataclass(frozen=True)
class Law:
    """A witness or the anchor: (index level, mass) atoms, and the two limit terms."""

    name: str
    atoms: list[tuple[Fraction, Fraction]]
    above: Fraction
    escape: Fraction


@dataclass(frozen=True)
class Proof:
    """A certificate that is in the format. `verified` is the way to one that is also valid."""

    document: Json
    certificate: checker.Certificate

    @property
    def market(self) -> checker.Market:
        return self.certificate.market

    @property
    def claim(self) -> dict[str, Any]:
        return crash_claim(self.certificate).terms

    @property
    def hedges(self) -> list[checker.Hedge]:
        return crash_claim(self.certificate).hedges

    @property
    def threshold(self) -> Fraction:
        return crash_threshold(self.market)

    @property
    def status(self) -> str:
        return "sharp" if self.market.budget is None else "relaxed"

    @property
    def vertices(self) -> Polygon:
        return tuple(self.claim.get("vertices", ()))

    @property
    def crash_level(self) -> Fraction:
        return self.threshold * self.market.forward

    @property
    def labels(self) -> dict[str, str]:
        return dict(self.document["problem"].get("labels", {}))

    @cached_property
    def quotes(self) -> list[Quote]:
        listed = self.document["problem"]["quotes"]
        return [Quote(kind, *map(Fraction, prices)) for kind, *prices in listed]

    @cached_property
    def binding(self) -> dict[int, set[Literal["bid", "ask"]]]:
        """By a quote's position, the sides at which the proof trades it."""
        sides: dict[int, set[Literal["bid", "ask"]]] = {}
        for hedge in self.certificate.exclusions + self.hedges:
            for index, size in hedge.positions:
                if size:
                    sides.setdefault(index, set()).add("ask" if size > 0 else "bid")
        return sides

    def trades(self, chosen: list[int]) -> list[Trade]:
        """Every exclusion, then the hedges at these positions."""
        hedges = [self.hedges[i] for i in chosen]
        targets = {hedge.name: hedge.target for hedge in self.certificate.exclusions + hedges}
        if self.vertices:
            hedges = [_readable(hedge) for hedge in hedges]
        return [
            self._trade(hedge, cells, scaled=hedge.target != targets[hedge.name])
            for hedge, cells in cell_tables(self.certificate, hedges)
        ]

    def laws(self, chosen: list[int]) -> list[Law]:
        """The witnesses at these positions, then the anchor."""
        witnesses = [*(self.certificate.witnesses[i] for i in chosen), self.certificate.anchor]
        return [self._law(witness) for witness in witnesses if witness is not None]

    def _trade(self, hedge: checker.Hedge, cells: list[Cell], *, scaled: bool) -> Trade:
        market, unit = self.market, hedge.unit
        bound, price = (checker.cost(m, hedge) for m in (market, market._replace(budget=None)))
        legs = (Leg(self.quotes[i], Fraction(n, unit)) for i, n in hedge.positions if n)
        portfolio = Portfolio(
            legs=tuple(sorted(legs, key=lambda leg: leg.quote.strike)),
            forwards=Fraction(hedge.forward, unit),
            cash=Fraction(hedge.cash + hedge.forward, unit) * market.forward,
            cost=price * market.forward * market.discount,
            digital=hedge.target[0],
            put=hedge.target[1],
        )
        return Trade(hedge.name, portfolio, bound, bound - price, cells, scaled)

    def _law(self, witness: checker.Witness) -> Law:
        step = self.market.forward / witness.scale
        atoms = [
            (state * step, Fraction(*mass))
            for state, side, mass in witness.atoms
            if mass[0] and side == checker.AT
        ]
        limits = (Fraction(*mass) for _, side, mass in witness.atoms if side != checker.AT)
        above = sum(limits, Fraction(0))
        return Law(witness.name, atoms, above, Fraction(witness.escape, witness.unit))


def _readable(hedge: checker.Hedge) -> checker.Hedge:
    """Any positive multiple proves the same edge, so bring a very small or large one to size 1."""
    size = max(map(abs, hedge.target))
    awkward = size and not 1 <= 100 * size <= 10_000
    return checker.divided(hedge, size) if awkward else hedge


def verified(document: Json) -> Proof:
    """The proof, if the checker accepts it. Otherwise this raises the checker's error."""
    return Proof(document, checker.verify(document))
