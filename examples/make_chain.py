"""Write synthetic_chain.csv: an index option chain that no market ever quoted.

    python examples/make_chain.py [OUT.csv]

Prices come from a mixture of three lognormals (calm, sell-off, crash), which gives an equity-like
skew. Spreads widen with the price, and quotes are rounded outward to the tick, so the mixture fits
every one of them.
"""

import csv
import math
import random
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from statistics import NormalDist

DATE, EXPIRY, DAYS = "2026-03-04", "2026-04-17", 44
FORWARD, RATE = 5000.0, 0.04
REGIMES = (0.78, 1.0, 0.115), (0.19, 0.955, 0.22), (0.03, 0.84, 0.5)  # weight, mean, volatility


def put_value(strike: float, *, forward: float = FORWARD, days: int = DAYS) -> float:
    """The undiscounted put under the mixture, whose mean is scaled to the forward."""
    normal, total = NormalDist().cdf, 0.0
    scale = forward / sum(weight * mean for weight, mean, _ in REGIMES)
    for weight, mean, volatility in REGIMES:
        spread = volatility * math.sqrt(days / 365)
        d = math.log(strike / (mean * scale)) / spread + spread / 2
        total += weight * (strike * normal(d) - mean * scale * normal(d - spread))
    return total


def quotes(
    strikes: Iterable[float], *, seed: int = 1, forward: float = FORWARD, days: int = DAYS
) -> Iterator[tuple[str, str, str, str, int]]:
    """(type, strike, bid, ask, volume) for a call and a put at each strike."""
    draw, discount = random.Random(seed).random, math.exp(-RATE * days / 365)
    for strike in strikes:
        put = put_value(strike, forward=forward, days=days)
        for kind, value in (("call", put + forward - strike), ("put", put)):
            price = discount * value
            tick, half_spread = (5 if price < 3 else 10), 0.03 + 0.06 * math.sqrt(max(price, 0))
            bid = max(
                0, math.floor((price - half_spread * (0.9 + 0.2 * draw())) * 100 / tick) * tick
            )
            ask = math.ceil((price + half_spread * (0.9 + 0.2 * draw())) * 100 / tick) * tick
            traded = draw() < (0.95 if price < 250 else 0.3)
            volume = math.ceil(3000 * draw() ** 4) if traded else 0
            yield kind, f"{strike:g}", f"{bid / 100:.2f}", f"{ask / 100:.2f}", volume


def main(path: Path) -> None:
    strikes = [*range(2500, 3500, 100), *range(3500, 4200, 25), *range(4200, 5100, 5)]
    with path.open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["root", "date", "expiry", "type", "strike", "bid", "ask", "volume"])
        for row in quotes([*strikes, *range(5100, 5801, 25)]):
            writer.writerow(["SYNTHETIC", DATE, EXPIRY, *row])


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).with_name("synthetic_chain.csv"))
