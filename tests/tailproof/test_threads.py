"""Threads that use tailproof leave the settings of flint and matplotlib as the user had them."""

import threading
from concurrent.futures import ThreadPoolExecutor

import matplotlib
from flint import ctx

from tailproof._exact.precision import working_precision
from tailproof.render.plots.style import styled


def overlap(setting):
    """Ask two threads to enter the setting in one order and to leave it in the same order."""
    first_in, second_in, first_out = (threading.Event() for _ in range(3))

    def first():
        with setting():
            first_in.set()
            second_in.wait(0.2)  # In vain, if the threads take turns.
        first_out.set()

    def second():
        first_in.wait()
        with setting():
            second_in.set()
            first_out.wait()

    with ThreadPoolExecutor(2) as pool:
        for task in [pool.submit(first), pool.submit(second)]:
            task.result()


def test_flints_precision_is_restored():
    with ctx.workprec(77):
        overlap(lambda: working_precision(500))
        assert ctx.prec == 77


def test_matplotlibs_settings_are_restored():
    with matplotlib.rc_context({"font.size": 31}):
        overlap(styled)
        assert matplotlib.rcParams["font.size"] == 31
