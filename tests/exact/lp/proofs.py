"""Programs from tables, and checks of each kind of result that rest on the definitions alone."""

from fractions import Fraction

from tailproof._exact.lp import Infeasible, Optimal, Program
from tailproof._exact.lp.cycling import CycleGuard


class AlwaysBland(CycleGuard):
    """Real cycles are rare, so this puts the rule that ends them to work on every pivot."""

    bland = property(lambda _: True, lambda *_: None)


def program_of(columns, rows):
    """Columns are (lower, upper), and rows (coefficients, lower, upper)."""
    program = Program()
    for bounds in columns:
        program.add_column(*bounds)
    for entries, lower, upper in rows:
        program.add_row(dict(enumerate(map(Fraction, entries))), lower, upper)
    return program


def value_of(form, point):
    return sum(entry * point[column] for column, entry in form.items())


def values_and_bounds(program, point):
    values = [*point, *(value_of(row, point) for row in program.rows)]
    return zip(values, program.column_bounds + program.row_bounds, strict=True)


def dual_bound(program, objective, duals):
    """The bound on the objective that the duals prove. One that leans on no bound raises."""
    remainder = [objective.get(column, 0) for column in range(len(program.column_bounds))]
    for row, dual in duals.items():
        for column, entry in program.rows[row].items():
            remainder[column] -= dual * entry
    terms = [*zip(remainder, program.column_bounds, strict=True)]
    terms += [(dual, program.row_bounds[row]) for row, dual in duals.items()]
    return sum(size * bounds[size > 0] for size, bounds in terms if size)


def assert_proved(program, objective, result):
    if isinstance(result, Infeasible):
        assert dual_bound(program, {}, result.duals) < 0
        return
    for value, (lower, upper) in values_and_bounds(program, result.point):
        assert (lower is None or lower <= value) and (upper is None or value <= upper)
    if isinstance(result, Optimal):
        assert value_of(objective, result.point) == result.value
        assert dual_bound(program, objective, result.duals) == result.value
        return
    assert value_of(objective, result.ray) > 0
    for rate, (lower, upper) in values_and_bounds(program, result.ray):
        assert (lower is None or rate >= 0) and (upper is None or rate <= 0)
