"""A census of real chains: which cross sections give a region, how, and with which caveats.

python -m benchmarks.census FOLDER [--forward FILE=F ...]

It asks for the put wing at a threshold of 0.9, and exits 1 if a wing that has quotes gives no
region even with its conflicts dropped.
"""

import argparse
import sys
import time
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

import tailproof
from tailproof.chains.chain_file import raw_sections
from tailproof.chains.chain_section import Unusable
from tailproof.chains.options import ChainOptions
from tailproof.chains.reading import prepare

THRESHOLD = "0.9"
OUTCOMES = "sections", "unusable", "empty wing", "by default", "drop-conflicts", "no region"


@dataclass
class Tally:
    outcomes: Counter[str] = field(default_factory=Counter)
    caveats: Counter[str] = field(default_factory=Counter)


def census(path: Path, forward: str | None = None) -> Tally:
    """Every cross section of one file. `forward` is for a file that has only one side."""
    tally, options = Tally(), ChainOptions(forward=forward)
    for raw in raw_sections(path, options):
        loaded = prepare(raw, options)
        outcome, region = (
            ("unusable", None) if isinstance(loaded, Unusable) else _ask(loaded.section)
        )
        tally.outcomes.update(["sections", outcome])
        if region:
            tally.caveats.update({caveat.code for caveat in region.caveats} or ["none"])
    return tally


def _ask(section: tailproof.CrossSection) -> tuple[str, tailproof.Region | None]:
    for outcome, repairing in (("by default", False), ("drop-conflicts", True)):
        wing = tailproof.select(section, "wing", drop_conflicts=repairing)
        if not wing.quotes:
            return "no region" if repairing else "empty wing", None
        if (region := tailproof.frontier(wing, THRESHOLD)).vertices:
            return outcome, region
    return "no region", None


def _row(name: str, tally: Tally) -> str:
    caveats = ", ".join(f"{code} {count}" for code, count in tally.caveats.most_common())
    return "| " + " | ".join([name, *(str(tally.outcomes[x]) for x in OUTCOMES), caveats]) + " |"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--forward", metavar="FILE=F", action="append", default=[])
    arguments = parser.parse_args()
    forwards = dict(text.split("=") for text in arguments.forward)
    print("| " + " | ".join(["file", *OUTCOMES, "caveats of the regions"]) + " |")
    print("|---" * (len(OUTCOMES) + 2) + "|")
    total, start = Tally(), time.process_time()
    for path in sorted(arguments.folder.iterdir()):
        try:
            tally = census(path, forwards.get(path.name))
        except tailproof.InputError as error:
            print(f"{path.name} is skipped: {str(error)[:60]}", file=sys.stderr)
            continue
        print(_row(path.name, tally))
        total.outcomes += tally.outcomes
        total.caveats += tally.caveats
    print(_row("all", total))
    print(f"\n{time.process_time() - start:.1f} s of processor time")
    return 1 if total.outcomes["no region"] else 0


if __name__ == "__main__":
    sys.exit(main())
