"""The sections of a page that lay out a proof: its quotes, its hedges and its witnesses."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from markupsafe import Markup

from tailproof._exact.numbers import Rounding, decimal, written
from tailproof._verify import checker
from tailproof._verify.explain import Cell
from tailproof.plain_text import figure
from tailproof.render.description import Row
from tailproof.render.plots.drawing import picture
from tailproof.render.plots.proof_figures import (
    LAWS_ACROSS,
    hedge_figure,
    laws_figure,
    quotes_figure,
)
from tailproof.render.proof import Law, Proof, Trade
from tailproof.render.wording import cell_rows, contract, trades

MOST_IN_FULL = 20
"""Of hedges, and of witnesses. A larger proof shows a sample, and its certificate has the rest."""
_SAMPLE = 6
_BESIDE = 56  # characters

_KINDS = {
    "hedges": "Hedge",
    "exclusions": "Exclusion",
    "witnesses": "Distribution",
    "anchor": "Base distribution",
}
_ROLES = {
    "arbitrage": "the arbitrage",
    "margin": "it rules out a larger margin",
    "slack": "it rules out a smaller slack",
    "impossible": "it rules the scenario out",
    "limit": "no real distribution has just this p and L",
}


@dataclass(frozen=True)
class HedgeView:
    title: str
    meaning: str
    proves: str
    picture: Markup
    trades: list[Row]
    cells: list[Row]
    tones: list[str]
    focus: int  # The cell to show if there is no room for all: one that fails, or the one at K.

    @property
    def narrow(self) -> bool:
        """Whether the cell table fits beside the picture."""
        widths = [max(map(len, column)) for column in zip(*self.cells, strict=True)]
        return sum(widths) <= _BESIDE


@dataclass(frozen=True)
class Evidence:
    """What the templates of proof.html need. `name` keeps one page's pictures apart."""

    proof: Proof
    name: str = "proof"

    def quotes_picture(self) -> Markup:
        description = "The quotes by strike, with the binding ones marked"
        return picture(partial(quotes_figure, self.proof), f"{self.name}-quotes", description)

    def quote_rows(self) -> list[Row]:
        """(contract, bid, ask, where it binds), by strike."""
        binding, listed = self.proof.binding, enumerate(self.proof.quotes)
        return [
            (contract(q), written(q.bid), written(q.ask), ", ".join(sorted(binding.get(i, ()))))
            for i, q in sorted(listed, key=lambda pair: (pair[1].strike, pair[1]))
        ]

    def quote_tones(self, rows: list[Row]) -> list[str]:
        return ["caution" if row[-1] else "" for row in rows]

    def hedges(self) -> list[HedgeView]:
        certificate = self.proof.certificate
        chosen = sample(len(self.proof.hedges))
        roles = ["it rules out the levels where it gains"] * len(certificate.exclusions) + [
            self._role(i) for i in chosen
        ]
        shown = list(zip(self.proof.trades(chosen), roles, strict=True))
        return [
            self._view(
                trade, f"{_spoken(trade.name)}: {role}", self._meaning(trade), self._proves(trade)
            )
            for trade, role in (shown[i] for i in sample(len(shown), 2 * MOST_IN_FULL))
        ]

    def failing_hedges(self) -> list[HedgeView]:
        """The first few that pay less than their target somewhere. Nothing is said to be proved."""
        every = self.proof.trades(list(range(len(self.proof.hedges))))
        failing = [trade for trade in every if not all(cell.holds for cell in trade.cells)]
        return [
            self._view(trade, f"{_spoken(trade.name)} falls short", self._target(trade))
            for trade in failing[:_SAMPLE]
        ]

    def laws(self) -> list[Law]:
        laws = self.proof.laws(sample(len(self.proof.certificate.witnesses)))
        return [replace(law, name=_spoken(law.name)) for law in laws]

    def law_pictures(self, laws: list[Law]) -> list[Markup]:
        rows = [laws[start : start + LAWS_ACROSS] for start in range(0, len(laws), LAWS_ACROSS)]
        return [
            picture(
                partial(laws_figure, self.proof, row, laws),
                f"{self.name}-laws{index}",
                f"The levels and masses of {', '.join(law.name for law in row)}",
            )
            for index, row in enumerate(rows)
        ]

    def law_rows(self, laws: list[Law]) -> list[Row]:
        return [self._law_row(law) for law in laws]

    def atom_rows(self, law: Law) -> list[Row]:
        return [(figure(level), figure(mass)) for level, mass in law.atoms]

    def _law_row(self, law: Law) -> Row:
        """(name, p, L, atoms, mass just above K, escaping mean)."""
        level, forward = self.proof.crash_level, self.proof.market.forward
        crash = [(level - state, mass) for state, mass in law.atoms if state <= level]
        p = sum((mass for _, mass in crash), checker.ZERO)
        loss = sum((gap * mass for gap, mass in crash), checker.ZERO) / forward
        limits = figure(law.above), figure(law.escape)
        return law.name, figure(p), figure(loss), f"{len(law.atoms):,}", *limits

    def _view(self, trade: Trade, title: str, meaning: str, proves: str = "") -> HedgeView:
        market = self.proof.market
        in_points = [_in_points(cell, market.forward) for cell in trade.cells]
        name = f"{self.name}-{trade.name.replace('[', '').rstrip(']')}"
        description = f"The payoff of {_spoken(trade.name).lower()} and its target"
        ranks = [(cell.holds, cell.start < self.proof.threshold) for cell in trade.cells]
        return HedgeView(
            title,
            meaning,
            proves,
            picture(partial(hedge_figure, self.proof, trade), name, description),
            [*trades(trade.portfolio, market.forward)],
            cell_rows(in_points, market.forward, self.proof.threshold)[1:],
            ["" if cell.holds else "no" for cell in trade.cells],
            ranks.index(min(ranks)),
        )

    def _role(self, index: int) -> str:
        claim, count = self.proof.claim, len(self.proof.vertices)
        if claim["kind"] == "bound":
            return ("the lower end", "the upper end")[index]
        if claim["kind"] != "region":
            return _ROLES[claim.get("verdict", claim["kind"])]
        if count == 1:
            return ("the greatest p", "the greatest L", "the least p", "the least L")[index]
        if index >= count:
            return f"the segment's end at vertex {3 - index}"
        return f"the edge from vertex {index} to vertex {(index + 1) % count}"

    def _target(self, trade: Trade) -> str:
        held, level = trade.portfolio, figure(self.proof.crash_level)
        terms = [f"{figure(held.digital * self.proof.market.forward)} points in a crash"]
        terms.append(f"{figure(held.put)} of the put struck at {level}")
        wanted = [term for term, size in zip(terms, (held.digital, held.put), strict=True) if size]
        return f"Its target pays {', and '.join(wanted) or 'nothing'}."

    def _meaning(self, trade: Trade) -> str:
        held, market = trade.portfolio, self.proof.market
        today = market.forward * market.discount
        verb = "brings in" if held.cost < 0 else "costs"
        words = [self._target(trade), f"It {verb} {figure(abs(held.cost))} points today."]
        if trade.scaled:
            words.insert(0, "It is scaled here, for reading.")
        if trade.budget_charge:
            words.append(f"The budget adds {figure(trade.budget_charge * today)}.")
        return " ".join(words)

    def _proves(self, trade: Trade) -> str:
        """The inequality. As p and L are not negative, it stays true with this rounding."""
        a, b = trade.portfolio.digital, trade.portfolio.put
        if not (a or b) or self.proof.claim.get("verdict") == "limit":
            return ""
        if a <= 0 and b <= 0:
            return f"{_sum_of(-a, -b, 'up')} \u2265 {decimal(-trade.bound, 6, 'down')}"
        return f"{_sum_of(a, b, 'down')} \u2264 {decimal(trade.bound, 6, 'up')}"


def sample(count: int, most: int = MOST_IN_FULL) -> list[int]:
    """All the positions below `count`, or if there are too many, a few evenly spaced."""
    return list(range(count)) if count <= most else [i * count // _SAMPLE for i in range(_SAMPLE)]


def _spoken(name: str) -> str:
    """The checker's name for a part of a proof, such as hedges[7], as a heading."""
    kind, _, number = name.removesuffix("]").partition("[")
    return f"{_KINDS.get(kind, kind)} {number}".strip()


def _sum_of(a: Fraction, b: Fraction, rounding: Rounding) -> str:
    """a p + b L, with a positive term first."""
    terms = sorted([(a, "p"), (b, "L")], key=lambda term: term[0] < 0)
    text = " + ".join(f"{decimal(size, 6, rounding)} {name}" for size, name in terms if size)
    return re.sub(r"(?<!\S)1 ", "", text.replace("+ -", "- "))


def _in_points(cell: Cell, forward: Fraction) -> Cell:
    """Values in index points. The tail's second entry is a slope, which has no unit."""
    second = 1 if cell.end is None else forward
    return cell._replace(
        payoff=(cell.payoff[0] * forward, cell.payoff[1] * second),
        target=(cell.target[0] * forward, cell.target[1] * second),
    )
