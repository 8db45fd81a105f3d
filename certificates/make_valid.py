"""Write v1/valid, the corpus: synthetic cases of every claim and every hard kind.

    python certificates/make_valid.py

Every engine that applies must find each answer, and at least two must apply. Files that exist are
left as they are, since every later release must still accept them.
"""

import random
from collections.abc import Iterable, Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

import tailproof
from tailproof._exact.certificate import Json
from tailproof._verify.certified import prove_slack
from tailproof._verify.golden import problem_of
from tailproof.api.golden import store

BIG = 10**30 + 57


def puts(*rows: str) -> list[Any]:
    return [("put", *row.split()) for row in rows]


def calls(*rows: str) -> list[Any]:
    return [("call", *row.split()) for row in rows]


def around(law: dict[str, str], half_spread: str) -> list[Any]:
    """Puts from 70 to 110, quoted around a law given as {index level: mass}."""
    atoms, half = [(Fraction(x), Fraction(mass)) for x, mass in law.items()], Fraction(half_spread)
    prices = {k: sum(mass * max(k - x, 0) for x, mass in atoms) for k in range(70, 111, 5)}
    return [("put", k, max(price - half, 0), price + half) for k, price in prices.items()]


def market(seed: int, count: int) -> list[Any]:
    """Puts on a skewed law, rounded outward to a tick of 0.05."""
    draw = random.Random(seed).random
    rows = []
    for strike in (72 + 32 * index // (count - 1) for index in range(count)):
        ticks = 1 + (strike - 60) ** 4 / 30000
        bid, ask = max(int(ticks - 1 - draw()), 0), int(ticks + 2 + draw())
        rows.append(("put", strike, f"{bid / 20:.2f}", f"{ask / 20:.2f}"))
    return rows


TWO_PUTS = puts("80 1 2", "100 6 7")
CROSSED = puts("90 3 4", "100 1 2")
BUTTERFLY = puts("80 0 1", "90 5 6", "100 6 7")
FORCED_ATOM = puts("90 0 0", "100 5 5", "110 10 10")
ESCAPING_MEAN = calls("110 1 1", "120 1 1")

REGIONS: dict[str, list[Any]] = {
    "no-quotes": [],
    "one-put": puts("95 2 3"),
    "two-puts": TWO_PUTS,
    "threshold-on-a-strike": puts("80 1 2", "90 3 4", "100 6 7"),
    "threshold-below-all-strikes": puts("95 2 3", "100 4 5", "105 7 8"),
    "threshold-above-all-strikes": puts("70 0.2 0.4", "80 1 1.3", "85 1.6 2"),
    "threshold-on-the-last-strike": puts("80 1 2", "90 3 4"),
    "atom-at-the-threshold": around({"90": "1/5", "102.5": "4/5"}, "0.02"),
    "atom-just-above": around({"90.0001": "1/5", "102.499975": "4/5"}, "0.02"),
    "atom-just-below": around({"89.9999": "1/5", "102.500025": "4/5"}, "0.02"),
    "atom-at-zero": around({"0": "1/50", "100": "22/25", "120": "1/10"}, "0.05"),
    "far-tail": puts("0.01 0 0.0001", "90 2 3") + calls("5000 0.01 0.02"),
    "locked-segment": puts("80 1 1", "90 3 3", "100 7 7"),
    "locked-point": puts("80 1 1", "85 2 2", "95 4 4"),
    "locked-and-open": puts("80 1 1", "100 6 7"),
    "no-crash": puts("95 0 0", "100 1 2"),
    "repeated-strike": puts("85 1 3", "85 2 4", "85 2 4", "100 6 7"),
    "zero-bids": puts("60 0 0.05", "70 0 0.05", "80 0 0.1", "95 0.5 0.6"),
    "calls-only": calls("80 21 22", "100 6 7", "120 0.5 1"),
    "calls-with-puts": TWO_PUTS + calls("80 21.5 23", "100 5 6.5", "110 2 3"),
    "collinear-asks": puts("80 1 2", "85 2 3", "95 3 5", "100 5 6"),
    "slope-one": puts("90 3 4", "95 7 9", "100 12 14"),
    "forced-atom": FORCED_ATOM,
    "forced-atom-with-spreads": puts("90 0.5 0.9", "95 3 3.5", "100 4 5.1"),
    "escaping-mean-allowed": calls("110 1 2", "120 1 2"),
    "barely-feasible": puts("80 0 1", "90 4 5", "100 6 7"),
    "huge-denominators": puts(f"{80 * BIG + 1}/{BIG} 1 {2 * BIG - 1}/{BIG}", "100 6 7"),
    "market-12": market(1, 12),
    "market-33": market(2, 33),
    "below-intrinsic": puts("120 0 19"),
    "above-the-strike": puts("50 52 53"),
    "falling-puts": CROSSED,
    "butterfly": BUTTERFLY,
    "parity": puts("90 1 2") + calls("90 15 16"),
    "slope-above-one": puts("90 1 2", "95 9 10"),
    "barely-infeasible": puts("80 0 1", "90 4.000000000001 5", "100 6 7"),
    "escaping-mean-only": ESCAPING_MEAN,
}
WITH_TERMS: dict[str, tuple[list[Any], dict[str, Any]]] = {
    "discounted": (TWO_PUTS, {"forward": "101.37", "discount": "0.9871"}),
    "negative-rate": (TWO_PUTS + calls("105 3 4"), {"forward": "99.2", "discount": "1.0021"}),
    "cap": (TWO_PUTS, {"support_cap": "1.25"}),
    "cap-below-a-strike": (TWO_PUTS + calls("200 0 1"), {"support_cap": "1.5"}),
    "cap-and-no-strike-above": (puts("80 1 2"), {"support_cap": 2}),
    "cap-too-low": (TWO_PUTS + calls("130 1 2"), {"support_cap": "1.2"}),
    "budget": (TWO_PUTS, {"budget": "0.001"}),
    "budget-zero-forced-atom": (FORCED_ATOM, {"budget": 0}),
    "budget-zero-escaping-mean": (ESCAPING_MEAN, {"budget": 0}),
    "budget-least": (CROSSED, {"budget": "min"}),
    "budget-repairs-a-butterfly": (BUTTERFLY, {"budget": "0.005"}),
    "budget-with-weights": (CROSSED, {"budget": "0.01", "weights": ["1/4", "3/4"]}),
    "budget-with-cap": (TWO_PUTS, {"budget": "0.001", "support_cap": "1.25"}),
    "budget-too-small": (BUTTERFLY, {"budget": "0.001"}),
}


def section(quotes: list[Any], forward: Any = 100, **terms: Any) -> tailproof.CrossSection:
    return tailproof.CrossSection(quotes, forward, **terms, labels={"data": "synthetic"})


def solved(quotes: list[Any], **terms: Any) -> tailproof.Region:
    limits = {key: terms.pop(key, None) for key in ("budget", "support_cap")}
    return tailproof.frontier(section(quotes, **terms), "0.9", **limits)


def answers() -> Iterator[tuple[str, Any]]:
    yield from ((name, solved(quotes)) for name, quotes in REGIONS.items())
    yield from ((name, solved(quotes, **terms)) for name, (quotes, terms) in WITH_TERMS.items())
    plain, forced, loose = solved(TWO_PUTS), solved(FORCED_ATOM), solved(TWO_PUTS, budget="0.001")
    yield "digital", tailproof.bound(plain, digital=1)
    yield "put", tailproof.bound(plain, put=1)
    yield "along-an-edge", tailproof.bound(plain, digital="0.1", put=1)
    yield "package", tailproof.bound(solved(market(1, 12)), digital=1, put=-10)
    yield "forced-atom", tailproof.bound(forced, digital=1)
    yield "budget", tailproof.bound(loose, digital=1, put=-10)
    scenarios = {
        "possible-inside": (plain, "1/5", "1/50"),
        "possible-at-a-vertex": (plain, "1/4", "9/200"),
        "possible-under-a-budget": (loose, "1/4", "0.0455"),
        "impossible-paired-marginals": (plain, "47/80", "9/200"),
        "impossible-by-exclusion": (forced, "1/4", "0"),
        "impossible-under-a-budget": (loose, "0.9", "0.05"),
        "limit-certain-crash": (solved(puts("90 1 2")), "1", "0.015"),
        "limit-mass-just-above": (solved(FORCED_ATOM, budget=0), "1/4", "0"),
    }
    for name, (region, p, loss) in scenarios.items():
        yield name, tailproof.scenario(region, probability=p, loss=loss)
    for name in "two-puts", "repeated-strike", "barely-feasible", "locked-and-open", "market-12":
        yield name, tailproof.feasibility(section(REGIONS[name]))
    for name in "falling-puts", "butterfly", "parity", "barely-infeasible":
        yield name, tailproof.feasibility(section(REGIONS[name]))


def cases() -> Iterator[tuple[str, Json]]:
    yield from ((name, answer.certificate) for name, answer in answers())
    yield "consistent", prove_slack(problem_of(solved(TWO_PUTS).certificate)).certificate


def write_missing(folder: Path, named: Iterable[tuple[str, Json]]) -> None:
    for name, document in named:
        path = folder / f"{document['claim']['kind']}-{name}.json"
        if not path.exists() and len(store(path, document)) < 2:
            path.unlink()
            raise SystemExit(f"only one engine applies to {path.name}: install the cdd extra")


if __name__ == "__main__":
    write_missing(Path(__file__).parent / "v1" / "valid", cases())
