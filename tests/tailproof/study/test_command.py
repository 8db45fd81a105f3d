"""What the command prints and writes, and what it does with bad input."""

import datetime
import json
import re
import sys
from fractions import Fraction

import pytest

from tailproof._exact.errors import InternalError
from tailproof.cli.main import main
from tailproof.study import cases, table_files
from tests.tailproof.study.panels import (
    AT_100,
    QUICK,
    chain,
    contents,
    day,
    eligible,
    rows,
    studied,
    study,
    summary,
    written,
)

STALE = {90: (8.08, 8.2)}


def test_the_text_has_the_papers_tables_and_labels_relaxed_cases(tmp_path, capsys):
    output = studied(tmp_path, eligible(0), eligible(7, changed=STALE))
    text = capsys.readouterr().out
    median = Fraction(summary(output)["area_ratio"]["median"][0])
    assert "8 cases on 2 dates, 2024-01-10 to 2024-01-17. All 30 certificates passed" in text
    assert f"The median area ratio is {float(median):.4f}, over 4 primary cases." in text
    assert "RELAXED: gain from the complete put wing" in text
    assert re.search(r"relaxed +4 +50\.00%", text)


def test_json_is_the_stored_manifest_and_all_that_is_on_standard_output(tmp_path, capsys):
    output = studied(tmp_path, eligible(0), flags=["--json"])
    printed = json.loads(capsys.readouterr().out)
    assert printed == json.loads((output / "study.json").read_text())
    assert (printed["format"], printed["version"]) == ("tailproof-study", 1)


def test_a_bad_cross_section_is_recorded_and_the_rest_go_on(tmp_path, capsys):
    spoilt = eligible(0, changed={90: ("8.x", 8.05)})
    output = studied(tmp_path, spoilt, eligible(-1), eligible(7))
    assert {row["date"] for row in rows(output)} == {str(day(-1)), str(day(7))}
    [bad] = rows(output, "sections", outcome="unusable")
    assert (bad["date"], "8.x" in bad["reason"]) == (str(day(0)), True)
    assert "1 cross section could not be used: sections.csv says why" in capsys.readouterr().err


def test_dropped_quotes_are_counted(tmp_path):
    output = studied(tmp_path, eligible(0, changed={90: (9, 8)}))
    assert {row["dropped"] for row in rows(output, "sections")} == {"1 crossed (bid above ask)"}


def test_our_own_failure_is_recorded_exits_3_and_is_tried_again(tmp_path, monkeypatch, capsys):
    def faulty(problem, prove=cases.prove_region):
        if problem.section.labels["expiry"] == str(day(45)):
            raise InternalError("the checker turned down our own proof")
        return prove(problem)

    source, output = written(tmp_path, eligible(0), eligible(7)), tmp_path / "out"
    with monkeypatch.context() as patch:
        patch.setattr(cases, "prove_region", faulty)
        assert study(source, output, *QUICK, *AT_100) == 3
    assert summary(output)["counts"]["cases"] == 6
    assert "turned down" in rows(output, "sections", outcome="failed")[0]["reason"]
    assert study(source, output, *QUICK, *AT_100) == 0
    assert "1 period solved and 1 reused" in capsys.readouterr().err
    assert summary(output)["counts"]["cases"] == 8


@pytest.mark.parametrize("root", ["=1+1", "+A1", "-A1", "@SUM(A1)", "A;=1+1"])
def test_text_in_csv_cannot_become_a_formula(tmp_path, root):
    output = studied(tmp_path, eligible(0, root=root))
    for table in "cases", "sections":
        [cell] = {row["root"] for row in rows(output, table)}
        assert cell.replace("'", "") == root
        assert not [part for part in cell.split(";") if part[0] in "=+-@"]


@pytest.mark.parametrize("text", ["\t=1", "\r=1", " =1", "\n=1", "\uff1d1", 'a;"=1'])
def test_nor_can_a_formula_hide_behind_another_character(text):
    assert not re.search(r'(^|;)[\s"]*[=\uff1d]', table_files._text(text, "reason"))


def test_parquet_has_the_same_rows_with_types(tmp_path):
    parquet = pytest.importorskip("pyarrow.parquet")
    weeks = eligible(0), eligible(7, changed=STALE)
    expected = rows(studied(tmp_path, *weeks))
    output = studied(tmp_path, *weeks, flags=["--format", "parquet"])
    found = parquet.read_table(output / "cases.parquet").to_pylist()
    assert [list(row) for row in found] == [list(row) for row in expected]
    assert [row["area"] for row in found] == [float(row["area"]) for row in expected]
    first = found[0]
    assert (first["date"], first["primary"], first["budget"]) == (
        datetime.date(2024, 1, 10),
        True,
        None,
    )
    assert not (output / "cases.csv").exists()
    assert main(["study", "--check", str(output)]) == 0


