"""What is refused: input that is not in the format, or is past a limit."""

import json
from copy import deepcopy

import pytest

from tailproof._verify import checker
from tests.verify.checker import costly, second_checker
from tests.verify.checker.documents import broken_rule, changed, failure, witness
from tests.verify.checker.examples import BOUND, POSSIBLE, WEDGE
from tests.verify.checker.examples_v2 import EVIDENCE, GIVEN, REPORT

TEXT = json.dumps(BOUND)
OBJECTS = ["", "problem.", "claim.", "proof.", "proof.hedges.0.", "proof.anchor."]
NUMBERS = ["problem.forward", "problem.quotes.0.1", "claim.upper", "proof.anchor.escape"]
NOT_NUMBERS = ["1e999999999", "", "+1", " 1", "1\n", "1.", ".5", "1/0", "1/02", "1/-2", "1.5/2"]
NOT_NUMBERS += ["1\n1", "1_0", "\u0661", "nan", 1, None, True, ["1"], {}]

MISSHAPEN = [
    *({f"{place}note": "1"} for place in OBJECTS),
    *({place: value} for place in NUMBERS[:2] for value in NOT_NUMBERS),
    *({place: "1e999999999"} for place in NUMBERS[2:]),
    *({place[:-1]: []} for place in OBJECTS[1:]),
    *({f"problem.{key}": None} for key in ("budget", "support_cap", "weights", "labels")),
    *({"proof.hedges.1.positions.0.0": index} for index in ("0", False, None, 0.0, 10**9)),
    *(
        {f"proof.{key}": value}
        for key in ("exclusions", "hedges", "witnesses")
        for value in ({}, ...)
    ),
    {"format": "another"},
    {"format": ...},
    {"problem.labels": {"date": 1}},
    {"problem.quotes.0.0": "straddle"},
    {"problem.quotes.0.3": ...},
    {"problem.quotes.0": "1234"},
    {"proof.anchor.atoms": ["11"]},
    {"proof.anchor.atoms": [1]},
    {"claim.kind": "theorem"},
    {"claim.kind": ["bound"]},
    {"claim.status": "true"},
    {"proof.anchor": ...},
    {"proof.anchor.above": ...},
    {"proof.anchor.atoms.0": ["1", "1", "1"]},
    {"proof.hedges.0.target": ["1"]},
    {"proof.hedges.0.cuts": []},
    {"proof.hedges.1.positions": ..., "proof.hedges.1.changes": [[0, "2"]]},
]
NOT_CERTIFICATES = [
    ("", "not JSON"),
    (TEXT[:-1], "not JSON"),
    (TEXT + "{}", "not JSON"),
    (b'"\xff"', "not JSON"),
    ("[]", "no certificate"),
    ('{"a": 1, "b": 1, "c": 1, "b": 1}', "'b' stands twice"),
    (TEXT.replace('"cash"', '"\\u0063ash": "0", "cash"'), "'cash' stands twice"),
    *(
        (f"[{bare}]", "bare number")
        for bare in ("1.0", "1e999999999", "NaN", "-Infinity", "9" * 5000)
    ),
    (changed(BOUND, {"\x1b[2J" + "x" * 99: "1"}), "field '\\x1b[2J" + "x" * 36 + "'"),
    (changed(BOUND, {"problem.forward": ...}), "lacks the field 'forward'"),
    (changed(BOUND, {"proof": []}), "not a list value"),
]


def refusal(document):
    error = failure(document)
    assert type(error) is checker.Refused
    return error.args


@pytest.mark.parametrize("changes", MISSHAPEN, ids=ascii)
def test_another_shape_is_refused(changes):
    assert refusal(document := changed(BOUND, changes))[0] == "format"
    assert second_checker.broken_rule(json.dumps(document))


@pytest.mark.parametrize(("text", "words"), NOT_CERTIFICATES, ids=range(len(NOT_CERTIFICATES)))
def test_a_refusal_says_why(text, words):
    rule, reason = refusal(text)
    assert (rule, words in reason) == ("format", True)


@pytest.mark.parametrize("version", [0, 3, "1", True, None, ...])
def test_an_unknown_version_is_refused_before_its_fields(version):
    assert refusal(changed(BOUND, {"version": version, "new": "field"}))[0] == "version"


@pytest.mark.parametrize("half", ["0.5", "00.50", "2/4", "01/2", "0.5".ljust(4000, "0")], ids=len)
def test_a_number_means_its_value(half):
    assert broken_rule(changed(BOUND, {"claim.upper": half, "claim.lower": "-0"})) is None


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_each_encoding_of_json_is_read(encoding):
    assert broken_rule(TEXT.encode(encoding)) is None


def test_a_problem_alone_is_read_as_version_1():
    assert checker.Reader().market(BOUND["problem"] | {"forward": "7"}).mean == 1


def test_the_limit_on_digits():
    assert refusal(changed(BOUND, {"claim.upper": "0.5".ljust(4001, "0")}))[0] == "limit"


def test_the_limit_on_digits_is_for_each_number_of_a_list():
    def with_a_strike_of(length):
        return changed(BOUND, {"problem.quotes.0.1": "1.".ljust(length, "0")})

    assert broken_rule(with_a_strike_of(4000)) is None
    assert refusal(with_a_strike_of(4001))[0] == "limit"


@pytest.mark.parametrize("opening", ["[", '{"a":'])
def test_the_limit_on_nesting(opening):
    assert refusal(opening * 200_000)[0] == "limit"


