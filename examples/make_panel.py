"""Write a seeded panel of index option chains that no market ever quoted.

    python examples/make_panel.py OUT.csv [--weeks 26] [--seed 1]

Each week has one quote date and three expiries, priced as in make_chain.py under a volatility that
wanders and sometimes jumps. Like a real panel it has flaws: holidays, stale quotes that admit an
arbitrage, and expiries that two contracts share.
"""

import argparse
import csv
import datetime
import math
import random
from collections.abc import Iterator
from pathlib import Path

if __package__:
    from examples.make_chain import FORWARD, RATE, put_value
else:
    from make_chain import FORWARD, RATE, put_value

FIRST_WEDNESDAY = datetime.date(2013, 1, 2)
TERMS = 16, 44, 93  # Days from a Wednesday to three Fridays.
HOLIDAYS, STALE, SHARED = 0.02, 0.06, 0.05  # Shares of weeks, and of cross sections.
HEADER = "root", "date", "expiry", "type", "strike", "bid", "ask", "volume"


def panel(
    weeks: int, *, seed: int = 1, terms: tuple[int, ...] = TERMS, step: int = 20
) -> Iterator[list[object]]:
    """The rows, in date order, with strikes `step` apart. A longer panel extends a shorter one."""
    chance, stress, drift = random.Random(seed), 0.0, 0.0
    for week in range(weeks):
        jump = 0.8 if chance.random() < 0.02 else 0
        stress = 0.9 * stress + 0.3 * (chance.random() - 0.5) + jump
        drift = 0.98 * drift + 0.04 * (chance.random() - 0.5) - jump / 10
        forward = round(FORWARD * math.exp(drift), 2)
        wednesday = FIRST_WEDNESDAY + datetime.timedelta(weeks=week)
        date = wednesday - datetime.timedelta(days=chance.random() < HOLIDAYS)
        for term in terms:
            expiry = wednesday + datetime.timedelta(days=term)
            roots = ["SYNTHETIC", "SYNTHETICW"][: 1 + (chance.random() < SHARED)]
            for root in roots:
                for row in _chain(forward, (expiry - date).days, math.exp(stress), step, chance):
                    yield [root, date, expiry, *row]


def _chain(
    forward: float, days: int, stress: float, step: int, chance: random.Random
) -> list[list[object]]:
    """Puts across the wing, and calls near the money, which fix the forward by parity."""
    discount, rows = math.exp(-RATE * days / 365), []
    for strike in range(int(0.7 * forward) // step * step, int(1.06 * forward), step):
        # Stress makes the clock run fast, which is the same as a higher volatility.
        put = put_value(strike, forward=forward, days=math.ceil(days * stress**2))
        rows.append(["put", strike, *_quoted(discount * put, chance)])
        if strike > 0.95 * forward:
            rows.append(["call", strike, *_quoted(discount * (put + forward - strike), chance)])
    if chance.random() < STALE:  # One put is bid above the ask of the next strike up.
        traded = [row for row in rows if row[0] == "put" and row[4]]
        stale, higher = traded[len(traded) // 3 :][:2]
        stale[2:4] = (f"{float(higher[3]) + extra:.2f}" for extra in (0.1, 0.3))
    return rows


def _quoted(price: float, chance: random.Random) -> tuple[str, str, int]:
    """A bid and an ask on either side of the price, in ticks of 0.05, and a volume."""
    half_spread = (0.03 + 0.06 * math.sqrt(max(price, 0))) * (0.7 + 0.6 * chance.random())
    bid, ask = math.floor((price - half_spread) * 20), math.ceil((price + half_spread) * 20)
    volume = math.ceil(3000 * chance.random() ** 4) if chance.random() < 0.93 else 0
    return f"{max(bid, 0) / 20:.2f}", f"{ask / 20:.2f}", volume


def write_panel(path: Path, rows: Iterator[list[object]]) -> None:
    with path.open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(HEADER)
        writer.writerows(rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Write a synthetic panel of option chains.")
    parser.add_argument("out", type=Path, metavar="OUT.csv")
    parser.add_argument("--weeks", type=int, default=26)
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()
    write_panel(given.out, panel(given.weeks, seed=given.seed))
