"""Running tasks on this machine's cores. A worker that dies costs only the period that kills it."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any, Protocol, TypeAlias

from tailproof._exact.garbage import collector_paused


class Task(Protocol):
    """A period of a study to solve or to check, or a cross section of a profile."""

    def solve(self) -> bytes: ...

    def abandon(self) -> bytes:
        """The result to record if the task kills every process that tries it."""


Solved: TypeAlias = tuple[Any, bytes]  # A task, and its result.
Runner: TypeAlias = Callable[[Iterator[Task]], Generator[Solved, None, None]]
"""Takes tasks only as it needs them, and gives each one's result as soon as it is made."""

AHEAD = 3
"""Tasks in hand for each worker: enough to keep it busy, and few enough to keep memory flat."""

_MOST_ON_WINDOWS = 61  # A pool there can wait on no more processes, and refuses to start.


def solve(task: Task) -> bytes:
    with collector_paused():
        return task.solve()


def cores() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_here(
    tasks: Iterator[Task], *, jobs: int, work: Callable[[Task], bytes] = solve
) -> Generator[Solved, None, None]:
    """A `Runner` on so many processes. With one job, it is this process."""
    if sys.platform == "win32":
        jobs = min(jobs, _MOST_ON_WINDOWS)
    if jobs == 1:
        yield from ((task, work(task)) for task in tasks)
        return
    while first := list(islice(tasks, 1)):
        suspects = yield from _until_a_death(chain(first, tasks), jobs, work)
        for task in suspects:  # Alone, so that another death can only be this task's doing.
            if (yield from _until_a_death(iter([task]), 1, work)):
                yield task, task.abandon()


def _until_a_death(
    tasks: Iterator[Task], jobs: int, work: Callable[[Task], bytes]
) -> Generator[Solved, None, list[Task]]:
    """Run the tasks on one pool. If a worker dies, stop and return those that were in hand."""
    pending: dict[Future[bytes], Task] = {}
    lost: list[Task] = []
    with _pool(jobs) as pool:
        while True:
            for task in islice(tasks, 0 if lost else AHEAD * jobs - len(pending)):
                try:
                    pending[pool.submit(work, task)] = task
                except BrokenProcessPool:
                    lost.append(task)
            if not pending:
                return lost
            for future in wait(pending, return_when=FIRST_COMPLETED).done:
                task = pending.pop(future)
                if isinstance(future.exception(), BrokenProcessPool):
                    lost.append(task)
                else:
                    yield task, future.result()


@contextmanager
def _pool(jobs: int) -> Iterator[ProcessPoolExecutor]:
    # Spawned, since a fork would copy the progress bar's threads and the panel's database.
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _follow_parent)
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


def _follow_parent() -> None:
    """Make a worker end quietly on Ctrl-C, and when the study's own process is killed."""

    def wait_and_leave() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=wait_and_leave, daemon=True).start()
