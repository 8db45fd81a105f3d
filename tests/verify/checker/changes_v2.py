"""Changes to the derived certificates of version 2, on both sides of each rule's boundary."""

from tests.verify.checker import examples_v2 as x
from tests.verify.checker.documents import changed
from tests.verify.checker.examples_v2 import (
    beyond,
    each,
    finding,
    hedge,
    leg,
    mean,
    polygon,
    report,
    row,
    texts,
    witness,
)

STEP, WITNESS, ANCHOR = "proof.steps.0", "proof.witnesses.0", "proof.anchor"
LOWER, UPPER, HEDGE = f"{STEP}.lower", f"{STEP}.upper", f"{STEP}.hedges.0"
QUOTES, GIVEN, ROW = "problem.quotes", "problem.given", "claim.rows.0"
PAYOFF, VERDICT = "claim.quantity.payoff", "claim.claims.1"
HAIR = "0.0000001"


def also_quoting(strike):
    return {QUOTES: [*x.PUT["quotes"], ["call", str(strike), "0", "1000"]]}


def with_break(level, *power):
    """A given row that every distribution meets."""
    return {GIVEN: [row(mean(leg("below", level, 1, *power)), 0, None)]}


def upper_bound(problem, legs, value, covering):
    claim = x.span(mean(*legs), upper={"bound": str(value)})
    return x.certificate(problem, claim, {"upper": {"hedges": [covering]}})


def at_most_0(legs, problem=x.BARE, cuts=()):
    """That a polynomial is nowhere positive, by a hedge of nothing."""
    return upper_bound(problem, legs, 0, hedge(cuts=cuts))


def cubic(*coefficients, level=0):
    return [leg("at_or_above", level, amount, power) for power, amount in enumerate(coefficients)]


def with_mean(law, legs, value):
    """That a real distribution gives the payoff exactly this mean."""
    claim = x.scenario("possible", row(mean(*legs), value, value))
    return x.certificate(x.BARE, claim, {"witness": 0}, [law])


def beside(first, second):
    """Both claims in one certificate of the first's problem. The second names no witness."""
    return x.with_verdict(first, second["claim"], *second["proof"]["steps"])


ONE_WITNESS = {"proof.witnesses": [x.SHALLOW], f"{LOWER}.witness": ..., f"{UPPER}.witness": 0}
TWO_REPORTS = changed(
    x.REPORT,
    {
        "claim.claims": [x.DIGITAL["claim"]]
        + [
            report(x.DIGITAL, "upper", "upper", "1/4", 0, verdict)["claim"]["claims"][1]
            for verdict in ("exact", "agrees")
        ],
        "proof.steps": [*x.DIGITAL["proof"]["steps"], {}, {}],
    },
)
UP_TO_3 = {"forward": "1", "discount": "1", "quotes": [], "support_cap": "3"}
ENCLOSED_END = changed(x.DIGITAL, {"claim.upper": {"bound": "0.3", "reached": "0.2"}})
ENCLOSED_LOWER = changed(x.DIGITAL, {"claim.lower": {"bound": "-0.1", "reached": "0.1"}})
REACHED_ONLY = changed(x.DIGITAL, {"claim.upper": {"reached": "1/4"}, f"{UPPER}.hedges": ...})
BOUND_ONLY = upper_bound(x.PUT, x.CRASH["payoff"], "1/4", hedge(option="1/20"))
RELAXED_TAIL = changed(
    x.TAIL,
    {"problem.budget": "0", ANCHOR: None, WITNESS: witness((80, "1/4"), (100, "3/4"), escape=5)},
)
SMALL = [(0, 0, 0, 0), (25, "1/8", 0, 0)]
SMALL_INSIDE = [[[0, "1"]], [[0, "1/2"], [1, "1/4"], [2, "1/4"]]]
LARGE = [(0, 0, 0, 0), (100, 0, 0, 0), (100, 1, 0, 0)]
LARGE_COVERS = [[[0, "1"]], [[0, "1/2"], [1, "1/2"]], [[0, "1/2"], [2, "1/2"]]]
TOO_SMALL = {"inside": SMALL_INSIDE, "covers": beyond(1, 1, 0)}
TOO_LARGE = {"inside": beyond(1, 1, 0), "covers": LARGE_COVERS}
EXACTLY = {"inside": each(0, 1, 2), "covers": each(0, 1, 2)}

# (points, step, the one verdict that follows for each of the roles inner, outer and vertices)
POLYGONS = [
    (x.CORNERS, EXACTLY, ("agrees", "agrees", "agrees")),
    (SMALL, TOO_SMALL, ("conservative", "refuted", "refuted")),
    (LARGE, TOO_LARGE, ("refuted", "conservative", "refuted")),
    (SMALL, {"inside": SMALL_INSIDE}, (None, None, None)),
    (LARGE, {"covers": LARGE_COVERS}, (None, None, None)),
    (SMALL, {"covers": beyond(1, 1, 0)}, (None, "refuted", "refuted")),
    (LARGE, {"inside": beyond(1, 1, 0)}, ("refuted", None, "refuted")),
]

