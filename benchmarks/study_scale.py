"""Time and memory of `tailproof study` on synthetic panels, and its time against the first release.

    python -m benchmarks.study_scale              # the paper's size; some minutes
    python -m benchmarks.study_scale --scales 1 10
    python -m benchmarks.study_scale --weeks 40   # a smaller panel

The paper has 557 weeks, two horizons and two thresholds: 2,228 cases, each with three quote sets.
The whole command is measured, from reading the file to the bootstrap, every certificate checked.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from benchmarks.reading import ROOT, unpack_release
from examples.make_panel import TERMS, panel, write_panel

WEEKS = 557
LEAST_TIMES_FASTER = 2.5
MOST_TIME_RATIO, MOST_MEMORY_RATIO = 1.2, 1.25  # Of the time for each case, and of the peak.

_ENVIRONMENT = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}


class Measured(NamedTuple):
    scale: int
    cases: int
    relaxed: int
    certificates: int
    seconds: float
    cpu_seconds: float
    peak_megabytes: float  # Of the largest process.
    stored_megabytes: float


def measure(tree: Path, weeks: int, scale: int, jobs: int) -> Measured:
    """The study as the code in this folder runs it."""
    with tempfile.TemporaryDirectory() as scratch:
        source, folder = Path(scratch, "panel.csv"), Path(scratch, "study")
        write_panel(source, panel(weeks * scale, terms=TERMS[:2]))
        command = [sys.executable, "-m", "tailproof", "study", str(source), "--rate", "0.04"]
        command += ["--output", str(folder), "--jobs", str(jobs)]
        start = time.perf_counter()
        study = subprocess.Popen(command, cwd=tree, env=_ENVIRONMENT, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(study.pid, 0)  # Its usage includes its workers'.
        seconds, study.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        if study.returncode:
            sys.exit(f"the study exited with {study.returncode}")
        summary = json.loads((folder / "study.json").read_text())["summary"]
        return Measured(
            scale,
            summary["counts"]["cases"],
            summary["counts"]["relaxed"],
            summary["certificates"],
            seconds,
            usage.ru_utime + usage.ru_stime,
            usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6,
            sum(path.stat().st_size for path in folder.rglob("*") if path.is_file()) / 1e6,
        )


def targets(runs: list[Measured], released: Measured) -> list[tuple[str, bool]]:
    """Each target in words, with whether it was met."""
    base, *larger = runs
    wall, cpu = released.seconds / base.seconds, released.cpu_seconds / base.cpu_seconds
    faster = f"{wall:.2f} times faster than the release, and {cpu:.2f} in processor time"
    found = [(f"{faster} (target {LEAST_TIMES_FASTER})", wall >= LEAST_TIMES_FASTER)]
    for run in larger:
        times, memory = run.seconds / base.seconds, run.peak_megabytes / base.peak_megabytes
        linear = times <= MOST_TIME_RATIO * run.scale / base.scale
        found.append((f"{run.scale}x takes {times:.1f} times as long", linear))
        found.append((f"{run.scale}x has {memory:.2f} times the peak", memory <= MOST_MEMORY_RATIO))
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description="Measure the study at scale.")
    parser.add_argument("--scales", type=int, nargs="+", default=[1])
    parser.add_argument("--weeks", type=int, default=WEEKS)
    parser.add_argument("--release", default="144908a", metavar="COMMIT")
    parser.add_argument("--jobs", type=int, default=2)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        release = unpack_release(given.release, Path(scratch, "release"))
        for tree in ROOT, release:  # So that both have their bytecode cached, as in an install.
            measure(tree, 1, 1, 1)
        released = measure(release, given.weeks, min(given.scales), given.jobs)
    runs = [measure(ROOT, given.weeks, scale, given.jobs) for scale in sorted(given.scales)]
    print("| size | cases | relaxed | certificates | wall time | CPU time | peak memory | stored |")
    print("|---" * len(Measured._fields) + "|")
    for run in *runs, released:
        scale, cases, relaxed, certificates, wall, cpu, peak, stored = run
        size = f"{scale}x" + ", the release" * (run is released)
        print(
            f"| {size} | {cases:,} | {relaxed:,} | {certificates:,} | {wall:.0f} s | {cpu:.0f} s "
            f"| {peak:.0f} MB | {stored:.0f} MB |"
        )
    verdicts = targets(runs, released)
    for text, met in verdicts:
        print(f"{'met' if met else 'MISSED'}: {text}")
    return 0 if all(met for _, met in verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
