"""Write a claim and its evidence as a certificate: plain JSON data, format version 1."""

import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, TypeAlias

from tailproof._exact.caveat_labels import as_labels
from tailproof._exact.errors import InputError
from tailproof._exact.evidence import Hedge, Solution, Witness, cost
from tailproof._exact.numbers import written
from tailproof._exact.pair_texts import PairTexts
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import CrossSection, as_quoted

Json: TypeAlias = dict[str, Any]

FORMAT, VERSION = "tailproof-certificate", 1
MOST_ATOMS = 10**7 // 3
"""An atom takes three of the brackets and commas that the checker counts."""

_one_line = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


@contextmanager
def printable() -> Iterator[None]:
    """Python refuses to print an integer of over 4,300 digits, and the checker would refuse it."""
    try:
        yield
    except ValueError as error:
        raise past_limits("a number has thousands of digits") from error


def past_limits(reason: str) -> InputError:
    return InputError(
        f"the proof is past the checker's limits ({reason}): "
        "round the quotes to fewer digits, or use fewer of them"
    )


def within_limits(witnesses: Iterable[Witness]) -> tuple[Witness, ...]:
    """The witnesses, made one by one until no certificate could hold them.

    Finely priced dense strikes have thousands of vertices, each with thousands of atoms.
    """
    held, atoms = [], 0
    for witness in witnesses:
        held.append(witness)
        if (atoms := atoms + len(witness.atoms)) > MOST_ATOMS:
            raise past_limits(f"its distributions have over {MOST_ATOMS:,} atoms")
    return tuple(held)


@printable()
def certificate(
    problem: Problem,
    claim: Mapping[str, Any],
    *,
    exclusions: Iterable[Hedge] = (),
    hedges: Iterable[Hedge] = (),
    witnesses: Iterable[Witness] = (),
    anchor: Witness | None = None,
) -> Json:
    """The certificate of a claim, whose rationals may be Fractions. Nothing is checked here."""
    atoms, positions = PairTexts(str), PairTexts(int)
    weighted = problem.budget is not None or claim["kind"] == "slack"
    posed = problem_data(problem.section, problem.budget, problem.cap, weighted, problem.threshold)
    return {
        "format": FORMAT,
        "version": VERSION,
        "problem": posed,
        "claim": {key: str(x) if isinstance(x, Fraction) else x for key, x in claim.items()},
        "proof": {
            "exclusions": [_hedge_data(hedge, positions) for hedge in exclusions],
            "hedges": [_hedge_data(hedge, positions) for hedge in hedges],
            "witnesses": [_witness_data(witness, atoms) for witness in witnesses],
            "anchor": None if anchor is None else _witness_data(anchor, atoms),
        },
    }


def region_certificate(problem: Problem, solution: Solution) -> Json:
    """The certificate of a region, or of the arbitrage that leaves it empty."""
    claim: Json
    if solution.vertices:
        claim = {"kind": "region", "status": status(problem), "vertices": pairs(solution.vertices)}
    else:
        claim = {"kind": "arbitrage", "vertices": [], "profit": -cost(problem, solution.hedges[0])}
    return certificate(
        problem,
        claim,
        exclusions=solution.exclusions,
        hedges=solution.hedges,
        witnesses=solution.witnesses,
        anchor=solution.anchor,
    )


def status(problem: Problem) -> str:
    """What a claim about a problem that has solutions is called."""
    return "sharp" if problem.budget is None else "relaxed"


@printable()
def pairs(points: Iterable[tuple[Fraction, Fraction]]) -> list[list[str]]:
    return [[str(first), str(second)] for first, second in points]


def problem_data(
    section: CrossSection,
    budget: Fraction | None,
    cap: Fraction | None,
    weighted: bool,
    threshold: Fraction | None = None,
) -> Json:
    """The problem as either version writes it. Only version 1 has a threshold."""
    numbers = {
        "forward": section.forward,
        "discount": section.discount,
        "threshold": threshold,
        "budget": budget,
        "support_cap": cap,
    }
    data: Json = {key: written(value) for key, value in numbers.items() if value is not None}
    if labels := {**section.labels, **as_labels(section.caveats)}:
        data["labels"] = dict(sorted(labels.items()))
    data["quotes"] = [[*quote] for quote in as_quoted(section)]
    if weighted and section.weights is not None:
        data["weights"] = list(map(str, section.weights))
    return data


def certificate_text(document: Json) -> str:
    """JSON text that reads and diffs well: a quote, vertex, hedge or witness to a line."""
    return _layout(document, 0) + "\n"


def _layout(value: Any, depth: int) -> str:
    if depth < 2 and isinstance(value, dict) and value:
        entries = [f"{json.dumps(key)}: {_layout(item, depth + 1)}" for key, item in value.items()]
    elif isinstance(value, list) and value and not isinstance(value[0], str):
        entries = [_one_line(item) for item in value]
    else:
        return _one_line(value)
    opening, closing = "{}" if isinstance(value, dict) else "[]"
    margin = "\n" + " " * depth
    return f"{opening}{margin} {f',{margin} '.join(entries)}{margin}{closing}"


def _hedge_data(hedge: Hedge, positions: PairTexts) -> Json:
    return {
        "target": [str(hedge.target[0]), str(hedge.target[1])],
        "cash": str(hedge.cash),
        "forward": str(hedge.forward),
        "positions": positions.rows(hedge.positions),
    }


def _witness_data(witness: Witness, atoms: PairTexts) -> Json:
    limit_terms = {"above": str(witness.above), "escape": str(witness.escape)}
    return {"atoms": atoms.rows(witness.atoms), **limit_terms}
