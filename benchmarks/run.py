"""Time the engines, the checker and three baselines side by side, and print Markdown tables.

    python -m benchmarks.run [--sizes 20 60 200 1000 10000] [--limit SECONDS] [--all]

Reading and normalising the quotes is timed on neither side. Run it on an idle Linux machine.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from statistics import median

from benchmarks import cases
from benchmarks.measuring import Measured, measure
from benchmarks.works import WORKS
from tailproof._exact.problem import Problem

Results = dict[str, list[Measured | str]]  # By work, one to each problem of a column.

EXAMPLE = Path(__file__).resolve().parents[1] / "examples" / "synthetic_chain.csv"
ROUNDS, QUICK_SECONDS = 3, 2  # A slower work is measured in one round.
FLOAT = "(a) paper's procedure", "(b) HiGHS, banded", "(b') HiGHS, paper's rows"
RELAXED_FLOAT = "relaxed (a)", "relaxed (b)", "relaxed (b')"
SLOW = "(b') HiGHS, paper's rows", "(c) QSopt_ex", "relaxed (a)", "relaxed (b')"
RATIOS = {  # work: (its target against (b), its baselines)
    "region alone": ("-", (*FLOAT, "(c) QSopt_ex")),
    "region, certificate and check": ("1.5", (*FLOAT, "(c) QSopt_ex")),
    "simplex engine": ("0.33", (*FLOAT, "(c) QSopt_ex")),
    "cdd engine": ("1", (*FLOAT, "(c) QSopt_ex")),
    "relaxed engine": ("1", RELAXED_FLOAT),
    "relaxed, certified and checked": ("2", RELAXED_FLOAT),
}


def run_columns(sizes: Sequence[int], limit: float, left_out: Sequence[str]) -> dict[str, Results]:
    columns: dict[str, Results] = {}
    skipped = dict.fromkeys(left_out, "-")
    stopped = dict(skipped)  # A work that hits a limit is not tried on a larger chain.
    for size in sorted(sizes):
        columns[f"{size:,}"] = results = run_column([cases.synthetic(size)], limit, stopped)
        stopped |= {work: "-" for work, [result] in results.items() if isinstance(result, str)}
    if real := cases.real():
        counts = [len(problem.section.quotes) for problem in real]
        columns[f"real, {min(counts)} to {max(counts)}"] = run_column(real, limit, skipped)
    return columns


def run_column(problems: list[Problem], limit: float, stopped: dict[str, str]) -> Results:
    results: Results = {work: [] for work in WORKS}
    for problem in problems:
        best = {work: stopped.get(work) or measure(work, problem, limit) for work in WORKS}
        # The rounds lie apart in time, so that a slow spell of the machine spoils only one.
        for work in list(WORKS) * (ROUNDS - 1):
            if isinstance(found := best[work], Measured) and found.seconds < QUICK_SECONDS:
                again = measure(work, problem, limit)
                best[work] = min(found, again) if isinstance(again, Measured) else found
        for work, found in best.items():
            results[work].append(found)
            print(len(problem.section.quotes), work, found, file=sys.stderr)
    return results


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def cell(results: list[Measured | str], value: Callable[[Measured], float]) -> str:
    reasons = [result for result in results if isinstance(result, str)]
    return reasons[0] if reasons else figure(median(map(value, results)))


def ratio(slow: list[Measured | str], fast: list[Measured | str]) -> str:
    if any(isinstance(result, str) for result in slow + fast):
        return "-"
    return figure(median(a.seconds / b.seconds for a, b in zip(slow, fast, strict=True)))


def show(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f"\n{title}\n")
    for row in header, ["---"] * len(header), *rows:
        print(f"| {' | '.join(row)} |")


def ratio_rows(results: Results) -> Iterator[list[str]]:
    for work, (target, baselines) in RATIOS.items():
        found = [ratio(results[baseline], results[work]) for baseline in baselines]
        yield [work, target, *found, *["-"] * (4 - len(found))]


def size_rows(columns: dict[str, Results]) -> Iterator[list[str]]:
    sizes: list[tuple[str, str, Callable[[Measured], float]]] = []
    for prefix, whole in ("", "region, certificate and check"), ("relaxed ", "relaxed engine"):
        sizes += [
            (f"{prefix}vertices", whole, lambda result: result.figure),
            (f"{prefix}certificate, kB", f"{prefix}check", lambda result: result.figure / 1000),
        ]
    sizes.append(("compact certificate, kB", "compact check", lambda result: result.figure / 1000))
    per_megabyte = "compact check, ms to a MB, which is level if it grows as the file does"
    sizes.append((per_megabyte, "compact check", lambda r: 1e9 * r.seconds / r.figure))
    sizes.append(("relaxed vertices found by (b)", "relaxed (b)", lambda result: result.figure))
    for work in *RATIOS, FLOAT[1]:
        sizes.append((f"peak MB: {work}", work, lambda result: result.megabytes))
    for name, work, value in sizes:
        yield [name, *(cell(results[work], value) for results in columns.values())]


def command_rows() -> Iterator[list[str]]:
    tailproof = [sys.executable, "-m", "tailproof"]
    solve = ["frontier", str(EXAMPLE), "--threshold", "0.9", "--certificate", "c.json"]
    commands = {
        "`frontier` on the example": ("400", solve),
        "`check`": ("150", ["check", "c.json"]),
    }
    with tempfile.TemporaryDirectory() as folder:
        for name, (target, words) in commands.items():
            times = []
            for _ in range(11):
                start = time.perf_counter()
                subprocess.run([*tailproof, *words], cwd=folder, check=True, capture_output=True)
                times.append(time.perf_counter() - start)
            yield [name, target, figure(1000 * median(times))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="*", default=[20, 60, 200, 1000, 10000])
    parser.add_argument("--limit", type=float, default=30, help="seconds for one run of one work")
    parser.add_argument("--all", action="store_true", help="also time the slowest baselines")
    arguments = parser.parse_args()
    columns = run_columns(arguments.sizes, arguments.limit, () if arguments.all else SLOW)
    times = (
        [work, *(cell(results[work], lambda r: 1000 * r.seconds) for results in columns.values())]
        for work in WORKS
    )
    show("Milliseconds, by number of quotes", ["work", *columns], times)
    show("Sizes", ["", *columns], size_rows(columns))
    for name, results in columns.items():
        if name == "200" or name.startswith("real"):
            header = ["work", "target", "(a)", "(b)", "(b')", "(c)"]
            show(f"Times faster than each baseline: {name} quotes", header, ratio_rows(results))
    show("Whole commands, in milliseconds", ["command", "target", "median of 11"], command_rows())


if __name__ == "__main__":
    main()
