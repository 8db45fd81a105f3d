"""Write claims and their evidence as a certificate: plain JSON data, format version 2."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from tailproof._exact.certificate import FORMAT, Json, printable, problem_data
from tailproof._exact.numbers import written
from tailproof._exact.pair_texts import PairTexts
from tailproof._exact.payoffs.claims import Claim
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import PayoffHedge, PayoffWitness
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.payoffs.rows import Mean, Quantile, Ratio, Row, TailMean

VERSION = 2

_BASES = 3
"""How many of the latest witnesses are tried as a base. Lower and upper ends come in turn."""


@printable()
def write_certificate(
    constraints: Constraints,
    claims: Claim | Sequence[Claim],
    *,
    exclusions: Iterable[PayoffHedge] = (),
    anchor: PayoffWitness | None = None,
) -> Json:
    """The certificate of one claim, or of a list of them. Nothing is checked here."""
    listed = [claims] if isinstance(claims, Claim) else claims
    writer = _Writer()
    statements = [writer.spell(claim.statement) for claim in listed]
    steps = [writer.spell(claim.step) for claim in listed]
    weighted = constraints.budget is not None or any(x["kind"] == "slack" for x in statements)
    problem = problem_data(constraints.section, constraints.budget, constraints.cap, weighted)
    if constraints.given:
        problem["given"] = writer.spell(constraints.given)
    return {
        "format": FORMAT,
        "version": VERSION,
        "problem": problem,
        "claim": statements[0] if listed is not claims else {"kind": "list", "claims": statements},
        "proof": {
            "exclusions": writer.spell(list(exclusions)),
            "anchor": None if anchor is None else writer.whole_witness(anchor),
            "witnesses": writer.witnesses,
            "steps": steps,
        },
    }


def payoff_data(payoff: Payoff) -> list[list[Any]]:
    return [
        [kind, written(level), written(amount), *([power] if power else [])]
        for kind, level, amount, power in payoff.legs
    ]


def row_data(row: Row) -> Json:
    data = {"quantity": quantity_data(row.quantity)}
    if row.centred and row.low is not None and row.high is not None:
        value, tolerance = (row.high + row.low) / 2, (row.high - row.low) / 2
        return {**data, "value": written(value), "tolerance": written(tolerance)}
    low, high = (None if end is None else written(end) for end in (row.low, row.high))
    return {**data, "low": low, "high": high}


def quantity_data(quantity: Mean | Ratio | Quantile | TailMean) -> Json:
    match quantity:
        case Mean(payoff):
            return {"kind": "mean", "payoff": payoff_data(payoff)}
        case Ratio(payoff, per):
            return {"kind": "ratio", "payoff": payoff_data(payoff), "per": payoff_data(per)}
        case Quantile(share):
            return {"kind": "quantile", "share": written(share)}
        case TailMean(share, side):
            return {"kind": "tail_mean", "share": written(share), "side": side}


class _Writer:
    """Spells values as JSON, and pools the witnesses among them."""

    def __init__(self) -> None:
        self.witnesses: list[Json] = []
        self._atoms: list[dict[str, str]] = []
        self._texts = PairTexts(str)
        # This is keyed by identity, and holds the object so that no identity is used twice.
        self._indices: dict[int, tuple[int, PayoffWitness]] = {}

    def spell(self, value: Any) -> Any:
        match value:
            case str() | int() | None:
                return value
            case list() | tuple():
                if value and isinstance(value[0], PayoffHedge):
                    return _hedges_data(value)
                return [self.spell(item) for item in value]
            case PayoffWitness():
                return self._index(value)
            case Fraction():
                return str(value)
            case PayoffHedge():
                return _hedges_data([value])[0]
            case Payoff():
                return payoff_data(value)
            case Row():
                return row_data(value)
            case Mapping():
                return {key: self.spell(item) for key, item in value.items()}
        return quantity_data(value)

    def whole_witness(self, witness: PayoffWitness) -> Json:
        return {"atoms": _pairs(self._texts.entries(witness.atoms)), **_limit_terms(witness)}

    def _index(self, witness: PayoffWitness) -> int:
        if id(witness) not in self._indices:
            self._indices[id(witness)] = self._add(witness), witness
        return self._indices[id(witness)][0]

    def _add(self, witness: PayoffWitness) -> int:
        """Write it whole, or as an edit of a recent witness if that is shorter."""
        atoms, count = self._texts.entries(witness.atoms), len(self.witnesses)
        data: Json = {"atoms": atoms}
        for base in range(max(count - _BASES, 0), count):
            edits = _edits(self._atoms[base], atoms)
            if len(edits) + 1 < len(data["atoms"]) + ("base" in data):
                data = {"base": base, "atoms": edits}
        self.witnesses.append({**data, "atoms": _pairs(data["atoms"]), **_limit_terms(witness)})
        self._atoms.append(atoms)
        return count


def _limit_terms(witness: PayoffWitness) -> Json:
    data: Json = {
        "below": [[str(state), str(mass)] for state, mass in witness.below if mass],
        "above": [[str(state), str(mass)] for state, mass in witness.above if mass],
        "escape": str(witness.escape) if witness.escape else None,
    }
    return {key: term for key, term in data.items() if term}


def _hedges_data(hedges: Sequence[PayoffHedge]) -> list[Json]:
    """Each hedge whole, or as changes to the one before it if that is shorter."""
    found: list[Json] = []
    before: dict[int, str] = {}
    texts = PairTexts(int)
    for hedge in hedges:
        data: Json = {} if hedge.target is None else {"target": list(map(str, hedge.target))}
        data |= {"cash": str(hedge.cash), "forward": str(hedge.forward)}
        held = texts.entries(hedge.positions)
        changes = _edits(before, held)
        if len(changes) < len(held):
            data["changes"] = _pairs(changes)
        else:
            data["positions"] = _pairs(held)
        if hedge.rows:
            data["rows"] = [
                [row, str(quantity), *([] if strike is None else [str(strike)])]
                for row, quantity, strike in hedge.rows
            ]
        if hedge.cuts:
            data["cuts"] = list(map(str, hedge.cuts))
        found.append(data)
        before = held
    return found


def _edits(before: Mapping[Any, str], after: Mapping[Any, str]) -> dict[Any, str]:
    """The entries that differ, with "0" for each that is gone."""
    gone = {key: "0" for key in before if key not in after}
    return gone | {key: text for key, text in after.items() if before.get(key) != text}


def _pairs(entries: Mapping[Any, str]) -> list[list[Any]]:
    return [[key, text] for key, text in entries.items()]
