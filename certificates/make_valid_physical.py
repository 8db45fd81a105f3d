"""Add to v2/valid: synthetic physical frontiers, and ranges of curved payoffs.

    python certificates/make_valid_physical.py

A search that uses no floats must confirm each answer. Files that exist are left as they are.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from make_valid import CROSSED, FORCED_ATOM, TWO_PUTS, calls, puts, section, write_missing

import tailproof
from tailproof.payoffs import at_or_below, call, forward, put

BOTH_WINGS = TWO_PUTS + calls("110 2 3", "130 0.2 0.5")
MOVE = forward(100)


def frontiers() -> Iterator[tuple[str, Any]]:
    def ask(quotes: list[Any], **options: Any) -> Any:
        return tailproof.physical_frontier(section(quotes), "0.9", area_gap="10%", **options)

    yield "one-locked-put", ask(puts("100 5 5"), gamma=1)
    yield "gamma-1", ask(BOTH_WINGS, gamma=1)
    yield "gamma-2", ask(BOTH_WINGS, gamma=2)
    yield "no-cap", ask(TWO_PUTS, gamma=2, support_cap=None)
    yield "forced-atom", ask(FORCED_ATOM, gamma=2)
    yield "no-crash", ask(puts("95 0 0"), gamma=1)
    yield "budget", ask(CROSSED, gamma=2, budget="0.01")


def moments() -> Iterator[tuple[str, Any]]:
    wings, ask = section(BOTH_WINGS), tailproof.price_range
    yield "variance", ask(wings, MOVE**2)
    yield "variance-cap", ask(wings, MOVE**2, support_cap=2)
    yield "variance-no-tail", ask(section(TWO_PUTS + calls("130 0 0")), MOVE**2)
    yield "third-moment", ask(wings, -(MOVE**3))
    yield "jump", ask(wings, put(95) ** 2 - MOVE**2 * at_or_below(85) + call(120))
    yield "given", ask(wings, put(100) ** 3, given=[(at_or_below(90), "0.2", "0.25")])


def corpus() -> Iterator[tuple[str, Any]]:
    for prefix, results in ("physical", frontiers()), ("polynomial", moments()):
        for name, result in results:
            yield f"{prefix}-{name}", result.certificate


if __name__ == "__main__":
    write_missing(Path(__file__).parent / "v2" / "valid", corpus())
