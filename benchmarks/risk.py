"""Time the band of the CDF, proof and check included, and show a price grid's error.

    python -m benchmarks.risk [QUOTES ...]

There are as many levels as quotes. The baseline builds the banded program once, and has HiGHS go up
the band's lower edge and back down its upper, each solve warm from the last. It proves nothing.
Times are processor times, and the band's are the least of several runs.
"""

import sys
import time
from bisect import bisect_left
from collections.abc import Callable
from fractions import Fraction
from statistics import median

import highspy
import numpy as np

import tailproof
from benchmarks.cases import real, relaxed, synthetic
from benchmarks.highs_hull import INF, Floats, _add, _highs, banded_model, to_floats
from tailproof._exact.certificate import certificate_text
from tailproof._exact.payoffs.constraints import constraints_of
from tailproof._exact.problem import Problem
from tailproof._exact.risk.found import bounds_of
from tailproof._exact.risk.levels import band_levels
from tailproof._verify.certified_risk import prove_ranges

GRID_STEPS = 50, 25, 10, 5, 1
_SECONDS = 2


def highs_band(problem: Problem, levels: list[Fraction]) -> Callable[[], Floats]:
    """Each level is a node, as a quote that binds nothing. The CDF is a slope on either side."""
    quotes = to_floats(problem)
    marks = np.array([float(level / problem.section.forward) for level in levels])
    far = marks.max() + 1
    free = np.setdiff1d([*marks, far], quotes.strikes)
    quotes = quotes._replace(
        strikes=np.r_[quotes.strikes, free],
        bids=np.r_[quotes.bids, 0 * free],
        asks=np.r_[quotes.asks, free],
        weights=np.r_[quotes.weights, 0 * free + 1],
        threshold=marks[0],
    )

    def run() -> Floats:
        highs, nodes = banded_model(quotes).highs, np.unique([0.0, *quotes.strikes])
        places, ends = np.searchsorted(nodes, marks), []
        for sign, cells in (1, places - 1), (-1, places[::-1]):
            for cell in cells:
                pair = np.array([cell, cell + 1], dtype=np.int32)
                highs.changeColsCost(2, pair, sign * np.array([-1, 1]) / np.diff(nodes[pair]))
                highs.run()
                ends.append(sign * highs.getObjectiveValue())
                highs.changeColsCost(2, pair, np.zeros(2))
        return np.c_[ends[: len(marks)], ends[len(marks) :][::-1]]

    return run


def band_against_highs(problem: Problem, count: int) -> tuple[float, float, int]:
    """Our seconds, the baseline's, and the certificate's bytes."""
    constraints, levels = constraints_of(problem), band_levels(problem.section, count)
    baseline, proved = highs_band(problem, levels), prove_ranges(constraints, (), levels)
    error = np.abs(baseline() - np.array(list(map(bounds_of, proved.band)), dtype=float)).max()
    if error > 1e-4:
        raise SystemExit(f"the baseline's band differs by {error}")
    ours, theirs = [], []
    while sum(ours + theirs) < _SECONDS:  # In turn, so that a slow spell slows both.
        ours.append(_timed(lambda: prove_ranges(constraints, (), levels)))
        theirs.append(_timed(baseline))
    return min(ours), min(theirs), len(certificate_text(proved.certificate))


def grid_var(section: tailproof.CrossSection, share: float, step: int) -> tuple[float, ...] | None:
    """The range of VaR when the index may end only at multiples of a step, up to two forwards."""
    forward, discount = float(section.forward), float(section.discount)
    states = np.arange(0, 2 * forward + 1, step)
    columns = np.arange(len(states), dtype=np.int32)
    highs = _highs(0 * states, 0 * states + INF)
    _add(highs, 1, 1, [columns, columns], [0 * states + 1, states / forward])
    for kind, strike, bid, ask in section.quotes:
        pays = np.maximum((float(strike) - states) * (1 if kind == "put" else -1), 0)
        _add(highs, float(bid) / discount, float(ask) / discount, [columns], [pays])

    def chance(level: float, sign: int) -> float:
        highs.changeColsCost(len(states), columns, sign * 1.0 * (states <= level))
        highs.run()
        return sign * highs.getObjectiveValue()

    chance(0, 1)
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    lowest = bisect_left(states, True, key=lambda level: chance(level, -1) >= share)
    highest = bisect_left(states, True, key=lambda level: chance(level, 1) > share)
    return forward - states[highest], forward - states[lowest]


def show_grid_error() -> None:
    section = synthetic(20).section
    low, high = tailproof.tail_risk(section, "5%").var_range
    print(f"5% VaR on 20 puts: exactly {float(low):.2f} to {float(high):.2f}")
    for step in GRID_STEPS:
        found = grid_var(section, 0.05, step)
        print(
            f"  on a grid of {step:2} points:",
            "{:.0f} to {:.0f}".format(*found) if found else "none",
        )


def main(sizes: list[int]) -> None:
    for size in sizes:
        problem = synthetic(size)
        ours, theirs, length = band_against_highs(problem, size)
        print(f"{size} quotes and levels: HiGHS takes {1000 * theirs:.0f} ms")
        print(
            f"  {'band':32}{1000 * ours:9.1f} ms {length / 1000:9.1f} kB, {ours / theirs:.2f} times"
        )
    ours, theirs, length = band_against_highs(relaxed(synthetic(200)), 200)
    print(f"relaxed band at 200: {ours:.2f} s, {length / 1000:.0f} kB, {ours / theirs:.1f} times")
    if found := [band_against_highs(problem, 200) for problem in real()]:
        ratios = [ours / theirs for ours, theirs, _ in found]
        print(f"band on real wings: {median(ratios):.2f} times HiGHS, at worst {max(ratios):.2f}")
    show_grid_error()


def _timed(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


if __name__ == "__main__":
    main([int(word) for word in sys.argv[1:]] or [200, 2000])
