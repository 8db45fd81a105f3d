"""Time and peak memory of reading chains, each measured in a process of its own.

    python -m benchmarks.reading [--rows N N] [--cboe FILE EXPIRY]

The extracts are synthetic, in OptionMetrics' layout, and are written to a temporary folder. The
exit code is 1 if time grows faster than the rows do, or if memory passes 1 GB.
"""

import argparse
import datetime
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import count, islice
from pathlib import Path
from typing import NamedTuple

from examples.make_chain import quotes

FIRST_DAY = datetime.date(2013, 1, 2)
TERMS = range(7, 147, 7)
MOST_MEGABYTES = 1000
MOST_GROWTH = 1.5
"""In processor time per row, from the smaller extract to the larger."""

STREAM = (
    "import sys; from tailproof.chains.chain_file import ChainOptions, raw_sections;"
    "read = sum(len(raw.rows) for raw in raw_sections(sys.argv[1], ChainOptions()));"
    "sys.exit(read != int(sys.argv[2]))"
)


class Cost(NamedTuple):
    elapsed: float
    processor: float
    megabytes: float


def measure(label: str, *arguments: object) -> Cost:
    """Run Python with these arguments, and print what it cost."""
    start = time.perf_counter()
    command = [sys.executable, *map(str, arguments)]
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise SystemExit(f"{label}: exit code {child.returncode} from {command}")
    cost = Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1e3)
    print(
        f"{label:<44} {cost.elapsed:7.2f} s elapsed {cost.processor:7.2f} s processor "
        f"{cost.megabytes:5.0f} MB",
        flush=True,
    )
    return cost


def extract_lines() -> Iterator[str]:
    """Twenty expiries a day, of 500 quotes each, without end."""
    chain = list(quotes(range(3800, 5050, 5)))
    for day in (FIRST_DAY + datetime.timedelta(n) for n in count()):
        for expiry in (day + datetime.timedelta(term) for term in TERMS):
            start, code = f"108105,{day:%Y%m%d},{expiry:%Y%m%d}", f"SPXW {expiry:%y%m%d}"
            for kind, strike, bid, ask, volume in chain:
                side = kind[0].upper()
                yield f"{start},{code}{side}{strike}000,{side},{strike}000,{bid},{ask},{volume},0\n"


def measure_extract(rows: int) -> list[Cost]:
    header = "secid,date,exdate,symbol,cp_flag,strike_price,best_bid,best_offer,volume,ss_flag\n"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "synthetic.csv")
        with path.open("w") as file:
            file.write(header)
            file.writelines(islice(extract_lines(), rows))
        print(f"{rows:,} rows, {path.stat().st_size / 1e6:.0f} MB")
        choice = "--date", FIRST_DAY, "--days", 42, "--threshold", "0.9"
        return [
            measure(
                "  frontier of one cross section", "-m", "tailproof", "frontier", path, *choice
            ),
            measure("  stream every cross section", "-c", STREAM, path, rows),
        ]


def main() -> int:
    parser = argparse.ArgumentParser(description="Time and peak memory of reading chains.")
    parser.add_argument("--rows", type=int, nargs=2, default=[1_000_000, 10_000_000], metavar="N")
    parser.add_argument("--cboe", nargs=2, metavar=("FILE", "EXPIRY"), help="a real quote table")
    arguments = parser.parse_args()
    if arguments.cboe:
        file, expiry = arguments.cboe
        choice = "--expiry", expiry, "--threshold", "0.9"
        measure("frontier of the Cboe file", "-m", "tailproof", "frontier", file, *choice)
    few, many = arguments.rows
    small, large = measure_extract(few), measure_extract(many)
    pairs = zip(small, large, strict=True)
    growth = max((b.processor / many) / (a.processor / few) for a, b in pairs)
    print(f"processor time per row grows by a factor of {growth:.2f}")
    return int(growth > MOST_GROWTH or max(cost.megabytes for cost in large) > MOST_MEGABYTES)


if __name__ == "__main__":
    sys.exit(main())
