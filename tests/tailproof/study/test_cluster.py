"""The same study on a real Dask cluster, which these tests start on the loopback address."""

import logging
import os
import signal
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest

from tailproof.cli.main import main
from tailproof.study import cluster as runner
from tailproof.study.store import Store
from tests.tailproof.study.panels import (
    AT_100,
    contents,
    day,
    eligible,
    rows,
    solve_or_die,
    study,
    synthetic,
    wait_for,
    written,
)

dask = pytest.importorskip("dask")
distributed = pytest.importorskip("distributed")

pytestmark = pytest.mark.slow
FLAGS = "--rate", "0.04", "--draws", "40"


def local_cluster(**options):
    # A scheduler serves some HTTP even with no dashboard, so that too is tied to the loopback.
    return distributed.LocalCluster(
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False, "allowed_failures": options.pop("deaths", 3)},
        silence_logs=logging.CRITICAL,
        **options,
    )


def test_a_worker_killed_midway_changes_no_byte(tmp_path):
    source, output = synthetic(tmp_path, 24), tmp_path / "dask"
    with local_cluster(n_workers=2, threads_per_worker=2) as cluster, ThreadPoolExecutor() as pool:
        running = pool.submit(
            study, source, output, *FLAGS, "--scheduler", cluster.scheduler_address
        )
        nanny = cluster.workers[0]
        state = cluster.scheduler.workers[nanny.worker_address]

        def saved():
            return len(list(output.glob("proofs/*.zip")))

        wait_for(lambda: running.done() or (saved() >= 2 and state.processing), "a busy worker")
        os.kill(nanny.pid, signal.SIGKILL)
        assert saved() < 24
        assert running.result(timeout=120) == 0
        assert state.address not in cluster.scheduler.workers
    assert study(source, tmp_path / "here", *FLAGS, "--jobs", "1") == 0
    assert contents(output) == contents(tmp_path / "here")


def test_a_period_that_kills_its_worker_is_recorded(tmp_path, monkeypatch):
    monkeypatch.setattr(runner, "solve", solve_or_die)
    monkeypatch.setattr(runner, "AHEAD", 1)  # With no second chance, a bystander would fail too.
    source, output = written(tmp_path, eligible(0), eligible(7)), tmp_path / "out"
    with local_cluster(n_workers=1, threads_per_worker=1, deaths=0) as cluster:
        assert study(source, output, *AT_100, "--scheduler", cluster.scheduler_address) == 3
    assert {row["date"] for row in rows(output)} == {str(day(0))}
    assert {row["date"] for row in rows(output, "sections", outcome="failed")} == {str(day(7))}


def test_a_scheduler_that_goes_away_ends_the_run_and_keeps_what_was_solved(
    tmp_path, monkeypatch, capsys
):
    source, output = synthetic(tmp_path, 8), tmp_path / "out"
    with local_cluster(n_workers=1, threads_per_worker=1) as cluster:

        def save_and_close(store, period, archive, save=Store.save):
            save(store, period, archive)
            cluster.close()

        with (
            monkeypatch.context() as patch,
            dask.config.set({"distributed.comm.timeouts.connect": "3s"}),
        ):
            patch.setattr(Store, "save", save_and_close)
            assert study(source, output, *FLAGS, "--scheduler", cluster.scheduler_address) == 2
    assert "the Dask cluster failed" in capsys.readouterr().err
    assert study(source, output, *FLAGS, "--jobs", "1") == 0
    assert "7 periods solved and 1 reused" in capsys.readouterr().err


def test_a_scheduler_that_is_not_there(tmp_path, capsys):
    with socket.socket() as ours, dask.config.set({"distributed.comm.timeouts.connect": "200ms"}):
        ours.bind(("127.0.0.1", 0))  # Held, and never listening.
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        assert study(written(tmp_path, eligible(0)), tmp_path / "out", "--scheduler", address) == 2
    assert f"cannot reach a Dask scheduler at {address}" in capsys.readouterr().err


def test_a_client_newer_than_its_cluster_is_refused(tmp_path, monkeypatch, capsys):
    source, theirs = written(tmp_path, eligible(0)), distributed.__version__
    with local_cluster(n_workers=1, threads_per_worker=1) as cluster:
        versions = cluster.scheduler.versions()
        monkeypatch.setitem(cluster.scheduler.handlers, "versions", lambda: versions)
        monkeypatch.setattr(distributed, "__version__", "2999.1.0")
        assert study(source, tmp_path / "out", "--scheduler", cluster.scheduler_address) == 2
    assert f"pip install 'dask[distributed]=={theirs}'" in capsys.readouterr().err


def test_a_run_that_loses_its_last_worker_says_so_and_ends(tmp_path, monkeypatch, capsys):
    source, output = synthetic(tmp_path, 8), tmp_path / "out"
    monkeypatch.setattr(runner, "PATIENCE", 1)
    with local_cluster(n_workers=1, threads_per_worker=1) as cluster:

        def save_and_dismiss(store, period, archive, save=Store.save):
            save(store, period, archive)
            cluster.scale(0)
            wait_for(lambda: not cluster.scheduler.workers, "the worker to leave")

        monkeypatch.setattr(Store, "save", save_and_dismiss)
        assert study(source, output, *FLAGS, "--scheduler", cluster.scheduler_address) == 2
    said = capsys.readouterr().err
    assert "lost its last worker" in said
    assert "What was solved is kept" in said


def test_a_profile_is_the_same_on_a_cluster(tmp_path):
    asked = ["profile", str(written(tmp_path, eligible(0))), *AT_100, "--threshold", "0.9"]
    with local_cluster(n_workers=1, threads_per_worker=1, processes=False, protocol="tcp") as one:
        there = ["--output", str(tmp_path / "dask"), "--scheduler", one.scheduler_address]
        assert main([*asked, *there]) == 0
    assert main([*asked, "--output", str(tmp_path / "here"), "--jobs", "1"]) == 0
    tables = [(tmp_path / name / "profile.csv").read_text() for name in ("dask", "here")]
    assert tables[0] == tables[1]
