"""The appendix for a certificate about any payoff: its statement, hedges and distributions."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from tailproof._exact.certificate import Json
from tailproof._verify import checker
from tailproof.plain_text import counted, figure
from tailproof.render.description import Block, Row
from tailproof.render.html.evidence import sample

_ENDS = {"lower": "the lower end", "upper": "the upper end", "exclusions": "levels ruled out"}
_HEDGES = (
    "Each portfolio pays at least its target, at every level that is not ruled out. So the target "
    "is worth no more than the portfolio costs. Amounts are in index points."
)
_DISTRIBUTIONS = (
    "Each has its mean at the forward and prices the quotes, within any budget. Mass just below "
    "or above a level, and mean at infinity, are limits that real distributions approach."
)


def proof_listing(document: Json) -> list[Block]:
    """This raises the checker's error unless the certificate is valid."""
    statement = checker.statement(checker.verify(document))
    problem, proof = document["problem"], document["proof"]
    hedges = list(_hedges(proof["exclusions"], _ENDS["exclusions"]))
    hedges += _hedges(proof["steps"], "")
    witnesses = _witnesses(proof)
    return [
        Block("What the checker accepts", rows=[(line,) for line in statement]),
        *_section("Hedges", _HEDGES, len(hedges), "portfolio"),
        *(_hedge_block(problem, index, *hedges[index]) for index in sample(len(hedges))),
        *_section("Distributions that fit", _DISTRIBUTIONS, len(witnesses), "distribution"),
        *(_witness_block(index, witnesses[index]) for index in sample(len(witnesses))),
        Block(
            counted(len(problem["quotes"]), "quote"),
            header=("type", "strike", "bid", "ask"),
            rows=problem["quotes"],
        ),
    ]


def _section(heading: str, text: str, count: int, noun: str) -> list[Block]:
    shown = len(sample(count))
    if shown < count:
        text += f" Here are {shown} of the {counted(count, noun)}. The checker verified them all."
    return [Block(heading, text)] if count else []


def _hedges(node: Any, role: str) -> Iterator[tuple[str, Json]]:
    """Every hedge under this part of a proof, by its role, with its positions written out."""
    if isinstance(node, dict):
        if "cash" in node:
            yield role, node
            return
        for key, inner in node.items():
            yield from _hedges(inner, _ENDS.get(key, role))
    elif isinstance(node, list):
        positions: dict[int, str] = {}
        for item in node:
            if isinstance(item, dict) and "cash" in item:
                positions = (
                    positions | dict(item["changes"])
                    if "changes" in item
                    else dict(item["positions"])
                )
                item = {**item, "positions": sorted(positions.items())}
            yield from _hedges(item, role)


def _hedge_block(problem: Json, index: int, role: str, hedge: Json) -> Block:
    rows: list[Row] = []
    for position, text in hedge["positions"]:
        kind, strike, bid, ask = problem["quotes"][position]
        terms = f"at the ask, {ask}" if Fraction(text) > 0 else f"at the bid, {bid}"
        rows += _trade(Fraction(text), f"{strike} {kind}", terms)
    for row, text, *_ in hedge.get("rows", ()):
        rows += _trade(Fraction(text), f"stated value {row}", "as stated")
    forwards = Fraction(hedge["forward"])
    cash = Fraction(hedge["cash"]) + forwards * Fraction(problem["forward"])
    rows += _trade(forwards, "forward", f"struck at {problem['forward']}")
    rows += _trade(cash, "index points", "due at expiry", ("lend", "borrow"))
    return Block(f"Hedge {index}{role and ': '}{role}", rows=rows or [("hold nothing",)])


def _trade(
    amount: Fraction, instrument: str, terms: str, verbs: tuple[str, str] = ("buy", "sell")
) -> list[Row]:
    return [(verbs[amount < 0], figure(abs(amount)), instrument, terms)] if amount else []


def _witnesses(proof: Json) -> list[Json]:
    """Each with its atoms written out, and the anchor last."""
    listed: list[Json] = []
    for witness in [*proof["witnesses"], *filter(None, [proof["anchor"]])]:
        inherited = listed[witness["base"]]["atoms"] if "base" in witness else {}
        listed.append({**witness, "atoms": inherited | dict(witness["atoms"])})
    return listed


def _witness_block(index: int, witness: Json) -> Block:
    groups = {
        "just below ": witness.get("below", ()),
        "": witness["atoms"].items(),
        "just above ": witness.get("above", ()),
    }
    masses = [(Fraction(x), side, Fraction(m)) for side, atoms in groups.items() for x, m in atoms]
    masses.sort(key=lambda atom: atom[0])
    rows = [(side + figure(level), figure(mass)) for level, side, mass in masses if mass]
    escape = Fraction(witness.get("escape", 0))
    text = f"{figure(escape)} points of its mean are at infinity." if escape else ""
    return Block(f"Distribution {index}", text, ("index at expiry", "probability"), rows)
