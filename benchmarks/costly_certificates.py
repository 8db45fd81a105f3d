"""Time the checker on certificates that are built to be costly, each at two sizes.

    python -m benchmarks.costly_certificates

Four times the size takes about four times as long, or sixteen where two lists grow together, until
the file is refused as past a limit. The whole run takes about two minutes, and 1 GB of memory.
"""

import json
import time

from benchmarks.run import show
from tests.verify.checker import costly
from tests.verify.checker.documents import broken_rule

SIZES = dict.fromkeys(costly.RULES, 8000)
SIZES |= {costly.long_numerators: 25, costly.long_vertices: 50, costly.long_weights: 200}
SIZES |= {costly.repeated_hedge: 100, costly.repeated_witness: 400, costly.repeated_row: 400}
SIZES |= {costly.many_legs: 1000, costly.long_boxes: 100}
SIZES |= {costly.empty_given_rows: 500, costly.repeated_margin: 1500, costly.long_portfolios: 400}
SIZES |= {costly.finely_cut_support: 1000, costly.long_surplus: 20_000}


def timed(document: object) -> tuple[float, str]:
    text, start = json.dumps(document), time.process_time()
    rule = broken_rule(text)
    return time.process_time() - start, rule or "valid"


def main() -> None:
    rows = []
    for build, size in SIZES.items():
        (small, _), (large, rule) = timed(build(size)), timed(build(4 * size))
        rows.append([build.__name__, f"{4 * size:,}", rule, f"{large:.2f}", f"{large / small:.1f}"])
    show("The checker", ["certificate", "size", "outcome", "seconds", "against a quarter"], rows)


if __name__ == "__main__":
    main()
