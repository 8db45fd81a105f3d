"""Add to v2/valid: synthetic ranges, joint regions and verdicts on rows, of every hard kind.

    python certificates/make_valid_payoffs.py

cddlib must confirm each answer. Files that exist are left as they are.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from make_valid import CROSSED, FORCED_ATOM, TWO_PUTS, calls, market, puts, section, write_missing

import tailproof
from tailproof.payoffs import above, at_or_above, at_or_below, below, call, forward, put, table

BERTSIMAS_POPESCU = calls(
    "95 12.875 12.875", "100 8.375 8.375", "110 1.875 1.875", "115 0.625 0.625", "120 0.25 0.25"
)
BOTH_WINGS = TWO_PUTS + calls("110 2 3", "130 0.2 0.5")
JUMPS = put(95) - 10 * below(85) + 4 * above(105)


def ranges() -> Iterator[tuple[str, Any]]:
    wings, ask = section(BOTH_WINGS), tailproof.price_range
    published = tailproof.CrossSection(
        BERTSIMAS_POPESCU, 105, labels={"data": "Bertsimas and Popescu's published example"}
    )
    yield "bertsimas-popescu", ask(published, call(105))
    yield "no-quotes", ask(section([]), below(90))
    yield "jumps-between-strikes", ask(wings, JUMPS)
    yield "jump-on-a-strike", ask(wings, at_or_above(100))
    yield "mass-at-one-level", ask(wings, at_or_below(90) - below(90))
    yield "mass-at-zero", ask(wings, at_or_below(0))
    yield "beyond-every-strike", ask(wings, call(200) + above(150))
    yield "asset-or-nothing", ask(wings, forward() * below(90))
    yield "table", ask(section(market(1, 12)), table([(70, 5), (85, 20), (90, 2), (110, 0)]))
    yield "discounted", ask(section(BOTH_WINGS, "101.37", discount="0.9871"), JUMPS)
    yield "forced-atom", ask(section(FORCED_ATOM), above(90))
    yield "cap", ask(wings, JUMPS + below(140) + put(150), support_cap="1.4")
    yield "budget", ask(section(CROSSED), JUMPS, budget="0.01")
    yield "given", ask(wings, JUMPS, given=[(at_or_below(90), "0.2", "0.25")])
    yield "given-empties-a-cell", ask(wings, below(95), given=[(below(95) - at_or_below(85), 0, 0)])
    yield "given-rows", ask(wings, JUMPS, given=[(below(80), "0.9", None)])


def regions() -> Iterator[tuple[str, Any]]:
    wings, ask = section(BOTH_WINGS), tailproof.joint_region
    yield "two-tails", ask(wings, below(85), above(115))
    yield "segment", ask(wings, put(90), call(90))
    yield "point", ask(section(FORCED_ATOM), above(90), call(100))
    yield "given", ask(wings, below(85), put(95), given=[(above(105), "0.3", "0.35")])
    yield "rally", tailproof.frontier(wings, "1.15", rally=True)
    yield "rally-budget", tailproof.frontier(wings, "1.15", rally=True, budget="0.001")
    yield "rally-cap", tailproof.frontier(wings, "1.15", rally=True, support_cap="1.5")


def verdicts() -> Iterator[tuple[str, Any]]:
    wings, ask = section(BOTH_WINGS), tailproof.consistent
    table_of_chances = [(at_or_below(90), "0.2", "0.2"), (below(110), "0.7", "0.75")]
    disordered = [(put(90), 0, 9), (below(90), "0.2", None), (below(95), None, "0.15")]
    yield "no-rows", ask(wings, [])
    yield "possible-table", ask(wings, table_of_chances)
    yield "possible-budget", ask(section(CROSSED), table_of_chances[:1], budget="0.01")
    yield "impossible-pair", ask(wings, disordered)
    yield "impossible-quotes", ask(section(CROSSED), table_of_chances)
    yield "impossible-by-exclusion", ask(section(FORCED_ATOM), [(at_or_below(90), 0, "0.25")])
    yield "limit-certain-fall", ask(section(puts("90 1 2")), [(below(95), 1, 1)])
    yield "limit-budget", ask(section(FORCED_ATOM), [(at_or_below(90), 0, "0.25")], budget=0)


if __name__ == "__main__":
    answers = [*ranges(), *regions(), *verdicts()]
    cases = ((name, answer.certificate) for name, answer in answers)
    write_missing(Path(__file__).parent / "v2" / "valid", cases)
