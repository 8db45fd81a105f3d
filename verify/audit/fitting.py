"""Whether one real distribution fits the quotes and has every reported value.

The solver knows rows about piecewise linear means, and a ratio or a quantile is two of those. A
tail mean or a variance is met by a search, or else refuted by its range given the other rows.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain, permutations
from typing import Any, Literal, NamedTuple

from tailproof._exact.evidence import ZERO
from tailproof._exact.payoffs import claims as kernel
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import Holding, PayoffHedge, PayoffWitness, mean_of
from tailproof._exact.payoffs.payoff import Payoff, single
from tailproof._exact.payoffs.rows import Mean, Quantile, Ratio, Row, TailMean
from tailproof._exact.payoffs.writer import write_certificate
from tailproof._verify.audit.meeting import meeting, per_unit, unit_of
from tailproof._verify.audit.ranges import is_curved, prove_quantity
from tailproof._verify.audit.row_parts import (
    Part,
    as_lower_tail,
    holding_rows,
    parts_of,
    rows_held,
    trade_of,
)
from tailproof._verify.audit.verdicts import Confirmation, Trade
from tailproof._verify.certified import accepted
from tailproof._verify.certified_payoffs import ProvedRows, prove_rows
from tailproof._verify.certified_risk import prove_ranges

_SOME_MASS = Fraction(1, 10**15)
_MOST_CUTS = 16


class Fit(NamedTuple):
    """`conflict` are the rows that the refutation holds. An undecided fit has no confirmation."""

    verdict: Literal["possible", "limit", "impossible", "undecided"]
    confirmations: tuple[Confirmation, ...] = ()
    witness: PayoffWitness | None = None
    trade: Trade | None = None
    conflict: tuple[int, ...] = ()


def fit(constraints: Constraints, rows: Sequence[Row], *, holds: bool = True) -> Fit:
    """`holds` is what was reported of the rows, which the certificate records."""
    question = _Question(constraints, rows, holds)
    curved = [row for row in rows if is_curved(row.quantity)]
    if any(isinstance(row.quantity, Ratio) for row in curved):
        return Fit("undecided")
    parts = [part for index, row in enumerate(rows) for part in parts_of(row, index)]
    proved = prove_rows(constraints, [part.row for part in parts])
    if proved.verdict != "possible":
        return question.refuted(proved, parts)._replace(verdict=proved.verdict)
    assert proved.witness is not None
    witness, linear = proved.witness, [part.row for part in parts]
    divisors = [row.quantity.per for row in rows if isinstance(row.quantity, Ratio)]
    linear += [Row(Mean(per), _SOME_MASS, None) for per in divisors]
    if not all(mean_of(per, witness) > 0 for per in divisors):
        if (proved := prove_rows(constraints, linear)).verdict != "possible" or not proved.witness:
            return Fit("undecided")
        witness = proved.witness
    tails = [row for row in rows if isinstance(row.quantity, TailMean)]
    for order in (tails, tails[::-1])[: 1 + (len(tails) > 1)]:
        if found := meeting(replace(constraints, given=tuple(linear)), order, curved, witness):
            return question.possible(found)
    return next(chain(_contradictions(question), _out_of_range(question, parts)), Fit("undecided"))


def beyond_end(
    constraints: Constraints,
    row: Row,
    side: str,
    end: kernel.End,
    exclusions: Sequence[PayoffHedge],
) -> Fit:
    """The refutation of a row that lies beyond this end of its quantity's range."""
    return _Question(constraints, [row], True).beyond(0, side, end, [], exclusions)


