"""Each kind of claim, and the fields that it takes."""

_NUMBER, _POINT = "value lower upper", "probability loss depth level"
_TAIL = f"{_NUMBER} share confidence level tail"

KINDS = {
    "probability": f"{_NUMBER} level strike move event",
    **dict.fromkeys(["loss", "depth"], f"{_NUMBER} level"),
    **dict.fromkeys(["quantile", "tail_mean", "var", "es"], _TAIL),
    "price": f"{_NUMBER} type strike level payoff",
    **dict.fromkeys(["variance", "svix", "svix_squared"], _NUMBER),
    "distribution": "level strike cdf density",
    **dict.fromkeys(["portfolio", "halfplane"], f"digital put {_NUMBER} level"),
    "vertex": _POINT,
    **dict.fromkeys(["inner", "outer", "polygon"], f"{_POINT} points"),
    **dict.fromkeys(["area", "benchmark_area", "area_ratio"], f"{_NUMBER} p0 level"),
    "gain": f"{_NUMBER} p0 baseline level",
    **dict.fromkeys(["feasible", "interior"], "value"),
    **dict.fromkeys(["interior_margin", "least_slack"], _NUMBER),
    "scenario": f"{_POINT} value",
    "hedge": "digital put cash forwards positions upper level",
    "dual": "digital put nu lambda_ask lambda_bid lambda_budget upper level",
}

OF_THE_DISTRIBUTION = (
    *("quantile", "tail_mean", "var", "es", "price"),
    *("variance", "svix", "svix_squared", "distribution"),
)
"""These are about the whole distribution, so they default to the out-of-the-money quotes."""

OF_A_CRASH = "probability", "loss", "depth", "portfolio", "halfplane"
"""A bound on one of these is about the crash frontier, and a value is a point estimate."""

WITHOUT_THRESHOLD = "feasible", "interior", "interior_margin", "least_slack"
