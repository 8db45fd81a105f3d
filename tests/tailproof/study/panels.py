"""Small synthetic panels, and ways to run a study on one and to read what it left."""

import csv
import datetime
import json
import os
import signal
import time
import zipfile
from fractions import Fraction

from examples.make_panel import TERMS, panel, write_panel
from tailproof.cli.main import main

WEDNESDAY = datetime.date(2024, 1, 10)
QUICK = "--draws", "40", "--jobs", "1"
AT_100 = "--forward", "100", "--discount", "1"
STRIKES = range(72, 105)


def day(offset):
    return WEDNESDAY + datetime.timedelta(offset)


def chain(offset, days, *, strikes=STRIKES, root="SPX", half_spread="0.05", changed=None):
    """Puts on an index that is uniform on [50, 150], where the put at k is worth (k - 50)^2 / 200.

    `changed` gives some strikes another (bid, ask).
    """
    for strike in strikes:
        value, half = Fraction((strike - 50) ** 2, 200), Fraction(half_spread)
        quoted = (changed or {}).get(strike, (float(value - half), float(value + half)))
        yield [root, day(offset), day(offset + days), "put", strike, *quoted, 1]


def eligible(offset, **options):
    """A date with a short and a medium expiry, each right on its target."""
    return [*chain(offset, 14, **options), *chain(offset, 45, **options)]


def written(folder, *chains, name="panel.csv"):
    write_panel(folder / name, (row for rows in chains for row in rows))
    return folder / name


def synthetic(folder, weeks, *, step=80):
    return written(folder, panel(weeks, terms=TERMS[:2], step=step))


def study(source, output, *flags):
    return main(["study", str(source), "--output", str(output), *map(str, flags)])


def studied(folder, *chains, flags=()):
    """The folder of a study of these chains, which must succeed."""
    assert study(written(folder, *chains), folder / "out", *QUICK, *AT_100, *flags) == 0
    return folder / "out"


def rows(output, table="cases", **wanted):
    with (output / f"{table}.csv").open(encoding="utf-8", newline="") as file:
        return [row for row in csv.DictReader(file) if wanted.items() <= row.items()]


def summary(output):
    return json.loads((output / "study.json").read_text())["summary"]


def certificate(output, row):
    with zipfile.ZipFile(output / row["archive"]) as archive:
        return json.loads(archive.read(row["certificate"]))


def contents(output):
    """Every byte of the present study, by path."""
    paths = [*output.iterdir(), *(output / "proofs").iterdir()]
    return {str(path.relative_to(output)): path.read_bytes() for path in paths if path.is_file()}


def wait_for(condition, what):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.005)


def solve_or_die(task):
    """Stands for a period that takes its worker down, as by running out of memory."""
    if task.period == "2024-W03":
        os.kill(os.getpid(), signal.SIGKILL)
    return task.solve()
