"""The paper's finite system over (z, m, a_K), row for row, in rationals.

Nothing here is simplified or made fast. It is the statement that the engines are tested against,
and that `tailproof export` hands to outside solvers. Equations are cited by the paper's labels.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from tailproof._exact.evidence import ONE, ZERO, Point
from tailproof._exact.problem import Problem

Terms: TypeAlias = Mapping[str, Fraction]
"""A linear form: a coefficient other than 0 for each column that it names."""

ATOM = "a_K"


class Row(NamedTuple):
    """The restriction `terms sense bound`."""

    name: str
    terms: Terms
    sense: Literal["<=", "=", ">="]
    bound: Fraction


@dataclass(frozen=True)
class System:
    """The set F_K, or its relaxation, and the projection G_K. Every column is at least 0.

    The columns are z_0 ... z_J, m_0 ... m_J and a_K. Under a budget, xi_minus_i and xi_plus_i
    follow for each quote i, which is its position in the cross section.
    """

    boundaries: tuple[Fraction, ...]
    columns: tuple[str, ...]
    rows: tuple[Row, ...]
    probability: Terms
    loss: Terms

    def objective(self, direction: Point) -> Terms:
        """u' G_K, which the support program eq. (support) maximises."""
        a, b = direction
        return _sparse(
            {
                column: a * self.probability.get(column, ZERO) + b * self.loss.get(column, ZERO)
                for column in self.columns
            }
        )


def finite_system(problem: Problem) -> System:
    """The problem's rows: with slacks if it has a budget (even of 0), and with its cap if any.

    >>> from tailproof._exact.problem import pose
    >>> from tailproof._exact.quotes import CrossSection
    >>> system = finite_system(pose(CrossSection([("put", 80, 1, 2)], forward=100), "0.9"))
    >>> system.columns
    ('z_0', 'z_1', 'z_2', 'm_0', 'm_1', 'm_2', 'a_K')
    >>> [row.name for row in system.rows if "a_K" in row.terms]
    ['atom_mass']
    """
    level = problem.threshold
    boundaries = tuple(sorted({ZERO, level, *(band.strike for band in problem.bands)}))
    cells, crash = range(len(boundaries)), range(boundaries.index(level))
    columns = [*(f"z_{j}" for j in cells), *(f"m_{j}" for j in cells), ATOM]
    rows = [*_cell_rows(problem, boundaries), *_atom_rows(problem, boundaries)]
    rows += _quote_rows(problem, boundaries)
    if problem.budget is not None:
        weighted = {slack: w for i, w in enumerate(problem.weights) for slack in _slacks(i)}
        columns += weighted
        rows += [Row("budget", weighted, "<=", problem.budget)] if weighted else []
    probability = {f"z_{j}": ONE for j in crash} | {ATOM: ONE}  # eq. (ptarget)
    loss = {f"z_{j}": level for j in crash} | {f"m_{j}": -ONE for j in crash}  # eq. (Ltarget)
    return System(boundaries, tuple(columns), tuple(rows), probability, loss)


def _cell_rows(problem: Problem, boundaries: tuple[Fraction, ...]) -> Iterator[Row]:
    """Eqs. (massmoment), (boundedcell) and (tailcell), and the cap m_J <= cap z_J."""
    cells = range(len(boundaries))
    yield Row("mass", {f"z_{j}": ONE for j in cells}, "=", ONE)
    yield Row("mean", {f"m_{j}": ONE for j in cells}, "=", ONE)
    for j, start in enumerate(boundaries):
        yield Row(f"cell_low_{j}", _sparse({f"z_{j}": -start, f"m_{j}": ONE}), ">=", ZERO)
        if j < cells[-1]:
            end = _end(problem, boundaries[j + 1])
            yield Row(f"cell_high_{j}", {f"z_{j}": -end, f"m_{j}": ONE}, "<=", ZERO)
        elif problem.cap is not None:
            yield Row("cap", {f"z_{j}": -problem.cap, f"m_{j}": ONE}, "<=", ZERO)


def _atom_rows(problem: Problem, boundaries: tuple[Fraction, ...]) -> Iterator[Row]:
    """Eq. (atom1), and eq. (atom2) unless K is b_J."""
    level = problem.threshold
    j = boundaries.index(level)
    yield Row("atom_mass", {f"z_{j}": -ONE, ATOM: ONE}, "<=", ZERO)
    if level < boundaries[-1]:
        end = _end(problem, boundaries[j + 1])
        yield Row("atom_mean", {f"z_{j}": -end, f"m_{j}": ONE, ATOM: end - level}, "<=", ZERO)


def _quote_rows(problem: Problem, boundaries: tuple[Fraction, ...]) -> Iterator[Row]:
    """Each quote's interval on its call price, eq. (calllinear), widened by any slacks."""
    for i, (strike, bid, ask) in enumerate(problem.bands):
        beyond = range(boundaries.index(strike), len(boundaries))
        call = dict.fromkeys((f"z_{j}" for j in beyond), -strike) | {f"m_{j}": ONE for j in beyond}
        under, over = _slacks(i)
        relaxed = problem.budget is not None
        yield Row(f"bid_{i}", call | {under: ONE} if relaxed else call, ">=", bid + 1 - strike)
        yield Row(f"ask_{i}", call | {over: -ONE} if relaxed else call, "<=", ask + 1 - strike)


def _end(problem: Problem, boundary: Fraction) -> Fraction:
    """Where a cell ends. The cap cuts short the cell that it lies in, and empties those beyond."""
    return boundary if problem.cap is None else min(boundary, problem.cap)


def _slacks(quote: int) -> tuple[str, str]:
    return f"xi_minus_{quote}", f"xi_plus_{quote}"


def _sparse(terms: Terms) -> dict[str, Fraction]:
    return {column: coefficient for column, coefficient in terms.items() if coefficient}
