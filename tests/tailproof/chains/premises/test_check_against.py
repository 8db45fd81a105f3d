"""`check --against`: is a valid certificate, or an audit's evidence, true of my market?"""

import json
from pathlib import Path

import pytest

import tailproof
from tailproof import payoffs
from tests.shared import ROOT
from tests.tailproof.chains.premises.models import black_prices, chain

CHAIN = ROOT / "examples" / "synthetic_chain.csv"
TWO_PUTS = "type,strike,bid,ask\nput,80,1,2\nput,100,6,7\n"
SPY = "american_spy.csv --spot 100 --rate 5%"


def section(*quotes, **labels):
    return tailproof.CrossSection(quotes, 100, labels=labels)


@pytest.fixture
def against(run):
    """Check a result's certificate, or one that a command line writes, against a chain."""

    def against(made, words, text=None):
        if text is not None:
            Path("chain.csv").write_text(text)
        if isinstance(made, str):
            run(f"{made} --{'evidence' if made.startswith('audit') else 'certificate'} c.json")
        else:
            Path("c.json").write_text(json.dumps(made.certificate))
        found = run(f"check c.json --against {words} --json")
        assert run(f"check c.json --against {words}").code == found.code
        assert found.code == 2 or found.data["valid"] == (found.code == 0)
        return found

    return against


@pytest.mark.parametrize(
    ("made", "mine", "code"),
    [
        ("", "", 0),
        ("--forward 5000 --rate 4%", "", 0),
        ("--forward 5000 --rate 4%", "--forward parity --rate 4%", 0),
        ("--spot 4976 --rate 4%", "--spot 4976 --rate 4%", 0),
        ("--forward 5000 --discount 0.8", "--forward 5000 --rate 4%", 1),
        ("--forward 5000 --discount 0.8", "", 1),
        ("--forward 5100", "", 1),
        ("--forward 5100", "--forward parity", 1),
        ("--forward 5000 --rate 4%", "--spot 4990 --rate 4%", 1),
        ("--forward 5000 --rate 4%", "--rate 3%", 1),
        ("--forward 5000", "--forward-file forwards.csv", 1),
    ],
)
def test_the_terms_are_held_against_the_flags_or_parity(against, made, mine, code):
    Path("forwards.csv").write_text("date,expiry,forward\n2026-03-04,2026-04-17,5001\n")
    found = against(f"frontier {CHAIN} --threshold 0.9 {made}", f"{CHAIN} {mine}")
    assert (found.code, bool(found.data["against"]["differing_terms"])) == (code, bool(code))


def test_with_puts_alone_a_rate_is_still_compared_and_the_forward_is_in_doubt(against):
    text = chain(black_prices(100, 0.2, range(70, 106, 5), sides=["put"]), 0.01, root="XSP")
    made = "frontier chain.csv --threshold 0.9 --forward 100 --rate 1%"
    assert against(made, "chain.csv --rate 4%", text).code == 1
    found = against(made, "chain.csv --rate 1%")
    assert (found.code, found.codes) == (0, {"forward"})
    assert against(made, "chain.csv --rate 1% --strict").code == 2
    assert against(made, "chain.csv --rate 1% --forward parity").code == 2
    assert against(f"frontier {CHAIN} --threshold 0.9", "clean.csv").code == 1


@pytest.mark.parametrize(
    ("ask", "survives"),
    [
        (
            lambda s: tailproof.scenario(tailproof.frontier(s, 0.9), probability=0.9, loss=0.45),
            "no",
        ),
        (
            lambda s: tailproof.scenario(tailproof.frontier(s, 0.9), probability=0.2, loss=0.03),
            "wholly",
        ),
        (
            lambda s: tailproof.scenario(tailproof.frontier(s, 0.9), probability=0.1, loss=0.5),
            "wholly",
        ),
        (lambda s: tailproof.consistent(s, [(payoffs.put(100), 20, 30)]), "no"),
        (lambda s: tailproof.consistent(s, [(payoffs.put(90), 3, 30)]), "wholly"),
        (lambda s: tailproof.frontier(s, 0.9), "as an outer bound"),
        (lambda s: tailproof.price_range(s, payoffs.put(95)), "as an outer bound"),
        (tailproof.tail_risk, "as an outer bound"),
    ],
)
def test_quotes_left_out_keep_only_bounds_and_impossibilities_true(against, ask, survives):
    found = against(ask(section()), "chain.csv", TWO_PUTS)
    assert (found.data["against"]["survives"], found.code) == (survives, int(survives == "no"))


