"""Two synthetic puts, with everything about them worked out on paper.

F = 100 and K = 0.9. The floor is L = 0.01125, the 80 put's bid scaled to K. The ceiling is the
least of the wedge 0.9 p, of 0.02 + 0.1 p (the 80 put's ask) and of 0.07 - 0.1 p (the 100 put's).
"""

from fractions import Fraction as F
from math import log

import tailproof

QUOTES = [("put", 80, 1, 2), ("put", 100, 6, 7)]
SECTION = tailproof.CrossSection(QUOTES, forward=100)
CHAIN = "type,strike,bid,ask\nput,80,1,2\nput,100,6,7\n"
FLAGS = ["--forward", "100", "--discount", "1", "--threshold", "0.9"]
LEVEL = F(9, 10)

FLOOR = F(9, 800)
VERTICES = [(F(1, 80), FLOOR), (F(47, 80), FLOOR), (F(1, 4), F(9, 200)), (F(1, 40), F(9, 400))]
RANGES = {
    "probability": (F(1, 80), F(47, 80)),
    "loss": (FLOOR, F(9, 200)),
    "depth": (F(9, 470), LEVEL),
}


def under(*pieces):
    """The integral of (a + b p - floor) / p over each (a, b, from, to)."""
    return sum((a - FLOOR) * log(end / start) + b * (end - start) for a, b, start, end in pieces)


AREA = under((0, 0.9, 1 / 80, 1 / 40), (0.02, 0.1, 1 / 40, 1 / 4), (0.07, -0.1, 1 / 4, 47 / 80))
BENCHMARK_AREA = under((0, 0.9, 1 / 80, 1 / 20), (0.045, 0, 1 / 20, 47 / 80))


def audited(claims, section=SECTION, **options):
    [result] = tailproof.audit(claims, section, threshold="0.9", **options)
    return result


def finding(section=SECTION, tolerance=None, **claim):
    [found] = audited(claim, section, tolerance=tolerance).findings
    return found


def crash_of(atoms, quotes=QUOTES):
    """The (p, L) of a distribution, once it is seen to be a law that prices every quote."""
    assert all(x >= 0 and mass > 0 for x, mass in atoms)
    assert sum(mass for _, mass in atoms) == sum(x * mass for x, mass in atoms) == 1
    for _, strike, bid, ask in quotes:
        assert bid <= sum(mass * max(strike - 100 * x, 0) for x, mass in atoms) <= ask
    crashes = [(x, mass) for x, mass in atoms if x <= LEVEL]
    return sum(mass for _, mass in crashes), sum(mass * (LEVEL - x) for x, mass in crashes)


def export():
    """The region as crashfrontier would write it, with the sharp hedge of p - L in calls."""
    corners = [[float(p), float(loss)] for p, loss in VERTICES]
    rows = [
        {"quote_id": f"r{k}", "cp_flag": "P", "strike": k, "bid": bid, "ask": ask, "x": k / 100}
        for _, k, bid, ask in QUOTES
    ]
    record = {
        "K": 0.9,
        "gamma": 0,
        "support_cap": None,
        "forward": 100.0,
        "discount": 1.0,
        "quote_set": "put_pair",
        "n_quotes": 2,
        "mode": "hard",
        "status": "edges_certified",
        "dimension": 2,
        "p0": 1e-4,
        "interior_ok": True,
        "interior_margin": 0.5,
        "lo": [0.0125, 0.01125],
        "hi": [0.5875, 0.045],
        "depth_lo": 9 / 470,
        "depth_hi": 0.9,
        "area": AREA,
        "area_outer": AREA,
        "baseline_area": BENCHMARK_AREA,
        "area_ratio": AREA / BENCHMARK_AREA,
        "inner": corners,
        "outer": [list(corner) for corner in corners],
        "halfplanes": [[1.0, 0.0, 0.5875], [0.1, 1.0, 0.07]],
        "diagnostics": {"budget": 0.0, "minimum_slack": 0.0, "relaxed": False},
        "quotes": rows,
    }
    hedge = [
        ("cash", "cash", 0.1),
        ("forward", "forward", 2.375),
        ("quote", "r100 ask", 10.0),
        ("quote", "r80 bid", -12.375),
        ("threshold_atom", "threshold_atom", 0.575),
    ]
    listed = [dict(zip(("kind", "label", "weight"), row, strict=True)) for row in hedge]
    return {"frontiers": {"put_pair": record}, "certificate": listed}