# (subject, figure, value, tolerance, the verdicts that hold for each side, in the order of SIDES)
SIDES = "upper", "lower", "value", "exceeds", "at_most"
ABOVE_IT = "conservative", "refuted", "refuted", "refuted", "exact"
BELOW_IT = "refuted", "conservative", "refuted", "exact", "refuted"
NEAR_IT = "agrees", "agrees", "agrees", "refuted", "exact"
ON_IT = "exact agrees", "exact agrees", "exact agrees", "refuted", "exact"
REPORTS = [
    (x.DIGITAL, "upper", "1/4", 0, ON_IT),
    (x.DIGITAL, "upper", "0.26", "0.01", NEAR_IT),
    (x.DIGITAL, "upper", "0.24", "0.01", NEAR_IT),
    (x.DIGITAL, "upper", "0.26", "0.009", ABOVE_IT),
    (x.DIGITAL, "upper", "0.24", "0.009", BELOW_IT),
    (x.DIGITAL, "lower", "1/4", 0, ABOVE_IT),
    (x.DIGITAL, "upper", "1/4", "-0.1", ("",) * 5),
    (ENCLOSED_END, "upper", "0.25", "0.05", NEAR_IT),
    (ENCLOSED_END, "upper", "0.25", "0.04", ("",) * 5),
    (ENCLOSED_END, "upper", "0.2", 0, ("",) * 5),
    (ENCLOSED_END, "upper", "0.3", 0, ("", "", "", "refuted", "exact")),
    (ENCLOSED_END, "upper", "0.19", 0, BELOW_IT),
    (ENCLOSED_END, "upper", "0.31", 0, ABOVE_IT),
    (ENCLOSED_LOWER, "lower", "0", "0.09", ("",) * 5),
    (ENCLOSED_LOWER, "lower", "0.11", 0, ABOVE_IT),
    (ENCLOSED_LOWER, "lower", "-0.11", 0, BELOW_IT),
    (REACHED_ONLY, "upper", "0.2", 0, BELOW_IT),
    (REACHED_ONLY, "upper", "1000", "999.9", ("",) * 5),
    (x.SQUARE, "upper", 10**9, 1, BELOW_IT),
    (x.MARGIN, "value", "1/2", 0, ON_IT),
    (x.SLACK, "value", "1/10", 0, ON_IT),
    (x.REPAIR, "price", "1/5", 0, ON_IT),
    (x.REPAIR, "cost", "2/5", 0, ON_IT),
]


def evidence_of(certificate, verdict, *claims):
    proved = finding(verdict, *((0, claim) for claim in claims))
    listed = {"problems": [certificate["problem"]], "certificates": [certificate]}
    return x.EVIDENCE | listed | {"findings": [proved]}


EXACT_REPORT = report(x.DIGITAL, "upper", "upper", "1/4", 0, "exact")
WIDE_REPORT = report(x.DIGITAL, "upper", "upper", "1/2", 0, "conservative")
DENIED = {"claim.reported": "impossible"}
# (certificate, the claim that is cited, the verdicts that a finding may then have)
FINDINGS = [
    (EXACT_REPORT, 1, "exact agrees possible"),
    (changed(EXACT_REPORT, {f"{VERDICT}.verdict": "agrees"}), 1, "agrees possible"),
    (WIDE_REPORT, 1, "conservative"),
    (x.REPORT, 1, "refuted"),
    (x.POLYGON, 1, "exact agrees possible"),
    (x.POSSIBLE, 0, "exact agrees possible"),
    (x.IMPOSSIBLE, 0, "refuted"),
    (x.LIMIT, 0, "refuted"),
    (changed(x.POSSIBLE, DENIED), 0, "refuted"),
    (changed(x.LIMIT, DENIED), 0, "exact agrees possible"),
]


def with_every_verdict():
    """Each report, polygon and finding of the tables above, with right and wrong verdicts."""
    verdicts = "exact", "agrees", "conservative", "refuted"
    documents = [
        report(subject, figure, side, value, tolerance, verdict)
        for subject, figure, value, tolerance, _ in REPORTS
        for side in SIDES
        for verdict in verdicts
    ]
    documents += [
        polygon(role, verdict, points, **step)
        for points, step, _ in POLYGONS
        for role in ("inner", "outer", "vertices", "corners")
        for verdict in verdicts[1:]
    ]
    documents += [
        evidence_of(certificate, verdict, claim)
        for certificate, claim, _ in FINDINGS
        for verdict in (*verdicts, "possible", "not audited")
    ]
    return documents


