"""A planted bug: each option is taken to be worth its mid price."""

from moments import frontier, kinks, normalised, serve


def solve(problem):
    if problem["budget"] is not None or problem["support_cap"] is not None:
        return {"status": "unsupported"}
    quotes, threshold = normalised(problem), problem["threshold"]
    quotes = [(call, k, (bid + ask) / 2, (bid + ask) / 2) for call, k, bid, ask in quotes]
    return frontier(quotes, threshold, kinks(quotes, threshold))


if __name__ == "__main__":
    serve(solve)
