"""An end of a quantile's range by the simplex method, under a budget or given rows.

A quantile is beyond x when at most its share of the mass is *behind* x: on the left for the upper
end, and on the right for the lower. Bisection finds the cell where that stops being possible. In
the cell the end is the greatest of a ratio of two means, which Dinkelbach's method finds exactly.
"""

from collections.abc import Callable
from fractions import Fraction

from tailproof._exact.errors import InternalError
from tailproof._exact.evidence import ZERO
from tailproof._exact.payoffs.claims import End
from tailproof._exact.payoffs.evidence import PayoffHedge, PayoffWitness, mean_of
from tailproof._exact.payoffs.payoff import Payoff, single
from tailproof._exact.payoffs.rows import Mean, Row
from tailproof._exact.risk.system import System
from tailproof._exact.risk.values import GAP, quantiles_of, short_between


def quantile_end(system: System, share: Fraction, upper: bool) -> End:
    """The finite system's end, or the real distributions' if they stop well short of it."""
    bound = _system_end(system, share, upper)
    hedges = system.real(_beyond(bound, share, upper))
    if isinstance(hedges, PayoffWitness):
        raise InternalError("a real distribution has a quantile beyond the finite system's")
    reaching = system.real(_reaching(bound, share, upper))
    witness = reaching if isinstance(reaching, PayoffWitness) else system.real()
    if not isinstance(witness, PayoffWitness):  # Under a budget, only limits may fit.
        return End(bound, hedges)
    return _closed_in(system, share, upper, bound, hedges, witness)


def _beyond(level: Fraction, share: Fraction, upper: bool) -> Row:
    """What a quantile strictly beyond this level implies. It is the row that a bound refutes."""
    if upper:
        return Row(Mean(single("at_or_below", level)), None, share)
    return Row(Mean(single("below", level)), share, None)


def _reaching(level: Fraction, share: Fraction, upper: bool) -> Row:
    """Some quantile is at this level or beyond it."""
    if upper:
        return Row(Mean(single("below", level)), None, share)
    return Row(Mean(single("at_or_below", level)), share, None)


def _closed_in(
    system: System,
    share: Fraction,
    upper: bool,
    bound: Fraction,
    hedges: tuple[PayoffHedge, ...],
    witness: PayoffWitness,
) -> End:
    """Bisect between a witness and a bound. The first try is next to the bound, and mostly does."""
    gap, first = GAP * system.forward, True
    while abs(bound - (reached := quantiles_of(witness, share)[upper])) > gap:
        start = (bound - gap if upper else bound + gap) if first else reached
        low, high = sorted((start, bound))
        nodes = [x for x in system.nodes if low <= x <= high and x != bound and not first]
        level, first = nodes[len(nodes) // 2] if nodes else short_between(low, high), False
        if isinstance(found := system.real(_beyond(level, share, upper)), PayoffWitness):
            witness = found
        else:
            bound, hedges = level, found
    return End(bound, hedges, reached, witness)


def _system_end(system: System, share: Fraction, upper: bool) -> Fraction:
    near, far = _cell(system, share, upper)
    if near == far:
        return near
    behind, before_far = _behind(near, upper), single("below" if upper else "above", far)
    allowed = share if upper else 1 - share
    return near + (far - near) * _depth(system, near, far, behind, before_far, allowed)


def _behind(level: Fraction, upper: bool) -> Payoff:
    return single("at_or_below" if upper else "at_or_above", level)


def _cell(system: System, share: Fraction, upper: bool) -> tuple[Fraction, Fraction]:
    """The last node that a quantile can be beyond, and the next. With none, the first twice."""
    allowed = share if upper else 1 - share

    def right_of_end(system: System) -> Callable[[int], bool]:
        behind = [_behind(node, upper) for node in system.nodes]
        solver = system.solver(behind)
        return lambda place: (-solver.maximum(-behind[place]).value > allowed) == upper

    nodes, place = system.nodes, system.first_node(right_of_end)
    if place < len(nodes):
        right = nodes[place]
    elif system.cap is None:  # By Markov's inequality, no quantile is as high as this.
        right = Fraction(max(nodes[-1], system.forward / (1 - share)) // 1 + 1)
    else:
        right = nodes[-1]
    left = nodes[max(place - 1, 0)]
    return (left, right) if upper else (right, left)


def _depth(
    system: System,
    near: Fraction,
    far: Fraction,
    behind: Payoff,
    before_far: Payoff,
    allowed: Fraction,
) -> Fraction:
    """How far through the cell the quantile can be, as a share of its width.

    The cell's mass can be moved about so long as its mean stays. Top up what is behind to the
    allowed share, at the near end, and put the rest in one place: that place is the quantile.
    """
    moment = (before_far - behind) * ((single("call", ZERO) - near) / (far - near))
    rest = before_far - allowed
    solver = system.solver([behind, before_far], [Row(Mean(behind), None, allowed)])
    if solver.maximum(-rest).value >= 0:
        return Fraction(1)
    depth = ZERO
    while depth < 1 and (best := solver.maximum(moment - rest * depth)).value > 0:
        depth = mean_of(moment, best.witness) / mean_of(rest, best.witness)
    return min(depth, Fraction(1))
