"""A planted bug: no mass may sit on the threshold, so the crash probability stops short."""

from moments import frontier, kinks, normalised, serve


def solve(problem):
    if problem["budget"] is not None or problem["support_cap"] is not None:
        return {"status": "unsupported"}
    quotes, threshold = normalised(problem), problem["threshold"]
    return frontier(quotes, threshold, kinks(quotes, threshold), atom=False)


if __name__ == "__main__":
    serve(solve)
