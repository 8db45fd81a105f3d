"""What the checker prints of version 2: each claim in words, with every term that it rests on."""

import pytest

from tailproof._verify import checker
from tests.verify.checker import changes_v2 as table
from tests.verify.checker import examples_v2 as x
from tests.verify.checker.documents import changed
from tests.verify.checker.examples import POSSIBLE as VERSION_1

ONE_QUOTE = "given 1 quotes, forward 100, discount 1"
CAPPED = "given 0 quotes, forward 100, discount 1, cap 2 forwards"
UNITS = "S is the underlying at expiry, and means are risk-neutral and undiscounted"
LIMIT = "an end or a vertex may be a limit, which no distribution attains"
VACUOUS = "a range with bounds alone does not show that any distribution fits"
QUANTILES = "where a distribution has an interval of quantiles, any of them counts"
CRASH = "the mean of [1{S <= 80}]"
CRASH_RANGE = f"the range of {CRASH}: its lower end is exactly 0; its upper end is exactly 0.25"
TRIANGLE = [
    "the region of (x, y) is the convex hull of 3 vertices",
    "  x, the mean of [put(100)], lies in [0, 50]",
    "  y, the mean of [1{S <= 0}], lies in [0, 0.5]",
    "  vertex (0, 0)",
    "  vertex (50, 0)",
    "  vertex (50, 0.5)",
]
STATEMENTS = {
    "DIGITAL": [CRASH_RANGE, ONE_QUOTE, UNITS],
    "GIVEN": [
        "the range of the mean of [put(90)]: its lower end is exactly 1",
        ONE_QUOTE,
        f"given that {CRASH} is at least 0.1",
        UNITS,
    ],
    "RELAXED": [
        f"the range of {CRASH}: its upper end is exactly 0.3",
        "given 1 quotes, forward 100, discount 0.5, budget 0.01",
        "slack weights in [1, 1] sum to 1",
        UNITS,
        "relaxed: bounds hold, but real distributions need not come near the ends",
    ],
    "TRIANGLE": [*TRIANGLE, CAPPED, UNITS, LIMIT],
    "ENCLOSED": [
        "the region of (x, y) lies in the convex hull of 3 vertices",
        "  x, the mean of [put(100)] over the mean of [S], lies in [0, 0.5]",
        "  y, the mean of [1{S <= 0}] over the mean of [S], lies in [0, 0.005]",
        "  vertex (0, 0)",
        "  vertex (0.5, 0)",
        "  vertex (0.5, 0.005)",
        "  it contains (0, 0)",
        "  it contains (0.5, 0.005)",
        CAPPED,
        UNITS,
        LIMIT,
    ],
    "POSSIBLE": [
        "a real distribution fits and meets every row",
        f"  row 0: {CRASH} is 0.24, with tolerance 0.01",
        f"  row 1: the mean of [put(80)] over {CRASH} is at most 0",
        "  row 2: the quantile of S at 0.25 is at least 90 and at most 95",
        "  row 3: the mean of S over its lowest share 0.5 is 280/3 (about 93.3333)",
        "  row 4: the mean of [0] is any number",
        ONE_QUOTE,
        UNITS,
        QUANTILES,
    ],
    "SLACK": [
        "the least weighted slack delta* is 0.1",
        ONE_QUOTE,
        "slack weights in [1, 1] sum to 1",
        UNITS,
    ],
    "REPAIR_THE_SLOPE": [
        "the cheapest purchase of cash and forward that makes a portfolio cover a payoff has "
        "the price 100/3 (about 33.3333), and with it the cost is 215/3 (about 71.6667)",
        "  portfolio: 3 + 1/3 (about 0.333333) * S + 1/3 (about 0.333333) * call(100)",
        "  payoff: call(100)",
        ONE_QUOTE,
        UNITS,
    ],
    "POLYGON": [
        "each of these 2 claims holds",
        f"claim 0: {TRIANGLE[0]}",
        *TRIANGLE[1:],
        "claim 1: agrees: these, as the whole of the region in claim 0",
        "  (0, 0) within (0, 0)",
        "  (51, 0) within (1, 0)",
        "  (50, 0.4) within (0, 0.1)",
        CAPPED,
        UNITS,
        LIMIT,
    ],
}
THIRDS = {"bound": "1/3", "reached": "1/6"}
LINES = [
    (
        x.SQUARE,
        "the range of the mean of [S^2]: its lower end is exactly 10000; its upper end is infinite",
    ),
    (x.CUBE, "[S^3]"),
    (changed(*table.STILL_VALID["a falling cube is infinite below"]), "end is minus infinity;"),
    (x.report(x.SLACK, "value", "value", 1, 0, "refuted"), "slack weights in [1, 1]"),
    (x.FROM_ABOVE, "[1{S > 100}]"),
    (x.UPPER_TAIL, "the mean of S over its highest share 0.75"),
    (
        changed(x.DIGITAL, {"claim.upper": THIRDS}),
        "at least 0.166666666666 and at most 0.333333333334",
    ),
    (table.ENCLOSED_LOWER, "its lower end is at least -0.1 and at most 0.1;"),
    (table.REACHED_ONLY, "its upper end is at least 0.25\n"),
    (table.BOUND_ONLY, "its upper end is at most 0.25\n"),
    (x.IMPOSSIBLE, "no distribution fits and meets every row\n"),
    (changed(x.LIMIT, table.DENIED), "though a limit witness does (reported as impossible)\n"),
    (changed(x.POSSIBLE, {"claim.rows": []}), "every row\n  there are no rows\n"),
    (x.ARBITRAGE, "cannot lose where mass may lie gains 0.25\n"),
    (x.MARGIN, "the interior margin eta* is 0.5\ngiven 1 quotes, forward 100, discount 1\nS is"),
    (table.at_most_0([x.leg("at_or_above", 0), x.leg("at_or_above", 0, -1)]), "[1 + -1]"),
    (table.at_most_0([x.leg("at_or_above", 1, -2, 1)]), "[-2 * S * 1{S >= 1}]"),
    (table.at_most_0([x.leg("call", 1, -2, 2)]), "[-2 * S^2 * call(1)]"),
    (
        x.REPORT,
        "claim 1: refuted: 0.2, with tolerance 0.01, as an upper bound on the upper end in claim 0",
    ),
    (x.report(x.REPAIR, "cost", "value", 1, 0, "refuted"), "as the value of the cost in claim 0"),
]


