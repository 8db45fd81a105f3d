"""A planted bug: the index ends on a grid of whole percents, whatever the strikes are."""

from moments import frontier, normalised, serve


def solve(problem):
    if problem["budget"] is not None or problem["support_cap"] is not None:
        return {"status": "unsupported"}
    quotes, threshold = normalised(problem), problem["threshold"]
    return frontier(quotes, threshold, [step / 100 for step in range(301)])


if __name__ == "__main__":
    serve(solve)
