"""Running the same tasks on a Dask cluster. Archives come back by Dask: no disk need be shared."""

import asyncio
import re
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import Any

from tailproof._exact.errors import InputError, missing_extra
from tailproof.study.workers import AHEAD, Runner, Solved, Task, solve

PATIENCE = 600
"""Seconds for which a run that has lost its last worker waits for another."""

_GLANCE, _ROLL_CALL = 0.01, 1.0  # Seconds between looks for a result, and for workers.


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
        versions = asyncio.run(_versions(dask, address))
    except Exception as error:  # Another release of Dask, or another program, may fail in any way.
        raise InputError(
            f"cannot reach a Dask scheduler at {address} ({error!r}): check that it "
            f"runs, with distributed {dask.__version__}, and give its address as tcp://HOST:PORT"
        ) from None
    _refuse_older(dask.__version__, versions)
    with _blaming_the_cluster():
        client = dask.Client(address, set_as_default=False)
    with client:
        yield partial(_run, dask, client, warn)


async def _versions(dask: Any, address: str) -> dict[str, str]:
    """Of the scheduler and each worker. A client of another release can hang, so none is used."""
    from dask import config
    from dask.utils import parse_timedelta

    read_seconds: Any = parse_timedelta
    seconds = read_seconds(config.get("distributed.comm.timeouts.connect"))
    access = dask.Security().get_connection_args("client")
    async with dask.rpc(address, connection_args=access) as scheduler:
        found = {"the scheduler": await asyncio.wait_for(scheduler.versions(), seconds + 1)}
        asked = scheduler.broadcast(msg={"op": "versions"}, on_error="ignore")
        found |= {f"the worker {name}": versions for name, versions in (await asked).items()}
    return {name: versions["packages"]["distributed"] for name, versions in found.items()}


def _refuse_older(ours: str, versions: dict[str, str]) -> None:
    def release(version: str) -> list[int]:
        return [int(part) for part in re.findall(r"\d+", version)[:3]]

    for name, theirs in versions.items():
        if release(theirs) < release(ours):
            raise InputError(
                f"{name} runs Dask {theirs}, and cannot take work from the newer {ours} here: "
                f"upgrade the cluster, or run pip install 'dask[distributed]=={theirs}' here"
            )


def _run(
    dask: Any, client: Any, warn: Callable[[str], None], tasks: Iterator[Task]
) -> Generator[Solved, None, None]:
    """Dask runs a dead worker's tasks again by itself, until one has killed too many workers."""
    pending: dict[Any, Task] = {}
    finished, watch = dask.as_completed(loop=client.loop), _Watch(client, warn)
    while True:
        room = AHEAD * max(1, watch.threads()) - len(pending)
        for task in islice(tasks, max(0, room)):
            with _blaming_the_cluster():
                # Impure only so that Dask does not hash the rows, or share a key with another run.
                future = client.submit(solve, task, pure=False)
            pending[future] = task
            finished.add(future)
        if not pending:
            return
        watch.wait_until(finished.has_ready)
        future = next(finished)
        task = pending.pop(future)
        with _blaming_the_cluster():
            try:
                archive = _fetched(future, watch)
            except dask.KilledWorker:
                archive = task.abandon()
        future.release()
        yield task, archive


class _Watch:
    """Says so when the cluster has no workers, and gives up if lost ones are not replaced."""

    def __init__(self, client: Any, warn: Callable[[str], None]) -> None:
        self._client, self._warn = client, warn
        self._had_workers = False
        self._empty_since: float | None = None

    def threads(self) -> int:
        with _blaming_the_cluster():
            threads: int = sum(self._client.nthreads().values())
        if threads:
            self._had_workers, self._empty_since = True, None
        elif self._empty_since is None:
            self._empty_since = time.monotonic()
            self._warn(
                f"the cluster has lost its last worker: waiting {PATIENCE} seconds for another"
                if self._had_workers
                else "the scheduler has no workers yet: waiting for one"
            )
        elif self._had_workers and time.monotonic() - self._empty_since > PATIENCE:
            raise InputError(
                f"the cluster has had no workers for {PATIENCE} seconds. What was solved is kept: "
                "start a worker, then run this again"
            )
        return threads

    def wait_until(self, ready: Callable[[], bool]) -> None:
        counted = time.monotonic()
        while not ready():
            time.sleep(_GLANCE)
            if time.monotonic() - counted > _ROLL_CALL:
                self.threads()
                counted = time.monotonic()


def _fetched(future: Any, watch: _Watch) -> bytes:
    """A result can be lost with its worker after it was announced, and must then be made again."""
    seconds = 5 * _ROLL_CALL
    while True:
        watch.wait_until(future.done)
        try:
            archive: bytes = future.result(timeout=seconds)
            return archive
        except TimeoutError:
            watch.threads()
            seconds *= 2  # It may only be large.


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
