"""A desk's own floating-point range of the expected loss, by an LP over put prices."""

from itertools import pairwise

import highspy


def solve(problem: dict) -> dict:
    if problem["budget"] is not None or problem["support_cap"] is not None:
        return {"status": "unsupported"}
    forward, level = problem["forward"], problem["threshold"]
    strikes = sorted({0.0, level, *(quote[1] / forward for quote in problem["quotes"])})
    model = highspy.Highs()
    model.silent()
    put = {k: model.addVariable(lb=max(k - 1, 0), ub=k) for k in strikes}
    slopes = [(put[right] - put[left]) * (1 / (right - left)) for left, right in pairwise(strikes)]
    model.addConstrs([*(lower <= upper for lower, upper in pairwise(slopes)), slopes[-1] <= 1])
    for kind, strike, bid, ask in problem["quotes"]:
        k, scale = strike / forward, forward * problem["discount"]
        price = put[k] + (1 - k if kind == "call" else 0)
        model.addConstrs([price >= bid / scale, price <= ask / scale])
    ends = []
    for optimise in model.minimize, model.maximize:
        optimise(put[level])
        if model.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            return {"status": "arbitrage"}
        ends.append(model.val(put[level]))
    return {"loss_range": ends}