THIRDS = witness(("1/3", "1/4"), ("301/3", "1/2"), (199, "1/4"))
STILL_VALID = {
    "an enclosed end": (ENCLOSED_END, {}),
    "an end that is only reached": (REACHED_ONLY, {}),
    "an end that is only bounded": (BOUND_ONLY, {}),
    "an anchor that nothing needs": (x.DIGITAL, {ANCHOR: x.RUIN}),
    "limit terms of 0 are real": (x.POSSIBLE, {f"{WITNESS}.above": [["80", "0"]]}),
    "a limit term of 0 needs no carrier": (x.FROM_BELOW, {f"{WITNESS}.above": [["999", "0"]]}),
    "an edit removes and replaces": (
        x.DIGITAL,
        {
            "proof.witnesses.1": {
                "base": 0,
                "atoms": [["90", "0"], ["110", "0"], *x.SHALLOW["atoms"]],
            }
        },
    ),
    "an edit removes an atom beyond the cap": (
        x.TRIANGLE,
        {
            "proof.witnesses": [
                witness((100, 1), (300, 0)),
                witness((300, 0)) | {"base": 0},
                x.TRIANGLE_WITNESSES[1],
                witness((0, "1/2")) | {"base": 2},
            ],
            f"{STEP}.witnesses": [1, 2, 3],
        },
    ),
    "a change removes a position": (
        x.QUANTILE,
        {f"{LOWER}.hedges.1.positions": ..., f"{LOWER}.hedges.1.changes": [[0, "0"]]},
    ),
    "a row is held twice": (x.GIVEN, {f"{LOWER}.hedges.0.rows": [[0, "-4"], [0, "-6"]]}),
    "given rows are numbered first": (x.IMPOSSIBLE, with_break(7) | {f"{HEDGE}.rows.0.0": 1}),
    "a quantile's own row is numbered last": (
        x.QUANTILE,
        with_break(7)
        | {f"{end}.hedges.{index}.rows.0.0": 1 for end in (LOWER, UPPER) for index in (0, 1)},
    ),
    "a negative level in a row": (
        x.refuted([row(x.quantile("1/4"), None, -1)], hedge(rows=[(0, -1)])),
        {},
    ),
    "a cut of 0, and one beyond the cap": (x.CUBE, {f"{UPPER}.hedges.0.cuts": ["0", "1000/3"]}),
    "a middle control value of 0": (at_most_0(cubic(-1, 1, "-1/3"), UP_TO_3), {}),
    "both middle control values of 0": (at_most_0(cubic(-3, 3, -1), UP_TO_3), {}),
    "a cubic that touches at a cut": (at_most_0(cubic(-4, 0, 3, -1), cuts=[2]), {}),
    "the tail of (S - 1) cubed": (at_most_0(cubic(1, -3, 3, -1, level=1)), {}),
    "a curved put": (upper_bound(UP_TO_3, [leg("put", 2, 1, 2)], 1, hedge(0, 1, cuts=[1])), {}),
    "the mean of a curved put": (with_mean(THIRDS, [leg("put", "1/2", 72, 2)], "1/3"), {}),
    "the mean of a curved call": (with_mean(THIRDS, [leg("call", "397/2", 8, 1)], 199), {}),
    "a level between states": (with_mean(THIRDS, [leg("at_or_above", "2/5")], "3/4"), {}),
    "a level just under a state": (with_mean(THIRDS, [leg("below", "3/10")], 0), {}),
    "each digital at a state": (
        with_mean(
            THIRDS,
            [
                leg(kind, "301/3", 10**digit)
                for digit, kind in enumerate(["below", "at_or_below", "at_or_above", "above"])
            ],
            "332.75",
        ),
        {},
    ),
    "a tail whose curves cancel": (
        x.FROM_ABOVE,
        {PAYOFF: [leg("above", 100), leg("call", 100, 1, 2), *cubic(0, 0, 100, -1, level=100)]},
    ),
    "a falling cube is infinite below": (
        x.SQUARE,
        {
            PAYOFF: cubic(0, 0, 1, -1),
            "claim.lower": "infinite",
            "claim.upper": {"reached": "-990000"},
            STEP: {"lower": {"witness": 1}, "upper": {"witness": 0}},
        },
    ),
    "a carrier below, on a kink": (
        x.FROM_BELOW,
        also_quoting(60) | {ANCHOR: witness((60, "1/10"), ("940/9", "9/10"))},
    ),
    "a kink at the limit from below": (x.FROM_BELOW, also_quoting(80)),
    "a break at the limit from below": (x.FROM_BELOW, with_break(80)),
    "a break at the limit from above": (x.FROM_ABOVE, with_break(100)),
    "a carrier on the last kink": (x.FROM_ABOVE, also_quoting("625/6")),
    "a given leg of degree 1": (x.FROM_ABOVE, with_break(100, 1)),
    "a curved given row, and a real witness": (x.DIGITAL, with_break(100, 2)),
    "a relaxed tail mean needs no real witness": (RELAXED_TAIL, {}),
    "an average of puts": (
        x.TAIL,
        {f"{LOWER}.puts": [["100", "1/3"], ["100", "2/3"], ["0", "0"]]},
    ),
    "a tail mean of at most the forward": (
        x.certificate(
            x.BARE,
            x.span(x.tail_mean("1/4"), upper={"bound": "100"}),
            {"upper": {"hedges": [], "pieces": []}},
        ),
        {},
    ),
    # Up to the cap of 200, (S - e) / 2 is worth (100 - e) / 2, which is within (200 - e) / 2.
    "a blended piece from 0": (
        x.certificate(
            x.CAPPED,
            x.span(x.tail_mean("1/2"), upper={"bound": "200"}),
            {
                "upper": {
                    "hedges": [hedge(0, "1/2"), hedge()],
                    "pieces": [["0", "200", "1/2"]],
                }
            },
        ),
        {},
    ),
    "a quantile at the end of its interval": (
        x.POSSIBLE,
        {"claim.rows.2": row(x.quantile("1/4"), "320/3", None)},
    ),
    "an upper tail mean is met": (
        x.POSSIBLE,
        {"claim.rows.2": row(x.tail_mean("7/8", "upper"), "720/7", "720/7")},
    ),
    "a row out of reach from below": (
        x.OUT_OF_REACH,
        {
            "claim.rows.1": row(x.CRASH, "0.26", None),
            STEP: {"row": 1, "end": "upper", "bound": "1/4", "hedges": [hedge(option="1/20")]},
        },
    ),
    "the first row is out of reach": (
        x.OUT_OF_REACH,
        {"claim.rows.0": row(x.tail_mean("1/4"), None, 79), f"{STEP}.row": 0},
    ),
    "corners": (polygon("corners", "agrees", x.CORNERS[1:]), {}),
    "a point that is no corner": (polygon("corners", "refuted", SMALL), {}),
    "a box beyond by its own size": (
        polygon("inner", "refuted", [(-2, 2, "1.9", "1.4")], inside=beyond(0, -1, 100)),
        {},
    ),
    "a weight of 0": (x.POLYGON, {"proof.steps.1.inside.0": [[0, "1"], [1, "0"]]}),
    "a box to the left of every corner": (polygon("corners", "refuted", [(-1, 0, 0, 0)]), {}),
    "a cap in thirds, and a witness in sevenths": (
        x.POSSIBLE,
        {"problem.support_cap": "16/15", f"{WITNESS}.below": [["1/7", "0"]]},
    ),
    "a finding with labels": (x.EVIDENCE, {"findings.0.labels": {"desk": "A"}}),
    "the worse of two claims": (
        x.EVIDENCE,
        {"findings.0.proved": [[1, 0], [0, 1]]},
    ),
}

