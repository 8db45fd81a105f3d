"""The range of a quantile in floating point, for `tailproof fuzz --question var`.

`solve` is right. `on_a_grid` has a planted bug: a quantile can only be a whole percent of the
forward.
"""

import payoff_range
from moments import serve

ROOM = 1e-12


def solve(problem, finest=1e-8):
    """Bisect on the level, by the range of the chance of ending at or below it."""
    forward, share, cap = problem["forward"], problem["share"], 2 / (1 - problem["share"])

    def chances(step):
        digital = [["at_or_below", step * finest * forward, 1]]
        return payoff_range.solve({**problem, "payoff": digital})

    def first_level(passes):
        low, high = -1, round(cap / finest)
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if passes(*chances(middle)["range"]) else (middle, high)
        return high * finest * forward

    if "range" not in (answer := chances(0)):
        return answer
    lower = first_level(lambda _, greatest: greatest >= share - ROOM)
    upper = first_level(lambda least, _: least > share + ROOM)
    return {"quantile_range": [lower, upper]}


def on_a_grid(problem):
    return solve(problem, finest=0.01)


if __name__ == "__main__":
    serve(solve)