def test_labels_are_never_shown_as_the_files(against, run):
    labelled = section(("put", 80, 1, 2), ("put", 100, 6, 7), date="1987-10-19", root="SPX")
    found = against(tailproof.frontier(labelled, 0.9), "chain.csv", TWO_PUTS)
    assert (found.code, found.data["against"]["cross_section"]) == (0, {})
    assert "1987" not in run("check c.json --against chain.csv").out
    dated = "date," + TWO_PUTS.replace("\nput", "\n2026-01-05,put")
    assert against(tailproof.frontier(labelled, 0.9), "chain.csv", dated).code == 1


def test_labels_choose_among_a_files_cross_sections(against):
    prices = black_prices(100, 0.2, range(70, 131, 5))
    text = (
        chain(prices, 0.01, root="XSP") + chain(prices, 0.1, days=30, root="XSP").partition("\n")[2]
    )
    found = against("frontier chain.csv --threshold 0.9 --days 30", "chain.csv", text)
    assert (found.code, found.data["against"]["cross_section"]["expiry"]) == (0, "2026-02-04")


def test_the_american_conversion_is_followed(against, run):
    for mine in (SPY, "american_spy.csv"):
        found = against(f"frontier {SPY} --threshold 0.9", mine)
        assert (found.code, found.data["against"]["not_in_file"]) == (0, [])
        assert "outer bound" in found.data["against"]["answer"]
    assert run("check c.json").out.startswith("VALID: an outer bound")
    assert against(f"frontier {SPY} --threshold 0.9", "american_spy.csv --rate 6%").code == 1
    as_european = f"frontier {SPY} --threshold 0.9 --exercise european"
    assert against(as_european, SPY).code == 1
    assert "exercise" in against(as_european, "american_spy.csv").codes


def test_american_quotes_confirm_no_possibility(against):
    [spy] = tailproof.read_chains("american_spy.csv", spot=100, rate="5%")
    converted = tailproof.CrossSection(spy.quotes, spy.forward, spy.discount)
    answer = tailproof.scenario(tailproof.frontier(converted, 0.9), probability="30%")
    found = against(answer, SPY)
    assert (answer.verdict, found.code) == ("possible", 2)
    assert found.data["against"]["survives"] == "undecided"


@pytest.mark.parametrize(
    "words", ["coin_long_dated.csv --rate 10%", "stale_put.csv --drop-conflicts", "split.csv"]
)
def test_an_honest_certificate_passes_with_or_without_its_flags(against, words):
    for mine in (words, words.split()[0]):
        assert against(f"frontier {words} --threshold 0.9", mine).code == 0


def test_evidence_is_judged_again_on_the_quotes_left_out(against):
    text = chain(black_prices(5000, 0.3, range(2000, 6001, 100)), 0.05, root="SPX")
    audit = "audit --chain chain.csv --threshold 0.6 --quotes wing --claim 'probability upper={}'"
    assert against(audit.format("40.00%"), "chain.csv", text).code == 0
    unfair = against(audit.format("9.00%"), "chain.csv")
    assert (unfair.code, "no longer 'refuted'" in str(unfair.data["against"]["notes"])) == (1, True)
    assert against(audit.format("9.00%"), "chain.csv --quotes wing").code == 0
    assert against(audit.format("40.00%"), "chain.csv --forward 5050").code == 1


def test_evidence_of_the_first_version_is_compared_too(run):
    evidence = ROOT / "tests" / "release" / "stored" / "evidence.json"
    assert run(f"check {evidence} --against {CHAIN} --report r.html").code == 0
    assert "true of this market" in Path("r.html").read_text()
    assert run(f"check {evidence} --against clean.csv").code == 1


def test_a_chain_flag_without_a_chain_is_refused(run):
    run("frontier clean.csv --threshold 0.9 --forward 5100 --certificate c.json")
    assert "--against" in run("check c.json --forward 5000").err
    assert (run("check c.json --json").codes, run("check c.json --strict").code) == ({"forward"}, 2)


def test_the_api_has_the_same_guard(run):
    run("frontier clean.csv --threshold 0.9 --forward 5100 --certificate c.json")
    assert tailproof.check("c.json")
    result = tailproof.check("c.json", against="clean.csv")
    assert (result.valid, result.rule) == (False, "against")
    assert "5100" in result.to_dict()["against"]["differing_terms"][0]
    with pytest.raises(tailproof.InputError, match="give that as against"):
        tailproof.check("c.json", forward=5000)
