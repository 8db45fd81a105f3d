"""Evidence for questions about a solved region: a direction's bound, and a point's standing."""

from fractions import Fraction

from tailproof._exact.evidence import (
    ONE,
    ZERO,
    Hedge,
    Point,
    Solution,
    Witness,
    absorb,
    cost,
    crash_point,
    mix,
)
from tailproof._exact.halfplanes import hedge_towards
from tailproof._exact.polygon import Polygon, cross, dot, minus, sides
from tailproof._exact.problem import Problem


def extreme(solution: Solution, direction: Point) -> tuple[Fraction, Hedge, Witness]:
    """The greatest value of this payoff, the hedge that costs just that, and a witness to it."""
    at = max(range(len(solution.vertices)), key=lambda i: dot(direction, solution.vertices[i]))
    vertex = solution.vertices[at]
    faces = zip(solution.hedges, sides(solution.vertices), strict=True)
    tight = [hedge for hedge, (normal, on) in faces if dot(normal, minus(vertex, on)) == 0]
    hedge = hedge_towards(direction, tight) if any(direction) else Hedge(direction)
    return dot(direction, vertex), hedge, solution.witnesses[at]


def separating_hedge(problem: Problem, solution: Solution, point: Point) -> Hedge | None:
    """A hedge that costs less than its target is worth at this point, if it is outside.

    Of several, the one that gains most for each option that it trades.
    """
    gains = [(dot(h.target, point) - cost(problem, h), h) for h in solution.hedges]
    ranked = [(gain / (sum(abs(q) for _, q in h.positions) or ONE), h) for gain, h in gains]
    best, hedge = max(ranked, key=lambda pair: pair[0])
    return hedge if best > 0 else None


def measure_at(problem: Problem, solution: Solution, point: Point) -> Witness | None:
    """A real measure with this (p, L) of the region, mixed from the solution's own evidence.

    That works at every inner point of a sharp region. Elsewhere None proves nothing.
    """
    real = absorb(problem, blend(solution, point))
    if real is not None or solution.anchor is None:
        return real
    away = minus(point, crash_point(problem, solution.anchor))
    outward = [(n, on) for n, on in sides(solution.vertices) if dot(n, away) > 0]
    if not outward:
        return solution.anchor
    reach = min(dot(n, minus(on, point)) / dot(n, away) for n, on in outward)
    if not reach:
        return None
    edge = blend(solution, (point[0] + reach * away[0], point[1] + reach * away[1]))
    return absorb(problem, mix([(1 / (1 + reach), edge), (reach / (1 + reach), solution.anchor)]))


def blend(solution: Solution, point: Point) -> Witness:
    """The mixture of at most three vertices' witnesses that has this (p, L) of the region."""
    shares = shares_of(solution.vertices, point)
    return mix((share, solution.witnesses[index]) for index, share in shares.items())


def shares_of(polygon: Polygon, point: Point) -> dict[int, Fraction]:
    """By vertex, the shares of at most three that mix to this point of the polygon."""
    offset, *spokes = (minus(x, polygon[0]) for x in (point, *polygon[1:]))
    shares: dict[int, Fraction] = {}
    if len(spokes) == 1:
        shares = {1: dot(offset, spokes[0]) / dot(spokes[0], spokes[0])}
    elif spokes:
        at = next(i for i in range(1, len(spokes)) if cross(offset, spokes[i]) >= 0)
        near, far = spokes[at - 1], spokes[at]
        turn = cross(near, far)
        shares = {at: cross(offset, far) / turn, at + 1: cross(near, offset) / turn}
    shares[0] = 1 - sum(shares.values(), ZERO)
    return shares


def misses(problem: Problem, witness: Witness) -> dict[int, Fraction]:
    """By quote, how far the witness's price is above the ask, or (negative) below the bid."""
    atoms = sorted([*witness.atoms, (problem.threshold, witness.above)], reverse=True)
    mass = moment = ZERO
    found = {}
    for index, (strike, bid, ask) in sorted(enumerate(problem.bands), key=lambda pair: pair[1]):
        while atoms and atoms[-1][0] < strike:
            state, more = atoms.pop()
            mass, moment = mass + more, moment + more * state
        price = strike * mass - moment
        if not bid <= price <= ask:
            found[index] = price - (ask if price > ask else bid)
    return dict(sorted(found.items()))
