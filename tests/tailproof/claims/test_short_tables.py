"""Tables of two columns, where a title or a whole line can look like a header."""

from pathlib import Path

import pytest

MARKET = "--chain", "puts.csv", "--forward", "100", "--discount", "1", "--base", "forward"


@pytest.mark.parametrize(
    ("text", "verdicts"),
    [
        ("Metric,Value\nQ50,150\nMedian,95.0\n", ["refuted", "possible"]),
        ("Metric,Value\nMedian,95.0\nES 99%,\n", ["possible", "not audited"]),
        ("Metric,Value\nMedian,95.0\nES 99%,n/a\n", ["possible", "not audited"]),
        ("Value at risk\nMetric,Value\nMedian,95.0\n", ["possible"]),
        ("Level,P(below)\n90,30.0%\n", ["possible"]),
        ("Median\n95.0\n", ["possible"]),
        ("Measure,Confidence,Result\nVaR,75,10.0%\n", ["possible"]),
    ],
)
def test_each_row_is_read(findings, text, verdicts):
    Path("desk.csv").write_text(text)
    assert [found["verdict"] for found in findings("desk.csv", *MARKET)[1]] == verdicts


def test_a_table_that_misprices_quotes_says_so_before_its_verdict(command):
    Path("fit.csv").write_text("level,cdf\n10,0.0100\n150,0.9900\n")
    _, out = command("audit", "fit.csv", *MARKET)
    opening = " ".join(out.partition("verdict")[0].split())
    assert "the table misprices 2 of 2 quotes" in opening


def test_a_choice_of_cross_sections_reads_as_a_sentence(command):
    Path("two.csv").write_text("root,type,strike,bid,ask\nA,put,80,1,2\nB,put,80,1,2\n")
    code, out = command("audit", "two.csv", "--claim", "probability level=90 value=30.0%")
    assert (code, "Choose one with --root A, B" in " ".join(out.split())) == (2, True)
