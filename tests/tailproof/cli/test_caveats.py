"""A doubt about a premise reaches each command's outputs, and --strict refuses it."""

import json
import shlex
from pathlib import Path

import pytest

from tailproof.cli.main import EXAMPLES, main
from tests.tailproof.render.reading import Page

pytestmark = pytest.mark.usefixtures("among_examples")

# The synthetic quotes were priced at a discount near 0.995, so their parity contradicts this one.
DOUBTFUL = ["--discount", "0.9"]
AMERICAN = ["chain.csv", "--exercise", "american", "--rate", "4%", "--forward", "5000"]
READERS = [command for command in EXAMPLES if command not in ("fuzz", "study")]


def doubtful(command):
    return [command, *shlex.split(EXAMPLES[command].replace("--rate 4%", "")), *DOUBTFUL]


@pytest.mark.slow
@pytest.mark.parametrize("command", READERS)
def test_strict_gives_nothing_and_its_advice_gives_the_caveat(command, capsys):
    if command == "check":  # A proof at another discount would be a plain no.
        main(["frontier", "chain.csv", "--threshold=0.9", "--certificate=proof.json", *DOUBTFUL])
        capsys.readouterr()
    before = set(Path().rglob("*"))
    assert main([*doubtful(command), "--strict"]) == 2
    out, err = capsys.readouterr()
    assert (out, "leave out --strict" in err, "[discount]" in err) == ("", True, True)
    assert set(Path().rglob("*")) == before
    if command == "export":  # Its standard output is a solver's input.
        assert main(doubtful(command)) == 0
        assert "CAVEAT [discount]" in capsys.readouterr().err
    else:
        assert main([*doubtful(command), "--json"]) in (0, 1)
        assert "discount" in [x["code"] for x in json.loads(capsys.readouterr().out)["caveats"]]


def test_a_caveat_stands_before_every_table_and_qualifies_the_word_sharp(capsys):
    terms = ["chain.csv", "--threshold", "0.9"]
    assert main(["frontier", *terms, "--strict"]) == 0
    assert "caveat" not in capsys.readouterr().out.lower()
    assert main(["frontier", *terms, *DOUBTFUL]) == 0
    opening = capsys.readouterr().out.partition("\n\n")[0]
    assert opening.startswith("Crash frontier: sharp, subject to 1 caveat")
    assert "\nCAVEAT [discount] " in opening
    assert "Sharp only if the premises hold" in opening


@pytest.mark.parametrize(
    ("question", "opening"),
    [
        ("frontier --threshold 0.9", "Crash frontier: outer bound"),
        ("scenario --threshold 0.9 --probability 5%", "NOT RULED OUT (outer bound)"),
        ("feasibility", "NO CONFLICT FOUND"),
    ],
)
def test_american_quotes_prove_nothing_sharp_or_possible(question, opening, capsys):
    assert main([*question.split(), *AMERICAN]) == 0
    out = capsys.readouterr().out
    assert (out.startswith(opening), "sharp" in out.lower()) == (True, False)


def test_the_pages_of_an_american_certificate_say_that_its_quotes_are_converted():
    outputs = ["--certificate", "c.json", "--report", "a.html"]
    assert main(["frontier", *AMERICAN, "--threshold", "0.9", "--quotes", "pair", *outputs]) == 0
    assert main(["check", "c.json", "--report", "b.html"]) == 0
    for name in "a.html", "b.html":
        page = Page(Path(name).read_text(encoding="utf-8"))
        assert "European bounds that American quotes imply" in page.text
        assert "verdict yes" not in page.values("class")
