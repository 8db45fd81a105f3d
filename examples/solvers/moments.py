"""A floating-point crash frontier, as a desk might write it: HiGHS over the mass at some states.

The solvers in this folder share it, and each differs from correct.py in one line.
"""

import json
import sys

import highspy
import numpy as np

ROOM = 1e-11  # Locked quotes are inconsistent once rounded to floats, unless they get some room.


def normalised(problem):
    """Rows (is a call, strike, bid, ask), with strikes over F and prices over D F."""
    forward, cash = problem["forward"], problem["forward"] * problem["discount"]
    return [
        (kind == "call", strike / forward, bid / cash, ask / cash)
        for kind, strike, bid, ask in problem["quotes"]
    ]


def kinks(quotes, threshold):
    """The states at which a payoff bends or jumps."""
    strikes = {strike for _, strike, _, _ in quotes if abs(strike - threshold) > 1e-14}
    return sorted({0.0, threshold, *strikes})


def frontier(quotes, threshold, states, *, atom=True, tail=True):
    """The answer from masses at these states and just above the threshold.

    Without `atom` no mass sits on the threshold, and without `tail` none lies beyond the states.
    """
    states = [x for x in states if atom or x != threshold]
    crash = np.array([x <= threshold for x in states] + [False, False], dtype=float)
    # The last two columns are the mass just above the threshold, and the mean of the far tail.
    at = np.array([*states, threshold])
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("presolve", "off")
    for option in "primal_feasibility_tolerance", "dual_feasibility_tolerance":
        model.setOptionValue(option, 1e-10)
    columns = np.arange(len(crash), dtype=np.int32)
    model.addVars(len(crash), 0 * crash, np.array([np.inf] * len(at) + [np.inf if tail else 0]))
    model.addRow(1, 1, len(crash), columns, np.append(np.ones(len(at)), 0))
    model.addRow(1, 1, len(crash), columns, np.append(at, 1))
    for call, strike, bid, ask in quotes:
        payoffs = np.maximum(at - strike if call else strike - at, 0)
        model.addRow(bid - ROOM, ask + ROOM, len(crash), columns, np.append(payoffs, call))
    model.run()
    if model.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return {"status": "arbitrage"}
    claims = np.array([crash, crash * np.append(threshold - at, 0)])

    def farthest(direction):
        model.changeColsCost(len(crash), columns, -direction @ claims)
        model.run()
        return claims @ model.getSolution().col_value

    return {"vertices": [point.tolist() for point in outline(farthest)]}


def outline(farthest):
    """Points that span a convex set: push each edge outward until it no longer gives way."""
    points = [farthest(np.array(axis)) for axis in ((1, 0), (0, 1), (-1, 0), (0, -1))]
    edges = list(zip(points, points[1:] + points[:1], strict=True))
    while edges and len(points) < 1000:
        start, end = edges.pop()
        if (length := np.hypot(*(end - start))) > 1e-9:
            normal = np.array([end[1] - start[1], start[0] - end[0]]) / length
            if normal @ ((point := farthest(normal)) - start) > 1e-9:
                points.append(point)
                edges += [(start, point), (point, end)]
    return points


def serve(solve):
    """Be a command: read a problem on standard input, and print the answer."""
    json.dump(solve(json.load(sys.stdin)), sys.stdout)
