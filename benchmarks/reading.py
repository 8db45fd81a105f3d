"""Processor time and peak memory of reading chains, against pandas and against the first release.

    python -m benchmarks.reading [--rows ONE EVERY SCREENED] [--release COMMIT]

Each job is a process of its own, with its bytecode cached as in an install. The extracts are
synthetic, in OptionMetrics' layout, and are written to a temporary folder. The release comes from
this clone's history. The exit code is 1 if a target is missed.

Gathering leaves each cross section's cells packed. Screening also splits and parses them, and
settles the forward and discount, as `read_chains` and a study do.
"""

import argparse
import datetime
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from itertools import count, islice
from pathlib import Path
from typing import NamedTuple

from examples.make_chain import quotes

ROOT = Path(__file__).resolve().parents[1]
FIRST_DAY = datetime.date(2013, 1, 2)
TERMS = range(7, 147, 7)
QUOTES_TO_A_SECTION = 500
MARKETS = 50
"""Prices differ for so many days. One chain, repeated, would flatter the memory of parsed cells."""

MOST_TIMES_PANDAS = 1.5
LEAST_TIMES_FASTER = 4
MOST_MEGABYTES = 1000

PANDAS = "import sys, pandas; pandas.read_csv(sys.argv[1])"
IMPORTS = """
import sys
from tailproof.chains.reading import ChainOptions, prepare
try:
    from tailproof.chains.chain_file import raw_sections
except ImportError:
    from tailproof.chains.reading import raw_sections
options = ChainOptions()
sections = raw_sections(sys.argv[1], options)
"""
STREAM = IMPORTS + "sys.exit(sum(len(raw.rows) for raw in sections) != int(sys.argv[2]))"
SCREEN = IMPORTS + "sys.exit(not all(prepare(raw, options).section.quotes for raw in sections))"


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def measure(label: str, tree: Path, *arguments: object, runs: int = 1) -> Cost:
    """The best cost of running Python in this source tree with these arguments. It is printed."""
    costs = []
    for _ in range(runs):
        command = [sys.executable, *map(str, arguments)]
        quiet = subprocess.DEVNULL
        child = subprocess.Popen(command, cwd=tree, stdout=quiet, stderr=quiet)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode:
            raise SystemExit(f"{label}: exit code {child.returncode} from {command}")
        costs.append(Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1e3))
    cost = min(costs)
    print(f"  {label:<42} {cost.seconds:7.2f} s {cost.megabytes:5.0f} MB", flush=True)
    return cost


@cache
def chain(market: int, term: int) -> list[tuple[str, str, str, str, int]]:
    strikes, forward = range(3800, 5050, 5), 4900 + 2.37 * market
    return list(quotes(strikes, seed=market, forward=forward, days=term))


def extract_lines() -> Iterator[str]:
    """Twenty expiries a day, of 500 quotes each, without end."""
    for elapsed in count():
        day = FIRST_DAY + datetime.timedelta(elapsed)
        for term in TERMS:
            expiry = day + datetime.timedelta(term)
            start, code = f"108105,{day:%Y%m%d},{expiry:%Y%m%d}", f"SPXW {expiry:%y%m%d}"
            for kind, strike, bid, ask, volume in chain(elapsed % MARKETS, term):
                side = kind[0].upper()
                yield f"{start},{code}{side}{strike}000,{side},{strike}000,{bid},{ask},{volume},0\n"


def write_extract(path: Path, rows: int) -> None:
    with path.open("w") as file:
        file.write(
            "secid,date,exdate,symbol,cp_flag,strike_price,best_bid,best_offer,volume,ss_flag\n"
        )
        file.writelines(islice(extract_lines(), rows))


def extract(folder: Path, rows: int) -> Path:
    """Another process writes it, since each job's peak memory starts at the size of this one."""
    path = folder / "synthetic.csv"
    with ProcessPoolExecutor(1) as writer:
        writer.submit(write_extract, path, rows).result()
    print(f"{rows:,} rows, {path.stat().st_size / 1e6:.0f} MB")
    return path


def unpack_release(commit: str, folder: Path) -> Path:
    folder.mkdir()
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True)
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    return folder


def one_frontier(path: Path, release: Path) -> bool:
    command = "-m", "tailproof", "frontier", path, "--date", FIRST_DAY, "--days", 42
    ours = measure("one frontier", ROOT, *command, "--threshold", "0.9", runs=5)
    measure("the same, by the release", release, *command, "--threshold", "0.9", runs=2)
    pandas = measure("pandas.read_csv", ROOT, "-c", PANDAS, path, runs=5)
    start = measure("of which importing pandas", ROOT, "-c", "import pandas", runs=5)
    ratio, bare = ours.seconds / pandas.seconds, ours.seconds / (pandas.seconds - start.seconds)
    print(f"  {ratio:.2f} times pandas (target {MOST_TIMES_PANDAS}); {bare:.2f} less its import")
    return ratio <= MOST_TIMES_PANDAS


def every_section(label: str, release: Path, *arguments: object) -> bool:
    ours = measure(label, ROOT, "-c", *arguments)
    ratio = measure("the same, by the release", release, "-c", *arguments).seconds / ours.seconds
    print(f"  {ratio:.2f} times faster (target {LEAST_TIMES_FASTER}, in {MOST_MEGABYTES} MB)")
    return ratio >= LEAST_TIMES_FASTER and ours.megabytes < MOST_MEGABYTES


def main() -> int:
    parser = argparse.ArgumentParser(description="Time and peak memory of reading chains.")
    parser.add_argument(
        "--rows",
        type=int,
        nargs=3,
        default=[2_000_000, 10_000_000, 500_000],
        metavar=("ONE", "EVERY", "SCREENED"),
        help="rows for one frontier, for gathering every cross section, and for screening each",
    )
    parser.add_argument("--release", default="144908a", metavar="COMMIT")
    arguments = parser.parse_args()
    one, every, screened = (rows - rows % QUOTES_TO_A_SECTION for rows in arguments.rows)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = str(folder / "bytecode")
        release = unpack_release(arguments.release, folder / "release")
        met = [
            one_frontier(extract(folder, one), release),
            every_section(
                "gather every cross section", release, STREAM, extract(folder, every), every
            ),
            every_section("screen every cross section", release, SCREEN, extract(folder, screened)),
        ]
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
