"""Write the corpus's valid certificates about tail risk. All the quotes are synthetic.

    python -m certificates.make_valid_risk

Each is confirmed by every engine that applies before it is written.
"""

from pathlib import Path

from tailproof import CrossSection, payoffs, tail_risk
from tailproof.api.golden import store

FOLDER = Path(__file__).parent / "v2" / "valid"

WING = [("put", 70, "0.4", "0.6"), ("put", 80, 1, "1.3"), ("put", 90, "2.8", "3.2")]
SMILE = [*WING, ("put", 100, "6.5", 7), ("call", 110, "2.4", "2.9"), ("call", 120, "0.6", 1)]
LINE = [("put", strike, price, price) for strike, price in ((90, 0), (100, 5), (110, 10))]

# By name: the quotes, and the arguments of tail_risk.
CASES = {
    "lower-tail": (SMILE, {"share": "10%"}),
    "upper-tail": (SMILE, {"share": "10%", "side": "upper"}),
    "band": (SMILE, {"share": "5%", "band": [0, 65, 80, 85, 100, 115, 140]}),
    "capped": (WING, {"share": "40%", "support_cap": "1.2", "band": [120]}),
    "forced-atom": (LINE, {"share": "25%", "band": [90, 95, 110]}),
    "quantile-not-attained": ([("call", 200, 1, 2)], {"share": "50%"}),
    "relaxed": (WING, {"share": "10%", "budget": "1/500", "band": [80, 85]}),
    "given": (SMILE, {"share": "10%", "given": [(payoffs.below(85), "12%", "15%")]}),
}


def certificates():
    for name, (quotes, arguments) in CASES.items():
        section = CrossSection(quotes, forward=100, labels={"source": "synthetic"})
        yield FOLDER / f"risk-{name}.json", tail_risk(section, **arguments).certificate


if __name__ == "__main__":
    for path, document in certificates():
        print(f"{path.name}: {', '.join(store(path, document))}")
