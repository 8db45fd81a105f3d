"""What quotes allow, by floating-point programs on a fine grid. It shares no code with tailproof.

Strikes and levels are whole numbers, and the grid has a point just either side of each level. So
its ranges are inside the true ones, and within MARGIN of them.
"""

from fractions import Fraction

import highspy
import numpy as np

MARGIN = 2e-3
FORWARD = 100
_NEAR, _FAR = 1e-5, 1e7
STATES = np.array([*(x + d for x in range(161) for d in (-_NEAR, 0, _NEAR) if x + d >= 0), _FAR])

PAYS = {
    "put": lambda s, k: np.maximum(k - s, 0),
    "call": lambda s, k: np.maximum(s - k, 0),
    "below": lambda s, k: 1.0 * (s < k),
    "at_or_below": lambda s, k: 1.0 * (s <= k),
    "at_or_above": lambda s, k: 1.0 * (s >= k),
    "above": lambda s, k: 1.0 * (s > k),
}


def number(text):
    return float(Fraction(text))


def pays(legs, states=STATES):
    """A payoff, spelt as in a certificate, at each state."""
    return sum((number(size) * PAYS[kind](states, number(k)) for kind, k, size in legs), 0 * states)


class Oracle:
    """`rows` are (payoff at each state, low, high), which every distribution must meet too."""

    def __init__(self, quotes, rows=()):
        self.lp = lp = highspy.Highs()
        lp.silent()
        # The far state's variable is its share of the mean, which keeps the program well scaled.
        self.scale = np.where(STATES == _FAR, 1 / _FAR, 1)
        lp.addVars(len(STATES), np.zeros(len(STATES)), np.full(len(STATES), np.inf))
        self.columns = np.arange(len(STATES), dtype=np.int32)
        priced = [(pays([(kind, k, 1)]), number(bid), number(ask)) for kind, k, bid, ask in quotes]
        for payoff, low, high in [
            (0 * STATES + 1, 1, 1),
            (STATES, FORWARD, FORWARD),
            *priced,
            *rows,
        ]:
            lp.addRow(low, high, len(STATES), self.columns, payoff * self.scale)

    def least(self, payoff):
        """None if nothing fits."""
        self.lp.changeColsCost(len(STATES), self.columns, payoff * self.scale)
        self.lp.run()
        solved = self.lp.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return self.lp.getObjectiveValue() if solved else None

    def range(self, payoff):
        return self.least(payoff), -self.least(-payoff)

    def quantile_range(self, share):
        """Whole numbers just outside it."""
        below = [
            x for x in range(161) if self.range(PAYS["at_or_below"](STATES, x))[1] < share - MARGIN
        ]
        above = [x for x in range(161) if self.least(PAYS["below"](STATES, x)) > share + MARGIN]
        return max(below, default=None), min(above, default=None)

    def tail_mean_range(self, share):
        """Numbers at or outside it. A tail mean is the greatest k - put(k) / share.

        That rises by at most 1 from one whole k to the next.
        """
        puts = {k: self.range(PAYS["put"](STATES, k)) for k in range(161)}
        least, most = (max(k - span[end] / share for k, span in puts.items()) for end in (1, 0))
        return least, most + 1
