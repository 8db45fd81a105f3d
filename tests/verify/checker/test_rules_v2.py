"""Each rule of version 2 and of an audit's evidence, at its boundary."""

import pytest

from tailproof._verify import checker
from tests.verify.checker import changes_v2 as table
from tests.verify.checker import examples_v2 as x
from tests.verify.checker.documents import broken_rule, changed, failure

VERDICTS = "exact", "agrees", "conservative", "refuted"


@pytest.mark.parametrize("name", x.VALID)
def test_a_derived_certificate_is_valid(name):
    assert failure(x.VALID[name]) is None


@pytest.mark.parametrize("name", table.STILL_VALID)
def test_a_change_within_the_rules_is_valid(name):
    assert failure(changed(*table.STILL_VALID[name])) is None


@pytest.mark.parametrize(
    ("base", "changes", "rule", "words"), table.BROKEN, ids=[case[2] for case in table.BROKEN]
)
def test_a_change_breaks_its_rule(base, changes, rule, words):
    error = failure(changed(base, changes))
    assert (type(error), error and error.args[0]) == (checker.Rejected, rule), error
    assert words in error.args[1]


@pytest.mark.parametrize(("base", "changes"), table.MISSHAPEN)
def test_another_shape_is_refused(base, changes):
    error = failure(changed(base, changes))
    assert (type(error), error and error.args[0]) == (checker.Refused, "format"), error


@pytest.mark.parametrize("version", [1, 3, "2", ...])
def test_other_versions_of_evidence_are_refused(version):
    error = failure(changed(x.EVIDENCE, {"version": version}))
    assert (type(error), error.args[0]) == (checker.Refused, "version")


@pytest.mark.parametrize(("subject", "figure", "value", "tolerance", "by_side"), table.REPORTS)
def test_a_report_has_just_the_verdicts_of_the_table(subject, figure, value, tolerance, by_side):
    for side, right in zip(table.SIDES, by_side, strict=True):
        for verdict in VERDICTS:
            document = x.report(subject, figure, side, value, tolerance, verdict)
            expected = None if verdict in right.split() else "report.verdict"
            assert broken_rule(document) == expected, (side, verdict)


@pytest.mark.parametrize(("points", "step", "by_role"), table.POLYGONS)
def test_a_polygon_has_just_the_verdict_of_the_table(points, step, by_role):
    for role, right in zip(("inner", "outer", "vertices"), by_role, strict=True):
        for verdict in VERDICTS[1:]:
            expected = None if verdict == right else "report.verdict"
            assert broken_rule(x.polygon(role, verdict, points, **step)) == expected, role


@pytest.mark.parametrize(("certificate", "claim", "right"), table.FINDINGS)
def test_a_finding_has_the_grade_of_its_claim(certificate, claim, right):
    for verdict in (*VERDICTS, "possible", "not audited"):
        expected = None if verdict in right.split() else "evidence.verdict"
        assert broken_rule(table.evidence_of(certificate, verdict, claim)) == expected, verdict


def test_a_problem_that_is_not_json_matches_no_certificate():
    with pytest.raises(checker.Rejected, match="of its problem"):
        checker.confirm(x.EVIDENCE | {"problems": [x.PUT | {"quotes": {1j}}, x.CAPPED]})