# (base, changes, rule, words of the message). The first of each rule is stored as its forgery.
BROKEN = [
    (x.GIVEN, {f"{GIVEN}.0.quantity": x.DEPTH}, "problem", "about a mean"),
    *(
        (x.DIGITAL, {f"{PAYOFF}.0": bad}, "payoff.leg", "")
        for bad in (leg("call", 0, 1, 3), leg("below", -1), leg("call", 1, 1, -1))
    ),
    *((x.QUANTILE, {"claim.quantity.share": a}, "quantity.share", "") for a in ("1", "0")),
    (x.POSSIBLE, {f"{ROW}.tolerance": "-0.01"}, "row.order", "rows[0]"),
    (x.GIVEN, {f"{GIVEN}.0.high": "0"}, "row.order", "given[0]"),
    (x.GIVEN, {f"{LOWER}.hedges.0.rows.0.1": "10"}, "hedge.rows", "row 0"),
    *((x.GIVEN, {f"{LOWER}.hedges.0.rows.0.0": j}, "hedge.rows", "") for j in (-1, 1)),
    *((x.IMPOSSIBLE, {f"{HEDGE}.rows.0.0": j}, "hedge.rows", "") for j in (-1, 1)),
    (x.IMPOSSIBLE, {f"{HEDGE}.rows.0.1": "0"}, "hedge.rows", ""),
    (x.IMPOSSIBLE, {f"{HEDGE}.rows.0": [0, "-1", "80"]}, "hedge.rows", ""),
    (x.LOW_TAIL, {f"{HEDGE}.rows.0": [0, "-1"], f"{ROW}.low": "1"}, "hedge.rows", ""),
    (x.LOW_TAIL, {f"{HEDGE}.rows.0.1": "1"}, "hedge.rows", ""),
    (x.LOW_TAIL, {f"{ROW}.high": None}, "hedge.rows", ""),
    (x.LOW_QUANTILE, {f"{ROW}.high": None}, "hedge.rows", ""),
    (x.SQUARE, {f"{LOWER}.hedges.0.cuts": ["100", "-1/2"]}, "hedge.cuts", ""),
    (x.TAIL, {f"{UPPER}.hedges.1.changes": [[1, "0"]]}, "hedge.positions", ""),
    (x.TAIL, {f"{UPPER}.hedges.1.changes": [[0, "0"]] * 2}, "hedge.positions", ""),
    (x.DIGITAL, {f"{UPPER}.hedges.0": hedge(option="1/25")}, "hedge.state", "by 0.2 at S = 80"),
    (x.FROM_BELOW, {f"{UPPER}.hedges.0": hedge(option="1/25")}, "hedge.jump", "just below S = 80"),
    (x.FROM_ABOVE, {f"{UPPER}.hedges.0": hedge()}, "hedge.jump", "by 1 just above S = 100"),
    (x.FROM_ABOVE, {f"{UPPER}.hedges.0": hedge(cuts=[150])}, "hedge.jump", "just above S = 100"),
    # A given row empties the node 80, and leaves the cell above it.
    (
        at_most_0([leg("at_or_above", 80)]),
        {
            GIVEN: [row(mean(leg("at_or_below", 80), leg("below", 80, -1)), 0, 0)],
            "proof.exclusions": [hedge(rows=[(0, 1)])],
        },
        "hedge.jump",
        "just above S = 80",
    ),
    # The surplus is the square of S, then of S - 3/2, then of S - 5/2. The first to dip is named.
    (
        at_most_0(cubic(0, 0, -1) + cubic("-9/4", 3, level=1) + cubic(-4, 2, level=2), UP_TO_3),
        {},
        "hedge.cell",
        "the cell above S = 1",
    ),
    (x.CUBE, {f"{LOWER}.hedges.0.cuts": []}, "hedge.cell", "the cell above S = 0"),
    # Each of these has one negative middle control value, and no negative end.
    (at_most_0(cubic(-1, "1.01", "-1/3"), UP_TO_3), {}, "hedge.cell", ""),
    (at_most_0(cubic("-0.97", "0.99", "-1/3"), UP_TO_3), {}, "hedge.cell", ""),
    (at_most_0(cubic(-1, 0, "0.34", "-0.08"), UP_TO_3), {}, "hedge.cell", ""),
    (at_most_0(cubic(-1, "1.01", 0, "-0.2"), UP_TO_3), {}, "hedge.cell", ""),
    (x.SQUARE, {f"{LOWER}.hedges.0.cuts": []}, "hedge.tail", "by 200 a unit of S beyond S = 0"),
    (at_most_0(cubic(0, -1, HAIR)), {}, "hedge.tail", "negative control value"),
    (at_most_0(cubic(0, -1, -1, HAIR)), {}, "hedge.tail", "negative control value"),
    (at_most_0(cubic("1.01", "-3.02", "3.01", -1, level=1)), {}, "hedge.tail", "negative control"),
    (at_most_0(cubic("0.99", "-2.99", 3, -1, level=1)), {}, "hedge.tail", "by 0.01 a unit"),
    (at_most_0([leg("put", 2, 1, 2)], UP_TO_3), {}, "hedge.cell", ""),
    # The put excludes what is below 100, and 100 itself stays.
    (
        x.EXCLUDED,
        {
            PAYOFF: [leg("at_or_below", 100)],
            "claim.upper": {"bound": "0"},
            UPPER: {"hedges": [hedge()]},
            "proof.witnesses": [],
        },
        "hedge.state",
        "at S = 100",
    ),
    (BOUND_ONLY, {"claim.upper.bound": "0.24"}, "hedge.cost", "costs 0.01 more"),
    (x.RELAXED, {"problem.budget": "0.02"}, "hedge.cost", "costs 0.05 more"),
    (x.RATIO, {f"{UPPER}.hedges.0.cash": HAIR}, "hedge.cost", ""),
    (x.TAIL, {f"{LOWER}.hedges.0.cash": HAIR}, "hedge.cost", ""),
    (x.TAIL, {f"{UPPER}.hedges.0.cash": "4.5"}, "hedge.cost", "costs 0.5 more"),
    (x.TAIL, {f"{UPPER}.hedges.1.cash": "3.5"}, "hedge.cost", "costs 0.5 more"),
    (x.TAIL, {f"{UPPER}.pieces.0.2": "1/2", f"{UPPER}.hedges.0.cash": "3.9"}, "hedge.state", ""),
    (x.TAIL, {f"{UPPER}.pieces.0.2": "3/4"}, "hedge.jump", "by 1 just above S = 96"),
    (x.TRIANGLE, {f"{STEP}.hedges.1.cash": "201"}, "hedge.cost", "costs 1 more"),
    (x.ENCLOSED, {f"{STEP}.hedges.1.cash": "201"}, "hedge.cost", "costs 1 more"),
    (x.TRIANGLE, {f"{STEP}.hedges.1.target": ["2", "1"]}, "hedge.target", ""),
    (x.IMPOSSIBLE, {f"{ROW}.tolerance": "0.05"}, "hedge.profit", "loses 0"),
    (x.LOW_QUANTILE, {f"{ROW}.quantity.share": "1/6"}, "hedge.profit", "loses 0"),
    (x.HIGH_QUANTILE, {f"{ROW}.quantity.share": "1/2"}, "hedge.profit", "loses 0"),
    (x.NOT_DEEP, {"claim.rows.1.low": "10"}, "hedge.profit", "loses 0"),
    (x.LOW_TAIL, {f"{ROW}.high": "80"}, "hedge.profit", "loses 0"),
    (x.HIGH_TAIL, {f"{ROW}.low": "320/3"}, "hedge.profit", "loses 0"),
    (x.QUANTILE, {f"{LOWER}.hedges.1": ...}, "hedge.profit", ""),
    (x.LOW_QUANTILE, {f"{HEDGE}.positions.0.1": "1/31"}, "hedge.state", "at S = 70"),
    (x.HIGH_QUANTILE, {f"{ROW}.low": "109"}, "hedge.state", "by 1 at S = 109"),
    (x.DEEP, {f"{ROW}.low": "89"}, "hedge.state", "by 1 at S = 0"),
    (x.NOT_DEEP, {f"{ROW}.high": "11"}, "hedge.state", "by 1 at S = 0"),
    (x.QUANTILE, {f"{LOWER}.hedges.0.cash": HAIR}, "exclusion.cost", ""),
    (x.EXCLUDED, {"proof.exclusions": [hedge(option=1)] * 2}, "exclusion.effect", "[1]"),
    (x.EXCLUDED, {"problem.budget": "0"}, "exclusion.budget", ""),
    (x.TAIL, {f"{LOWER}.puts.0.1": "1/2"}, "tail.puts", ""),
    *(
        (x.TAIL, {f"{LOWER}.puts": texts(puts)}, "tail.puts", "")
        for puts in ([], [(100, 2)], [(100, 2), (90, -1)], [(100, 1), (-1, 0)])
    ),
    (x.TAIL, {f"{UPPER}.pieces.1.0": "100.01"}, "tail.pieces", "piece 1 leaves a gap"),
    (x.TAIL, {f"{UPPER}.pieces.0.0": "96.01"}, "tail.pieces", "piece 0 leaves a gap"),
    (x.TAIL, {f"{UPPER}.pieces.0.0": "-1"}, "tail.pieces", "piece 0"),
    (x.TAIL, {f"{UPPER}.pieces.0.1": "96"}, "tail.pieces", "piece 0"),
    *((x.TAIL, {f"{UPPER}.pieces.0.2": tau}, "tail.pieces", "piece 0") for tau in ("-1", "1.5")),
    (
        x.TAIL,
        {f"{UPPER}.pieces.1.1": "101.3", f"{UPPER}.hedges.3.changes": []},
        "tail.pieces",
        "stop too soon, at 101.3",
    ),
    (x.DIGITAL, {f"{UPPER}.witness": 2}, "witness.index", "absent"),
    (x.DIGITAL, {f"{UPPER}.witness": -1}, "witness.index", "absent"),
    (x.DIGITAL, {f"{UPPER}.witness": 10**9 - 1}, "witness.index", "absent"),
    *((x.TRIANGLE, {"proof.witnesses.2.base": j}, "witness.index", "base") for j in (2, -1)),
    (x.DIGITAL, {f"{WITNESS}.below": [["0", "0"]]}, "witness.sign", ""),
    (x.TRIANGLE, {f"{WITNESS}.above": [["200", "0"]]}, "witness.cap", ""),
    (x.TRIANGLE, {WITNESS: witness()}, "witness.mass", ""),
    (x.DIGITAL, {WITNESS: witness((99, 1))}, "witness.mean", "mean 99, not 100"),
    (x.DIGITAL, {WITNESS: x.SURE}, "witness.quotes", "below its bid, by 4"),
    (x.RELAXED, {"problem.budget": "0.005"}, "witness.budget", "overspends by 0.005"),
    (x.GIVEN, {WITNESS: x.NO_CRASH}, "witness.given", "given row 0"),
    (x.FROM_BELOW, with_break(100, 2), "witness.given", ""),
    (x.FROM_BELOW, {GIVEN: [row(mean(*cubic(1, 1, 1)), 0, None)]}, "witness.given", ""),
    (x.FROM_BELOW, {GIVEN: [row(x.CRASH, "1/10", None)]}, "witness.given", "anchor"),
    (x.SQUARE, {WITNESS: x.ALL_ESCAPES}, "witness.escape", ""),
    (x.FROM_ABOVE, {PAYOFF: cubic(0, 0, 0, 1)}, "witness.escape", ""),
    (x.QUANTILE, {WITNESS: x.JUST_BELOW, ANCHOR: x.RUIN}, "witness.real", ""),
    (x.TAIL, {WITNESS: x.JUST_BELOW}, "witness.real", ""),
    (x.UPPER_TAIL, {WITNESS: x.JUST_BELOW}, "witness.real", ""),
    (x.POSSIBLE, {WITNESS: x.JUST_BELOW, ANCHOR: x.RUIN}, "witness.real", ""),
    (x.FROM_BELOW, {ANCHOR: None}, "anchor.present", "no anchor"),
    (x.RELAXED, {ANCHOR: x.RUIN}, "anchor.present", "relaxed"),
    (x.FROM_BELOW, {ANCHOR: x.SHALLOW}, "anchor.below", "cell below S = 80"),
    (x.FROM_BELOW, also_quoting(79), "anchor.below", ""),
    (x.FROM_BELOW, with_break(0), "anchor.below", ""),
    (x.FROM_ABOVE, also_quoting(104), "anchor.above", "cell above S = 100"),
    (x.FROM_ABOVE, with_break("625/6"), "anchor.above", ""),
    # The anchor has nothing above 100, and nothing below it.
    (x.TRIANGLE, {WITNESS: witness(above=[(100, 1)])}, "anchor.above", ""),
    (x.TRIANGLE, {WITNESS: witness(below=[(100, 1)])}, "anchor.below", ""),
    (x.FROM_ABOVE, also_quoting(105), "anchor.escape", ""),
    (x.TAIL, {QUOTES: [*also_quoting(105)[QUOTES], ["put", "1", "0", "1"]]}, "anchor.escape", ""),
    (x.TAIL, with_break("625/6"), "anchor.escape", ""),
    (x.TAIL, {GIVEN: with_break(200)[GIVEN] + with_break(1)[GIVEN]}, "anchor.escape", ""),
    (x.DIGITAL, {"claim.upper": "0.3"}, "bound.value", "gives 0.25, short of 0.3"),
    (x.RATIO, {WITNESS: x.NO_CRASH}, "bound.value", "no value"),
    (x.QUANTILE, {"claim.lower": "79"}, "bound.value", "gives 80, short of 79"),
    (x.QUANTILE, {"claim.upper": "107"}, "bound.value", "short of 107"),
    (x.SQUARE, {"proof.witnesses.1": x.SURE}, "bound.infinite", ""),
    (
        x.SQUARE,
        {"claim.lower": "infinite", LOWER: {"witness": 1}, f"{UPPER}.witness": 0},
        "bound.infinite",
        "",
    ),
    (x.FROM_ABOVE, {"claim.upper": "infinite", UPPER: {"witness": 0}}, "bound.infinite", ""),
    (
        x.FROM_ABOVE,
        {
            "claim.quantity": x.DEPTH | {"payoff": cubic(0, 0, 1)},
            "claim.upper": "infinite",
            UPPER: {"witness": 0},
        },
        "bound.infinite",
        "",
    ),
    (x.ENCLOSED, {"claim.inner": [], f"{STEP}.witnesses": [0, 2]}, "polygon.empty", "inner"),
    (x.ENCLOSED, {"claim.inner.1.1": "0"}, "witness.point", "(0.5, 0)"),
    *((x.ENCLOSED, {"claim.inner.1.0": value}, "witness.point", "") for value in "01"),
    # Nothing divided by nothing is no point.
    (
        x.ENCLOSED,
        {"claim.payoffs": [[], []], "claim.per": [], f"{STEP}.hedges.1": hedge(target=(1, 0))},
        "witness.point",
        "",
    ),
    (x.POSSIBLE, {f"{ROW}.tolerance": "0.009"}, "witness.point", "row 0"),
    (x.POSSIBLE, {f"{ROW}.value": "0.261"}, "witness.point", "row 0"),
    (x.POSSIBLE, {"claim.rows.1.quantity.per": []}, "witness.point", "row 1"),
    (x.POSSIBLE, {"claim.rows.1.quantity.per": [leg("above", 0, -1)]}, "witness.point", "row 1"),
    (x.POSSIBLE, {"claim.rows.2.quantity.share": "0.24"}, "witness.point", "row 2"),
    (x.POSSIBLE, {"claim.rows.2.quantity.share": "0.26"}, "witness.point", "row 2"),
    (x.LIMIT, {WITNESS: x.RUIN}, "witness.point", ""),
    (
        x.LIMIT,
        {"claim.rows": [*x.LIMIT["claim"]["rows"], row(x.DEPTH, 0, 1)]},
        "scenario.limit",
        "",
    ),
    (x.OUT_OF_REACH, {"claim.rows.1.high": "80"}, "scenario.bound", "rule out row 1"),
    (x.OUT_OF_REACH, {"claim.rows.1.high": None}, "scenario.bound", "rule out row 1"),
    *((x.OUT_OF_REACH, {f"{STEP}.row": j}, "scenario.bound", "absent") for j in (2, -1)),
    (x.OUT_OF_REACH, {f"{STEP}.bound": "81"}, "hedge.cost", ""),
    (x.ARBITRAGE, {"claim.profit": "1/2"}, "arbitrage.claim", "a profit of 0.25"),
    (x.SLACK, {"claim.value": "0.11"}, "slack.least", ""),
    (x.SLACK, {"claim.value": "0.09"}, "witness.budget", "overspends by 0.01"),
    (x.REPAIR, {"claim.cost": "1/5"}, "repair.price", ""),
    (x.REPAIR, {"claim.price": "1/4"}, "repair.price", ""),
    (x.REPAIR, {f"{STEP}.cash": "6/5", f"{STEP}.forward": "-0.01"}, "repair.price", ""),
    (x.REPAIR, {f"{STEP}.cash": "-4/5", f"{STEP}.forward": "0.01"}, "repair.price", ""),
    (x.REPAIR, {f"{STEP}.cash": "0", f"{STEP}.forward": "1/500"}, "hedge.state", "at S = 80"),
    (
        x.REPAIR,
        {"claim.price": "1/4", "claim.cost": "9/20", f"{STEP}.cash": "1/4"},
        "repair.least",
        "",
    ),
    (
        x.REPAIR,
        {
            "claim.price": "1/4",
            "claim.cost": "9/20",
            f"{STEP}.cash": "1/4",
            WITNESS: witness((80, "5/4")),
        },
        "repair.least",
        "",
    ),
    (
        x.REPAIR_THE_SLOPE,
        {
            "claim.price": "50",
            "claim.cost": "265/3",
            f"{STEP}.forward": "1/2",
            WITNESS: witness(escape=150),
        },
        "repair.least",
        "",
    ),
    # An exclusion of all below 100 does not excuse a portfolio of nothing.
    (
        x.NO_REPAIR,
        {QUOTES: [["put", "100", "0", "0"]], "proof.exclusions": [hedge(option=1)]}
        | {"claim.portfolio": hedge(), "claim.cost": "0"},
        "hedge.state",
        "",
    ),
    (x.REPORT, {f"{VERDICT}.verdict": "agrees"}, "report.verdict", "'agrees'"),
    (x.REPORT, {f"{VERDICT}.of": 1}, "report.subject", "earlier"),
    (x.REPORT, {f"{VERDICT}.of": -1}, "report.subject", "earlier"),
    *(
        (report(subject, figure, "upper", 1, 0, "conservative"), {}, "report.subject", figure)
        for subject, figure in [
            (BOUND_ONLY, "upper"),
            (x.FROM_BELOW, "lower"),
            (x.DIGITAL, "value"),
            (x.MARGIN, "upper"),
            (x.MARGIN, "price"),
            (x.REPAIR, "value"),
            (x.TRIANGLE, "value"),
        ]
    ),
    (polygon("inner", "agrees", x.CORNERS, x.DIGITAL), {}, "report.subject", ""),
    (polygon("corners", "agrees", x.CORNERS[:1], x.ENCLOSED), {}, "report.subject", ""),
    (polygon("corners", "agrees", SMALL), {}, "report.verdict", ""),
    (polygon("corners", "refuted", x.CORNERS), {}, "report.verdict", ""),
    (polygon("corners", "conservative", SMALL), {}, "report.verdict", ""),
    (x.POLYGON, {f"{VERDICT}.points.0.2": "-1"}, "polygon.boxes", ""),
    (x.POLYGON, {f"{VERDICT}.points.0.3": "-1"}, "polygon.boxes", ""),
    (x.POLYGON, {f"{VERDICT}.points": []}, "polygon.boxes", ""),
    (x.POLYGON, {f"{VERDICT}.points.1.2": "0.9"}, "polygon.inside", ""),
    (x.POLYGON, {f"{VERDICT}.points.2.3": "0.09"}, "polygon.inside", ""),
    *(
        (x.POLYGON, {"proof.steps.1.inside": wrong}, "polygon.inside", "")
        for wrong in (
            each(0, 1),
            each(0, 1, 2, 2),
            each(0, 1, -1),
            each(0, 1, 3),
            [[[0, "2"]], *each(1, 2)],
            [[], *each(1, 2)],
            [[[0, "1"], [1, "1"], [1, "-1"]], *each(1, 2)],
            beyond(1, 1, 0),
            beyond(1, 0, 0),
            beyond(2, 0, -1),
            beyond(3, 1, 0),
        )
    ),
    (polygon("inner", "refuted", LARGE, inside=beyond(-1, 1, 0)), {}, "polygon.inside", ""),
    (
        polygon("inner", "refuted", [(-1, 0, 1, 0)], inside=beyond(0, -1, 0)),
        {},
        "polygon.inside",
        "",
    ),
    (
        polygon("inner", "refuted", [(9, -1, 0, 1)], inside=beyond(0, 0, -1)),
        {},
        "polygon.inside",
        "",
    ),
    # The corner (1/2, 0) is one of the outer polygon's, and is not shown to be reached.
    (
        polygon("inner", "agrees", [("1/2", 0, 0, 0)], x.ENCLOSED, inside=each(1)),
        {},
        "polygon.inside",
        "",
    ),
    (
        polygon("inner", "refuted", [("1/2", 0, 0, 0)], x.ENCLOSED, inside=beyond(0, 1, -100)),
        {},
        "polygon.inside",
        "",
    ),
    (polygon("inner", "agrees", [("-1/2", 0, 0, 0)], inside=each(0)), {}, "polygon.inside", ""),
    (x.POLYGON, {"proof.steps.1.covers": each(0, 1, 1)}, "polygon.covers", ""),
    (x.POLYGON, {"proof.steps.1.covers": beyond(2, 0, 1)}, "polygon.covers", ""),
    *(
        (
            polygon(
                "outer", "refuted", [(0, 0, 0, 0), ("1/2", "1/200", 0, 0)], x.ENCLOSED, covers=c
            ),
            {},
            "polygon.covers",
            "",
        )
        for c in (each(0, 1), beyond(1, 1, -100))
    ),
    (x.DIGITAL, {"proof.witnesses": [x.NO_CRASH, x.SHALLOW, x.RUIN]}, "claim.evidence", "in use"),
    (x.REPORT, {"proof.steps.1": ...}, "claim.evidence", "steps"),
    (x.DIGITAL, {f"{LOWER}.hedges": [hedge()] * 2}, "claim.evidence", "has 2"),
    (x.TAIL, {f"{LOWER}.hedges": []}, "claim.evidence", "has 0"),
    (x.TAIL, {f"{UPPER}.hedges.3": ...}, "claim.evidence", "two to a piece"),
    (x.QUANTILE, {f"{LOWER}.hedges": []}, "claim.evidence", "refutation"),
    (x.ARBITRAGE, {f"{STEP}.hedges": [hedge()] * 2}, "claim.evidence", ""),
    (x.MARGIN, with_break(1), "claim.evidence", "given row"),
    (beside(x.MARGIN, BOUND_ONLY), with_break(1), "claim.evidence", "given row"),
    (x.SLACK, {f"{STEP}.hedges": []}, "claim.evidence", "has 0"),
    (x.EVIDENCE, {"findings.0.verdict": "agrees"}, "evidence.verdict", "findings[0]"),
    (x.EVIDENCE, {"findings.0.verdict": "not audited"}, "evidence.verdict", ""),
    (x.EVIDENCE, {"findings.1.proved": [[1, 0], [0, 1]]}, "evidence.verdict", "findings[1]"),
    (evidence_of(TWO_REPORTS, "exact", 1, 2), {}, "evidence.verdict", ""),
    (x.EVIDENCE, {"findings.0.problem": 1}, "evidence.missing", "of its problem"),
    *((x.EVIDENCE, {"findings.2.problem": at}, "evidence.missing", "") for at in (None, 2, -1)),
    *(
        (x.EVIDENCE, {"problems.0" + key: value}, "evidence.missing", "")
        for key, value in {".forward": "101", ".discount": "2", ".quotes": [], "": []}.items()
    ),
    *((x.EVIDENCE, {"findings.2.proved.0.0": at}, "evidence.missing", "") for at in (3, -1)),
    *((x.EVIDENCE, {"findings.0.proved.0.1": at}, "evidence.missing", "") for at in (0, 2, -1)),
    (x.EVIDENCE, {"findings": [finding("not audited")]}, "evidence.empty", ""),
    (x.EVIDENCE, {"findings": [finding("agrees")], "certificates": []}, "evidence.empty", ""),
    (x.EVIDENCE, {"certificates.1.claim.rows.0.value": "1"}, "witness.point", "certificates[1]"),
]

