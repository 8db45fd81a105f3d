"""The primal ratio test: how far a curve can follow a motion before a variable meets its bound."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

Line: TypeAlias = tuple[int, int, int]
"""(level, slope, unit): the price at x is (level + slope x) / unit."""

Bounds: TypeAlias = tuple[Sequence[int], Sequence[int]]
"""The least and the greatest price, by node."""

DOWN, UP, MASS = -1, 1, 2  # A price keeps one place in the order, whichever way it goes.


class Variable(NamedTuple):
    """A node's mass, or its price going up or down. Their order is the one for Bland's rule."""

    node: int
    kind: int


BUDGET = Variable(-1, MASS)


class Step:
    """The shortest step so far, length / per, and the variable that stops it there.

    Of those that tie, that is the first offered, or under Bland's rule the first in order.
    """

    def __init__(self, *, bland: bool) -> None:
        self.length, self.per, self.leaving, self._bland = 1, 0, BUDGET, bland

    def limit(self, length: int, per: int, node: int, kind: int) -> None:
        lead = self.length * per - length * self.per
        if lead > 0 or (not lead and self._bland and (node, kind) < self.leaving):
            self.length, self.per, self.leaving = length, per, Variable(node, kind)

    def moved(self, line: Line, lift: int, turn: int) -> Line:
        """Where this step takes a line whose level and slope change at these rates."""
        level, slope, unit = line
        reach, per = self.length * unit, self.per
        return level * per + lift * reach, slope * per + turn * reach, unit * per

    def limit_by_prices(
        self,
        xs: Sequence[int],
        nodes: range,
        bounds: Bounds,
        line: Line,
        motion: tuple[int, int],
    ) -> None:
        """Shorten the step until the moving line keeps between the lows and highs at these nodes.

        The line turns about some point. Each side of it is read from its far end, which moves
        fastest, so that the step is soon short and most nodes cost one comparison.
        """
        (level, slope, unit), (lift, turn) = line, motion
        split = bisect_left(xs, -(lift // turn), nodes.start, nodes.stop) if turn else nodes.start
        sign = UP if (turn or lift) > 0 else DOWN
        for kind, part in (
            (-sign, range(nodes.start, split)),
            (sign, range(split, nodes.stop)[::-1]),
        ):
            limits = bounds[kind == UP]
            a, b, c = self.moved(line, lift, turn)
            for j in part:
                x = xs[j]
                reached = a + b * x >= c * limits[j] if kind == UP else a + b * x <= c * limits[j]
                if reached and (rate := kind * (lift + turn * x)):
                    self.limit(kind * (limits[j] * unit - level - slope * x), rate * unit, j, kind)
                    if not self.length and not self._bland:
                        return
                    a, b, c = self.moved(line, lift, turn)
