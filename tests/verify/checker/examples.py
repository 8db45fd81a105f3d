"""Valid certificates, each derived in its comment. F = D = 1 and K = 1/2 throughout."""

from tests.verify.checker.documents import (
    certificate,
    changed,
    hedge,
    problem,
    region,
    scenario,
    witness,
)

SURE = witness((1, 1))

# With no quotes, 0 <= L <= p / 2 and p <= 1. A certain crash needs its mean to escape.
WEDGE = certificate(
    problem(),
    region((0, 0), (1, 0), (1, "1/2")),
    [hedge((0, -1)), hedge((1, 0), cash=1), hedge((-1, 2))],
    [SURE, witness(("1/2", 1), escape="1/2"), witness((0, 1), escape=1)],
    SURE,
)

# A worthless put at 1 leaves no mass below 1. Two of them pay for the digital.
POINT = certificate(
    problem(("put", 1, 0, 0)),
    region((0, 0)),
    [hedge((1, 0), positions=[(0, 2)]), hedge((0, 1), positions=[(0, 1)]), hedge((-1, 0))],
    [SURE],
    SURE,
)
POINT["proof"]["hedges"].append(hedge((0, -1)))

# A worthless put at K makes L = 0, and leaves p free.
SEGMENT = certificate(
    problem(("put", "1/2", 0, 0)),
    region((0, 0), (1, 0)),
    [hedge((0, -1)), hedge((0, 1), positions=[(0, 1)]), hedge((1, 0), cash=1), hedge((-1, 0))],
    [SURE, witness(("1/2", 1), escape="1/2")],
    SURE,
)

# Two puts at 1 pay for the digital, so p <= 1/2. The same mass just above K gives p = 0.
PUT = problem(("put", 1, "1/8", "1/4"))
ON_THE_BID, ON_THE_ASK = (
    witness(("3/4", "1/2"), ("5/4", "1/2")),
    witness(("1/2", "1/2"), ("3/2", "1/2")),
)
BOUND = certificate(
    PUT,
    {"kind": "bound", "status": "sharp", "digital": "1", "put": "0", "lower": "0", "upper": "1/2"},
    [hedge((-1, 0)), hedge((1, 0), positions=[(0, 2)])],
    [witness(("3/2", "1/2"), above="1/2"), ON_THE_ASK],
    ON_THE_BID,
)
POSSIBLE = certificate(PUT, scenario("possible", "1/2", 0), witnesses=[ON_THE_ASK])
IMPOSSIBLE = certificate(PUT, scenario("impossible", "3/4", 0), [hedge((1, 0), positions=[(0, 2)])])

# On the wedge, p - 6 L is -2 at (1, 1/2) and 1 at (1, 0).
PACKAGE = certificate(
    problem(),
    {"kind": "bound", "status": "sharp", "digital": "1", "put": "-6", "lower": "-2", "upper": "1"},
    [hedge((-1, 6), cash=2), hedge((1, -6), cash=1)],
    WEDGE["proof"]["witnesses"][:0:-1],
    SURE,
)

# p = 1 leaves no mass above K, where 1 - digital is positive. Then X <= 1/2, against a mean of 1.
LIMIT = certificate(
    problem(),
    scenario("limit", 1, 0),
    [hedge((1, 0), cash=1), hedge(cash="1/2", forward=-1)],
    [witness(("1/2", 1), escape="1/2")],
    SURE,
)

# Under a cap of 2, (2 - X) / (3/2) pays for the digital, so p <= 2/3.
CAPPED = certificate(
    problem(support_cap="2"), scenario("impossible", "3/4", 0), [hedge((3, 0), cash=4, forward=-2)]
)

# The put at 2 is offered at 1/2, which is 1/2 less than 2 - X costs.
CHEAP = problem(("put", 2, "1/4", "1/2"), weights=["1/3"])
CHEAP_PUT = hedge(cash=-2, forward=1, positions=[(0, 1)])
ARBITRAGE = certificate(CHEAP, {"kind": "arbitrage", "vertices": [], "profit": "1/2"}, [CHEAP_PUT])

# So the least miss is 1/2, at a weight of 1/3.
SLACK = certificate(CHEAP, {"kind": "slack", "value": "1/6"}, [CHEAP_PUT], [SURE])
NO_SLACK = certificate(PUT, {"kind": "slack", "value": "0"}, witnesses=[ON_THE_ASK])

# A put at 2 is worth at least 1, which is a quarter of the spread below the ask of 9/8.
MARGIN = certificate(
    problem(("put", 2, "5/8", "9/8")),
    {"kind": "margin", "value": "1/4"},
    [hedge(cash="-2/3", forward="1/3", positions=[(0, "1/3")])],
    [SURE],
)
MIDDLE = certificate(
    problem(("put", 2, "1/2", "3/2")), {"kind": "margin", "value": "1/2"}, [], [SURE]
)
LOCKED = certificate(problem(("put", 2, 1, 1)), {"kind": "margin", "value": "0"}, [], [SURE])

# The default weights are 1/4, 1/4 and 1/2. A sure X misses the bids by 1/8, 0 and 1/4.
RELAXED = certificate(
    problem(("put", 1, "1/8", 1), ("call", 1, 0, 1), ("call", 2, "1/4", 1), budget="5/32"),
    scenario("possible", 0, 0, "relaxed"),
    witnesses=[SURE],
)

# The worthless put at 1 excludes 0, K and K+. On what is left, nothing pays for the digital.
EXCLUDED = changed(
    POINT, {"proof.exclusions": [hedge(positions=[(0, 1)])], "proof.hedges.0": hedge((1, 0))}
)

VALID = {
    name: value for name, value in dict(globals()).items() if name.isupper() and "claim" in value
}
