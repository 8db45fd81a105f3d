"""Claims with their evidence, shaped as docs/certificate-format.md has them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from tailproof._exact.evidence import Point
from tailproof._exact.payoffs.evidence import Maximiser, PayoffHedge, PayoffWitness
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.payoffs.rows import Quantity, Row

Verdict: TypeAlias = Literal["possible", "limit", "impossible"]


@dataclass(frozen=True)
class Claim:
    """What is claimed, and the step that proves it, each under the format's own keys.

    At any depth a value may be a Fraction, a payoff, a quantity, a row, a hedge or a witness. The
    writer spells each out, and puts an index in place of a witness.
    """

    statement: Mapping[str, Any]
    step: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class End:
    """One end of a range: a `bound` with its hedges, a value `reached` by a witness, or both.

    With a witness and neither number, the end is infinite. `puts` and `pieces` are the further
    evidence of a tail mean.
    """

    bound: Fraction | None = None
    hedges: Sequence[PayoffHedge] = ()
    reached: Fraction | None = None
    witness: PayoffWitness | None = None
    puts: Sequence[tuple[Fraction, Fraction]] | None = None
    pieces: Sequence[tuple[Fraction, Fraction, Fraction]] | None = None

    def stated(self) -> Any:
        if self.bound == self.reached:
            return "infinite" if self.bound is None else self.bound
        return _present(bound=self.bound, reached=self.reached)

    def evidence(self) -> dict[str, Any]:
        hedges = None if self.bound is None else self.hedges
        return _present(hedges=hedges, puts=self.puts, pieces=self.pieces, witness=self.witness)


def end_of(solver: Maximiser, payoff: Payoff, *, upper: bool) -> End:
    """One end of the range of the payoff's mean, exactly."""
    value, hedge, witness = solver.maximum(payoff if upper else -payoff)
    value = value if upper else -value
    return End(value, [hedge], value, witness)


def range_claim(quantity: Quantity, lower: End | None = None, upper: End | None = None) -> Claim:
    ends = _present(lower=lower, upper=upper)
    return Claim(
        {"kind": "range", "quantity": quantity} | {key: end.stated() for key, end in ends.items()},
        {key: end.evidence() for key, end in ends.items()},
    )


def region_claim(
    payoffs: tuple[Payoff, Payoff],
    vertices: Sequence[Point],
    hedges: Sequence[PayoffHedge],
    witnesses: Sequence[PayoffWitness],
    *,
    per: Payoff | None = None,
    inner: Sequence[Point] | None = None,
) -> Claim:
    """A hedge, with its `target`, to each of `polygon.sides`, and a witness to each inner point."""
    statement = _present(kind="region", payoffs=payoffs, per=per, vertices=vertices, inner=inner)
    return Claim(statement, {"hedges": hedges, "witnesses": witnesses})


def scenario_claim(
    rows: Sequence[Row],
    verdict: Verdict,
    *,
    witness: PayoffWitness | None = None,
    refutation: Sequence[PayoffHedge] | None = None,
    reported: Literal["possible", "impossible"] | None = None,
) -> Claim:
    statement = _present(kind="scenario", rows=rows, verdict=verdict, reported=reported)
    return Claim(statement, _present(hedges=refutation, witness=witness))


def arbitrage_claim(hedge: PayoffHedge, profit: Fraction) -> Claim:
    return Claim({"kind": "arbitrage", "profit": profit}, {"hedges": [hedge]})


def _present(**entries: Any) -> dict[str, Any]:
    return {key: value for key, value in entries.items() if value is not None}
