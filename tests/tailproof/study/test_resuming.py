"""A rerun continues, gives the same bytes on any workers, and reuses nothing that has changed."""

import os
import re
import signal
import subprocess
import sys
from functools import partial
from types import SimpleNamespace

import pytest

from tailproof.cli import study_flags
from tailproof.study import panel, task, workers
from tailproof.study.store import Store
from tailproof.study.workers import run_here
from tests.shared import ROOT
from tests.tailproof.study.panels import (
    AT_100,
    QUICK,
    chain,
    contents,
    day,
    eligible,
    rows,
    solve_or_die,
    studied,
    study,
    synthetic,
    wait_for,
    written,
)

WEEKS = eligible(0), eligible(7), eligible(14)


def solved_and_reused(capsys):
    *_, last = re.findall(r"(\d+) periods? solved and (\d+) reused", capsys.readouterr().err)
    return tuple(map(int, last))


@pytest.mark.slow
def test_a_killed_study_continues_and_ends_with_the_same_bytes(tmp_path, capsys):
    psutil = pytest.importorskip("psutil")
    source, output = synthetic(tmp_path, 24), tmp_path / "killed"
    flags = "--rate", "0.04", "--draws", "40"
    line = [sys.executable, "-m", "tailproof", "study", source, "--output", output, *flags]
    environment = {**os.environ, "PYTHONHASHSEED": "123"}
    with subprocess.Popen([*line, "--jobs", "2"], cwd=ROOT, env=environment) as child:
        try:
            wait_for(lambda: len(list(output.glob("proofs/*.zip"))) >= 3, "three periods")
            workers = psutil.Process(child.pid).children()
        finally:
            child.send_signal(signal.SIGKILL)
    assert child.returncode == -signal.SIGKILL

    def alive(worker):
        try:
            return worker.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    assert len(workers) >= 2
    wait_for(lambda: not any(map(alive, workers)), "the workers to follow")
    kept = len(list(output.glob("proofs/*.zip")))
    assert kept < 24
    assert not (output / "study.json").exists()
    (output / "proofs" / ".2013-W20.zip.1.tmp").write_bytes(b"half a draft")
    assert study(source, output, *flags, "--jobs", "3") == 0
    assert solved_and_reused(capsys) == (24 - kept, kept)
    assert study(source, tmp_path / "whole", *flags, "--jobs", "1") == 0
    assert contents(output) == contents(tmp_path / "whole")


@pytest.mark.slow
def test_a_period_that_kills_its_worker_costs_only_itself(tmp_path, monkeypatch):
    monkeypatch.setattr(study_flags, "run_here", partial(run_here, work=solve_or_die))
    source, output = written(tmp_path, *WEEKS), tmp_path / "out"
    assert study(source, output, *AT_100, "--draws", "40", "--jobs", "2") == 3
    assert {row["date"] for row in rows(output)} == {str(day(0)), str(day(14))}
    assert {row["date"] for row in rows(output, "sections", outcome="failed")} == {str(day(7))}


def test_a_second_run_in_one_folder_is_refused(tmp_path, capsys):
    source, output = written(tmp_path, WEEKS[0]), tmp_path / "out"
    with Store(output).claimed():
        assert study(source, output, *QUICK, *AT_100) == 2
    assert "wait for the study that is running" in capsys.readouterr().err
    assert study(source, output, *QUICK, *AT_100) == 0


def test_only_the_week_with_a_changed_quote_is_solved_again(tmp_path, capsys):
    before = rows(studied(tmp_path, *WEEKS))
    times = (tmp_path / "panel.csv").stat()
    source = written(tmp_path, WEEKS[0], eligible(7, changed={90: (7.96, 8.04)}), WEEKS[2])
    os.utime(source, ns=(times.st_atime_ns, times.st_mtime_ns))
    assert source.stat().st_size == times.st_size
    assert study(source, tmp_path / "out", *QUICK, *AT_100) == 0
    assert solved_and_reused(capsys) == (1, 2)
    assert {row["date"] for row in rows(tmp_path / "out") if row not in before} == {str(day(7))}


