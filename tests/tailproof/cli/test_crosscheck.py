import json
from fractions import Fraction

import highspy
import pytest

from tailproof import check
from tailproof._verify.replica.solver import Solver, SolverFailure
from tailproof.cli.main import main

SOUND = ["80,1,1.2", "85,1.5,1.9", "100,6,7"]
CROSSED = ["90,3,4", "100,1,2"]
HAIRLINE = ["80,2.0000000001,3", "85,1,2.125"]  # P(0.8) / 0.8 exceeds P(0.85) / 0.85 by 1e-12.
PINNED = ["90,1,1", "95,3.5,3.5", "100,6,6"]


@pytest.fixture
def crosscheck(tmp_path, capsys):
    def run(puts, *flags):
        chain = tmp_path / "synthetic.csv"
        rows = [f"2026-03-04,2026-04-17,put,{put},5" for put in puts]
        chain.write_text("\n".join(["date,expiry,type,strike,bid,ask,volume", *rows]) + "\n")
        given = "--threshold", "0.9", "--forward", "100", "--discount", "1"
        code = main(["crosscheck", str(chain), *given, *flags])
        return code, *capsys.readouterr()

    return run


def test_a_sound_run_agrees_and_says_within_what(crosscheck):
    code, out, _ = crosscheck(SOUND)
    assert code == 0
    assert out.startswith("AGREES: the paper's float procedure, in hard mode, is within 1e-8")
    assert "WRONG" not in out


def test_json_has_every_finding_and_both_answers(crosscheck, tmp_path):
    certificate = tmp_path / "region.json"
    code, out, _ = crosscheck(SOUND, "--json", "--certificate", str(certificate))
    data = json.loads(out)
    assert (code, data["agrees"], data["tolerance"]) == (0, True, "1/100000000")
    errors = {finding["check"]: finding["error"] for finding in data["findings"]}
    assert errors["feasibility"] is None
    for name in ("support values", "missed vertices", "area", "duality gap", "dual residual"):
        assert Fraction(errors[name]) < Fraction("1e-12")
    assert max(data["float"]["inner"])[0] == pytest.approx(
        max(float(Fraction(p)) for p, _ in data["exact"]["vertices"])
    )
    document = json.loads(certificate.read_text())
    assert check(document).valid
    assert document["claim"]["vertices"] == data["exact"]["vertices"]


def test_no_float_run_survives_a_tolerance_of_zero(crosscheck):
    code, out, _ = crosscheck(SOUND, "--tolerance", "0")
    assert code == 1
    assert out.startswith("DISAGREES")


def test_a_right_call_of_infeasible_agrees(crosscheck):
    code, out, _ = crosscheck(CROSSED)
    assert code == 0
    assert "float: infeasible; exact: infeasible" in out
    assert "no region to compare" in out


def test_relaxed_mode(crosscheck):
    code, out, _ = crosscheck(CROSSED, "--budget", "0.007", "--tolerance", "0.01", "--json")
    data = json.loads(out)
    assert (code, data["float"]["mode"], data["exact"]["status"]) == (0, "relaxed", "relaxed")


def test_no_tolerance_excuses_an_overlooked_arbitrage(crosscheck):
    code, out, _ = crosscheck(HAIRLINE, "--tolerance", "1")
    assert code == 1
    assert "float: feasible; exact: infeasible" in out


def test_vertices_that_no_distribution_nears_are_listed(crosscheck):
    code, out, _ = crosscheck(PINNED)
    assert code == 1
    assert "linear program is larger than the truth" in " ".join(out.split())
    assert "At fault under 'true region'" in out


@pytest.mark.parametrize("flags", [[], ["--json"], ["--grid"], ["--grid", "--json"]], ids=str)
def test_a_solver_failure_is_a_finding(crosscheck, monkeypatch, flags):
    def failing(self, program, objective, name):
        raise SolverFailure(name, highspy.HighsModelStatus.kSolveError)

    monkeypatch.setattr(Solver, "maximise", failing)
    code, out, err = crosscheck(SOUND, *flags)
    assert code == 1
    assert "with the status SolveError" in out
    assert "internal error" not in err


def test_grids_are_measured_and_judged_on_request(crosscheck):
    code, out, _ = crosscheck(PINNED, "--grid", "--grid-nodes", "51", "--json")
    grids = json.loads(out)["grids"]
    assert code == 0
    assert [(g["nodes"], g["cap"], g["placement"]) for g in grids] == [
        (51, cap, placement) for cap in "23" for placement in ("inserted", "centred")
    ]
    assert all(Fraction(g["overshoot"]) < 1e-8 < Fraction(g["max_error"]) for g in grids)
    flags = "--grid", "--grid-nodes", "51", "--support-cap", "2.5", "--grid-tolerance", "1e-8"
    code, out, _ = crosscheck(PINNED, *flags)
    assert code == 1
    assert out.startswith("DISAGREES: 0 of 2 price grids pass")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--tolerance -1", "0 or more"),
        ("--tolerance nan", "finite number"),
        ("--time-limit 0", "above 0"),
        ("--time-limit 1e-12", "nothing is proved"),
        ("--grid --time-limit 1e-12", "nothing is proved"),
        ("--grid --budget 0.1", "leave out --budget"),
        ("--grid --certificate out.json", "leave out --certificate"),
        ("--grid --grid-nodes 2", "whole numbers"),
        ("--grid --grid-nodes 51,many", "whole numbers"),
        ("--grid --grid-nodes 99999", "whole numbers"),
        ("--grid --grid-tolerance -1", "grid tolerance"),
        ("--grid-nodes 51", "add --grid"),
    ],
)
def test_unusable_flags(crosscheck, flags, words):
    code, out, err = crosscheck(SOUND, *flags.split())
    assert (code, out) == (2, "")
    assert words in err
