"""A planted bug: the index is taken never to pass its last strike or three times its forward."""

from moments import frontier, kinks, normalised, serve


def solve(problem):
    if problem["budget"] is not None or problem["support_cap"] is not None:
        return {"status": "unsupported"}
    quotes, threshold = normalised(problem), problem["threshold"]
    return frontier(quotes, threshold, [*kinks(quotes, threshold), 3.0], tail=False)


if __name__ == "__main__":
    serve(solve)
