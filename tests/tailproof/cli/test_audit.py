"""`tailproof audit` on the files that a validator would write."""

import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tailproof.cli.main import main
from tests.tailproof.claims.two_puts import CHAIN, FLAGS, export

TABLE = "claim,lower,upper\nprobability,1.25%,58.00%\nloss,0.01125,0.050\n"
VERDICTS = ["exact", "refuted", "exact", "conservative"]
BESIDE = ["--chain", "puts.csv", *FLAGS]
SETTINGS = {"chain": "puts.csv", "forward": 100, "discount": 1, "threshold": 0.9}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("puts.csv").write_text(CHAIN)
    Path("claims.csv").write_text(TABLE)

    def run(*words, command="audit"):
        return main([command, *words]), *capsys.readouterr()

    return run


def verdicts(out):
    return [f["verdict"] for audit in json.loads(out)["audits"] for f in audit["findings"]]


def write_claims(path, *claims, **top):
    head = {"format": "tailproof-claims", "version": 1, **SETTINGS, **top}
    Path(path).write_text(json.dumps({**head, "claims": claims}))


@pytest.mark.parametrize(
    "data",
    [
        TABLE.encode(),
        TABLE.replace("\n", "\r\n").encode("utf-8-sig"),
        TABLE.replace(",", "\t").encode("utf-16"),
        TABLE.replace(",", ";").replace(".", ",").encode(),
        f"Desk report\n\n{TABLE.upper().replace(',', ' , ')},,\n".encode(),
    ],
)
def test_a_table_as_spreadsheets_save_it(run, data):
    Path("claims.csv").write_bytes(data)
    code, out, _ = run("claims.csv", *BESIDE, "--json")
    assert (code, verdicts(out)) == (1, VERDICTS)


def test_a_polygon_and_a_hedge_take_a_row_to_each_part(run):
    Path("claims.csv").write_text(
        "claim,p,L,digital,type,strike,quantity\n"
        "outer,0,0\nouter,1,0\nouter,1,1\n"
        "hedge,,,1\nposition,,,,put,100,10\nposition,,,,put,80,-11.25\n"
    )
    code, out, _ = run("claims.csv", *BESIDE, "--json")
    assert (code, verdicts(out)) == (0, ["conservative", "exact"])


@pytest.mark.parametrize(
    ("claim", "expected"), [("p upper=58.75%", 0), ("p upper=0.5800", 1), ("p upper=x", 2)]
)
def test_one_claim_by_flag_and_its_exit_code(run, claim, expected):
    assert run("puts.csv", *FLAGS, "--claim", claim)[0] == expected


def test_rows_with_other_settings_are_other_problems(run):
    # At K = 0.8 the loss is the price of the 80 put.
    ranges = {"claim": "loss", "upper": "0.045"}, {"claim": "loss", "upper": "0.02", "K": 0.8}
    write_claims("claims.json", *ranges)
    code, out, _ = run("claims.json", "--json")
    assert (code, len(json.loads(out)["audits"]), verdicts(out)) == (0, 2, ["exact"] * 2)


def test_a_folder_passes_over_its_chain_and_our_output_and_nothing_else(run):
    Path("claims.csv").unlink()
    write_claims("a.json", {"claim": "loss", "upper": "0.045"})
    Path("b.json").write_text(json.dumps(export()))
    assert run(".", "--evidence", "e.json")[0] == 0
    code, _, err = run(".")
    assert (code, err.count("passed over")) == (0, 2)
    Path("c.json").write_text("{")
    code, out, _ = run(".")
    assert (code, "broken at line 1" in out, "NOT FULLY AUDITED" in out) == (2, True, True)


def test_junit_fails_what_is_refuted_or_not_audited_and_keeps_text_as_text(run):
    hostile = {"claim": "loss", "upper": "<x>", "label": "</testcase>\x1b[2J"}
    write_claims("claims.json", {"claim": "p", "lower": 0, "upper": "0.50"}, hostile)
    code, out, _ = run("claims.json", "--junit", "j.xml")
    root = ElementTree.parse("j.xml").getroot()
    assert (code, "\x1b" in out) == (1, False)
    assert [root.get(key) for key in ("tests", "failures", "errors")] == ["3", "1", "1"]
    assert [case[0].tag for case in root.iter("testcase")] == ["system-out", "failure", "error"]


def test_the_evidence_checks_and_has_the_same_bytes_each_time(run):
    for name in ("e.json", "again.json"):
        assert run("claims.csv", *BESIDE, "--evidence", name)[0] == 1
    assert Path("e.json").read_bytes() == Path("again.json").read_bytes()
    code, out, _ = run("e.json", command="check")
    assert (code, "1 conservative, 2 exact, 1 refuted" in out) == (0, True)


@pytest.mark.parametrize(
    ("words", "remedy"),
    [
        ([], "name a claims file"),
        (["absent.json"], "check the path"),
        (["claims.csv", "--threshold", "0.9"], "give --chain"),
        (["claims.csv", "--chain", "puts.csv"], "give --threshold"),
        (["puts.csv"], "A chain goes after --chain"),
        (["claims.csv", *BESIDE, "--tolerance=-1"], "0 or more"),
        (["claims.csv", *BESIDE, "--direction", "1"], "give two numbers"),
        (["claims.csv", *BESIDE, "--junit", "claims.csv"], "claims.csv"),
        (["puts.csv", *FLAGS, "--claim", "loss"], "each field once"),
    ],
)
def test_unusable_input_exits_2_with_a_remedy(run, words, remedy):
    code, _, err = run(*words)
    assert (code, remedy in err) == (2, True)
    assert Path("claims.csv").read_text() == TABLE


@pytest.mark.parametrize(
    ("top", "words"), [({"version": 2}, "reads version 1"), ({"budgte": 1}, "unknown field")]
)
def test_a_file_that_may_mean_something_else_is_not_audited(run, top, words):
    write_claims("claims.json", {"claim": "loss", "upper": 1}, **top)
    code, _, err = run("claims.json")
    assert (code, words in err) == (2, True)


def test_problems_share_a_reading_only_of_the_same_chain_and_options(run):
    # At K = 0.8 the loss is the 80 put's ask, over the discount and the forward.
    Path("dear.csv").write_text(CHAIN.replace("80,1,2", "80,1,3"))
    changes = [{}, {"quotes": "all"}, {"discount": 0.5}, {"chain": "dear.csv"}]
    write_claims(
        "claims.json", *({"claim": "loss", "upper": 1, **x} for x in changes), threshold=0.8
    )
    audits = json.loads(run("claims.json", "--json")[1])["audits"]
    assert [audit["findings"][0]["exact"] for audit in audits] == ["1/50", "1/50", "1/25", "3/100"]
