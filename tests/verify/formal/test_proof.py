"""No rule or kind of claim lacks its proof, and the proof rests on nothing of our own."""

import ast
import json
import re
import subprocess
from pathlib import Path

import pytest

from tailproof._verify import checker
from tests.shared import ROOT
from tests.verify.formal.both import FORMAL, needs_build

RULE = re.compile(r"problem|[a-z]+\.[a-z]+")
# Strings of that shape in the checker that name a place in the file, and no rule.
PLACES = {"problem.quotes"}


def sources(pattern):
    return "\n".join(path.read_text() for path in sorted(FORMAL.glob(pattern)))


def python_rules(source):
    """Each string of the shape of a rule's name, since some reach `Rejected` through a variable."""
    nodes = list(ast.walk(ast.parse(source)))
    texts = {node.value for node in nodes if isinstance(node, ast.Constant)}
    shaped = {text for text in texts if isinstance(text, str) and RULE.fullmatch(text)}
    calls = [n for n in nodes if isinstance(n, ast.Call) and ast.unparse(n.func) == "Rejected"]
    raised = {call.args[0].value for call in calls if isinstance(call.args[0], ast.Constant)}
    return (shaped - PLACES) | raised


def coq_rules():
    code = re.sub(r"\(\*.*?\*\)", "", sources("rules/*.v"), flags=re.DOTALL)
    return set(re.findall(r'"([a-z.]+)"', code))


def constructors(name):
    """Those of an inductive type in Statement.v, spelt as the format spells its kinds."""
    body = re.search(rf"^Inductive {name} :=(.*?)\.$", sources("Statement.v"), re.M | re.S)[1]
    found = [case.split()[0].removesuffix("1") for case in body.split("|") if case.strip()]
    return {re.sub(r"(?<=.)([A-Z])", r"_\1", word).lower() for word in found}


def test_the_two_checkers_have_the_same_rules():
    assert python_rules(Path(checker.__file__).read_text()) == coq_rules()


@pytest.mark.parametrize("name", ["hedge.novel", "novel"])
def test_a_new_rule_would_be_noticed(name):
    assert python_rules(f"raise Rejected({name!r}, 'why')") - coq_rules() == {name}


@pytest.mark.parametrize(
    ("kinds", "name"),
    [
        (checker.CLAIMS, "claim"),
        (checker.CRASH_CLAIMS, "claim1"),
        (checker.QUANTITIES, "quantity"),
        (checker.SHAPES, "kind"),
        (checker.ROLES, "role"),
        (checker.WORDS["verdict"], "possibility"),
    ],
)
def test_the_statement_has_each_kind_that_the_checker_has(kinds, name):
    assert set(kinds) == constructors(name)


def test_the_reader_knows_each_version_and_word_that_the_checker_does():
    reader = sources("reader/*.ml")
    assert tuple(map(int, re.findall(r"\| Some \(Int (\d+)\)", reader))) == checker.VERSIONS
    keys = " ".join(" ".join(listed) for listed in checker.CLAIMS.values()).split()
    words = {*keys, *checker.FIGURES, *checker.REPORTED_AS, *checker.GRADE_OF}
    assert {word for word in words if json.dumps(word) not in reader} == set()


def test_no_proof_is_left_open_and_nothing_is_assumed():
    forbidden = r"\b(Admitted|admit|Abort|Axioms?|Parameters?|Conjecture|Unset|bypass_check)\b"
    assert re.findall(forbidden, sources("**/*.v")) == []


def test_the_axioms_of_each_theorem_and_example_are_checked():
    stated = re.findall(r"^(?:Theorem|Example) (\w+)", sources("*.v"), re.MULTILINE)
    assert len(stated) > 10
    assert set(stated) <= set(re.findall(r"\w+", sources("Assumptions.v")))


def test_the_statement_imports_only_the_standard_library():
    imports = re.findall(r"^.*\bRequire\b.*$", sources("Statement.v"), re.MULTILINE)
    assert [line for line in imports if not line.startswith("From Coq ")] == []
    assert imports


def test_ci_builds_the_proof_and_requires_these_tests():
    script = (ROOT / ".ci" / "run").read_text()
    order = (
        "make -C verify/formal",
        'wait "$proofs"',
        "export TAILPROOF_REQUIRE_FORMAL=1",
        "\ntests/run -q",
    )
    assert sorted(order, key=script.index) == list(order)


@needs_build
@pytest.mark.slow
def test_the_check_of_axioms_fails_on_an_open_proof(tmp_path):
    script = tmp_path / "Open.v"
    script.write_text(
        "From Tailproof Require Import Expectations.\n"
        "Lemma left_open : False. Admitted.\n"
        "Definition both := (finite_law, left_open). Print Assumptions both.\n"
    )
    ran = subprocess.run([FORMAL / "check-axioms", script], capture_output=True, text=True)
    assert (ran.returncode, "> left_open" in ran.stderr) == (1, True), ran.stderr