@pytest.mark.parametrize(
    ("module", "flags", "extra"),
    [
        ("distributed", ["--scheduler", ""], "dask"),
    ],
)
def test_a_missing_extra_is_named_before_any_work(
    tmp_path, monkeypatch, capsys, module, flags, extra
):
    monkeypatch.setitem(sys.modules, module, None)
    assert study(written(tmp_path, eligible(0)), tmp_path / "out", *flags) == 2
    assert f"'{extra}' extra" in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (["--threshold", "0.9,1.1"], "threshold is 1.1"),
        (["--horizons", "shrot"], "--horizons has 'shrot'"),
        (["--robustness", "spreads"], "doubled-spread"),
        (["--robustness-every", "2"], "add --robustness"),
        (["--budget", "-1"], "0 or more"),
        (["--p0", "0"], "above 0"),
        (["--draws", "0"], "1 or more"),
        (["--days", "14"], "--horizons"),
        (["--rate", "4"], "4%"),
        (["--calibrate-until", "March"], "YYYY-MM-DD"),
        (["--report", "page.txt"], ".html"),
        (["--check", "elsewhere"], "leave out FILE"),
    ],
)
def test_a_bad_flag_is_refused_before_any_work(tmp_path, capsys, flags, said):
    assert study(written(tmp_path, eligible(0)), tmp_path / "out", *flags) == 2
    assert said in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_a_file_that_cannot_be_read_is_named_and_the_stored_study_is_untouched(tmp_path, capsys):
    output = studied(tmp_path, eligible(0))
    before = contents(output)
    (tmp_path / "notes.csv").write_text("no,quotes\nhere,either\n")
    files = [str(tmp_path / name) for name in ("panel.csv", "notes.csv")]
    assert main(["study", *files, "--output", str(output), *AT_100]) == 2
    assert "notes.csv" in capsys.readouterr().err
    assert contents(output) == before


def test_a_panel_with_no_case_exits_2_and_says_why(tmp_path, capsys):
    assert study(written(tmp_path, chain(0, 14)), tmp_path / "out", *QUICK, *AT_100) == 2
    said = capsys.readouterr().err
    assert "1 x no eligible medium expiry that day" in said
    assert "--horizons" in said


def test_a_file_with_no_dates_is_recorded(tmp_path):
    (tmp_path / "bare.csv").write_text("type,strike,bid,ask\nput,90,1,2\n")
    files = [str(written(tmp_path, eligible(0))), str(tmp_path / "bare.csv")]
    assert main(["study", *files, "--output", str(tmp_path / "out"), *QUICK, *AT_100]) == 0
    [bad] = rows(tmp_path / "out", "sections", outcome="unusable")
    assert bad["reason"] == "bare.csv gives no date: supply it with --date"
    assert main(["study", "--check", str(tmp_path / "out")]) == 0


@pytest.mark.parametrize("name", ["cases.csv", "study.json", "proofs"])
def test_someone_elses_file_is_never_replaced(tmp_path, name):
    (tmp_path / name).write_text("{}")
    assert study(written(tmp_path, eligible(0)), tmp_path, *QUICK, *AT_100) == 2
    assert (tmp_path / name).read_text() == "{}"


@pytest.mark.slow
def test_the_page_stands_alone_escapes_text_and_can_be_made_again(tmp_path):
    weeks = eligible(0), eligible(7, changed=STALE), eligible(14, changed={90: (12, 13)})
    source = written(tmp_path, *weeks, name="<img src=x>.csv")
    output, flags = tmp_path / "out", (*QUICK, *AT_100, "--threshold", "0.9")
    assert study(source, output, *flags, "--report", output / "page.html") == 0
    page = (output / "page.html").read_text()
    assert page.count("<svg") == 3
    assert ">RELAXED</text>" in page
    assert ">beyond the budget: no region</text>" in page
    assert "&lt;img src=x&gt;.csv" in page
    assert not re.search(r"<img|<script|https?:", page)
    assert main(["study", "--check", str(output), "--report", str(tmp_path / "again.html")]) == 0
    assert (tmp_path / "again.html").read_text().split("<h2>Record")[0] == page.split("<h2>Record")[
        0
    ]
