"""Arb's working precision, which flint keeps in one setting for the whole process."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

_IN_USE = threading.RLock()


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    """Work to so many bits, then restore the user's setting.

    Threads take turns, or one would save another's precision and restore that.
    """
    from flint import ctx

    with _IN_USE, ctx.workprec(bits):
        yield
