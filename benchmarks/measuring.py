"""Time one work on one problem, in a process of its own with limits on time and memory."""

import multiprocessing
import os
import resource
import signal
import time
from multiprocessing.connection import Connection
from pathlib import Path
from typing import NamedTuple

from benchmarks.works import WORKS
from tailproof._exact.problem import Problem

MEMORY_LIMIT = 6 * 2**30
_REPEAT_SECONDS = 0.5


class Measured(NamedTuple):
    seconds: float  # The best of as many runs as fit in half a second.
    megabytes: float  # The whole process at its peak, Python and libraries included.
    figure: int


def measure(work: str, problem: Problem, limit: float) -> Measured | str:
    """The measurement, or a few words on why there is none."""
    context = multiprocessing.get_context("spawn")
    results, sender = context.Pipe(duplex=False)
    process = context.Process(target=_serve, args=(work, problem, sender))
    process.start()
    sender.close()
    try:
        # The child reports when it is ready, after its first run, and with its result.
        for _ in range(3):
            if not results.poll(limit):
                return f"over {limit:g} s"
            if result := results.recv():
                break
        return result
    except EOFError:
        return "crashed"
    finally:
        if process.is_alive():
            os.killpg(process.pid, signal.SIGKILL)
        process.join()


def _serve(work: str, problem: Problem, sender: Connection) -> None:
    os.setpgid(0, 0)  # So that an outside solver ends with this process.
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_LIMIT, MEMORY_LIMIT))
    try:
        timed, times = WORKS[work](problem), []
        sender.send(None)
        # A quick first run may have paid for imports, so it never stands alone.
        while sum(times) < _REPEAT_SECONDS or (len(times) < 3 and sum(times) < 3):
            start = time.perf_counter()
            figure = timed()
            times.append(time.perf_counter() - start)
            if len(times) == 1:
                sender.send(None)
    except MemoryError:
        sender.send(f"over {MEMORY_LIMIT // 2**30} GB")
    except Exception as error:
        sender.send("past a limit" if "limit" in str(error) else f"failed: {error}"[:60])
    else:
        sender.send(Measured(min(times), _peak_megabytes(), figure))


def _peak_megabytes() -> float:
    """From Linux's own record: `ru_maxrss` would start at the size of the parent process."""
    status = dict(line.split(":", 1) for line in Path("/proc/self/status").read_text().splitlines())
    return int(status["VmHWM"].split()[0]) / 1024
