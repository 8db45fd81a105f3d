"""Proving leaves Python's collector as it found it."""

import gc

import pytest

from tailproof._exact.garbage import collector_paused


@pytest.mark.parametrize("running", [True, False])
def test_the_collector_is_left_as_it_was_even_after_an_error(running):
    (gc.enable if running else gc.disable)()
    try:
        with pytest.raises(ZeroDivisionError), collector_paused():
            assert not gc.isenabled()
            raise ZeroDivisionError
        assert gc.isenabled() == running
    finally:
        gc.enable()