def with_a_denominator_of(bits):
    odd = [3**8000, 5**5500, 7**4500, 11**3700, 13**3500]
    product = odd[0] * odd[1] * odd[2] * odd[3] * odd[4]
    empty = [(f"1/{n}", 0) for n in (*odd, 2 ** (bits - product.bit_length()))]
    return changed(WEDGE, {"proof.anchor": witness((1, 1), *empty)})


def test_the_limit_on_a_common_denominator():
    assert broken_rule(with_a_denominator_of(65536)) is None
    assert refusal(with_a_denominator_of(65537))[0] == "limit"


@pytest.mark.parametrize(("filler", "most"), [(b"x", 64 * 2**20), (b",", 10**7)])
def test_the_limits_on_size(filler, most):
    assert refusal(filler * most)[0] == "format"
    assert refusal(filler * (most + 1))[0] == "limit"


def test_the_limit_on_work():
    """A number of 512 k bits has k + 1 words."""
    meter = checker.Meter()
    meter.charge(5 * 10**7 - 12, 2**510, 2**510)
    meter.charge(2, 2**511, 2**1023)
    with pytest.raises(checker.Refused, match="multiplications"):
        meter.charge(1, 0, 0)


LONG = str(costly.HUGE)  # 26 words
ATOMS = WEDGE["proof"]["witnesses"][0]["atoms"]


@pytest.mark.parametrize(
    ("read", "least"),
    [
        (lambda reader: reader.number(f"-{LONG}", ""), 26 * 26),
        (lambda reader: reader.integers([(-costly.HUGE, 1)] * 1000, 1, ""), 1000 * 26),
    ],
)
def test_a_negative_number_counts_by_its_length(read, least):
    read(reader := checker.Reader())
    assert reader.meter.work >= least


def test_finding_a_common_denominator_is_work():
    """The work runs out while the denominator grows, before it is past its own limit."""
    meter = checker.Meter()
    meter.work = checker.MAX_WORK - 100
    with pytest.raises(checker.Refused, match="multiplications"):
        meter.in_one_unit([(1, costly.HUGE + k) for k in range(1, 9)], 1, "")


TOO_MUCH_WORK = {
    "long strikes and quantities": costly.long_numerators(400),
    "long vertices": costly.long_vertices(1000),
    "a long hedge, repeated by edits": costly.repeated_hedge(100),
    "a long witness, repeated by edits": costly.repeated_witness(250),
    "a long payoff, held many times": costly.repeated_row(200),
    "many legs on many atoms": costly.many_legs(500),
    "many boxes, one of them long": costly.long_boxes(30),
    "many witnesses, and many rows about nothing": costly.empty_given_rows(200),
    "many claims on many quotes": costly.repeated_margin(500),
    "many hedges on a finely cut support": costly.finely_cut_support(400),
    "a long forward": changed(
        POSSIBLE,
        {"problem.forward": f"1/{LONG}", "problem.discount": f"1/{LONG}", "proof.witnesses": []}
        | {"problem.quotes": [["put", "1", "0", "1"]] * 20_000},
    ),
}


@pytest.mark.parametrize("name", TOO_MUCH_WORK)
def test_work_is_refused_before_it_is_done(name, monkeypatch):
    monkeypatch.setattr(checker, "MAX_WORK", 5 * 10**5)  # A hundredth, to keep the test short.
    monkeypatch.setattr(checker, "VERSION_1_ALLOWANCE", 1)
    with pytest.raises(checker.Refused, match="multiplications"):
        checker.verify(TOO_MUCH_WORK[name])


def test_version_1_may_take_four_times_the_work(monkeypatch):
    """The first release estimated less for the same file, and what it accepted must still open."""
    checker.verify(BOUND, meter := checker.Meter())
    monkeypatch.setattr(checker, "MAX_WORK", -(-meter.work // 4))
    assert broken_rule(BOUND) is None
    monkeypatch.setattr(checker, "MAX_WORK", (meter.work - 1) // 4)
    assert refusal(BOUND)[0] == "limit"


def test_one_long_number_does_not_raise_the_cost_of_the_rest():
    short, long = (
        changed(WEDGE, {"proof.witnesses.0.atoms": [[state, "0"], *ATOMS]}) for state in ("7", LONG)
    )
    works = []
    for document in short, long:
        checker.verify(document, meter := checker.Meter())
        works.append(meter.work)
    assert works[1] - works[0] < 26 * 200


def test_the_certificates_of_an_audit_share_one_limit(monkeypatch):
    checker.verify(REPORT, meter := checker.Meter())
    monkeypatch.setattr(checker, "MAX_WORK", meter.work)
    assert broken_rule(REPORT) is None
    monkeypatch.setattr(checker, "MAX_WORK", meter.work - 1)
    assert refusal(REPORT)[0] == "limit"
    monkeypatch.setattr(checker, "MAX_WORK", meter.work)
    assert refusal(EVIDENCE)[0] == "limit"


@pytest.mark.parametrize("index", [10**9, -(10**9), 10**5000], ids=["long", "negative", "vast"])
def test_a_long_index_is_refused_in_data_that_was_never_text(index):
    document = deepcopy(GIVEN)
    document["proof"]["steps"][0]["lower"]["hedges"][0]["rows"][0][0] = index
    with pytest.raises(checker.Refused, match="bare integer"):
        checker.verify(document)


@pytest.mark.parametrize(("build", "rule"), costly.RULES.items())
def test_a_costly_certificate_of_modest_size_gets_its_verdict(build, rule):
    assert broken_rule(build(30)) == rule
