"""Time and memory of `tailproof study` on synthetic panels of the paper's size and larger.

    python -m benchmarks.study_scale           # once and ten times the size; some minutes
    python -m benchmarks.study_scale --scales 1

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

from examples.make_panel import TERMS, panel, write_panel

WEEKS = 557
MOST_SECONDS = 60
MOST_TIME_RATIO, MOST_MEMORY_RATIO = 1.2, 1.25  # Of the time for each case, and of the peak.


class Measured(NamedTuple):
    scale: int
    cases: int
    relaxed: int
    certificates: int
    seconds: float
    cpu_seconds: float
    peak_megabytes: float  # Of the largest process.
    stored_megabytes: float


def measure(scale: int, jobs: int) -> Measured:
    with tempfile.TemporaryDirectory() as scratch:
        source, folder = Path(scratch, "panel.csv"), Path(scratch, "study")
        write_panel(source, panel(WEEKS * scale, terms=TERMS[:2]))
        command = [sys.executable, "-m", "tailproof", "study", str(source), "--rate", "0.04"]
        command += ["--output", str(folder), "--jobs", str(jobs)]
        start = time.perf_counter()
        study = subprocess.Popen(command, stdout=subprocess.DEVNULL)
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


def targets(runs: list[Measured]) -> list[tuple[str, bool]]:
    """Each target in words, with whether it was met."""
    base, *larger = runs
    found = []
    if base.scale == 1:
        found.append((f"1x takes {base.seconds:.1f} s", base.seconds < MOST_SECONDS))
    for run in larger:
        times, memory = run.seconds / base.seconds, run.peak_megabytes / base.peak_megabytes
        linear = times <= MOST_TIME_RATIO * run.scale / base.scale
        found.append((f"{run.scale}x takes {times:.1f} times as long", linear))
        found.append((f"{run.scale}x has {memory:.2f} times the peak", memory <= MOST_MEMORY_RATIO))
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description="Measure the study at scale.")
    parser.add_argument("--scales", type=int, nargs="+", default=[1, 10])
    parser.add_argument("--jobs", type=int, default=2)
    given = parser.parse_args()
    runs = [measure(scale, given.jobs) for scale in sorted(given.scales)]
    print("| size | cases | relaxed | certificates | wall time | CPU time | peak memory | stored |")
    print("|---" * len(Measured._fields) + "|")
    for scale, cases, relaxed, certificates, wall, cpu, peak, stored in runs:
        print(
            f"| {scale}x | {cases:,} | {relaxed:,} | {certificates:,} | {wall:.0f} s | {cpu:.0f} s "
            f"| {peak:.0f} MB | {stored:.0f} MB |"
        )
    verdicts = targets(runs)
    for text, met in verdicts:
        print(f"{'met' if met else 'MISSED'}: {text}")
    return 0 if all(met for _, met in verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