@pytest.mark.parametrize("name", STATEMENTS)
def test_the_statement(name):
    labelled = changed(x.VALID[name], {"problem.labels": {"verdict": "never printed"}})
    assert checker.confirm(labelled) == STATEMENTS[name]


@pytest.mark.parametrize(("document", "words"), LINES, ids=range(len(LINES)))
def test_a_claim_is_put_in_words(document, words):
    assert words in "\n".join(checker.confirm(document))


CAUTIONS = [
    (x.FROM_BELOW, [LIMIT]),
    (x.LIMIT, []),
    (x.QUANTILE, [QUANTILES]),
    (table.BOUND_ONLY, [VACUOUS]),
    (table.beside(x.DIGITAL, table.BOUND_ONLY), [VACUOUS]),
    (changed(x.DIGITAL, {"claim.lower": {"bound": "0"}} | table.ONE_WITNESS), []),
]


@pytest.mark.parametrize(("document", "cautions"), CAUTIONS)
def test_the_statement_ends_with_what_it_does_not_say(document, cautions):
    lines = checker.confirm(document)
    assert lines[lines.index(UNITS) + 1 :] == cautions


def test_evidence_says_which_findings_are_confirmed():
    lines = checker.confirm(changed(x.EVIDENCE, {"findings.0.source": "never printed"}))
    assert lines[:7] == [
        "each certificate holds, and the findings (their descriptions unread) are: "
        "1 NOT CONFIRMED (resting on more than this checker), 1 not audited, 2 passed, 1 refuted",
        "certificate 0: each of these 2 claims holds",
        f"  claim 0: {CRASH_RANGE}",
        "  claim 1: refuted: 0.2, with tolerance 0.01, "
        "as an upper bound on the upper end in claim 0",
        f"  {ONE_QUOTE}",
        f"  {UNITS}",
        "certificate 1: a real distribution fits and meets every row",
    ]
    assert lines[-5:] == [
        "finding 0: refuted, by claim 1 of certificate 0",
        "finding 1: passed, by claim 0 of certificate 1",
        "finding 2: passed, by claim 1 of certificate 2",
        "finding 3: NOT CONFIRMED (resting on more than this checker)",
        "finding 4: not audited",
    ]
    assert "never printed" not in "".join(lines)


def test_evidence_may_hold_a_certificate_of_version_1_and_not_cite_it():
    holding = changed(x.EVIDENCE, {"certificates.1": VERSION_1, "findings.1.proved": []})
    assert "certificate 1: a real measure in the sharp region" in "\n".join(
        checker.confirm(holding)
    )
    cited = {"problems.0": VERSION_1["problem"], "findings": [x.finding("possible", (1, 0))]}
    with pytest.raises(checker.Rejected, match="gives no verdict"):
        checker.confirm(changed(holding, cited))
