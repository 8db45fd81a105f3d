"""Running the same tasks on a Dask cluster. Archives come back by Dask: no disk need be shared."""

from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import Any

from tailproof._exact.errors import InputError, missing_extra
from tailproof.study.task import Task, abandon, solve
from tailproof.study.workers import AHEAD, Runner, Solved


@contextmanager
def connected(address: str, warn: Callable[[str], None]) -> Iterator[Runner]:
    """A `Runner` on the cluster whose scheduler is at this address."""
    try:
        import distributed
    except ImportError:
        raise missing_extra("--scheduler", "dask") from None
    if not address.strip():  # Given none, Dask would start a cluster of its own.
        raise InputError("--scheduler is empty: give an address, such as tcp://HOST:8786")
    dask: Any = distributed
    try:
        client = dask.Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"cannot reach a Dask scheduler at {address} ({error}): "
            "check that it runs, and give its address as tcp://HOST:PORT"
        ) from None
    with client:
        if not client.nthreads():
            warn(f"the scheduler at {address} has no workers yet: waiting for one")
        yield partial(_run, dask, client)


def _run(dask: Any, client: Any, tasks: Iterator[Task]) -> Generator[Solved, None, None]:
    """Dask runs a dead worker's tasks again by itself, until one has killed too many workers."""
    pending: dict[Any, Task] = {}
    finished = dask.as_completed(loop=client.loop)
    while True:
        with _blaming_the_cluster():
            room = AHEAD * max(1, sum(client.nthreads().values())) - len(pending)
        for task in islice(tasks, max(0, room)):
            with _blaming_the_cluster():
                # Impure only so that Dask does not hash the rows, or share a key with another run.
                future = client.submit(solve, task, pure=False)
            pending[future] = task
            finished.add(future)
        if not pending:
            return
        future = next(finished)
        task = pending.pop(future)
        with _blaming_the_cluster():
            try:
                archive = future.result()
            except dask.KilledWorker:
                archive = abandon(task)
        future.release()
        yield task, archive


@contextmanager
def _blaming_the_cluster() -> Iterator[None]:
    """`solve` keeps a period's own errors in its archive, so any that arrive are the cluster's."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(
            f"the Dask cluster failed ({error!r}). What was solved is kept: check that the "
            "scheduler runs and that it and its workers have tailproof, then run this again"
        ) from None
