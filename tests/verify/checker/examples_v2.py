"""Valid certificates of version 2, each derived in its comment. They owe nothing to the engines.

The forward is 100 throughout. Most have one quote: a put struck at 100, bid 4 and offered at 5.
"""

from tests.verify.checker.documents import changed

PUT = {"forward": "100", "discount": "1", "quotes": [["put", "100", "4", "5"]]}
BARE = PUT | {"quotes": []}
CAPPED = BARE | {"support_cap": "2"}


def texts(value):
    """Each number as the string that the format wants."""
    if isinstance(value, list | tuple):
        return [texts(entry) for entry in value]
    return value if value is None else str(value)


def leg(kind, level, amount=1, *power):
    return [kind, str(level), str(amount), *power]


def mean(*legs):
    return {"kind": "mean", "payoff": list(legs)}


def quantile(share):
    return {"kind": "quantile", "share": share}


def tail_mean(share, side="lower"):
    return {"kind": "tail_mean", "share": share, "side": side}


def row(quantity, low, high):
    return {"quantity": quantity, "low": texts(low), "high": texts(high)}


def hedge(cash=0, forward=0, option=None, rows=(), **more):
    """`option` is the position in the first quote."""
    positions = [] if option is None else [[0, str(option)]]
    held = {"rows": [[index, *texts(numbers)] for index, *numbers in rows]} if rows else {}
    data = {"cash": str(cash), "forward": str(forward), "positions": positions}
    return data | held | {key: texts(value) for key, value in more.items()}


def witness(*atoms, **limits):
    return {"atoms": texts(atoms)} | {key: texts(value) for key, value in limits.items()}


def certificate(problem, claim, step, witnesses=(), anchor=None, exclusions=()):
    """One claim and its step, or a list of each."""
    if isinstance(claim, list):
        claim = {"kind": "list", "claims": claim}
    steps = step if isinstance(step, list) else [step]
    proof = {"exclusions": list(exclusions), "witnesses": list(witnesses), "anchor": anchor}
    header = {"format": "tailproof-certificate", "version": 2}
    return header | {"problem": problem, "claim": claim, "proof": proof | {"steps": steps}}


def span(quantity, **ends):
    return {"kind": "range", "quantity": quantity, **ends}


def end(index, *hedges, **more):
    return {"hedges": list(hedges), "witness": index} | {k: texts(v) for k, v in more.items()}


def scenario(verdict, *rows):
    return {"kind": "scenario", "verdict": verdict, "rows": list(rows)}


def refuted(rows, *hedges):
    return certificate(PUT, scenario("impossible", *rows), {"hedges": list(hedges)})


CRASH, STRICT_CRASH = mean(leg("at_or_below", 80)), mean(leg("below", 80))
DEPTH = {"kind": "ratio", "payoff": [leg("put", 80)], "per": [leg("at_or_below", 80)]}
SURE = witness((100, 1))
NO_CRASH = witness((90, "1/2"), (110, "1/2"))  # The put is worth 5.
SHALLOW = witness((80, "1/4"), ("320/3", "3/4"))  # The put is worth 5.
RUIN = witness((0, "1/25"), ("625/6", "24/25"))  # The put is worth 4.
JUST_BELOW = witness(("320/3", "3/4"), below=[(80, "1/4")])
ALL_ESCAPES = witness((0, 1), escape=100)

