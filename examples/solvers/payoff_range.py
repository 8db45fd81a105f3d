"""The range of any payoff in floating point, for `tailproof fuzz --question payoff`.

`solve` is right. `on_nodes_only` has a planted bug: no mass sits just beside a jump.
"""

import highspy
import numpy as np
from moments import ROOM, serve


def pays(kind, level, states, sides):
    """One leg at each state, or in the limit from the side of it that is given."""
    where = np.where(states == level, sides, np.sign(states - level))
    return {
        "put": np.maximum(level - states, 0),
        "call": np.maximum(states - level, 0),
        "below": where < 0,
        "at_or_below": where <= 0,
        "at_or_above": where >= 0,
        "above": where > 0,
    }[kind]


def solve(problem, sides=(-1, 0, 1)):
    if problem["budget"] is not None or problem["support_cap"] is not None:
        return {"status": "unsupported"}
    forward, cash = problem["forward"], problem["forward"] * problem["discount"]
    levels = {0.0, *(row[1] for row in problem["quotes"] + problem["payoff"])}
    pairs = [(x, side) for x in sorted(levels) for side in sides if x or side >= 0]
    states, beside = np.array(pairs).T

    def mean(kind, level):
        """The last column is the mean of the far tail, as a share of the forward."""
        return np.append(pays(kind, level, states, beside), forward * (kind == "call"))

    model = highspy.Highs()
    model.silent()
    model.setOptionValue("presolve", "off")
    for option in "primal_feasibility_tolerance", "dual_feasibility_tolerance":
        model.setOptionValue(option, 1e-10)
    count = len(pairs) + 1
    columns = np.arange(count, dtype=np.int32)
    model.addVars(count, np.zeros(count), np.full(count, np.inf))
    model.addRow(1, 1, count, columns, mean("at_or_above", 0))
    model.addRow(1, 1, count, columns, mean("call", 0) / forward)
    for kind, strike, bid, ask in problem["quotes"]:
        prices = mean(kind, strike) / forward
        model.addRow(bid / cash - ROOM, ask / cash + ROOM, count, columns, prices)
    legs = (amount * mean(kind, level) for kind, level, amount in problem["payoff"])
    values, ends = sum(legs, np.zeros(count)), []
    for sign in 1, -1:
        model.changeColsCost(count, columns, sign * values / (abs(values).max() or 1))
        model.run()
        if model.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            return {"status": "arbitrage"}
        ends.append(float(values @ model.getSolution().col_value))
    return {"range": ends}


def on_nodes_only(problem):
    return solve(problem, sides=(0,))


if __name__ == "__main__":
    serve(solve)
