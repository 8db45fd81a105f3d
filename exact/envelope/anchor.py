"""A real measure near U with the carriers that witnesses need, or the reason there is none."""

from bisect import bisect_left
from collections.abc import Collection
from fractions import Fraction
from operator import itemgetter

from tailproof._exact.envelope.ceiling import Ceiling, Row, Trade, sell_and_cover
from tailproof._exact.evidence import ONE, ZERO, Witness


def room_at(curve: Ceiling, node: Fraction) -> tuple[Fraction, Row] | None:
    """How far U is above the nearest bid on the piece that has this node inside, and that bid.

    None if the node is a knot, where U has mass already. With no room, the bid pins every
    admissible curve to U along the whole piece, so that no measure has mass inside it.
    """
    unit, rows, knots = curve
    at, remainder = divmod(node.numerator * unit, node.denominator)
    after = bisect_left(knots, (at + bool(remainder),))
    start_x, _, start_y, _ = knots[after - 1]
    run = rise = 1
    stop = len(rows)
    if after < len(knots):
        if knots[after][0] == at:
            return None
        run, rise = knots[after][0] - start_x, knots[after][2] - start_y
        stop = bisect_left(rows, (knots[after][0],))
    inside = rows[bisect_left(rows, (start_x + 1,)) : stop]
    # A piece with no strike inside holds only K. A bid of 0 there stands for P >= 0.
    gap, bid = min(
        (((row[0] - start_x) * rise - (row[1] - start_y) * run, row) for row in inside),
        default=(run * unit, knots[0]),
    )
    return Fraction(gap, run * unit), bid


def escape_pinned(curve: Ceiling) -> tuple[Trade, Trade] | None:
    """The exclusion and the arbitrage that leave no measure, if a bid pins mean at infinity.

    A free call spread rules out all mass beyond the last knot, yet a call there is bid for.
    """
    unit, rows, knots = curve
    x, _, y, _ = knots[-1]
    if y == x - unit:
        return None
    for row in rows[bisect_left(rows, (x + 1,)) :]:
        if row[1] - row[0] == y - x:
            return sell_and_cover(curve, row), Trade([(row, -ONE)], Fraction(row[0], unit), -ONE)
    return None


def with_mass_at(top: Witness, rooms: Collection[tuple[Fraction, Fraction]]) -> Witness:
    """U's law with a little mass drawn into each of these nodes, given the room there.

    Drawing mass in from the atoms on either side lowers the curve by a tent. Each tent takes only
    its share of the room, and less than its share of any mass, so that all can overlap.
    """
    atoms, escape, count = list(top.atoms), top.escape, max(len(rooms), 2)
    added = []
    for node, room in rooms:
        after = bisect_left(top.atoms, node, key=itemgetter(0))
        arms = [(j, abs(top.atoms[j][0] - node)) for j in (after - 1, after) if j < len(atoms)]
        limits = [top.atoms[j][1] * arm for j, arm in arms] + [top.escape] * (len(arms) == 1)
        depth = min(room / count, min(limits) / (count + 1))
        drawn = [(j, depth / arm) for j, arm in arms]
        for j, mass in drawn:
            atoms[j] = atoms[j][0], atoms[j][1] - mass
        if len(arms) == 1:
            escape -= depth
        added.append((after, node, sum((mass for _, mass in drawn), ZERO)))
    for place, node, mass in sorted(added, reverse=True):
        atoms.insert(place, (node, mass))
    return Witness(tuple(atom for atom in atoms if atom[1]), escape=escape)


def settle(witness: Witness, threshold: Fraction) -> Witness:
    """Move the last atom, which is at b_J, out until it carries the escaping mean."""
    if not witness.escape:
        return witness
    *atoms, (state, mass) = witness.atoms
    if state > threshold:  # Half stays, since it may be the carrier of mass just above K.
        mass /= 2
        atoms.append((state, mass))
    return Witness((*atoms, (state + witness.escape / mass, mass)))
