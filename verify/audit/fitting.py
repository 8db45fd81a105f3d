"""Whether one real distribution fits the quotes and has every reported value.

The solver knows rows about means. A ratio or a quantile is two of those, and what a hedge holds of
them is what the format lets it hold of the row itself. A tail mean is no such thing: at most `high`
is a row to every strike, and at least `low` a row at some strike, which has to be found.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from tailproof._exact.evidence import ZERO
from tailproof._exact.payoffs import claims as kernel
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import Holding, PayoffHedge, PayoffWitness, mean_of
from tailproof._exact.payoffs.payoff import Payoff, single
from tailproof._exact.payoffs.rows import Mean, Quantile, Ratio, Row, TailMean
from tailproof._exact.payoffs.writer import write_certificate
from tailproof._exact.risk.distributions import measure_meeting
from tailproof._exact.risk.values import quantiles_of, tail_mean_of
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


class _Part(NamedTuple):
    """A row about a mean that follows from the row at `source`: for a tail mean, at one strike."""

    payoff: Payoff
    low: Fraction | None
    high: Fraction | None
    source: int
    strike: Fraction | None = None

    @property
    def row(self) -> Row:
        return Row(Mean(self.payoff), self.low, self.high)


def fit(constraints: Constraints, rows: Sequence[Row], *, holds: bool = True) -> Fit:
    """`holds` is what was reported of the rows, which the certificate records."""
    question = _Question(constraints, rows, holds)
    parts = [part for index, row in enumerate(rows) for part in _parts(row, index)]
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
        if found := _meeting(constraints, linear, order, witness):
            return question.possible(found)
    return next(_tail_refutations(question, parts), Fit("undecided"))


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
        return Fit("possible", self._confirmed("possible", {"witness": witness}), witness)

    def refuted(self, proved: ProvedRows, parts: Sequence[_Part]) -> Fit:
        hedges, exclusions = proved.refutation, proved.exclusions
        held = [_holding_rows(hedge, parts) for hedge in hedges]
        return Fit(
            "impossible",
            self._confirmed("impossible", {"hedges": held}, exclusions),
            trade=_trade(hedges[0], parts) if len(hedges) == 1 and not exclusions else None,
            conflict=_rows_held(held),
        )

    def beyond(
        self,
        index: int,
        side: str,
        end: kernel.End,
        parts: Sequence[_Part],
        exclusions: Sequence[PayoffHedge],
    ) -> Fit:
        held = [_holding_rows(hedge, parts) for hedge in end.hedges]
        evidence = replace(end, hedges=held, witness=None).evidence()
        step = {"row": index, "end": side, "bound": end.bound, **evidence}
        trade = None
        if end.puts and not exclusions:
            share, _, high = _as_lower_tail(self.rows[index], self.constraints)
            puts = sum((single("put", strike) * size for strike, size in end.puts), Payoff())
            worth = sum(size * share * (strike - high) for strike, size in end.puts)
            hedge, covered, rest = _trade(end.hedges[0], parts)
            trade = Trade(hedge, covered + puts, rest + worth)
        confirmed = self._confirmed("impossible", step, exclusions)
        return Fit("impossible", confirmed, None, trade, tuple(sorted({index, *_rows_held(held)})))

    def _confirmed(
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


def _parts(row: Row, index: int) -> Iterator[_Part]:
    low, high = row.low, row.high
    match row.quantity:
        case Mean(payoff):
            yield _Part(payoff, low, high, index)
        case Ratio(payoff, per):
            if high is not None:
                yield _Part(payoff - per * high, None, ZERO, index)
            if low is not None:
                yield _Part(payoff - per * low, ZERO, None, index)
        case Quantile(share):
            if low is not None and low > 0:
                yield _Part(single("below", low), None, share, index)
            if high is not None:
                yield _Part(single("at_or_below", max(high, ZERO)), share, None, index)


def _holding_rows(hedge: PayoffHedge, parts: Sequence[_Part]) -> PayoffHedge:
    held = (Holding(parts[at].source, size, parts[at].strike) for at, size, _ in hedge.rows)
    return replace(hedge, rows=tuple(held))


def _rows_held(hedges: Sequence[PayoffHedge]) -> tuple[int, ...]:
    return tuple(sorted({holding.row for hedge in hedges for holding in hedge.rows}))


def _trade(hedge: PayoffHedge, parts: Sequence[_Part]) -> Trade:
    """What a hedge sells of the rows, its quotes cover, and for less than the rows say."""
    covered, worth = Payoff(), ZERO
    for at, size, _ in hedge.rows:
        covered -= parts[at].payoff * size
        worth -= size * ((parts[at].high if size > 0 else parts[at].low) or ZERO)
    return Trade(replace(hedge, rows=()), covered, worth)


def _as_lower_tail(row: Row, constraints: Constraints) -> tuple[Fraction, Fraction, Fraction]:
    """(share, low, high) of a lower tail mean that says the same. No such mean is above F."""
    assert isinstance(row.quantity, TailMean)
    share, forward = row.quantity.share, constraints.section.forward
    low, high = row.low, row.high
    if row.quantity.side == "upper":
        high, low = (
            None if x is None else (forward - share * x) / (1 - share) for x in (low, high)
        )
        share = 1 - share
    return share, ZERO if low is None else low, forward if high is None else high


def _meeting(
    constraints: Constraints, linear: Sequence[Row], tails: Sequence[Row], witness: PayoffWitness
) -> PayoffWitness | None:
    """Meet each tail mean in turn, and then keep it by fixing its quantile and that put's price."""
    given = list(linear)
    for row in tails:
        share, low, high = _as_lower_tail(row, constraints)
        if not low <= tail_mean_of(witness, share) <= high:
            found = measure_meeting(replace(constraints, given=tuple(given)), row)
            if found is None:
                return None
            witness = found
        level = quantiles_of(witness, share)[0]
        given += [part.row for part in _parts(Row(Quantile(share), level, level), 0)]
        given.append(Row(Mean(single("put", level)), share * (level - high), share * (level - low)))
    return witness