# (base, changes): each takes a certificate out of the format.
MISSHAPEN = [
    (x.DIGITAL, {"problem.threshold": "1/2"}),
    (x.DIGITAL, {"proof.hedges": []}),
    (x.DIGITAL, {"claim.status": "sharp"}),
    (x.DIGITAL, {"claim": {"kind": "list", "claims": []}}),
    (x.DIGITAL, {"claim": {"kind": "list", "claims": [x.REPORT["claim"]]}}),
    (x.REPORT, {"claim.note": ""}),
    (x.DIGITAL, {"claim.lower": ..., "claim.upper": ..., STEP: {}}),
    (x.DIGITAL, {"claim.upper": ...}),
    *((x.DIGITAL, {"claim.upper": end}) for end in ({}, None, {"bound": None}, {"most": "1"})),
    (x.DIGITAL, {"claim.upper": {"bound": "1/4", "reached": "1/4", "note": "1"}}),
    (BOUND_ONLY, {"claim.upper": {}, UPPER: {}}),
    (x.DIGITAL, {"claim.upper": {"bound": "1/4"}}),
    (x.DIGITAL, {"claim.upper": {"reached": "1/4"}}),
    (x.DIGITAL, {"claim.upper": "infinite"}),
    (x.DIGITAL, {f"{UPPER}.witness": "1"}),
    (x.DIGITAL, {f"{UPPER}.witness": True}),
    (x.DIGITAL, {f"{UPPER}.puts": []}),
    (x.DIGITAL, {f"{UPPER}.hedges.0.target": ["1", "0"]}),
    (x.DIGITAL, {f"{UPPER}.hedges.0.positions": ..., f"{UPPER}.hedges.0.changes": []}),
    (x.TAIL, {f"{UPPER}.hedges.1.positions": []}),
    *((x.TAIL, {f"{UPPER}.hedges.1": other}) for other in ([], None)),
    (x.TAIL, {f"{UPPER}.pieces": ...}),
    (x.TAIL, {"claim.quantity.side": "left"}),
    (x.GIVEN, {f"{LOWER}.hedges.0.rows.0": [0]}),
    (x.GIVEN, {f"{LOWER}.hedges.0.rows.0.0": "0"}),
    (x.GIVEN, {f"{GIVEN}.0.high": ...}),
    *((x.GIVEN, {f"{GIVEN}.0": other}) for other in ([], None)),
    (x.GIVEN, {f"{GIVEN}.0.value": "1"}),
    *(
        (x.DIGITAL, {f"{PAYOFF}.0": bad})
        for bad in (["put", "1"], leg("put", 1, 1, 0, 0), leg("put", 1, 1, "1"), leg("swap", 1))
    ),
    (x.DIGITAL, {"claim.quantity.per": []}),
    (x.DIGITAL, {"claim.quantity.kind": "mode"}),
    (x.DIGITAL, {f"{WITNESS}.atoms.1.0": "90"}),
    (x.DIGITAL, {f"{WITNESS}.atoms.1.0": ["90"]}),
    (x.TRIANGLE, {"proof.witnesses.2.atoms": [["0", "1/2"], ["1e9", "0"]]}),
    (x.TRIANGLE, {"proof.witnesses.2.base": "1"}),
    (x.TRIANGLE, {f"{ANCHOR}.base": 0}),
    (x.TRIANGLE, {f"{HEDGE}.target": ...}),
    (x.TRIANGLE, {"claim.payoffs.1": ...}),
    (x.TRIANGLE, {f"{STEP}.note": ""}),
    (x.POSSIBLE, {f"{STEP}.hedges": []}),
    (x.POSSIBLE, {"claim.reported": "limit"}),
    (x.POSSIBLE, {STEP: x.OUT_OF_REACH["proof"]["steps"][0]}),
    (x.OUT_OF_REACH, {"claim.verdict": "possible"}),
    (x.OUT_OF_REACH, {"claim.verdict": "limit"}),
    (x.LIMIT, {f"{STEP}.witness": ...}),
    (x.IMPOSSIBLE, {STEP: ["row"]}),
    (x.OUT_OF_REACH, {f"{STEP}.end": ...}),
    (x.OUT_OF_REACH, {f"{STEP}.witness": 0}),
    (x.ARBITRAGE, {f"{STEP}.witness": 0}),
    (x.MARGIN, {f"{STEP}.hedges": ...}),
    (x.REPAIR, {f"{STEP}.witness": ...}),
    (x.NO_REPAIR, {f"{STEP}.witness": 0}),
    (x.REPAIR, {"claim.portfolio.rows": []}),
    (x.REPORT, {"proof.steps.1.witness": 0}),
    (x.REPORT, {f"{VERDICT}.of": "0"}),
    *((x.REPORT, {f"{VERDICT}.{key}": "other"}) for key in ("figure", "side", "verdict")),
    *((x.POLYGON, {f"{VERDICT}.{key}": "exact"}) for key in ("role", "verdict")),
    (x.POLYGON, {"proof.steps.1.note": []}),
    (x.POLYGON, {"proof.steps.1.inside": {"point": 0}}),
    (x.POLYGON, {"proof.steps.1.inside": None}),
    (x.EVIDENCE, {"note": ""}),
    (x.EVIDENCE, {"findings.0.claim": 0.5}),
    (x.EVIDENCE, {"findings.0.proved": ...}),
    (x.EVIDENCE, {"findings.0.verdict": "passed"}),
    (x.EVIDENCE, {"findings.0.problem": "0"}),
    (x.EVIDENCE, {"findings.0.proved.0.1": "1"}),
    (x.EVIDENCE, {"certificates.0": x.EVIDENCE}),
]