def test_a_longer_panel_solves_only_its_new_weeks_and_a_shorter_one_shows_no_old(tmp_path, capsys):
    first = contents(studied(tmp_path, *WEEKS[:2]))
    studied(tmp_path, *WEEKS)
    assert solved_and_reused(capsys) == (1, 2)
    assert contents(studied(tmp_path, *WEEKS[:2])) == first


@pytest.mark.parametrize(
    "flags",
    [
        ("--threshold", "0.8"),
        ("--p0", "0.3"),
        ("--budget", "1e-6"),
        ("--min-strikes", "19"),
        ("--horizons", "short"),
        ("--robustness", "thinning"),
        ("--forward", "100.1"),
        ("--min-volume", "0"),
    ],
)
def test_a_changed_setting_reuses_nothing_and_loses_nothing(tmp_path, capsys, flags):
    first = contents(studied(tmp_path, WEEKS[0]))
    studied(tmp_path, WEEKS[0], flags=flags)
    assert solved_and_reused(capsys) == (1, 0)
    assert contents(studied(tmp_path, WEEKS[0])) == first
    assert solved_and_reused(capsys) == (0, 1)


def test_a_changed_zero_curve_under_the_same_name_reuses_nothing(tmp_path, capsys):
    source, curve = written(tmp_path, WEEKS[0]), tmp_path / "curve.csv"
    for rate, expected in ("1.5", (1, 0)), ("1.5", (0, 1)), ("2.5", (1, 0)):
        curve.write_text(f"date,days,rate\n{day(0)},7,{rate}\n{day(0)},90,{rate}\n")
        flags = "--forward", "100", "--zero-curve", curve
        assert study(source, tmp_path / "out", *QUICK, *flags) == 0
        assert solved_and_reused(capsys) == expected


def test_changed_code_reuses_nothing_and_a_worker_must_have_the_same(tmp_path, monkeypatch, capsys):
    output = studied(tmp_path, WEEKS[0])
    monkeypatch.setattr(panel, "code_digest", lambda: "another release")
    assert study(tmp_path / "panel.csv", output, *QUICK, *AT_100) == 2
    assert "a worker runs other tailproof code" in capsys.readouterr().err
    assert not (output / "cases.csv").exists()
    monkeypatch.setattr(task, "code_digest", lambda: "another release")
    studied(tmp_path, WEEKS[0])
    assert solved_and_reused(capsys) == (1, 0)


def test_another_seed_solves_nothing_and_moves_only_the_intervals(tmp_path, capsys):
    weeks = [list(chain(7 * n, 14, half_spread=f"0.0{n + 1}")) for n in range(9)]
    flags = "--horizons", "short", "--threshold", "0.9", "--draws", "5"
    first = contents(studied(tmp_path, *weeks, flags=flags))
    second = contents(studied(tmp_path, *weeks, flags=(*flags, "--seed", "5")))
    assert solved_and_reused(capsys) == (0, 9)
    assert [name for name in first if first[name] != second[name]] == ["study.json"]
    intervals = [re.findall(rb'"interval": [^]]*', run["study.json"]) for run in (first, second)]
    assert intervals[0] != intervals[1]


@pytest.mark.parametrize("damage", ["cut", "flipped", "emptied"])
def test_a_damaged_archive_is_solved_again(tmp_path, capsys, damage):
    output = studied(tmp_path, *WEEKS[:2])
    first, path = contents(output), output / "proofs" / "2024-W03.zip"
    data = path.read_bytes()
    middle = len(data) // 2
    flipped = data[:middle] + bytes(byte ^ 255 for byte in data[middle:][:99]) + data[middle + 99 :]
    path.write_bytes({"cut": data[:middle], "flipped": flipped, "emptied": b""}[damage])
    assert contents(studied(tmp_path, *WEEKS[:2])) == first
    assert solved_and_reused(capsys) == (1, 1)


def test_windows_gets_no_more_processes_than_its_pools_allow(monkeypatch):
    sizes = []

    def record(tasks, jobs, work):
        sizes.append(jobs)
        yield from ((task, b"") for task in tasks)
        return []

    monkeypatch.setattr(workers, "_until_a_death", record)
    monkeypatch.setattr(workers, "sys", SimpleNamespace(platform="win32"))
    assert list(run_here(iter(["a week"]), jobs=128)) == [("a week", b"")]
    assert sizes == [61]