class _Question(NamedTuple):
    constraints: Constraints
    rows: Sequence[Row]
    holds: bool

    def possible(self, witness: PayoffWitness) -> Fit:
        return Fit("possible", self.confirmed("possible", {"witness": witness}), witness)

    def refuted(self, proved: ProvedRows, parts: Sequence[Part]) -> Fit:
        hedges, exclusions = proved.refutation, proved.exclusions
        held = [holding_rows(hedge, parts) for hedge in hedges]
        return Fit(
            "impossible",
            self.confirmed("impossible", {"hedges": held}, exclusions),
            trade=trade_of(hedges[0], parts) if len(hedges) == 1 and not exclusions else None,
            conflict=rows_held(held),
        )

    def beyond(
        self,
        index: int,
        side: str,
        end: kernel.End,
        parts: Sequence[Part],
        exclusions: Sequence[PayoffHedge],
    ) -> Fit:
        held = [holding_rows(hedge, parts) for hedge in end.hedges]
        evidence = replace(end, hedges=held, witness=None).evidence()
        step = {"row": index, "end": side, "bound": end.bound, **evidence}
        row, trade = self.rows[index], None
        if end.puts and not exclusions:
            share, _, high = as_lower_tail(row, self.constraints)
            puts = sum((single("put", strike) * size for strike, size in end.puts), Payoff())
            worth = sum(size * share * (strike - high) for strike, size in end.puts)
            hedge, covered, rest = trade_of(end.hedges[0], parts)
            trade = Trade(hedge, covered + puts, rest + worth)
        elif isinstance(row.quantity, Mean) and not exclusions:
            sign, edge = (1, row.low) if side == "upper" else (-1, row.high)
            hedge, covered, rest = trade_of(end.hedges[0], parts)
            trade = Trade(hedge, covered + row.quantity.payoff * sign, rest + sign * (edge or ZERO))
        confirmed = self.confirmed("impossible", step, exclusions)
        return Fit("impossible", confirmed, None, trade, tuple(sorted({index, *rows_held(held)})))

    def confirmed(
        self, verdict: kernel.Verdict, step: dict[str, Any], exclusions: Sequence[PayoffHedge] = ()
    ) -> tuple[Confirmation]:
        said = kernel.scenario_claim(
            self.rows, verdict, reported=None if self.holds else "impossible"
        )
        claim = replace(said, step=step)
        return (
            Confirmation(
                accepted(write_certificate(self.constraints, claim, exclusions=exclusions))
            ),
        )


def _contradictions(question: _Question) -> Iterator[Fit]:
    """Two rows on one curved payoff, of which one can be bought for less than the other sells."""
    curved = [(at, row) for at, row in enumerate(question.rows) if is_curved(row.quantity)]
    for (bought, cheap), (sold, dear) in permutations(curved, 2):
        first, second = per_unit(cheap), per_unit(dear)
        if first.quantity != second.quantity or first.high is None or second.low is None:
            continue
        if first.high < second.low:
            held = Holding(bought, 1 / unit_of(cheap)), Holding(sold, -1 / unit_of(dear))
            confirmed = question.confirmed("impossible", {"hedges": [PayoffHedge(rows=held)]})
            yield Fit("impossible", confirmed, conflict=tuple(sorted((bought, sold))))


def _out_of_range(question: _Question, parts: Sequence[Part]) -> Iterator[Fit]:
    """Each row that is no part against its range, given the others as far as parts state them."""
    constraints, rows, _ = question
    tails = {index: row for index, row in enumerate(rows) if isinstance(row.quantity, TailMean)}
    for index, row in enumerate(rows):
        if index not in tails and not is_curved(row.quantity):
            continue
        cuts = (_cuts(constraints, other, at) for at, other in tails.items() if at != index)
        known = [*parts, *(cut for listed in cuts for cut in listed)]
        given = tuple(part.row for part in known)
        ranged = prove_quantity(replace(constraints, given=given), row.quantity)
        if ranged is None:
            yield question.refuted(prove_rows(constraints, given), known)
        elif not rows_held(ranged.exclusions):
            lower, upper, exclusions = ranged.lower, ranged.upper, ranged.exclusions
            if row.high is not None and lower.bound is not None and lower.bound > row.high:
                yield question.beyond(index, "lower", lower, known, exclusions)
            if row.low is not None and upper.bound is not None and upper.bound < row.low:
                yield question.beyond(index, "upper", upper, known, exclusions)


def _cuts(constraints: Constraints, row: Row, index: int) -> list[Part]:
    """What a tail mean says of the puts at strikes around its quantile."""
    share, _, high = as_lower_tail(row, constraints)
    [(lower, upper)] = prove_ranges(constraints, [Quantile(share)]).ranges
    least, most = lower.bound or ZERO, upper.bound or constraints.section.forward
    strikes = {quote.strike for quote in constraints.section.quotes if least < quote.strike < most}
    spread = {least + (most - least) * step / _MOST_CUTS for step in range(_MOST_CUTS + 1)}
    levels = {*sorted(strikes)[:: 1 + len(strikes) // _MOST_CUTS], *(round(x, 6) for x in spread)}
    return [
        Part(single("put", level), share * (level - high), None, index, level)
        for level in sorted(levels)
        if level > max(high, ZERO)
    ]
