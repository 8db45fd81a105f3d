"""The problems that the benchmark times: synthetic put wings, and real ones if they are at hand."""

import json
from fractions import Fraction
from pathlib import Path

from exact.problem import Problem, pose
from exact.quotes import CrossSection
from examples.make_chain import quotes

MARKET = Path(__file__).resolve().parents[2] / "shared" / "cases" / "market.jsonl"
THRESHOLD = "0.9"
BUDGET = "5e-5"


def synthetic(size: int) -> Problem:
    """So many puts, evenly spaced across the wing of the example chain's market."""
    strikes = [round(3530 + 1720 * index / (size - 1), 2) for index in range(size)]
    puts = [row[:4] for row in quotes(strikes) if row[0] == "put"]
    return pose(CrossSection(puts, forward=5000, discount="0.99518967"), THRESHOLD)


def real(low: int, high: int) -> list[Problem]:
    """The real put wings with low to high quotes that admit a region. None ship with tailproof."""
    if not MARKET.exists():
        return []
    cases = [json.loads(line) for line in MARKET.read_text().splitlines()]
    return [
        pose(CrossSection(case["quotes"], case["forward"], case["discount"]), case["threshold"])
        for case in cases
        if low <= len(case["quotes"]) <= high and case["system_vertices"]
        if all(kind == "put" for kind, *_ in case["quotes"])
    ]


def relaxed(problem: Problem) -> Problem:
    return Problem(problem.section, problem.threshold, Fraction(BUDGET))
