"""The problems that the benchmark times: synthetic put wings, and real ones if they are at hand."""

import json
from fractions import Fraction
from itertools import islice
from pathlib import Path

from examples.make_chain import quotes
from tailproof._exact import envelope
from tailproof._exact.problem import Problem, pose
from tailproof._exact.quotes import CrossSection

CASES = Path(__file__).resolve().parents[2] / "shared" / "cases"
THRESHOLD = "0.9"
BUDGET = "5e-5"


def synthetic(size: int) -> Problem:
    """So many puts, evenly spaced across the wing of the example chain's market."""
    strikes = [round(3530 + 1720 * index / (size - 1), 2) for index in range(size)]
    puts = [row[:4] for row in quotes(strikes) if row[0] == "put"]
    return pose(CrossSection(puts, forward=5000, discount="0.99518967"), THRESHOLD)


def real(count: int = 5) -> list[Problem]:
    """The real put wings nearest 200 quotes that admit a region. None ship with tailproof."""
    lines = [
        line for path in sorted(CASES.glob("*.jsonl")) for line in path.read_text().splitlines()
    ]
    cases = [case for case in map(json.loads, lines) if case.get("selection") == "wing"]
    sections = {CrossSection(c["quotes"], c["forward"], c["discount"]): None for c in cases}
    nearest = sorted(sections, key=lambda section: abs(len(section.quotes) - 200))
    problems = (pose(section, THRESHOLD) for section in nearest)
    return list(islice(filter(envelope.system_vertices, problems), count))


def relaxed(problem: Problem) -> Problem:
    return Problem(problem.section, problem.threshold, Fraction(BUDGET))