# A twentieth of the put pays 1 or more at or below 80, and costs 1/4.
DIGITAL = certificate(
    PUT,
    span(CRASH, lower="0", upper="1/4"),
    {"lower": end(0, hedge()), "upper": end(1, hedge(option="1/20"))},
    [NO_CRASH, SHALLOW],
)
# Strictly below 80, the same 1/4 is only approached.
FROM_BELOW = certificate(
    PUT,
    span(STRICT_CRASH, upper="1/4"),
    {"upper": end(0, hedge(option="1/20"))},
    [JUST_BELOW],
    RUIN,
)
# The put's bid needs 1/25 at 0, or more higher up. The rest can sit just above 100.
FROM_ABOVE = certificate(
    PUT,
    span(mean(leg("above", 100)), upper="24/25"),
    {"upper": end(0, hedge(1, option="-1/100"))},
    [witness((0, "1/25"), above=[(100, "24/25")], escape=4)],
    RUIN,
)
# A put at 90 pays 10 or more in a crash, whose chance is given to be at least 1/10.
GIVEN = certificate(
    PUT | {"given": [row(CRASH, "1/10", None)]},
    span(mean(leg("put", 90)), lower="1"),
    {"lower": end(0, hedge(rows=[(0, -10)]))},
    [witness((80, "1/10"), (90, "1/4"), ("1390/13", "13/20"))],
)
# A budget of a hundredth of the forward lets the put cost 6, undiscounted.
RELAXED = certificate(
    {"forward": "100", "discount": "1/2", "quotes": [["put", "100", "2", "2.5"]], "budget": "0.01"},
    span(CRASH, upper="3/10"),
    {"upper": end(0, hedge(option="1/20"))},
    [witness((80, "3/10"), ("760/7", "7/10"))],
)
# A worthless put leaves no mass below 100, so nothing is needed to cover a digital there.
EXCLUDED = certificate(
    PUT | {"quotes": [["put", "100", "0", "0"]]},
    span(mean(leg("below", 100)), upper="0"),
    {"upper": end(0, hedge())},
    [SURE],
    exclusions=[hedge(option=1)],
)
# S**2 lies above its tangent at 100, and escaping mean makes its mean infinite.
SQUARE = certificate(
    BARE,
    span(mean(leg("call", 0, 1, 1)), lower="10000", upper="infinite"),
    {"lower": end(0, hedge(10000, -200, cuts=[100])), "upper": {"witness": 1}},
    [SURE, ALL_ESCAPES],
    SURE,
)
# Up to 200, S**3 lies below its chord and above its tangent at 100.
CUBE = certificate(
    CAPPED,
    span(mean(leg("at_or_above", 0, 1, 3)), lower="1000000", upper="4000000"),
    {"lower": end(0, hedge(2000000, -30000, cuts=[100])), "upper": end(1, hedge(0, 40000))},
    [SURE, witness((0, "1/2"), (200, "1/2"))],
)
# A crash can stop at 80, or go all the way to 0.
RATIO = certificate(
    PUT,
    span(DEPTH, lower="0", upper="80"),
    {"lower": end(0, hedge()), "upper": end(1, hedge())},
    [SHALLOW, RUIN],
)
# A quarter below 80 would use up the put's ask on limit mass alone, so no mass is below 100.
QUARTER_BELOW_80 = hedge(option="1/20", rows=[(0, -1)]), hedge(rows=[(0, -1)])
# The forward and the put pay max(S, 100) and cost 105, which three quarters above 320/3 exceed.
QUARTER_UP_TO_320_3 = hedge("-320/3", 1, 1, [(0, "20/3")]), hedge(-1, rows=[(0, 1)])
QUANTILE = certificate(
    PUT,
    span(quantile("1/4"), lower="80", upper="320/3"),
    {"lower": end(0, *QUARTER_BELOW_80), "upper": end(0, *QUARTER_UP_TO_320_3)},
    [SHALLOW],
)
# The lowest quarter has a mean of at least 100 - 4 * 5. It is at most 96, where all the mass may
# lie if 4 of the mean escapes. Beyond 304/3, k - 4 (k - 100) is below 96.
LEAST_TAIL = end(0, hedge(option=1), puts=[(100, 1)])
GREATEST_TAIL = end(
    1,
    hedge(4, option=-1),
    {"cash": "0", "forward": "0", "changes": []},
    hedge(option=-1),
    {"cash": "0", "forward": "0", "changes": [[0, "-76/75"]]},
    pieces=[(96, 100, 1), (100, "304/3", 0)],
)
TAIL_WITNESSES = [SHALLOW, witness((96, 1), escape=4)]
TAIL = certificate(
    PUT,
    span(tail_mean("1/4"), lower="80", upper="96"),
    {"lower": LEAST_TAIL, "upper": GREATEST_TAIL},
    TAIL_WITNESSES,
    RUIN,
)
# The other three quarters have what is left of the mean.
UPPER_TAIL = certificate(
    PUT,
    span(tail_mean("3/4", "upper"), lower="304/3", upper="320/3"),
    {"lower": GREATEST_TAIL, "upper": LEAST_TAIL},
    TAIL_WITNESSES,
    RUIN,
)
# Up to 200, a put at 100 is worth at most 50, and at least 100 times the chance of ruin.
TRIANGLE_CLAIM = {
    "kind": "region",
    "payoffs": [[leg("put", 100)], [leg("at_or_below", 0)]],
    "vertices": texts([(0, 0), (50, 0), (50, "1/2")]),
}
TRIANGLE_STEP = {
    "hedges": [hedge(target=(0, -1)), hedge(200, -1, target=(2, 0)), hedge(target=(-1, 100))],
    "witnesses": [0, 1, 2],
}
TRIANGLE_WITNESSES = [
    SURE,
    witness((200, "1/2"), above=[(0, "1/2")]),
    witness((0, "1/2")) | {"base": 1},
]
TRIANGLE = certificate(CAPPED, TRIANGLE_CLAIM, TRIANGLE_STEP, TRIANGLE_WITNESSES, SURE)
# The same, per unit of S, and with two of its corners shown to be reached.
ENCLOSED = changed(
    TRIANGLE,
    {
        "claim.per": [leg("call", 0)],
        "claim.vertices": texts([(0, 0), ("1/2", 0), ("1/2", "1/200")]),
        "claim.inner": texts([(0, 0), ("1/2", "1/200")]),
        "proof.steps.0.hedges.1.forward": "-2",
        "proof.steps.0.witnesses": [0, 2],
    },
)
POSSIBLE = certificate(
    PUT,
    scenario(
        "possible",
        {"quantity": CRASH, "value": "0.24", "tolerance": "0.01"},
        row(DEPTH, None, 0),
        row(quantile("1/4"), 90, 95),
        row(tail_mean("1/2"), "280/3", "280/3"),
        row(mean(), None, None),
    ),
    {"witness": 0},
    [SHALLOW],
)
IMPOSSIBLE = refuted(
    [{"quantity": CRASH, "value": "0.3", "tolerance": "0.01"}], hedge(option="1/20", rows=[(0, -1)])
)
LIMIT = certificate(
    PUT,
    scenario("limit", row(STRICT_CRASH, "1/4", "1/4")),
    end(0, *QUARTER_BELOW_80),
    [JUST_BELOW],
    RUIN,
)
OUT_OF_REACH = certificate(
    PUT,
    scenario("impossible", row(mean(), 0, 0), row(tail_mean("1/4"), 69, 71)),
    {"row": 1, "end": "lower", "bound": "80", "hedges": [hedge(option=1)], "puts": [["100", "1"]]},
)
# One refutation for each way to hold a row.
LOW_QUANTILE = refuted([row(quantile("1/4"), 60, 70)], hedge(option="1/30", rows=[(0, -1)]))
HIGH_QUANTILE = refuted([row(quantile("1/4"), 110, 120)], hedge(-110, 1, 1, [(0, 10)]))
DEEP = refuted([row(DEPTH, 90, None), row(CRASH, "1/10", None)], hedge(rows=[(0, -1), (1, -10)]))
NOT_DEEP = refuted(
    [row(DEPTH, None, 10), row(mean(leg("put", 80)), 20, None)], hedge(10, rows=[(0, 1), (1, -1)])
)
LOW_TAIL = refuted([row(tail_mean("1/4"), None, 70)], hedge(option=1, rows=[(0, -1, 100)]))
HIGH_TAIL = refuted(
    [row(tail_mean("3/4", "upper"), 110, None)], hedge(option=1, rows=[(0, -1, 100)])
)
ARBITRAGE = certificate(
    PUT | {"given": [row(CRASH, "1/2", None)]},
    {"kind": "arbitrage", "profit": "1/4"},
    {"hedges": [hedge(option="1/20", rows=[(0, -1)])]},
)
MARGIN = certificate(
    PUT, {"kind": "margin", "value": "1/2"}, end(0), [witness((91, "1/2"), (109, "1/2"))]
)
# A call is worth at most the forward, which is a tenth of a forward less than this bid.
SLACK = certificate(
    PUT | {"quotes": [["call", "100", "110", "120"]]},
    {"kind": "slack", "value": "1/10"},
    end(0, hedge(0, 1, -1)),
    [ALL_ESCAPES],
)
# A twenty-fifth of the put pays 4/5 at 80.
REPAIR_CLAIM = {
    "kind": "repair",
    "payoff": CRASH["payoff"],
    "portfolio": hedge(option="1/25"),
    "price": "1/5",
    "cost": "2/5",
}
REPAIR_STEP = {"cash": "1/5", "forward": "0", "witness": 0}
REPAIR = certificate(PUT, REPAIR_CLAIM, REPAIR_STEP, [witness((80, 1))])
# Cash of 3 and a third of a forward and of a call are a third of a forward short of a whole call.
REPAIR_THE_SLOPE = certificate(
    PUT | {"quotes": [["call", "100", "4", "6"]]},
    {
        "kind": "repair",
        "payoff": [leg("call", 100)],
        "portfolio": hedge(3, "1/3", "1/3"),
        "price": "100/3",
        "cost": "215/3",
    },
    {"cash": "0", "forward": "1/3", "witness": 0},
    [witness(escape=100)],
)
NO_REPAIR = certificate(
    PUT,
    REPAIR_CLAIM | {"portfolio": hedge(option="1/20"), "price": "0", "cost": "1/4"},
    {"cash": "0", "forward": "0"},
)


