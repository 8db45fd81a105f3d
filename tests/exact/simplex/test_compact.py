"""A crash frontier's certificate in version 2."""

import json
from pathlib import Path

import pytest

from tailproof._exact.certificate import certificate_text
from tailproof._verify.certified import prove_region
from tailproof.cli.main import main
from tests.exact.simplex.problems import forced, generated
from tests.shared import ROOT


@pytest.mark.parametrize("maker", [generated, forced])
def test_it_proves_the_same_vertices(maker):
    for seed in range(80):
        plain, compact = (prove_region(maker(seed), compact=x).certificate for x in (False, True))
        assert compact["claim"]["vertices"] == plain["claim"]["vertices"]
        assert compact["version"] == (2 if plain["claim"]["vertices"] else 1)


def test_the_command_writes_a_far_smaller_file_that_every_reader_opens(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    chain = str(ROOT / "examples" / "synthetic_chain.csv")
    asked = ["frontier", chain, "--threshold", "0.9", "--budget", "1e-6"]
    assert main([*asked, "--certificate", "plain.json"]) == 0
    assert main([*asked, "--compact", "--certificate", "small.json", "--report", "r.html"]) == 0
    small = certificate_text(json.loads(Path("small.json").read_text()))
    assert 2 * len(small) < Path("plain.json").stat().st_size
    assert main(["check", "small.json", "--against", chain]) == 0
