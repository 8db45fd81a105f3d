"""`check --explain` on certificates about any payoff."""

import json

import tailproof
from tailproof import payoffs
from tailproof.cli.main import main

SECTION = tailproof.CrossSection([("put", 100, 4, 5)], 100)


def explained(document, tmp_path, capsys, *flags):
    (tmp_path / "c.json").write_text(json.dumps(document))
    code = main(["check", str(tmp_path / "c.json"), "--explain", *flags])
    return code, " ".join(capsys.readouterr().out.split())


def test_a_hedge_is_shown_against_its_target_and_a_false_one_is_marked(tmp_path, capsys):
    # A twentieth of the put pays 5 at 0 and 1 at 80, where the digital stops paying 1.
    document = tailproof.price_range(SECTION, payoffs.below(80)).certificate
    code, text = explained(document, tmp_path, capsys)
    assert (code, "0 to 80 4 to 0 ok 80 to 100 1 to 0 ok" in text) == (0, True)
    document["proof"]["steps"][0]["upper"]["hedges"][0]["positions"] = [[0, "1/40"]]
    code, text = explained(document, tmp_path, capsys)
    assert (code, "0 to 80 1.5 to -0.5 SHORT" in text) == (1, True)


def test_quantiles_and_tail_means_are_explained_too(tmp_path, capsys):
    document = tailproof.tail_risk(SECTION, "10%").certificate
    hedges = json.loads(explained(document, tmp_path, capsys, "--json")[1])["hedges"]
    assert len(hedges) >= 4
    assert all(cell["holds"] for hedge in hedges for cell in hedge["cells"])
