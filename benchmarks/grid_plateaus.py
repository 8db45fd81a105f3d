"""The worst errors of price grids on the paper's four synthetic cases, beside the paper's own.

Run `python -m benchmarks.grid_plateaus`. The paper gives no strikes, and its figures depend on
them, so --strikes takes others. The figures are errors, not timings.

The four laws have an atom of 0.15 at K, 1e-6 below it and 1e-6 above it, and two modes. The centred
errors differ from the paper's by a term that halves with the grid's step. The paper's maxima also
span 32 market cases that are not here, which may account for its figure at 51 nodes. The plateaus
need a strike at K: with strikes 0.02 apart from 0.71, the errors at 401 nodes fall to 0.05 and
0.0375.
"""

import argparse
from collections.abc import Sequence
from fractions import Fraction

from tailproof._exact.numbers import decimal
from tailproof._exact.problem import pose
from tailproof._verify.crosscheck.grid import GridResult, judge_grids
from tailproof._verify.replica.designs import STRIKES, quoted, validation_laws
from tailproof._verify.replica.grid import Grid, grids
from tailproof.render.terminal import table

THRESHOLD = Fraction("0.9")
CASES = "atom at K", "atom below K", "atom above K", "bimodal"

PAPER = {
    (51, "centred"): "0.10134",
    (51, "inserted"): "0.15000",
    (201, "centred"): "0.07739",
    (201, "inserted"): "0.15000",
    (401, "centred"): "0.07597",
    (401, "inserted"): "0.14999",
}
"""Maximum errors at cap 2, from the paper's table of price-grid errors. They span its 36 cases."""


def measure(strikes: Sequence[Fraction]) -> dict[Grid, list[GridResult]]:
    """For each of the paper's grids, a result to each case."""
    laws, chosen = validation_laws(THRESHOLD), grids()
    by_case = [judge_grids(pose(quoted([laws[c]], strikes), THRESHOLD), chosen) for c in CASES]
    return {grid: list(results) for grid, *results in zip(chosen, *by_case, strict=True)}


def row(grid: Grid, results: Sequence[GridResult]) -> list[str]:
    errors = [result.failure or f"{float(result.max_error):.5f}" for result in results]
    answered = [result for result in results if not result.failure]
    overshoot = decimal(max((r.overshoot for r in answered), default=Fraction(0)), 2, "up")
    paper = PAPER.get((grid.size, grid.placement), "-") if grid.cap == 2 else "-"
    return [str(grid.size), str(grid.cap), grid.placement, *errors, paper, overshoot]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--strikes",
        nargs=3,
        type=Fraction,
        metavar=("FIRST", "LAST", "STEP"),
        help="as fractions of the forward (default: 0.7 1.05 0.025)",
    )
    strikes: Sequence[Fraction] = STRIKES
    if given := parser.parse_args().strikes:
        first, last, step = given
        if not 0 < first <= last or step <= 0:
            parser.error("--strikes needs 0 < FIRST <= LAST and a STEP above 0")
        strikes = [first + count * step for count in range((last - first) // step + 1)]
    header = ["nodes", "cap", "K", *CASES, "paper's worst", "overshoot"]
    print(table([header, *(row(*item) for item in measure(strikes).items())], indent=""))


if __name__ == "__main__":
    main()
