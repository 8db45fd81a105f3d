"""The finite system as text for outside exact solvers: LP, free MPS, and cdd's .ine.

Nothing is rounded: each row is multiplied through to integers. Two more columns, p and L, are tied
to the rest by the rows of G_K, so that a solver reports the point that it finds.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

from tailproof._exact.errors import InputError
from tailproof._exact.evidence import ONE, ZERO, Point
from tailproof._exact.numbers import brief, written
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import as_quoted
from tailproof._exact.system import Row, System, finite_system

_WIDTH = 100  # Readers of the LP format limit the length of a line.


class _IntegerRow(NamedTuple):
    name: str
    terms: dict[str, int]
    sense: str
    bound: int


class _Program(NamedTuple):
    """Maximise the objective, or in MPS minimise it, over columns that are at least 0."""

    notes: list[str]
    columns: tuple[str, ...]
    objective: dict[str, int]
    rows: list[_IntegerRow]


def export(problem: Problem, file_format: str, *, direction: Point = (ONE, ZERO)) -> str:
    """The support program of eq. (support) in this direction (a, b): maximise a p + b L.

    Its optimum is h(direction) times `objective_scale(direction, file_format)`.

    >>> from tailproof._exact.problem import pose
    >>> from tailproof._exact.quotes import CrossSection
    >>> problem = pose(CrossSection([("put", 90, 1, 2)], forward=100), "0.9")
    >>> export(problem, "lp").splitlines()[-3:]
    [' bid_0: -90 z_1 +100 m_1 >= 11', ' ask_0: -45 z_1 +50 m_1 <= 6', 'End']
    """
    if file_format not in _WRITERS:
        raise InputError(f"format is {brief(file_format)}: choose from {', '.join(FORMATS)}")
    system, scale = finite_system(problem), objective_scale(direction, file_format)
    projection = [
        Row("probability", {"p": -ONE, **system.probability}, "=", ZERO),
        Row("loss", {"L": -ONE, **system.loss}, "=", ZERO),
    ]
    program = _Program(
        list(_notes(problem, system, direction, scale)),
        ("p", "L", *system.columns),
        {"p": int(direction[0] * scale), "L": int(direction[1] * scale)},
        [_in_integers(row) for row in (*projection, *system.rows)],
    )
    return "\n".join(_WRITERS[file_format](program)) + "\n"


def objective_scale(direction: Point, file_format: str) -> int:
    """What the objective is multiplied by: enough to make it whole, and negative in MPS.

    MPS has no way to maximise that all solvers read: CBC ignores OBJSENSE, and GLPK refuses it.
    """
    whole = lcm(direction[0].denominator, direction[1].denominator)
    return -whole if file_format == "mps" else whole


def _in_integers(row: Row) -> _IntegerRow:
    numbers: list[Fraction] = [row.bound, *row.terms.values()]
    scale = lcm(*{number.denominator for number in numbers})
    whole = [number.numerator * (scale // number.denominator) for number in numbers]
    common = gcd(*whole)
    bound, *coefficients = (number // common for number in whole)
    return _IntegerRow(row.name, dict(zip(row.terms, coefficients, strict=True)), row.sense, bound)


def _notes(problem: Problem, system: System, direction: Point, scale: int) -> Iterator[str]:
    """Enough to rebuild every row. Labels stay out: cdd obeys keywords even inside comments."""
    section = problem.section
    a, b = map(written, direction)
    yield "The finite (z, m, a_K) system of a crash frontier, written by tailproof."
    yield f"The optimum is {scale} times the greatest ({a}) p + ({b}) L."
    given = {
        "forward": section.forward,
        "discount": section.discount,
        "threshold": problem.threshold,
        "budget": problem.budget,
        "support cap": problem.cap,
    }
    yield from (f"{name} {written(value)}" for name, value in given.items() if value is not None)
    for i, (kind, strike, bid, ask) in enumerate(as_quoted(section)):
        weight = "" if problem.budget is None else f", weight {problem.weights[i]}"
        yield f"quote {i}: {kind} {strike}, bid {bid}, ask {ask}{weight}"
    for j, boundary in enumerate(system.boundaries):
        yield f"cell {j} starts at {written(boundary)}"


def _lp(program: _Program) -> Iterator[str]:
    yield from (f"\\ {note}" for note in program.notes)
    yield "Maximize"
    yield from _wrapped(["support:", *_signed(program.objective)])
    yield "Subject To"
    for row in program.rows:
        yield from _wrapped([f"{row.name}:", *_signed(row.terms), f"{row.sense} {row.bound}"])
    yield "End"


def _signed(terms: Mapping[str, int]) -> Iterator[str]:
    return (f"{coefficient:+} {column}" for column, coefficient in terms.items())


def _wrapped(pieces: Iterable[str]) -> Iterator[str]:
    line = ""
    for piece in pieces:
        if line and len(line) + len(piece) >= _WIDTH:
            yield line
            line = "  "
        line += f" {piece}"
    yield line


def _mps(program: _Program) -> Iterator[str]:
    """Free MPS: the fixed form has room for neither the names nor the digits."""
    yield from (f"* {note}" for note in program.notes)
    yield from ("NAME tailproof FREE", "ROWS", " N support")  # CBC needs the word FREE.
    entries: dict[str, list[str]] = {column: [] for column in program.columns}
    for column, coefficient in program.objective.items():
        entries[column].append(f" {column} support {coefficient}")
    letters = {"<=": "L", "=": "E", ">=": "G"}
    for row in program.rows:
        yield f" {letters[row.sense]} {row.name}"
        for column, coefficient in row.terms.items():
            entries[column].append(f" {column} {row.name} {coefficient}")
    yield "COLUMNS"
    for lines in entries.values():
        yield from lines
    yield "RHS"
    yield from (f" rhs {row.name} {row.bound}" for row in program.rows if row.bound)
    yield "ENDATA"


def _ine(program: _Program) -> Iterator[str]:
    """A row `b a` means b + a . x >= 0. The format has no names and no bounds of its own."""
    columns = program.columns
    rows = program.rows + [_IntegerRow(f"sign_{name}", {name: 1}, ">=", 0) for name in columns]
    equations = [i for i, row in enumerate(rows, 1) if row.sense == "="]
    yield from (f"* {note}" for note in program.notes)
    yield from (f"* column {i}: {name}" for i, name in enumerate(columns, 1))
    yield from (f"* row {i}: {row.name}" for i, row in enumerate(rows, 1))
    yield from ("tailproof", "H-representation", _line(["linearity", len(equations), *equations]))
    yield from ("begin", f"{len(rows)} {len(columns) + 1} integer")
    for row in rows:
        sign = -1 if row.sense == "<=" else 1
        yield _line([-sign * row.bound, *(sign * row.terms.get(name, 0) for name in columns)])
    yield from ("end", "maximize", _line([0, *(program.objective.get(x, 0) for x in columns)]))
    yield "lponly"  # Or lrs would list every vertex of the whole system.


def _line(words: Iterable[object]) -> str:
    return " ".join(map(str, words))


_WRITERS: dict[str, Callable[[_Program], Iterator[str]]] = {"lp": _lp, "mps": _mps, "ine": _ine}
FORMATS = tuple(_WRITERS)
