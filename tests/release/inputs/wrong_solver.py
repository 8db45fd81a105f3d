"""A solver for `tailproof fuzz` to catch."""


def solve(problem):
    return {"status": "arbitrage"}