def report(subject, figure, side, value, tolerance, verdict):
    """The subject's certificate, with a verdict on one of its figures."""
    stated = {"figure": figure, "side": side, "value": str(value), "tolerance": str(tolerance)}
    claim = {"kind": "report", "of": 0, **stated, "verdict": verdict}
    return with_verdict(subject, claim, {})


def polygon(role, verdict, points, subject=TRIANGLE, **step):
    claim = {"kind": "polygon", "of": 0, "role": role, "points": texts(points), "verdict": verdict}
    return with_verdict(subject, claim, step)


def with_verdict(subject, claim, step):
    claims = {"kind": "list", "claims": [subject["claim"], claim]}
    return changed(subject, {"claim": claims, "proof.steps": [*subject["proof"]["steps"], step]})


def each(*indices):
    """Mixtures of one entry each."""
    return [[[index, "1"]] for index in indices]


def beyond(point, *direction):
    return {"point": point, "direction": texts(direction)}


REPORT = report(DIGITAL, "upper", "upper", "0.2", "0.01", "refuted")
CORNERS = [(0, 0, 0, 0), (51, 0, 1, 0), (50, "0.4", 0, "0.1")]
POLYGON = polygon("vertices", "agrees", CORNERS, inside=each(0, 1, 2), covers=each(0, 1, 2))


def finding(verdict, *proved, problem=0):
    described = {"source": "a desk", "claim": {}, "point": None}
    return described | {"problem": problem, "verdict": verdict, "proved": [*map(list, proved)]}


EVIDENCE = {
    "format": "tailproof-evidence",
    "version": 2,
    "problems": [PUT, CAPPED],
    "certificates": [REPORT, POSSIBLE, POLYGON],
    "findings": [
        finding("refuted", (0, 1)),
        finding("possible", (1, 0)),
        finding("agrees", (2, 1), problem=1),
        finding("agrees"),
        finding("not audited", problem=None),
    ],
}

VALID = {
    name: value
    for name, value in list(globals().items())
    if name.isupper() and isinstance(value, dict) and "format" in value
}
