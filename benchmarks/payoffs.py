"""Time the range of a payoff, proof and check included, beside a floating-point solver.

    python -m benchmarks.payoffs [QUOTES ...]

The baseline builds the banded program in numpy, and has HiGHS find one end of the range and then,
warm, the other. Each time is the least processor time of several runs.
"""

import sys
import time
from collections.abc import Callable, Container
from fractions import Fraction
from statistics import median

import numpy as np

import tailproof
from benchmarks.cases import real, synthetic
from benchmarks.highs_hull import INF, _add, _highs, to_floats
from examples.make_chain import put_value
from tailproof import payoffs
from tailproof._exact.problem import Problem


def general_payoff(forward: Fraction) -> payoffs.Payoff:
    """Kinks and jumps on both sides of the forward, at levels that are not strikes."""
    at = [round(forward * share / 100) + Fraction(1, 7) for share in (78, 85, 90, 94, 97, 102)]
    kinks = payoffs.put(at[2]) - 2 * payoffs.put(at[0]) + payoffs.call(at[5]) / 2
    return (
        kinks - 50 * payoffs.below(at[1]) + 30 * payoffs.at_or_below(at[3]) + payoffs.above(at[4])
    )


def highs_range(problem: Problem, payoff: payoffs.Payoff) -> Callable[[], tuple[float, float]]:
    """Columns: the put price at each node, and a slope between those either side of each jump."""
    quotes, forward = to_floats(problem), float(problem.section.forward)
    legs = [
        (x.kind, float(x.level / problem.section.forward), float(x.amount)) for x in payoff.legs
    ]

    def run() -> tuple[float, float]:
        nodes = np.unique([0.0, *quotes.strikes, *(level for _, level, _ in legs)])
        count, at, step = len(nodes), np.searchsorted(nodes, quotes.strikes), 1 / np.diff(nodes)
        lower, upper = np.maximum(nodes - 1, 0), nodes.copy()
        np.maximum.at(lower, at, quotes.bids)
        np.minimum.at(upper, at, quotes.asks)
        highs = _highs(np.r_[lower, [0] * len(legs)], np.r_[upper, [1] * len(legs)])
        inner = np.arange(count - 2)[:, None] + np.arange(3)
        _add(highs, 0, INF, inner, np.c_[step[:-1], -step[:-1] - step[1:], step[1:]])
        _add(highs, -INF, 1, [[count - 2, count - 1]], [[-step[-1], step[-1]]])
        costs, cash = np.zeros(count + len(legs)), 0.0
        for slope, (kind, level, amount) in enumerate(legs, count):
            j = int(np.searchsorted(nodes, level))
            if kind in ("put", "call"):
                costs[j] += amount * forward
                cash += amount * forward * (1 - level) * (kind == "call")
                continue
            columns = [[j - 1, j, slope], [j, j + 1, slope]]
            _add(highs, 0, INF, columns, [[step[j - 1], -step[j - 1], 1], [-step[j], step[j], -1]])
            costs[slope] = amount if "below" in kind else -amount
            cash += amount * ("above" in kind)
        ends, every = [], np.arange(len(costs), dtype=np.int32)
        for sign in 1, -1:
            highs.changeColsCost(len(costs), every, sign * costs / forward)
            highs.run()
            ends.append(cash + costs @ highs.getSolution().col_value)
        return ends[0], ends[1]

    return run


def table_of_rows(count: int, *, off: Container[int] = ()) -> list[tuple]:
    """The example market's own distribution function, as printed. Some rows may be off."""
    rows = []
    for index in range(count):
        level = round(3600 + 1600 * index / count + 0.123, 3)
        chance = round(Fraction(put_value(level + 0.5) - put_value(level - 0.5)), 4)
        chance += Fraction(2, 100) * (index in off)
        half = Fraction(1, 20000)
        rows.append((payoffs.at_or_below(level), chance - half, chance + half))
    return rows


def seconds(work: Callable[[], object]) -> float:
    times: list[float] = []
    while sum(times) < 1 or len(times) < 2:
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def against_highs(problem: Problem) -> tuple[float, float]:
    section, payoff = problem.section, general_payoff(problem.section.forward)
    baseline, exact = highs_range(problem, payoff), tailproof.price_range(section, payoff)
    if not np.allclose(baseline(), (float(exact.lower), float(exact.upper)), atol=1e-3):
        raise SystemExit(f"the baseline finds {baseline()}, and tailproof {exact}")
    return seconds(lambda: tailproof.price_range(section, payoff)), seconds(baseline)


def main(sizes: list[int]) -> None:
    for size in sizes:
        ours, theirs = against_highs(synthetic(size))
        print(
            f"{size} quotes: HiGHS takes {1000 * theirs:.1f} ms, and we {ours / theirs:.1f} times"
        )
    if ratios := [ours / theirs for ours, theirs in map(against_highs, real())]:
        print(f"real wings: {median(ratios):.1f} times HiGHS, and at worst {max(ratios):.1f}")


if __name__ == "__main__":
    main([int(word) for word in sys.argv[1:]] or [200, 2000])
