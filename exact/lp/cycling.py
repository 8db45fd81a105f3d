"""What makes the simplex method certain to end."""

from collections.abc import Callable, Hashable


class CycleGuard:
    """Calls for Bland's rule from when a basis comes back until the next pivot that gains.

    A pivot that gains never leads back to an earlier basis. In a stall, bases are finitely many,
    so one comes back or the stall ends; and Bland's rule ends it. The rule waits for a real cycle
    because it can take exponentially long over a stall that a greedy rule soon leaves.
    """

    def __init__(self) -> None:
        self.bland = False
        self._seen: set[int] = set()

    def record(self, basis: Callable[[], Hashable], *, gained: bool) -> None:
        if gained:
            self.bland = False
            self._seen.clear()
        elif not self.bland:
            mark = hash(basis())  # A collision only calls for the rule early.
            self.bland = mark in self._seen
            self._seen.add(mark)
