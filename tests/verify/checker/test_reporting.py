"""What the checker prints, and its exit codes."""

import json
import runpy
import subprocess
import sys
from fractions import Fraction

import pytest

from tailproof._verify import checker
from tests.verify.checker import examples as x
from tests.verify.checker.documents import STORE, changed

HULL = "the sharp region of (p, L) is the convex hull of the listed vertices"
TERMS = "quotes, forward 1, discount 1, threshold 0.5"
STATEMENTS = {
    "WEDGE": [
        HULL,
        "p lies in [0, 1]",
        "L lies in [0, 0.5]",
        "depth lies in [0, 0.5]",
        f"given 0 {TERMS}",
    ],
    "POINT": [HULL, "p lies in [0, 0]", "L lies in [0, 0]", f"given 1 {TERMS}"],
    "PACKAGE": ["the sharp price range of 1 digital + -6 put is [-2, 1]", f"given 0 {TERMS}"],
    "CAPPED": ["p = 0.75, L = 0 is outside the sharp region", f"given 0 {TERMS}, cap 2"],
    "LIMIT": [
        "p = 1, L = 0 is in the sharp region, but only as a limit witness: "
        "no real measure that fits has it",
        f"given 0 {TERMS}",
    ],
    "RELAXED": [
        "a real measure in the relaxed region has p = 0, L = 0",
        f"given 3 {TERMS}, budget 0.15625",
        "slack weights in [0.25, 0.5] sum to 1",
    ],
    "ARBITRAGE": [
        "no measure fits: a portfolio that cannot lose where mass may lie gains 0.5",
        f"given 1 {TERMS}",
    ],
    "MARGIN": ["the interior margin eta* is 0.25", f"given 1 {TERMS}"],
    "SLACK": [
        "the least weighted slack delta* is 1/6 (about 0.166667)",
        f"given 1 {TERMS}",
        "slack weights in [0.333333333333, 0.333333333334] sum to 1/3 (about 0.333333)",
    ],
}
RUNS = [
    ([STORE / "valid" / "bound-put.json"], 0, "VALID: the sharp price range"),
    ([STORE / "forged" / "anchor.present--none.json"], 1, "INVALID [anchor.present]: "),
    ([STORE / "forged" / "format--exponent.json"], 2, "REFUSED [format]: "),
    ([STORE / "absent.json"], 2, "REFUSED [file]: "),
    ([STORE], 2, "REFUSED [file]: "),
    *((arguments, 2, "REFUSED [usage]: ") for arguments in ([], ["-h"], ["--help"], ["a", "b"])),
]


def assert_printed(code, opening, out, err):
    """A verdict goes to standard output, and a refusal to standard error."""
    printed, silent = (err, out) if code == 2 else (out, err)
    assert (printed[: len(opening)], silent) == (opening, "")


@pytest.mark.parametrize("name", STATEMENTS)
def test_the_statement(name):
    labelled = changed(x.VALID[name], {"problem.labels": {"verdict": "never printed"}})
    assert checker.statement(checker.verify(labelled)) == STATEMENTS[name]


def test_depth_is_loss_over_probability():
    """Under a cap of 2, at most 1/2 can lie at 0 and 2/3 at K. (1/2, 1/4) has a depth of 1/2."""
    vertices = [["0", "0"], ["2/3", "0"], ["1/2", "1/4"]]
    unproved = checker.Reader().certificate(changed(x.WEDGE, {"claim.vertices": vertices}))
    assert checker.statement(unproved)[3] == "depth lies in [0, 0.5]"


def test_no_quotes_have_no_weight():
    bare = checker.verify(changed(x.RELAXED, {"problem.quotes": []}))
    assert checker.statement(bare)[-1] == "slack weights in [0, 0] sum to 0"


@pytest.mark.parametrize(
    ("value", "text"),
    [
        ("0.123456789012", "0.123456789012"),
        ("0.1234567890123", "1234567890123/10000000000000 (about 0.123457)"),
        ("-2/3", "-2/3 (about -0.666667)"),
        (f"1/{10**40 - 1}", f"1/{10**40 - 1} (about 1.00000e-40)"),
        (f"{10**40}/3", "about 3.33333333333e+39"),
        (f"-{10**40}/3", "about -3.33333333333e+39"),
        (f"1/{3 * 10**40}", "about 3.33333333333e-41"),
    ],
)
def test_a_rounded_number_is_marked(value, text):
    assert checker.shown(Fraction(value)) == text


@pytest.mark.parametrize(("arguments", "code", "opening"), RUNS)
def test_main(arguments, code, opening, capsys):
    assert checker.main([*map(str, arguments)]) == code
    assert_printed(code, opening, *capsys.readouterr())


@pytest.mark.parametrize(("arguments", "code", "opening"), RUNS)
def test_the_script_on_a_bare_python(arguments, code, opening):
    command = [sys.executable, "-I", "-S", checker.__file__, *arguments]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert done.returncode == code
    assert_printed(code, opening, done.stdout, done.stderr)


def test_the_script_exits_with_mains_code(monkeypatch):
    monkeypatch.setattr(sys, "argv", ["checker.py", str(RUNS[1][0][0])])
    with pytest.raises(SystemExit, match="1"):
        runpy.run_path(checker.__file__, run_name="__main__")


def test_a_long_file_is_not_cut_down_to_a_valid_one(tmp_path, monkeypatch, capsys):
    (path := tmp_path / "c.json").write_text((text := json.dumps(x.WEDGE)) + "junk")
    monkeypatch.setattr(checker, "MAX_BYTES", len(text))
    assert checker.main([str(path)]) == 2
    assert capsys.readouterr().err.startswith("REFUSED [limit]")


def test_running_out_of_memory_is_no_verdict(monkeypatch, capsys):
    def exhausted(_):
        raise MemoryError

    monkeypatch.setattr(checker, "parse", exhausted)
    assert checker.main([str(RUNS[0][0][0])]) == 2
    assert capsys.readouterr().err.endswith("out of memory\n")