def _tail_refutations(question: _Question, parts: Sequence[_Part]) -> Iterator[Fit]:
    """Each tail mean against its range, given the other rows as far as means can state them."""
    constraints, rows, _ = question
    tails = {index: row for index, row in enumerate(rows) if isinstance(row.quantity, TailMean)}
    for index, row in tails.items():
        assert isinstance(row.quantity, TailMean)
        cuts = (_cuts(constraints, other, at) for at, other in tails.items() if at != index)
        known = [*parts, *(cut for listed in cuts for cut in listed)]
        given = tuple(part.row for part in known)
        proved = prove_ranges(replace(constraints, given=given), [row.quantity])
        if not proved.ranges:
            yield question.refuted(prove_rows(constraints, given), known)
        elif not _rows_held(proved.exclusions):
            [(lower, upper)] = proved.ranges
            if row.high is not None and lower.bound is not None and lower.bound > row.high:
                yield question.beyond(index, "lower", lower, known, proved.exclusions)
            if row.low is not None and upper.bound is not None and upper.bound < row.low:
                yield question.beyond(index, "upper", upper, known, proved.exclusions)


def _cuts(constraints: Constraints, row: Row, index: int) -> list[_Part]:
    """What a tail mean says of the puts at strikes around its quantile."""
    share, _, high = _as_lower_tail(row, constraints)
    [(lower, upper)] = prove_ranges(constraints, [Quantile(share)]).ranges
    least, most = lower.bound or ZERO, upper.bound or constraints.section.forward
    strikes = {quote.strike for quote in constraints.section.quotes if least < quote.strike < most}
    spread = {least + (most - least) * step / _MOST_CUTS for step in range(_MOST_CUTS + 1)}
    levels = {*sorted(strikes)[:: 1 + len(strikes) // _MOST_CUTS], *(round(x, 6) for x in spread)}
    return [
        _Part(single("put", level), share * (level - high), None, index, level)
        for level in sorted(levels)
        if level > max(high, ZERO)
    ]
